//! Relaxes wide counted repeats: `x{1,200}` becomes `x{1,}`.
//!
//! A DFA has to count each repeat, and the counts of overlapping repeats multiply. Without the upper
//! bounds it is mostly tiny, and it agrees with the true pattern on every match that is too short to
//! have passed one.

use super::{Expr, Repeat, Sets};

/// The fewest optional symbols that make a repeat wide.
const WIDE: u64 = 16;

/// The same at the end of a pattern. There a bound mostly serves to cut the match short.
const WIDE_AT_THE_END: u64 = 64;

/// The fewest optional rounds. A smaller bound is passed too often.
const LEAST_ROUNDS: u32 = 12;

#[derive(Debug)]
pub(crate) struct Relaxed {
    pub expr: Expr,
    /// No match of up to this many bytes has passed a bound.
    pub exact_up_to: u32,
}

/// Where a part of a pattern stands.
#[derive(Clone, Copy)]
struct Surroundings {
    /// Whether nothing has to follow it.
    is_last: bool,
    /// Whether a loop around it can go round without reading.
    is_in_empty_loop: bool,
}

impl Expr {
    /// The expression with its wide repeats relaxed, or `all` that can be, if it has any.
    pub fn relaxed(&self, sets: &Sets, all: bool) -> Option<Relaxed> {
        let mut expr = self.clone();
        let excess =
            expr.relax(sets, all, Surroundings { is_last: true, is_in_empty_loop: false })?;
        Some(Relaxed { expr, exact_up_to: self.lengths(sets).0 + excess - 1 })
    }

    /// Returns the fewest bytes by which passing a bound makes a match longer than the shortest.
    fn relax(&mut self, sets: &Sets, all: bool, mut around: Surroundings) -> Option<u32> {
        let mut excess = None;
        if let Expr::Repeat(Repeat { min, max, greedy }, body) = self {
            let rounds = max.map_or(0, |max| max - *min);
            let wide = if around.is_last { WIDE_AT_THE_END } else { WIDE };
            let is_wide =
                rounds >= LEAST_ROUNDS && u64::from(rounds) * body.expanded_size() >= wide;
            // A path that comes back to a choice without reading is cut there. Among copies it would
            // come to another one, and could be preferred. That happens if the body may be empty, or
            // if a lazy repeat can be left and entered again.
            let keeps_preference =
                !body.is_nullable() && (*greedy || *min > 0 || !around.is_in_empty_loop);
            if (is_wide || all && rounds > 0) && keeps_preference {
                (*max, excess) = (None, Some((rounds + 1) * body.lengths(sets).0.max(1)));
            }
            around.is_in_empty_loop |= max.is_none() && body.is_nullable();
        }
        let is_concat = matches!(self, Expr::Concat(_));
        for child in self.children_mut().iter_mut().rev() {
            excess = excess.into_iter().chain(child.relax(sets, all, around)).min();
            around.is_last &= !is_concat || child.is_nullable() && !child.has_assertions();
        }
        excess
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::parse_pattern;

    fn exact_up_to(pattern: &str) -> Option<u32> {
        let pattern = parse_pattern(pattern);
        Some(pattern.expr.relaxed(&pattern.sets, false)?.exact_up_to)
    }

    #[test]
    fn the_tightest_bound_decides_how_long_a_match_is_sure_to_be_true() {
        assert_eq!(exact_up_to("a[bc]{1,200}d"), Some(202));
        assert_eq!(exact_up_to("a[bc]{1,200}d(?:ef){0,20}g"), Some(45));
    }

    #[test]
    fn narrow_repeats_and_those_that_cut_a_match_short_stay() {
        assert_eq!(["a{0,5}b", "ab{0,20}", "(?:a?){0,30}b"].map(exact_up_to), [None; 3]);
    }
}
