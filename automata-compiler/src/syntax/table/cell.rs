//! What a cell says: marks, names, sets of names, and the escapes in them.

use std::str::CharIndices;

use crate::error::{Error, Result};

const ARROWS: [&str; 7] = ["-->", "->", "=>", "→", "⟶", "⇒", ">"];

/// Markdown needs the backslash, so here it does not take the star's meaning away.
const STARS: [&str; 3] = ["*", "∗", "\\*"];

/// Further arrows and stars, which are marks only in a table with markup.
const ORNATE_ARROWS: &str = "⟹↦⇨⇾➔➙➜➝➞➡➤⮕▶►▷";
const ORNATE_STARS: &str = "★☆⋆✱✶⭐＊";

/// The words that may mark a state, in parentheses after its name.
const START_WORDS: [&str; 2] = ["start", "initial"];
const ACCEPTING_WORDS: [&str; 3] = ["final", "accept", "accepting"];

/// The spellings of the empty set, beside `{}` and a blank.
const NOTHING: [&str; 11] = ["∅", "-", "--", "–", "—", "φ", "ϕ", "Φ", "Ø", "ø", "⌀"];

/// How often a row is marked as the start, and as accepting.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Marks {
    pub arrows: usize,
    pub stars: usize,
}

impl Marks {
    pub fn any(self) -> bool {
        self.arrows + self.stars > 0
    }

    /// Whether `other` could be a repetition of some of these marks.
    pub fn include(self, other: Marks) -> bool {
        other.arrows <= self.arrows && other.stars <= self.stars
    }

    /// As [`Marks::strip`], but also reads `p (start, final)`. A word may repeat a mark.
    pub fn strip_with_words<'a>(&mut self, text: &'a str) -> &'a str {
        let Some((name, list)) = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('('))
        else {
            return self.strip(text);
        };
        let list = list.to_lowercase();
        let words: Vec<&str> = list
            .split([' ', ',', '/', '&'])
            .filter(|w| !["", "and", "state"].contains(w))
            .collect();
        let count = |known: &[&str]| words.iter().filter(|word| known.contains(word)).count();
        let (arrows, stars) = (count(&START_WORDS), count(&ACCEPTING_WORDS));
        if words.is_empty() || arrows + stars < words.len() {
            return self.strip(text);
        }
        let name = self.strip(name.trim_end());
        *self = Marks { arrows: self.arrows.max(arrows), stars: self.stars.max(stars) };
        name
    }

    /// Counts the marks before a name, and a star after it, and returns the name.
    pub fn strip<'a>(&mut self, mut text: &'a str) -> &'a str {
        loop {
            let after = |marks: &[&str]| marks.iter().find_map(|mark| text.strip_prefix(mark));
            let (count, rest) = match (after(&ARROWS), after(&STARS)) {
                (Some(rest), _) => (&mut self.arrows, rest),
                (_, Some(rest)) => (&mut self.stars, rest),
                _ => break,
            };
            *count += 1;
            text = rest.trim_start();
        }
        let name = text.strip_suffix("\\*").or_else(|| text.strip_suffix(['*', '∗']));
        self.stars += usize::from(name.is_some());
        name.unwrap_or(text).trim_end()
    }
}

/// `text` with `→` and `*` in place of the ornate marks.
pub(super) fn with_plain_marks(text: &str) -> String {
    let mut is_escaped = false;
    let plain = |c: char| {
        let was_escaped = is_escaped;
        is_escaped = c == '\\' && !was_escaped;
        match c {
            _ if was_escaped => Some(c),
            // This asks for the emoji form of the character before it.
            '\u{FE0F}' => None,
            _ if ORNATE_ARROWS.contains(c) => Some('→'),
            _ if ORNATE_STARS.contains(c) => Some('*'),
            _ => Some(c),
        }
    };
    text.chars().filter_map(plain).collect()
}

/// The characters that are neither escaped nor inside brackets, with their offsets.
pub(super) struct Scanner<'a> {
    chars: CharIndices<'a>,
    brackets_group: bool,
    depth: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, brackets_group: bool) -> Scanner<'a> {
        Scanner { chars: text.char_indices(), brackets_group, depth: 0 }
    }
}

