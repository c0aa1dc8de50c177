//! A program that uses the regex crate changes its import and nothing else.
//!
//! The files in `compat/` are such programs. Each is compiled against both crates, for `str` and
//! for bytes, and writes down what it sees. The two accounts must be the same.

/// Notes an expression and its value.
macro_rules! note {
    ($log:ident, $($value:expr),+ $(,)?) => {{
        $($log.push(format!("{} = {:?}", stringify!($value), $value));)+
    }};
}

/// The regex crate has no macro for sets.
macro_rules! set_at_run_time {
    ($patterns:expr) => {
        &RegexSet::new::<_, &str>($patterns).unwrap()
    };
}

macro_rules! program {
    ($name:ident, $haystack:ident, $($import:item)*) => {
        mod $name {
            $($import)*
            use crate::$haystack::*;

            include!("compat/search.rs");
            include!("compat/replace.rs");
            include!("compat/set.rs");
        }
    };
}

program! { their_text, text, use regex::*; use set_at_run_time as regex_set; }
program! { their_bytes, binary, use regex::bytes::*; use set_at_run_time as regex_set; }
program! { our_text, text, use automata_regex::*; }
program! { our_bytes, binary, use automata_regex::bytes::*; }

const TEXTS: &[&str] =
    &["", "a", "ab=12, größe=ß9\r\nx=", "aaa,b,,", "'\"\\\0\x01\x1b\x7f\u{301}☃"];

mod text {
    pub type Text = str;
    pub type Owned = String;

    pub fn text(text: &str) -> &str {
        text
    }

    pub fn haystacks() -> Vec<&'static str> {
        crate::TEXTS.to_vec()
    }

    pub fn starts(haystack: &str) -> impl Iterator<Item = usize> {
        (0..=haystack.len()).filter(|&at| haystack.is_char_boundary(at))
    }
}

mod binary {
    pub type Text = [u8];
    pub type Owned = Vec<u8>;

    pub fn text(text: &str) -> &[u8] {
        text.as_bytes()
    }

    pub fn haystacks() -> Vec<&'static [u8]> {
        crate::TEXTS.iter().copied().map(text).chain([&b"a\xFF=\xE2\x98b=1\x80"[..]]).collect()
    }

    pub fn starts(haystack: &[u8]) -> impl Iterator<Item = usize> {
        0..=haystack.len()
    }
}

type Account = fn(&mut Vec<String>);

fn assert_same(ours: Account, theirs: Account) {
    let (mut our_log, mut their_log) = (Vec::new(), Vec::new());
    ours(&mut our_log);
    theirs(&mut their_log);
    for (line, (ours, theirs)) in our_log.iter().zip(&their_log).enumerate() {
        assert_eq!(ours, theirs, "after {:#?}", &our_log[line.saturating_sub(3)..line]);
    }
    assert!(!our_log.is_empty() && our_log.len() == their_log.len());
}

macro_rules! same_in_both_crates {
    ($($account:ident),*) => {
        mod same_for_str {$(
            #[test]
            fn $account() {
                crate::assert_same(crate::our_text::$account, crate::their_text::$account);
            }
        )*}

        mod same_for_bytes {$(
            #[test]
            fn $account() {
                crate::assert_same(crate::our_bytes::$account, crate::their_bytes::$account);
            }
        )*}
    };
}

same_in_both_crates!(
    patterns_describe_themselves,
    searches_find_matches,
    iterators_find_and_split,
    captures_report_groups,
    missing_groups_panic,
    values_print,
    types_have_their_traits,
    templates_expand,
    replacers_of_every_type_replace,
    replacement_borrows_when_nothing_matches,
    sets_report_their_matches
);

#[test]
fn bytes_that_are_not_utf8_print_the_same() {
    let haystack: Vec<u8> = (0..=255).chain("é\u{301}☃".bytes()).chain([0xE2, 0x98]).collect();
    let ours = automata_regex::bytes::regex!("(?s-u).+").captures(&haystack).unwrap();
    let theirs = regex::bytes::regex!("(?s-u).+").captures(&haystack).unwrap();
    assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
    assert_eq!(ours.get_match().as_bytes(), theirs.get_match().as_bytes());
}
