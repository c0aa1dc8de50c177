//! Search and groups, with each engine and each prefilter forced in turn.

use std::collections::BTreeSet;

use automata_compiler::internal::{FinderKind, Forced, Optimize, RegexMachine, SearchOptions};
use automata_runtime::Haystack;
use automata_runtime::layout::{Finder, GroupEngine, Machine, Search};
use fastrand::Rng;

use crate::generate::{self, Grammar, LENGTHS};
use crate::harness::{BOTH, with_regex};
use crate::naive::Tree;
use crate::{rounds, with_each_width};

type Groups = Vec<Option<std::ops::Range<usize>>>;

/// All that a search can say about one haystack.
#[derive(Debug, PartialEq)]
pub struct Answers {
    matches: Vec<std::ops::Range<usize>>,
    groups: Vec<Groups>,
    is_match: bool,
    /// From some later position.
    found_at: Option<std::ops::Range<usize>>,
    groups_at: Option<Groups>,
}

/// Works on both crates' types.
macro_rules! answers {
    ($regex:expr, $haystack:expr, $at:expr) => {
        Answers {
            matches: $regex.find_iter($haystack).map(|found| found.range()).collect(),
            groups: $regex
                .captures_iter($haystack)
                .map(|all| all.iter().map(|group| Some(group?.range())).collect())
                .collect(),
            is_match: $regex.is_match($haystack),
            found_at: $regex.find_at($haystack, $at).map(|found| found.range()),
            groups_at: $regex
                .captures_at($haystack, $at)
                .map(|all| all.iter().map(|group| Some(group?.range())).collect()),
        }
    };
}

/// Compares one pattern, as `forced`, with the `expected` answers.
fn check<H: Haystack + ?Sized>(
    tree: &Tree,
    options: &SearchOptions,
    adjust: fn(&mut Search),
    cases: &[(Box<H>, usize, Answers)],
) {
    let machine = RegexMachine::new(&tree.to_string(), options).unwrap();
    for optimize in BOTH {
        with_regex::<H>(&machine, optimize, adjust, |regex| {
            for (haystack, at, expected) in cases {
                let context = || {
                    format!(
                        "{tree} on \"{}\" at {at}, {optimize:?}",
                        (**haystack).as_ref().escape_ascii()
                    )
                };
                assert_eq!(&answers!(regex, haystack, *at), expected, "{}", context());
                if let Some((end, first)) =
                    regex.shortest_match(haystack).zip(expected.matches.first())
                {
                    assert!((first.start..=first.end).contains(&end), "{}", context());
                }
            }
        });
    }
}

/// One random pattern on `&str` or on bytes, against the regex crate.
fn compare(rng: &mut Rng, forced: Forced, adjust: fn(&mut Search)) {
    let is_text = rng.bool();
    let tree = Grammar { raw_bytes: !is_text && rng.bool(), ..Grammar::TEXT }.pattern(rng);
    let options = SearchOptions { forced, ..SearchOptions::new(is_text) };
    let texts = LENGTHS.map(|len| generate::text(std::slice::from_ref(&tree), rng, len));
    if is_text {
        let oracle = regex::Regex::new(&tree.to_string()).unwrap();
        let cases = texts.map(|text| {
            let at = text.floor_char_boundary(rng.usize(..=text.len()));
            (text.as_str().into(), at, answers!(oracle, &text, at))
        });
        check::<str>(&tree, &options, adjust, &cases);
    } else {
        let oracle = regex::bytes::Regex::new(&tree.to_string()).unwrap();
        let cases = texts.map(|text| {
            let bytes = generate::spoil(text, rng);
            let at = rng.usize(..=bytes.len());
            (bytes.as_slice().into(), at, answers!(oracle, &bytes, at))
        });
        check::<[u8]>(&tree, &options, adjust, &cases);
    }
}

#[test]
fn the_chosen_engines_agree_with_the_regex_crate() {
    rounds(6000, |rng| compare(rng, Forced::default(), |_| {}));
}

