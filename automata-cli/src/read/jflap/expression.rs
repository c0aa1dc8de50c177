//! Translates a JFLAP regular expression to textbook notation.
//!
//! JFLAP's operators are `+`, `*` and parentheses, and `!` is the empty string. Other punctuation
//! is a symbol there, so it gets a backslash here.

use automata_compiler::Options;
use automata_compiler::theory::{Machine, spell_symbol};

use super::label::{self, EPSILONS, Labels};
use super::xml::{Element, quote};
use super::{MOST_EDGES, Opened};
use crate::error::{Error, Result};

const REMEDY: &str = "in a JFLAP expression, `+` is union, `*` is repetition and `!` is the empty \
                      string";

pub(super) fn read(element: Element<'_>, options: &Options, labels: Labels) -> Result<Opened> {
    let expression = element.content();
    let refuse = |cause: &str| {
        element.blame(format!("in the expression {}: {cause}", quote(&expression)), REMEDY)
    };
    let pattern = translate(&expression, labels).map_err(refuse)?;
    let mut textbook = Options::default();
    textbook.size_limit = options.size_limit;
    let machine =
        Machine::parse(&pattern, &textbook).map_err(|e| refuse(Error::from(e).cause()))?;

    let doubtful = expression.matches(|c: char| c.is_whitespace() || c == '|' || c == '[').next();
    let warning = doubtful.filter(|_| labels == Labels::Strings).map(|symbol| {
        element.blame(
            format!("{} in the expression is read as a symbol, as in JFLAP", quote(symbol)),
            "to pass over spaces, and read `|` as union and `[a-z]` as a class, add \
             `--labels choices`",
        )
    });
    Ok(Opened { machine, warning })
}

fn translate(expression: &str, labels: Labels) -> std::result::Result<String, &'static str> {
    let has_choices = labels == Labels::Choices;
    let mut pattern = String::new();
    let mut chars = expression.chars();
    while let Some(c) = chars.next() {
        match c {
            '+' | '*' | '(' | ')' => pattern.push(c),
            _ if c == '!' || EPSILONS.contains(&c) => pattern.push('ε'),
            'ø' | '∅' => pattern.push('∅'),
            _ if has_choices && (c == '|' || c.is_whitespace()) => pattern.push(c),
            '[' if has_choices => {
                let (members, rest) = chars.as_str().split_once(']').ok_or("`[` is not closed")?;
                let ranges = label::class(members).ok_or("a class is ambiguous")?;
                let symbols = ranges.into_iter().flatten().take(MOST_EDGES);
                // A bar, because `+` beside the author's own bars would be refused.
                let union = if expression.contains('|') { "|" } else { "+" };
                pattern +=
                    &format!("({})", symbols.map(spell_symbol).collect::<Vec<_>>().join(union));
                chars = rest.chars();
            }
            _ => pattern += &spell_symbol(c),
        }
        if pattern.len() > MOST_EDGES {
            return Err("it is too long");
        }
    }
    Ok(pattern)
}