impl Iterator for Scanner<'_> {
    type Item = (usize, char);

    fn next(&mut self) -> Option<(usize, char)> {
        loop {
            match self.chars.next()? {
                (_, '\\') if self.chars.as_str().starts_with(is_escapable) => _ = self.chars.next(),
                (_, '{' | '[' | '(') if self.brackets_group => self.depth += 1,
                (_, '}' | ']' | ')') if self.depth > 0 => self.depth -= 1,
                found if self.depth == 0 => return Some(found),
                _ => {}
            }
        }
    }
}

/// Before anything else a backslash is itself, so that `\` and `a\b` need no care.
pub(super) fn is_escapable(c: char) -> bool {
    !c.is_ascii_alphanumeric() && !c.is_whitespace()
}

/// The names in a cell, sorted. A name by itself is a set of one.
pub(super) fn names(text: &str) -> Result<Vec<String>> {
    let mut scanner = Scanner::new(text, true);
    scanner.by_ref().for_each(drop);
    if scanner.depth > 0 {
        let remedy = "close it, or put `\\` before a bracket that is part of a name";
        return Err(Error::new("a bracket in this cell is not closed", remedy));
    }
    let list =
        text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text).trim();
    if list.is_empty() || NOTHING.contains(&list) {
        return Ok(Vec::new());
    }
    let commas = Scanner::new(list, true).filter(|&(_, c)| c == ',' || c == ';');
    let mut start = 0;
    let name = |end: usize| unescape(list[std::mem::replace(&mut start, end + 1)..end].trim());
    let mut names: Vec<String> = commas.map(|(at, _)| at).chain([list.len()]).map(name).collect();
    if names.iter().any(String::is_empty) {
        return Err(Error::new("a name is missing from this set", "remove the extra comma"));
    }
    names.sort();
    names.dedup();
    Ok(names)
}

fn unescape(text: &str) -> String {
    let mut name = String::new();
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        let rest = chars.as_str();
        if c != '\\' {
            name.push(c);
        } else if let Some((c, after)) = code_point(rest) {
            name.push(c);
            chars = after.chars();
        } else {
            name.extend(if rest.starts_with(is_escapable) { chars.next() } else { Some(c) });
        }
    }
    name
}

/// Reads the `u{20}` after a backslash, and returns the rest too.
fn code_point(text: &str) -> Option<(char, &str)> {
    let text = text.strip_prefix("u{")?;
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_hexdigit())?);
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest.strip_prefix('}')?))
}

/// The name of the row that is headed by a set of names.
pub(super) fn set_name(names: &[String]) -> String {
    match names {
        [] => "∅".to_owned(),
        [name] => name.clone(),
        _ => format!("{{{}}}", names.join(",")),
    }
}

/// Spells a state's name so that it reads back as that name. A name such as `{p,q}` can stay as it
/// is unless the table `has_sets` of its own.
pub(crate) fn escape_name(name: &str, has_sets: bool) -> String {
    let is_list = |open: char, close: char| {
        let inner = name.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
        inner.is_some_and(|inner| inner.chars().all(|c| c.is_alphanumeric() || c == ','))
            && names(name).is_ok_and(|names| set_name(&names) == name)
    };
    if is_list('(', ')') || is_list('[', ']') || (!has_sets && is_list('{', '}')) {
        return name.to_owned();
    }
    let is_reserved = NOTHING.contains(&name)
        || ARROWS.iter().any(|arrow| name.starts_with(arrow))
        || name.starts_with(['-', '=', '+', ':', '─', '┼', '/', '`']);
    let mut text = String::new();
    for (at, c) in name.char_indices() {
        if c.is_whitespace()
            || c.is_control()
            || "*∗\u{FEFF}".contains(c)
            || ORNATE_STARS.contains(c)
        {
            text.extend(c.escape_unicode());
        } else if "\\\",;|{}[]()".contains(c) || (at == 0 && is_reserved) {
            text.extend(['\\', c]);
        } else {
            text.push(c);
        }
    }
    text
}
