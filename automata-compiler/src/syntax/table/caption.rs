//! The words around the symbols of a header, as in `Input a`, `x = 0` and `δ(q, a)`.
//!
//! They are dropped only where they say the same of every column. Words that differ, as in
//! `digit d` beside `letter l`, say something that a table cannot hold.

use super::header::{is_epsilon, is_symbol};
use super::split::Cell;

/// The most bytes in a heading with a caption.
const LONGEST: usize = 80;

const QUOTES: [(char, char); 4] = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];

/// Leaves only the symbol in each heading that has the header's caption. The first cell needs
/// none if it `may_be_corner`.
pub(super) fn remove(cells: &mut [Cell], may_be_corner: bool) {
    for cell in cells.iter_mut() {
        cell.text = unwrapped(&cell.text, &QUOTES).to_owned();
    }
    let Some((first, others)) = cells.split_first() else { return };
    let headings = if may_be_corner { others } else { &*cells };
    if headings.iter().any(|cell| is_symbol(&cell.text) && !is_epsilon(&cell.text)) {
        return;
    }
    let Some((common, _)) = others.iter().chain([first]).find_map(|cell| split(&cell.text)) else {
        return;
    };
    for cell in cells {
        if let Some((_, symbol)) = split(&cell.text).filter(|(caption, _)| *caption == common) {
            cell.text = symbol.to_owned();
        }
    }
}

/// Where spaces separate the columns, a caption of one word is a cell before each symbol.
pub(super) fn remove_repeated_word(cells: &mut Vec<Cell>) {
    let is_captioned =
        |pair: &&[Cell]| caption(&pair[0].text).is_some() && is_symbol(&pair[1].text);
    let mut words = cells.windows(2).filter(is_captioned).map(|pair| pair[0].text.clone());
    let Some(word) = words.next() else { return };
    if words.next().is_some_and(|second| second == word) {
        cells.retain(|cell| cell.text != word);
    }
}

/// The symbol inside one of these pairs, or else `text`.
fn unwrapped<'a>(text: &'a str, pairs: &[(char, char)]) -> &'a str {
    let inside = |&(open, close): &(char, char)| text.strip_prefix(open)?.strip_suffix(close);
    pairs.iter().find_map(inside).filter(|symbol| is_symbol(symbol)).unwrap_or(text)
}

/// The caption of a heading, in a form to compare, and its symbol.
fn split(heading: &str) -> Option<(String, &str)> {
    if heading.len() > LONGEST {
        return None;
    } else if heading.starts_with(['δ', 'Δ']) {
        let (function, symbol) = heading.strip_suffix(')')?.split_once(',')?;
        let symbol = unwrapped(symbol.trim(), &QUOTES);
        return is_symbol(symbol).then(|| (function.replace(' ', ""), symbol));
    }
    heading.char_indices().find_map(|(at, _)| {
        let (words, symbol) = heading.split_at(at);
        let symbol = unwrapped(unwrapped(symbol, &[('(', ')')]), &QUOTES);
        let is_apart = words.ends_with([' ', '=', ':'])
            || heading[at..].starts_with('(')
            || (words.ends_with(is_unspaced_script) && !symbol.starts_with(is_unspaced_script));
        Some((caption(words).filter(|_| is_apart && is_symbol(symbol))?, symbol))
    })
}

/// The first and the last of some words. A single letter could be a symbol itself, as in
/// `a or b`, so it passes only as the variable of `x =`.
fn caption(text: &str) -> Option<String> {
    let text = text.trim_end().to_lowercase();
    let is_word = |word: &&str| {
        let is_letter = |c: char| c.is_ascii_alphabetic() || c == '/' || !c.is_ascii();
        word.chars().all(is_letter)
            && (word.chars().count() > 1
                || text.ends_with('=')
                || word.ends_with(is_unspaced_script))
    };
    let words: Vec<&str> =
        text.strip_suffix(['=', ':']).unwrap_or(&text).split_whitespace().collect();
    let (first, last) = (words.first()?, words.last()?);
    words.iter().all(is_word).then(|| format!("{first} {last}"))
}

/// Whether `c` is Chinese or Japanese, which are written without spaces.
fn is_unspaced_script(c: char) -> bool {
    ('\u{3040}'..='\u{9FFF}').contains(&c)
}
