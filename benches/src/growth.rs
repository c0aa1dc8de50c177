//! Inputs made to defeat each prefilter and each guess, at two sizes, to show that time is linear in
//! the input. Counted repeats at two sizes show the same for the pattern.

use automata_regex::{Regex, bytes, lexer, regex, regex_dfa, regex_set};
use criterion::Criterion;

use crate::{entrant, race};

fn grow(criterion: &mut Criterion, name: &str, piece: &str, score: impl Fn(&str) -> usize + Copy) {
    for (size, len) in [("1x", 40_000), ("10x", 400_000)] {
        race(
            criterion,
            &format!("growth/{name}/{size}"),
            &[&piece.repeat(len / piece.len())],
            vec![entrant("ours", score)],
        );
    }
}

/// Races a pattern with a count of `$small` and one with ten times that, on the same input.
macro_rules! grow_pattern {
    ($criterion:ident, $name:literal, $before:literal, $small:literal, $after:literal, $input:expr) => {
        let sizes = [
            ("1x", regex!(concat!($before, $small, $after))),
            ("10x", regex!(concat!($before, $small, "0", $after))),
        ];
        for (size, regex) in sizes {
            let ours = entrant("ours", |input| regex.find_iter(input).count());
            race($criterion, &format!("pattern-growth/{}/{size}", $name), &[&$input], vec![ours]);
        }
    };
}

fn by_the_byte(regex: &bytes::Regex, input: &str) -> usize {
    let (mut stream, mut count) = (regex.stream(vec![0; 1 << 20]), 0);
    for byte in input.bytes().chain([b'!']) {
        stream.write(&[byte]);
        while stream.read().is_some() {
            count += 1;
        }
    }
    count
}

pub fn race_all(criterion: &mut Criterion) {
    grow_pattern!(criterion, "blocks", "(?:[0-9a-f]{", "100", "})+;", "09af".repeat(10_001) + ";");
    grow_pattern!(criterion, "lines", r"(?:.*\n){", "20", "}ERROR", "an ERROR\n".repeat(5000));
    grow_pattern!(criterion, "words", r"(?:\S+\s+){", "30", "}x", "ab ax ".repeat(7000));
    grow_pattern!(
        criterion,
        "exploding",
        "[ab]*a[ab]{",
        "30",
        "}c",
        ("ab".repeat(500) + "bc").repeat(40)
    );

    let streams: [(&str, &bytes::Regex, &str); 4] = [
        ("stream-fails", bytes::regex!("x.*y|(?:aaa)*b|(?:aaaaa)*c"), "a"),
        ("stream-overrun", bytes::regex!("A*B|A"), "A"),
        ("stream-ahead", bytes::regex!("a(?!a*b)"), "a"),
        ("stream-nfa", bytes::regex!("[ab]*a[ab]{30}c"), "ab"),
    ];
    for (name, regex, piece) in streams {
        grow(criterion, name, piece, |input| by_the_byte(regex, input));
    }

    let searches: [(&str, &Regex, &str); 12] = [
        ("rare-bytes", regex!("zqzqzqzqzqzqe"), "zq"),
        ("teddy", regex!("Kleene|Kleist|Thompson|Hopcroft"), "KleeThomHopc"),
        ("class-run", regex!("[a-z]{20}[a-z ]e"), "a"),
        ("inner-literal", regex!(r"\w+@\w+\.org\b"), "a@a.org"),
        ("long-prefix", regex!("[a-z]+ing[a-z]*!"), "ing"),
        ("overrun", regex!(".*[^A-Z]|[A-Z]"), "A"),
        ("overrun-in-phases", regex!("(aaa)*b|(aaaaa)*c|a"), "a"),
        ("ahead-fails", regex!("a(?=a*b)"), "a"),
        ("ahead-holds", regex!("a(?!a*b)"), "a"),
        ("ahead-in-phases", regex!("a(?=(?:aaa)*b)|a(?!(?:aaaaa)*c)"), "a"),
        ("behind", regex!("(?<=a{40})a"), "a"),
        ("nfa", regex!("[ab]*a[ab]{30}c"), "abababababababababababababababababababbc"),
    ];
    for (name, regex, piece) in searches {
        grow(criterion, name, piece, |input| regex.find_iter(input).count());
    }
    for (size, count) in [("1x", 20_000), ("10x", 200_000)] {
        let ours = entrant("ours", |input| regex!("(?:[a-z]{2} )+X").is_match(input).into());
        race(
            criterion,
            &format!("growth/far-literal/{size}"),
            &[&("a ".repeat(count) + "X")],
            vec![ours],
        );
    }
    grow(criterion, "groups", "a", |input| regex!("(a+)(b+)c|(a)").captures_iter(input).count());
    grow(criterion, "lanes", "a", |input| {
        regex_dfa!("([a-z]{131})*", syntax = rust).accepts(input).into()
    });
    grow(criterion, "stride", "a—", |input| {
        regex_dfa!(r"(\w+\pP)*", syntax = rust).accepts(input).into()
    });
    grow(criterion, "set", "Kleen", |input| {
        regex_set!(["Kleen.*!", "Klee[0-9]"]).matches(input).len()
    });
    grow(criterion, "lexer", "/* ", |input| {
        lexer!(["[/*]" => (), r"/\*[^!]*!" => (), " " => _]).tokens(input).count()
    });
}
