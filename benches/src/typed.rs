//! The derives against the same work by hand: the regex crate with `str::parse`, and logos with
//! callbacks. Both sides build the same values, and every field goes into the score.

use std::str::FromStr;

use automata_regex::{FromRegex, Lex};
use criterion::Criterion;
use logos::Logos;
use regex::{CaptureLocations, Regex};

use crate::inputs::{self, digits, letters, lines};
use crate::{entrant, race};

/// The regex crate at its fastest: it reuses the storage for groups, and takes them by number.
struct ByHand {
    regex: Regex,
    groups: CaptureLocations,
}

impl ByHand {
    fn new(pattern: &str) -> ByHand {
        let regex = Regex::new(pattern).expect("a valid pattern");
        ByHand { groups: regex.capture_locations(), regex }
    }

    fn whole(pattern: &str) -> ByHand {
        ByHand::new(&format!(r"\A(?:{pattern})\z"))
    }

    /// The end of the first match from `start` on.
    fn read(&mut self, input: &str, start: usize) -> Option<usize> {
        Some(self.regex.captures_read_at(&mut self.groups, input, start)?.end())
    }

    fn text<'a>(&self, input: &'a str, group: usize) -> Option<&'a str> {
        self.groups.get(group).map(|(start, end)| &input[start..end])
    }

    fn value<T: FromStr>(&self, input: &str, group: usize) -> Option<T> {
        self.text(input, group)?.parse().ok()
    }
}

/// Defines a type that derives `FromRegex`, and a constant with its pattern.
macro_rules! with_pattern {
    ($constant:ident = $pattern:literal; $item:item) => {
        const $constant: &str = $pattern;

        #[derive(FromRegex)]
        #[regex($pattern)]
        $item
    };
}

with_pattern! {
    TIME = "([0-9]{4})-([0-9]{2})-([0-9]{2})T([0-9]{2}):([0-9]{2}):([0-9]{2})";
    struct Time(u16, u8, u8, u8, u8, u8);
}

impl Time {
    fn by_hand(found: &ByHand, input: &str) -> Option<Time> {
        let small = |group: usize| found.value(input, group);
        Some(Time(found.value(input, 1)?, small(2)?, small(3)?, small(4)?, small(5)?, small(6)?))
    }

    fn score(self) -> usize {
        let Time(year, month, day, hour, minute, second) = self;
        usize::from(year)
            + [month, day, hour, minute, second].map(usize::from).iter().sum::<usize>()
    }
}

with_pattern! {
    REQUEST = r#"(\S+) \[([^\]]+)\] "([A-Z]+) ([^"]+)" ([0-9]+) ([0-9]+) .*"#;
    struct Request<'a>(&'a str, &'a str, &'a str, &'a str, u16, usize);
}

