//! What the label of a transition reads.
//!
//! JFLAP reads a label as a string, but for the range `[a-z]`. People who draw in it also write
//! `a,b` and `0-9`, as they would on paper. Which of the two holds is the user's to say.

use std::ops::RangeInclusive;

/// The letters that stand for the empty string on paper.
pub(super) const EPSILONS: [char; 4] = ['λ', 'ε', 'ϵ', 'Λ'];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Labels {
    /// As JFLAP runs them: a+b is three symbols in a row
    #[default]
    Strings,
    /// As on paper: a,b and a+b and a|b are choices, 0-9 is a range, and λ reads nothing
    Choices,
}

/// One of the inputs that take a transition.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Choice {
    String(String),
    Class(Vec<RangeInclusive<char>>, Times),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Times {
    Once,
    OneOrMore,
    ZeroOrMore,
}

/// The choices of a label, or the remedy for its being ambiguous.
pub(super) fn read(label: &str, labels: Labels) -> Result<Vec<Choice>, String> {
    if let Some(range) = jflap_range(label) {
        return Ok(vec![Choice::Class(vec![range], Times::Once)]);
    }
    match (labels, ambiguity(label)) {
        (Labels::Strings, None) => Ok(vec![Choice::String(label.to_owned())]),
        (Labels::Strings, Some(remedy)) => Err(format!("{remedy}, or add `--labels choices`")),
        (Labels::Choices, _) => choices(label).ok_or_else(|| {
            "`--labels choices` reads lists of symbols, strings, ranges and classes, such as \
             `a, bc, 0-9, [x-z]+, λ`; write it so, or draw one transition for each choice"
                .to_owned()
        }),
    }
}

/// Whether a label that JFLAP reads as a string would be something else on paper.
pub(super) fn looks_like_choices(label: &str) -> bool {
    let differs = |choices: Vec<Choice>| choices != [Choice::String(label.to_owned())];
    jflap_range(label).is_none() && (items(label).len() > 1 || choices(label).is_some_and(differs))
}

fn jflap_range(label: &str) -> Option<RangeInclusive<char>> {
    match label.chars().take(6).collect::<Vec<char>>()[..] {
        ['[', low, '-', high, ']'] if low <= high => Some(low..=high),
        _ => None,
    }
}

/// The remedy for a label whose author hardly meant what JFLAP makes of it.
fn ambiguity(label: &str) -> Option<&'static str> {
    let has_class = label.split_once('[').is_some_and(|(_, rest)| rest.rfind(']') > Some(0));
    match label.chars().collect::<Vec<char>>()[..] {
        [symbol] if EPSILONS.contains(&symbol) => {
            Some("leave the label empty for a move that reads nothing")
        }
        _ if has_class => Some(
            "JFLAP reads one range and ignores the rest: draw one transition for each range, \
             such as `[a-z]`",
        ),
        [_, ref inner @ .., _] if inner.contains(&',') => {
            Some("JFLAP reads the comma as a symbol: draw one transition for each choice")
        }
        [first, .., last] if first.is_whitespace() || last.is_whitespace() => {
            Some("JFLAP reads the white space as a symbol: remove it")
        }
        _ => None,
    }
}

fn choices(label: &str) -> Option<Vec<Choice>> {
    items(label).into_iter().map(choice).collect()
}

/// The items of a list, which may stand in braces or parentheses.
fn items(label: &str) -> Vec<&str> {
    // A space by itself is a symbol.
    let list = if label.trim().is_empty() { label } else { label.trim() };
    let inside = |(open, close): (char, char)| list.strip_prefix(open)?.strip_suffix(close);
    let enclosed = [('{', '}'), ('(', ')')].into_iter().find_map(inside).map(cut);
    enclosed.filter(|items| items.len() > 1).unwrap_or_else(|| cut(list))
}

/// Commas bind least, so that `+,-` is a list of two signs.
fn cut(list: &str) -> Vec<&str> {
    let parts = split(list, ',').into_iter().flat_map(|part| split(part, '|'));
    parts.flat_map(|part| split(part, '+')).collect()
}

/// Splits at each separator outside brackets, unless one of them has nothing beside it.
fn split(text: &str, separator: char) -> Vec<&str> {
    let mut in_class = false;
    let separates = |c: char| {
        in_class = c == '[' || (in_class && c != ']');
        c == separator && !in_class
    };
    let parts: Vec<&str> = text.split(separates).map(str::trim).collect();
    if parts.contains(&"") { vec![text] } else { parts }
}

