//! Every loop of `Dfa` against the plain one, which `accepts_const` runs.

use automata_compiler::Syntax;
use automata_compiler::internal::Target;
use automata_runtime::Dfa;
use automata_runtime::layout::{Long, Short, Whole};

use crate::generate::pick;
use crate::harness::{whole_machine, with_dfa};
use crate::{rounds, with_each_width};

/// Patterns, each with pieces that can follow each other in any order, and the loop that it is for.
const CASES: [(&str, &[&str], &str); 15] = [
    (r"(\S+ )*", &["a-long-word ", "another-long-word ", "слово ", "😀 ", "— "], "Shift, stride 4"),
    ("(?-u)[0-9a-f ]*;?", &["0", "9f", " a"], "Shift, accelerated"),
    (
        "(pack|my|box|with|five|dozen|liquor|jugs)*",
        &["pack", "my", "box", "with", "liquor"],
        "Unrolled, lanes",
    ),
    ("(00|1)*", &["00", "1"], "Shift, stride 8"),
    ("([ab]*a[ab]{4}b)?", &["aabbab", "baaaaab"], "Pairs, stride 8"),
    ("(-?[0-9]+,)*", &["-1,", "20,", "3456789,"], "Shift, stride 4"),
    ("((ab|cd|efg|hijklmn);)*", &["ab;", "cd;", "efg;", "hijklmn;"], "Pairs, stride 2"),
    ("(abcdefghabcdefghabcdefgh|h)*", &["abcdefghabcdefghabcdefgh", "h"], "Pairs, lanes"),
    ("(abcdefghabcdefghabcdefgh|[Ѐ-ѿ])*", &["abcdefghabcdefghabcdefgh", "я"], "Pairs, stride 2"),
    ("(?-u)(<[^>]*>)*", &["<>", "<é>", "<a b>"], "Shift, stride 4"),
    (r"(\w+ )*", &["да ", "yes ", "是的 ", "oui_é "], "Shift, stride 4"),
    (r#"("[^"]*")*"#, &["\"\"", "\"я—\"", "\"plain text\"", "\"中\""], "Shift, stride 4"),
    (
        "(the|quick|brown|fox|jumps| )*",
        &["the", "quick", "brown", "fox", "jumps", " "],
        "Pairs, lanes",
    ),
    ("(the|quick|brown|föx|jumps| )*", &["the", "quick", "brown", "jumps", " "], "Pairs, lanes"),
    // A counter never forgets where it began, so every guess of the lanes is a gamble.
    (
        "([a-z]{130})*",
        &[
            "abcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyz",
        ],
        "Pairs, lanes",
    ),
];

pub fn with_fast_dfa(pattern: &str, adjust: impl Fn(&mut Whole), test: impl FnOnce(&Dfa)) {
    with_dfa(&whole_machine(pattern, Syntax::Rust).unwrap(), Target::HOSTED, adjust, test);
}

fn agree(dfa: &Dfa, input: &[u8]) {
    assert_eq!(dfa.accepts(input), dfa.accepts_const(input), "on \"{}\"", input.escape_ascii());
}

/// Puts wrong bytes, and bytes that belong elsewhere, at every `step`-th position.
fn agree_with_a_wrong_byte(dfa: &Dfa, input: &mut [u8], step: usize) {
    for at in (0..input.len()).step_by(step) {
        let right = input[at];
        for wrong in [
            right.wrapping_add(1),
            right.wrapping_sub(1),
            right ^ 0x80,
            right ^ 0x40,
            input[at / 2],
        ] {
            input[at] = wrong;
            agree(dfa, input);
        }
        input[at] = right;
    }
}

fn member(pieces: &[&str], rng: &mut fastrand::Rng, len: usize) -> Vec<u8> {
    let mut text = String::new();
    while text.len() < len {
        text += pick(rng, pieces);
    }
    text.into_bytes()
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn the_cases_reach_the_loops_that_they_are_for() {
    fn describe(whole: &Whole) -> String {
        let short = format!("{:?}", whole.short).split('(').next().unwrap().to_owned();
        match whole.long {
            Long::Stride(stride) => format!("{short}, stride {}", 1 << stride.folds),
            Long::Accelerated { .. } => format!("{short}, accelerated"),
            long => format!("{short}, {long:?}").replace("Lanes", "lanes"),
        }
    }

    for (pattern, _, loops) in CASES {
        with_fast_dfa(pattern, |whole| assert_eq!(describe(whole), loops, "{pattern}"), |_| {});
    }
}

#[test]
fn loops_agree_at_all_lengths_and_alignments() {
    with_each_width(|| {
        for (pattern, pieces, _) in CASES {
            with_fast_dfa(
                pattern,
                |_| {},
                |dfa| {
                    rounds(33, |rng| {
                        let shift = rng.get_seed() as usize;
                        let input = [vec![0; shift], member(pieces, rng, 800)].concat();
                        assert!(dfa.accepts(&input[shift..]), "{pattern}");
                        (shift..input.len()).for_each(|end| agree(dfa, &input[shift..end]));
                    });
                },
            );
        }
    });
}

#[test]
fn loops_agree_with_a_wrong_byte_at_each_position() {
    with_each_width(|| {
        for (pattern, pieces, _) in CASES {
            with_fast_dfa(
                pattern,
                |_| {},
                |dfa| {
                    rounds(2, |rng| agree_with_a_wrong_byte(dfa, &mut member(pieces, rng, 800), 1));
                },
            );
        }
    });
}

#[test]
fn lanes_agree_whether_their_guesses_are_right_or_wrong() {
    for (pattern, pieces, _) in CASES {
        with_fast_dfa(
            pattern,
            |whole| whole.long = Long::Lanes,
            |dfa| {
                rounds(2, |rng| {
                    let mut input = member(pieces, rng, 13_000);
                    assert!(dfa.accepts(&input), "{pattern}");
                    (0..input.len()).step_by(97).for_each(|end| agree(dfa, &input[..end]));
                    agree_with_a_wrong_byte(dfa, &mut input, 127);
                });
            },
        );
    }
}

#[test]
fn shapes_of_every_length_agree_with_a_wrong_byte_at_each_position() {
    let classes = [("[0-9a-fA-F]", "F"), ("-", "-"), (r"\d", "9"), ("[a-z]", "a"), (r"\d", "٣")];
    rounds(125, |rng| {
        let (len, kinds) = (4 + rng.get_seed() as usize % 125, rng.usize(2..=classes.len()));
        let (pattern, example): (String, String) =
            (0..len).map(|_| pick(rng, &classes[..kinds])).unzip();
        with_fast_dfa(
            &pattern,
            |whole| assert!(matches!(whole.short, Short::Shape(_))),
            |dfa| {
                assert!(
                    dfa.accepts(&example)
                        && !dfa.accepts(&example.as_bytes()[1..])
                        && !dfa.accepts(example.clone() + "a")
                );
                agree_with_a_wrong_byte(dfa, &mut example.into_bytes(), 1);
            },
        );
    });
}
