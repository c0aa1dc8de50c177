//! Streams fed 64 KiB at a time, against the same search of one slice and Hyperscan's stream mode.

use automata_regex::bytes::{self, Lexer, Regex};
use criterion::Criterion;

use crate::{Entrant, entrant, inputs, race};

const PIECE: usize = 64 << 10;
const HAYSTACK: usize = 4 << 20;

/// Feeds `input` to either kind of stream, and sums the `score` of its items.
macro_rules! feed {
    ($stream:expr, $input:expr, $score:expr) => {{
        let (mut stream, mut rest, mut sum) = ($stream, $input.as_bytes(), 0);
        loop {
            let is_last = rest.is_empty();
            match is_last {
                true => stream.finish(),
                false => rest = &rest[stream.write(&rest[..rest.len().min(PIECE)])..],
            }
            while let Some(item) = stream.read() {
                sum += item.map_or(0, $score);
            }
            if is_last {
                break sum;
            }
        }
    }};
}

fn search(criterion: &mut Criterion, name: &str, regex: &'static Regex, input: &str) {
    let (mut buffer, groups) = (vec![0; PIECE + 1024], regex.captures_len());
    let score = move |found: bytes::Found<'_>| {
        (0..groups).filter_map(|n| found.get(n)).map(|group| group.len() + 1).sum::<usize>()
    };
    let mut entrants: Vec<Entrant<'_>> = vec![
        entrant("ours", move |input| feed!(regex.stream(&mut buffer[..]), input, score)),
        entrant("slice", move |input| match groups {
            1 => regex.find_iter(input.as_bytes()).map(|found| found.len() + 1).sum(),
            _ => {
                let all = regex.captures_iter(input.as_bytes());
                all.map(|groups| {
                    groups.iter().flatten().map(|group| group.len() + 1).sum::<usize>()
                })
                .sum()
            }
        }),
    ];
    entrants.extend(hyperscan(regex.as_str()));
    race(criterion, name, &[input], entrants);
}

/// It has no groups and reports every end of a match, so on some rows it sits out.
#[cfg(feature = "hyperscan")]
fn hyperscan(pattern: &str) -> Option<Entrant<'static>> {
    use hyperscan::{Builder, CompileFlags, Matching, Pattern, SomHorizon, StreamingDatabase};

    let mut pattern = Pattern::with_flags(pattern, CompileFlags::SOM_LEFTMOST).ok()?;
    pattern.som = Some(SomHorizon::Large);
    let database: StreamingDatabase = pattern.build().ok()?;
    let scratch = database.alloc_scratch().ok()?;
    Some(entrant("hyperscan", move |input| {
        let mut sum = 0;
        let mut add = |_, start: u64, end: u64, _| {
            sum += (end - start) as usize + 1;
            Matching::Continue
        };
        let stream = database.open_stream().expect("a stream");
        for piece in input.as_bytes().chunks(PIECE) {
            stream.scan(piece, &scratch, &mut add).expect("a scan");
        }
        stream.close(&scratch, &mut add).expect("a scan");
        sum
    }))
}

#[cfg(not(feature = "hyperscan"))]
fn hyperscan(_: &str) -> Option<Entrant<'static>> {
    None
}

fn tokens(criterion: &mut Criterion, input: &str) {
    static LEXER: &Lexer<usize> = bytes::lexer!(
        ["[A-Za-z_][A-Za-z0-9_]*" => 1, "[0-9]+" => 2, r#""([^"\\]|\\.)*""# => 3, "//.*" => 4, "[[:punct:]]" => 5, r"\s+" => _],
        unicode = false
    );
    let mut buffer = vec![0; PIECE + 1024];
    let score = |found: bytes::FoundToken<'_, usize>| found.token + found.text.len();
    let ours = entrant("ours", move |input| feed!(LEXER.stream(&mut buffer[..]), input, score));
    let slice = entrant("slice", |input| {
        LEXER.tokens(input.as_bytes()).flatten().map(|found| found.token + found.text.len()).sum()
    });
    race(criterion, "stream/tokens", &[input], vec![ours, slice]);
}

pub fn race_all(criterion: &mut Criterion) {
    macro_rules! rows {
        ($($name:literal: $pattern:literal, $input:ident;)*) => {
            $(search(criterion, $name, bytes::regex!($pattern, unicode = false), &$input);)*
        };
    }
    let (english, log) = (inputs::english(HAYSTACK), inputs::log(HAYSTACK));
    rows! {
        "stream/literal": "Stephen Kleene", english;
        "stream/names": "Kleene|Thompson|Scott|Greibach|Hopcroft", english;
        "stream/suffix": r"\b[a-z]+ing\b", english;
        "stream/four-words": r"\b\w{4} \w{4} \w{4} \w{4}\b", english;
        "stream/addresses": r"\b\d{1,3}(?:\.\d{1,3}){3}\b", log;
        "stream/quoted": r#""[^"]*""#, log;
        "stream/groups": r#""(\w+) (\S+)[^"]*" (\d+) (\d+)"#, log;
    }
    tokens(criterion, &inputs::program(HAYSTACK));
}