fn choice(item: &str) -> Option<Choice> {
    let names_epsilon = ["lambda", "eps", "epsilon"].iter().any(|n| n.eq_ignore_ascii_case(item));
    if names_epsilon || item.parse().is_ok_and(|symbol: char| EPSILONS.contains(&symbol)) {
        return Some(Choice::String(String::new()));
    } else if let Some((members, after)) = item.strip_prefix('[').and_then(|r| r.split_once(']')) {
        let times = match after {
            "" => Times::Once,
            "+" => Times::OneOrMore,
            "*" => Times::ZeroOrMore,
            _ => return None,
        };
        return Some(Choice::Class(class(members)?, times));
    }
    match bare_ranges(item) {
        Some(ranges) => Some(Choice::Class(ranges, Times::Once)),
        None => is_string(item).then(|| Choice::String(item.to_owned())),
    }
}

/// Whether nothing in `item` could be notation, as in `a*`, `a/b`, `10-20` and `...`. An operator
/// such as `++` or `/*` is a string.
fn is_string(item: &str) -> bool {
    let is_notation = |c: char| c.is_whitespace() || c == ',' || c == '…' || EPSILONS.contains(&c);
    let has_operand = item.contains(char::is_alphanumeric);
    let is_operator = |c: char| has_operand && "[](){}*+?^|/;-–".contains(c);
    item.chars().count() < 2
        || !(item.contains("..") || item.chars().any(|c| is_notation(c) || is_operator(c)))
}

/// `0-9`, `a..z` or `a-zA-Z`: ranges without brackets, each within the digits or one case.
fn bare_ranges(item: &str) -> Option<Vec<RangeInclusive<char>>> {
    let kind = |c: char| (c.is_numeric(), c.is_alphabetic(), c.is_uppercase(), c.is_ascii());
    let range = |symbols: &[char]| match *symbols {
        [low, '-', high] if low < high && low.is_alphanumeric() && kind(low) == kind(high) => {
            Some(low..=high)
        }
        _ => None,
    };
    let ranges: Option<Vec<_>> =
        with_hyphens(item).chars().collect::<Vec<char>>().chunks(3).map(range).collect();
    ranges.filter(|ranges| !ranges.is_empty())
}

/// `text` with a hyphen for each other way to write a range between letters or digits.
fn with_hyphens(text: &str) -> String {
    let (mut written, mut rest) = (String::new(), text);
    while let Some(c) = rest.chars().next() {
        written.push(c);
        rest = &rest[c.len_utf8()..];
        let past = |dash: &str| Some(rest.trim_start().strip_prefix(dash)?.trim_start());
        if let Some(high) = ["...", "..", "…", "–", "—", "−", "-"].into_iter().find_map(past)
            && c.is_alphanumeric()
            && high.starts_with(char::is_alphanumeric)
        {
            written.push('-');
            rest = high;
        }
    }
    written
}

/// The symbols and ranges between brackets. Among letters and digits, commas, bars and spaces
/// separate them. Among punctuation they could be members too, so there they are refused.
pub(super) fn class(members: &str) -> Option<Vec<RangeInclusive<char>>> {
    const SEPARATORS: [char; 3] = [',', '|', ' '];
    let members = with_hyphens(members);
    let is_punctuation = |c: char| !c.is_alphanumeric() && !"-_,| ".contains(c);
    let is_doubtful = members.contains(SEPARATORS) && members.contains(is_punctuation);
    // In `[a,λ]`, λ is hardly meant as a letter.
    let has_epsilon = members
        .split(SEPARATORS)
        .any(|part| part.parse().is_ok_and(|c: char| EPSILONS.contains(&c)));
    if is_doubtful || has_epsilon || members.starts_with('^') || members.contains(['\\', '[']) {
        return None;
    }
    let mut ranges = Vec::new();
    for part in members.trim().replace(", ", ",").replace(" | ", ",").split(SEPARATORS) {
        let symbols: Vec<char> = part.chars().collect();
        let mut rest = Some(&symbols[..]).filter(|symbols| !symbols.is_empty())?;
        while let [low, ref after @ ..] = *rest {
            let high;
            (high, rest) = match *after {
                ['-', high, ref after @ ..] => (high, after),
                _ => (low, after),
            };
            ranges.push((low <= high).then_some(low..=high)?);
        }
    }
    Some(ranges)
}