#[test]
fn the_nfa_agrees_with_the_regex_crate() {
    rounds(2000, |rng| compare(rng, Forced { nfa: true, ..Forced::default() }, |_| {}));
    rounds(1000, |rng| {
        compare(rng, Forced { nfa: true, ..Forced::default() }, |search| search.prefilter = None)
    });
}

#[test]
fn groups_by_nfa_agree_with_the_regex_crate() {
    rounds(1500, |rng| compare(rng, Forced { nfa_groups: true, ..Forced::default() }, |_| {}));
}

#[test]
fn sweeps_agree_with_the_regex_crate() {
    rounds(2000, |rng| compare(rng, Forced::default(), |search| search.prefilter = None));
}

#[test]
fn every_prefilter_agrees_with_the_regex_crate_at_every_width() {
    with_each_width(|| {
        for finder in [FinderKind::Probes, FinderKind::Teddy, FinderKind::Run, FinderKind::End] {
            rounds(500, |rng| {
                let nfa = rng.u32(..5) == 0;
                compare(rng, Forced { finder: Some(finder), nfa, ..Forced::default() }, |_| {});
            });
        }
    });
}

#[test]
fn raw_bytes_match_inside_a_run_of_characters() {
    let machine = RegexMachine::new(r"é*(?-u:\xA9)!", &SearchOptions::new(false)).unwrap();
    with_regex::<[u8]>(
        &machine,
        Optimize::Speed,
        |search| search.prefilter = None,
        |regex| {
            assert_eq!(regex.find("éé!".as_bytes()).map(|found| found.range()), Some(3..5));
        },
    );
}

#[test]
fn the_leftmost_match_is_one_that_the_naive_matcher_knows() {
    rounds(4000, |rng| {
        let tree = Grammar::TEXT.pattern(rng);
        let forced = Forced { nfa: rng.u32(..4) == 0, ..Forced::default() };
        let machine = RegexMachine::new(
            &tree.to_string(),
            &SearchOptions { forced, ..SearchOptions::new(true) },
        )
        .unwrap();
        with_regex::<str>(
            &machine,
            Optimize::Speed,
            |_| {},
            |regex| {
                for len in [0, 3, 10, 25] {
                    let text = generate::text(std::slice::from_ref(&tree), rng, len);
                    let found = regex.find(&text);
                    assert_eq!(
                        found.map(|found| found.start()),
                        tree.first_start(&text),
                        "{tree} on {text:?}"
                    );
                    assert!(
                        found.is_none_or(|found| tree
                            .ends(&text, found.start())
                            .contains(&found.end())),
                        "{tree} on {text:?}"
                    );
                }
            },
        );
    });
}

#[test]
fn random_patterns_reach_every_engine_and_prefilter_unforced() {
    let mut seen = BTreeSet::new();
    let mut rng = Rng::with_seed(0);
    for _ in 0..600 {
        let machine = RegexMachine::new(
            &Grammar::TEXT.pattern(&mut rng).to_string(),
            &SearchOptions::new(true),
        )
        .unwrap();
        let arena = Default::default();
        let (search, groups) = machine.layout(&arena, Optimize::Speed).unwrap();
        seen.extend(search.prefilter.map(|prefilter| match prefilter.finder {
            Finder::Probes(..) => "probes",
            Finder::Teddy(..) => "teddy",
            Finder::Run(_) => "run",
            Finder::End => "end",
        }));
        if let Machine::Dfa { cycles, sweep, .. } = search.machine {
            seen.extend(cycles.map(|_| "cycles").into_iter().chain(sweep.map(|_| "sweep")));
        }
        seen.extend(match groups.engine {
            GroupEngine::Offsets => Some("offsets"),
            GroupEngine::Tagged(_) => Some("tagged"),
            GroupEngine::Nfa(_) => None,
        });
    }
    assert_eq!(
        seen,
        ["cycles", "end", "offsets", "probes", "run", "sweep", "tagged", "teddy"].into()
    );
}
