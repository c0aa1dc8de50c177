//! Random patterns through the macros and rustc.
//!
//! Only this runs the direct code that the macros write, and the front of the search around it.

use std::fmt::Write;

use crate::cargo::Program;
use crate::generate::{self, Grammar, LENGTHS};

const PATTERNS: u64 = 120;
const SETS: u64 = 24;

/// Defines `answers!`, which works on both crates' types, here and in the program.
macro_rules! shared {
    ($($code:tt)*) => {
        $($code)*
        const ANSWERS: &str = stringify!($($code)*);
    };
}

shared! {
    macro_rules! answers {
        ($regex:expr, $haystack:expr) => {{
            let matches: Vec<_> = $regex.find_iter($haystack).map(|found| found.range()).collect();
            let groups: Vec<Vec<_>> = $regex
                .captures_iter($haystack)
                .map(|all| all.iter().map(|group| Some(group?.range())).collect())
                .collect();
            format!("{} {matches:?} {groups:?}", $regex.is_match($haystack))
        }};
    }
}

/// Takes every call that generated code might make with method syntax, and answers it wrongly.
const BLANKET_TRAIT: &str = "
    trait Blanket: Sized {
        fn start(&self) -> usize { 7 }
        fn end(&self) -> usize { 7 }
        fn len(self) -> usize { 0 }
        fn get(self, _: usize) -> Option<&'static u8> { None }
        fn wrapping_sub(&self, _: u8) -> u8 { 0 }
        fn tables(self) {}
    }
    impl<T> Blanket for T {}";

#[test]
#[ignore = "slow"]
fn generated_code_agrees_with_the_regex_crate() {
    let (mut texts, mut bytes) = (String::new(), String::new());
    let (mut expected_of_texts, mut expected_of_bytes) = (Vec::new(), Vec::new());
    for seed in 0..PATTERNS {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let is_text = seed % 2 == 0;
        let tree = Grammar { raw_bytes: !is_text && rng.bool(), ..Grammar::TEXT }.pattern(rng);
        let pattern = tree.to_string();
        let options = if seed % 4 < 2 { "groups = 64" } else { "groups = 64, optimize = speed" };
        let haystacks = LENGTHS.map(|len| generate::text(std::slice::from_ref(&tree), rng, len));
        if is_text {
            let oracle = regex::Regex::new(&pattern).unwrap();
            expected_of_texts
                .extend(haystacks.iter().map(|text| (pattern.clone(), answers!(oracle, text))));
            write!(texts, "(regex!({pattern:?}, {options}), &{haystacks:?}),").unwrap();
        } else {
            let oracle = regex::bytes::Regex::new(&pattern).unwrap();
            write!(bytes, "(bytes::regex!({pattern:?}, {options}), &[").unwrap();
            for haystack in haystacks.map(|text| generate::spoil(text, rng)) {
                expected_of_bytes.push((pattern.clone(), answers!(oracle, &haystack)));
                write!(bytes, "b\"{}\",", haystack.escape_ascii()).unwrap();
            }
            bytes += "]),";
        }
    }

    let source = format!(
        "{ANSWERS}
        #[allow(dead_code)]
        mod cases {{
            use automata_regex::{{Regex, bytes, regex}};
            {BLANKET_TRAIT}
            pub static TEXTS: &[(&Regex<64>, &[&str])] = &[{texts}];
            pub static BYTES: &[(&bytes::Regex<64>, &[&[u8]])] = &[{bytes}];
        }}
        fn main() {{
            for (regex, haystacks) in cases::TEXTS {{
                haystacks.iter().for_each(|haystack| println!(\"{{}}\", answers!(regex, haystack)));
            }}
            for (regex, haystacks) in cases::BYTES {{
                haystacks.iter().for_each(|haystack| println!(\"{{}}\", answers!(regex, haystack)));
            }}
        }}"
    );
    let expected = [expected_of_texts, expected_of_bytes].concat();
    let program = Program::new("seeded", &source);
    for opt_level in ["0", "3"] {
        let output = program.run(opt_level);
        assert_eq!(output.lines().count(), expected.len());
        for (ours, (pattern, theirs)) in output.lines().zip(&expected) {
            assert_eq!(ours, theirs, "{pattern} at opt-level {opt_level}");
        }
    }
}

/// An unoptimized build runs the tables, which the differential tests hold to their oracles.
#[test]
#[ignore = "slow"]
fn direct_code_agrees_with_the_tables_on_sets_and_look_around() {
    let mut cases = String::new();
    for seed in 0..SETS {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut trees: Vec<_> = (0..rng.usize(1..6)).map(|_| Grammar::TEXT.pattern(rng)).collect();
        // These move the numbers of the others across the words that flag them.
        let mut patterns = vec!["^z".to_owned(); generate::pick(rng, &[0, 30, 62, 120])];
        patterns.extend(trees.iter().map(|tree| format!("^{tree}")));
        let looking = Grammar { look_around: 1, ..Grammar::TEXT }.pattern(rng);
        let pattern = looking.to_string();
        trees.push(looking);
        let haystacks: Vec<String> = (0..40).map(|len| generate::text(&trees, rng, len)).collect();
        write!(
            cases,
            "(regex_set!({patterns:?}), regex!({pattern:?}, groups = 64), &{haystacks:?}),"
        )
        .unwrap();
    }
    let source = format!(
        "use automata_regex::{{Regex, RegexSet, regex, regex_set}};
        {ANSWERS}
        static CASES: &[(&RegexSet, &Regex<64>, &[&str])] = &[{cases}];
        fn main() {{
            for (set, regex, haystacks) in CASES {{
                for haystack in *haystacks {{
                    let (any, all) = (set.is_match(haystack), set.matches(haystack));
                    println!(\"{{any}} {{all:?}} {{}} {{haystack:?}}\", answers!(regex, haystack));
                }}
            }}
        }}"
    );
    let program = Program::new("direct", &source);
    let (by_tables, by_direct_code) = (program.run("0"), program.run("3"));
    assert!(by_tables.lines().filter(|line| line.starts_with("true")).count() > 100);
    assert_eq!(by_tables.lines().count(), by_direct_code.lines().count());
    by_tables
        .lines()
        .zip(by_direct_code.lines())
        .for_each(|(tables, direct)| assert_eq!(direct, tables));
}
