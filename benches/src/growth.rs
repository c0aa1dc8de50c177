//! Inputs made to defeat each prefilter and each guess, at two sizes, to show that time is linear.

use automata_regex::{Regex, lexer, regex, regex_dfa, regex_set};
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

pub fn race_all(criterion: &mut Criterion) {
    let searches: [(&str, &Regex, &str); 8] = [
        ("rare-bytes", regex!("zqzqzqzqzqzqe"), "zq"),
        ("teddy", regex!("Kleene|Kleist|Thompson|Hopcroft"), "KleeThomHopc"),
        ("class-run", regex!("[a-z]{20}[a-z ]e"), "a"),
        ("inner-literal", regex!(r"\w+@\w+\.org\b"), "a@a.org"),
        ("long-lead", regex!("[a-z]+ing[a-z]*!"), "ing"),
        ("overrun", regex!(".*[^A-Z]|[A-Z]"), "A"),
        ("overrun-in-phases", regex!("(aaa)*b|(aaaaa)*c|a"), "a"),
        ("nfa", regex!("[ab]*a[ab]{30}c"), "abababababababababababababababababababbc"),
    ];
    for (name, regex, piece) in searches {
        grow(criterion, name, piece, |input| regex.find_iter(input).count());
    }
    for (size, count) in [("1x", 20_000), ("10x", 200_000)] {
        let ours = entrant("ours", |input| regex!("(?:[a-z]{2} )+X").is_match(input).into());
        race(
            criterion,
            &format!("growth/far-landmark/{size}"),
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