impl<'a> Request<'a> {
    fn by_hand(found: &ByHand, input: &'a str) -> Option<Request<'a>> {
        let text = |group: usize| found.text(input, group);
        let (status, size) = (found.value(input, 5)?, found.value(input, 6)?);
        Some(Request(text(1)?, text(2)?, text(3)?, text(4)?, status, size))
    }

    fn score(self) -> usize {
        let Request(client, time, method, path, status, size) = self;
        client.len() + time.len() + method.len() + path.len() + usize::from(status) + size
    }
}

#[derive(FromRegex)]
enum Reply<'a> {
    #[regex("OK")]
    Ok,
    #[regex(r"\+CME ERROR: ([0-9]+)")]
    Failed(u16),
    #[regex(r"\+CSQ: ([0-9]+),([0-9]+)")]
    Signal(u8, u8),
    #[regex(r#"\+COPS: "([^"]*)""#)]
    Operator(&'a str),
}

const REPLIES: [&str; 3] =
    [r"\+CME ERROR: ([0-9]+)", r"\+CSQ: ([0-9]+),([0-9]+)", r#"\+COPS: "([^"]*)""#];

impl<'a> Reply<'a> {
    fn by_hand([failed, signal, operator]: &mut [ByHand; 3], input: &'a str) -> Option<Reply<'a>> {
        Some(if input == "OK" {
            Reply::Ok
        } else if failed.read(input, 0).is_some() {
            Reply::Failed(failed.value(input, 1)?)
        } else if signal.read(input, 0).is_some() {
            Reply::Signal(signal.value(input, 1)?, signal.value(input, 2)?)
        } else {
            operator.read(input, 0)?;
            Reply::Operator(operator.text(input, 1)?)
        })
    }

    fn score(self) -> usize {
        match self {
            Reply::Ok => 1,
            Reply::Failed(code) => code.into(),
            Reply::Signal(rssi, errors) => usize::from(rssi) + usize::from(errors),
            Reply::Operator(name) => name.len(),
        }
    }
}

fn parsers(criterion: &mut Criterion) {
    let (times, log) = (lines(inputs::timestamp), inputs::log(256 << 10));
    let replies = lines(|rng| match rng.u32(..4) {
        0 => "OK".to_owned(),
        1 => format!("+CME ERROR: {}", digits(rng, 1..=3)),
        2 => format!("+CSQ: {},{}", rng.u32(..32), rng.u32(..100)),
        _ => format!("+COPS: \"{}\"", letters(rng, 3..=12)),
    });
    let mut run = |name: &str, inputs: Vec<&str>, ours, theirs| {
        race(criterion, name, &inputs, vec![ours, theirs]);
    };

    let mut time = ByHand::whole(TIME);
    let ours = entrant("ours", |input| Time::parse(input).map_or(0, Time::score));
    let theirs = entrant("regex", move |input| {
        time.read(input, 0).and_then(|_| Time::by_hand(&time, input)).map_or(0, Time::score)
    });
    run("parse/timestamp", times.lines().collect(), ours, theirs);

    let mut line = ByHand::whole(REQUEST);
    let ours = entrant("ours", |input| Request::parse(input).map_or(0, Request::score));
    let theirs = entrant("regex", move |input| {
        line.read(input, 0).and_then(|_| Request::by_hand(&line, input)).map_or(0, Request::score)
    });
    run("parse/log", log.lines().collect(), ours, theirs);

    let mut each = REPLIES.map(ByHand::whole);
    let ours = entrant("ours", |input| Reply::parse(input).map_or(0, Reply::score));
    let theirs =
        entrant("regex", move |input| Reply::by_hand(&mut each, input).map_or(0, Reply::score));
    run("parse/modem", replies.lines().collect(), ours, theirs);

    let mut time = ByHand::new(TIME);
    let ours = entrant("ours", |input| Time::find_iter(input).flatten().map(Time::score).sum());
    let theirs = entrant("regex", move |input| {
        let (mut at, mut sum) = (0, 0);
        while let Some(end) = time.read(input, at) {
            (at, sum) = (end, sum + Time::by_hand(&time, input).map_or(0, Time::score));
        }
        sum
    });
    run("parse/find-timestamps", vec![&log], ours, theirs);
}

/// Defines a token type for each lexer, and a function that races them. The tokens are literals,
/// parts of the source, and numbers.
macro_rules! language {
    (
        $race:ident, skip $skip:literal,
        literals { $($literal:literal => $plain:ident,)* }
        texts { $($pattern:literal => $text:ident,)* }
        number $number:literal => $Number:ty
    ) => {
        fn $race(criterion: &mut Criterion, name: &str, source: &str) {
            #[derive(Lex)]
            #[lex(skip = $skip)]
            enum Ours<'a> {
                $(#[token($literal)] $plain,)*
                $(#[regex($pattern)] $text(&'a str),)*
                #[regex($number)] Number($Number),
            }

            #[derive(Logos)]
            #[logos(skip $skip)]
            enum Theirs<'a> {
                $(#[token($literal)] $plain,)*
                $(#[regex($pattern, priority = 1, allow_greedy = true)] $text(&'a str),)*
                #[regex($number, |lexer| lexer.slice().parse().ok())] Number($Number),
            }

            let ours = entrant("ours", |source| {
                let score = |token| match token {
                    $(Ours::$plain => $literal.as_bytes()[0].into(),)*
                    $(Ours::$text(text) => text.len(),)*
                    Ours::Number(number) => number as u8 as usize,
                };
                Ours::lex(source).map(|item| item.map_or(0, |lexeme| score(lexeme.token) + lexeme.span.len())).sum()
            });
            let logos = entrant("logos", |source| {
                let score = |token| match token {
                    $(Theirs::$plain => $literal.as_bytes()[0].into(),)*
                    $(Theirs::$text(text) => text.len(),)*
                    Theirs::Number(number) => number as u8 as usize,
                };
                Theirs::lexer(source).spanned().map(|(item, span)| item.map_or(0, |token| score(token) + span.len())).sum()
            });
            race(criterion, name, &[source], vec![ours, logos]);
        }
    };
}

language! {
    json, skip r"[ \t\r\n]+",
    literals {
        "{" => OpenBrace, "}" => CloseBrace, "[" => OpenBracket, "]" => CloseBracket, ":" => Colon, "," => Comma,
        "true" => True, "false" => False, "null" => Null,
    }
    texts { r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# => String, }
    number r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => f64
}

language! {
    program, skip r"[ \t\r\n]+",
    literals {
        "fn" => Fn, "let" => Let, "if" => If, "else" => Else, "for" => For, "in" => In, "while" => While,
        "break" => Break, "return" => Return, "self" => This, "true" => True, "false" => False,
        "(" => Open, ")" => Close, "{" => OpenBrace, "}" => CloseBrace, "[" => OpenBracket, "]" => CloseBracket,
        ";" => Semicolon, "," => Comma, "." => Dot, "->" => Arrow, "=" => Assign, "==" => Equal, "!=" => Unequal,
        "<" => Less, "<=" => AtMost, "&&" => And, "+" => Plus, "-" => Minus, "*" => Times, "/" => Over,
    }
    texts { "[A-Za-z_][A-Za-z0-9_]*" => Name, r#""([^"\\]|\\.)*""# => String, "//[^\n]*" => Comment, }
    number "[0-9]+" => u64
}

pub fn race_all(criterion: &mut Criterion) {
    parsers(criterion);
    json(criterion, "tokens/json", &inputs::json(256 << 10));
    program(criterion, "tokens/program", &inputs::program(256 << 10));
}
