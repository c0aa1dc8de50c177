//! Reads a fuzzer's input as a pattern, a haystack and the engines to run them on.

use automata_compiler::internal::{FinderKind, Forced, SearchOptions, Target};

#[allow(dead_code, reason = "each target uses a part of it")]
#[path = "../../../tests/differential/harness.rs"]
pub mod harness;

pub struct Case<'a> {
    pub pattern: &'a str,
    pub haystack: Vec<u8>,
    pub target: Target,
    /// One of eight things that a target can do.
    pub kind: u8,
    forced: Forced,
}

impl<'a> Case<'a> {
    /// From two bytes of choices, the pattern, a zero byte and the haystack.
    pub fn new(data: &'a [u8]) -> Option<Case<'a>> {
        use FinderKind::{ClassRun, End, Fdr, Probes, Teddy};

        let &[first, second, ref rest @ ..] = data else { return None };
        let mut parts = rest.splitn(2, |&byte| byte == 0);
        let (pattern, piece) = (str::from_utf8(parts.next()?).ok()?, parts.next()?);
        // Large counts reach no more code, and take a hundred times as long.
        let has_large_count =
            pattern.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_digit));
        (!has_large_count && pattern.matches('{').count() <= 3).then_some(())?;

        let engine = second >> 3 & 7;
        let forced = Forced {
            finder: [Probes, Teddy, Fdr, ClassRun, End].get(usize::from(second & 7)).copied(),
            no_prefilter: second & 7 == 5,
            nfa: matches!(engine, 1 | 2),
            pike: engine == 2,
            nfa_groups: engine == 3,
            relaxed: engine == 4,
            reverse_prefix: second & 0x40 != 0,
            // A DFA that explodes is given up early, which also reaches the partial ones.
            work: Some(if engine == 5 { 300 } else { 20_000 }),
            shard_size: None,
        };
        Some(Case {
            pattern,
            haystack: piece.repeat(if first & 1 == 0 { 1 } else { 12 }),
            target: harness::BOTH[usize::from(first & 6 != 0)],
            kind: first >> 3 & 7,
            forced,
        })
    }

    pub fn options(&self, is_text: bool) -> SearchOptions {
        harness::options(is_text, self.target, self.forced)
    }
}
