//! Chooses a prefilter.
//!
//! Each place in the outermost concatenation splits the pattern into a *lead* and a rest. The first
//! bytes of the rest are a landmark that some finder can look for. The choice is the cheapest of
//! all these by estimate, or none if a plain scan would do as well.

mod bytes;
mod finder;
mod prefixes;

use automata_runtime::layout::{self, Needle};

pub(crate) use bytes::Bytes;
pub use finder::FinderKind;
use finder::{Estimate, Finder};
use prefixes::{Extractor, Prefixes};

use crate::layout::Arena;
use crate::syntax::{Expr, Look, Sets};

/// The cost, in cycles for each byte, above which a prefilter does not beat a scan.
const BREAK_EVEN: f64 = 4.0;
/// The cycles to leave the finder and try a position.
const LANDMARK: f64 = 60.0;
/// The cycles to walk back over a lead of unknown length and try several positions.
const BACKING_UP: f64 = 100.0;

/// Bounds on the search for a prefilter, and on the work of walking back.
const MAX_SPLITS: usize = 24;
const MAX_BRANCHES: usize = 48;
const MAX_STRETCHES: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Prefilter {
    estimate: Estimate,
    lead: Vec<Stretch>,
    /// Whether the finder's expression is the whole pattern.
    is_whole: bool,
}

/// A part of a lead.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    bytes: Bytes,
    min: u32,
    max: Option<u32>,
}

impl Stretch {
    fn is_fixed(self) -> bool {
        self.max == Some(self.min)
    }

    fn then(self, next: Stretch) -> Stretch {
        let max = self.max.zip(next.max).and_then(|(a, b)| a.checked_add(b));
        Stretch { bytes: self.bytes.union(next.bytes), min: self.min + next.min, max }
    }

    fn or(self, other: Stretch) -> Stretch {
        let max = self.max.zip(other.max).map(|(a, b)| a.max(b));
        Stretch { bytes: self.bytes.union(other.bytes), min: self.min.min(other.min), max }
    }
}

impl Prefilter {
    /// The best prefilter for `expr` if it is worth having, or the best of a `forced` kind.
    pub fn choose(expr: &Expr, sets: &Sets, forced: Option<FinderKind>) -> Option<Prefilter> {
        let planner = Planner { extractor: Extractor::new(sets), sets };
        let factors = expr.factors();
        let mut candidates = planner.candidates(&factors);
        candidates.extend(planner.end(expr));
        if let [Expr::Union(branches)] = factors[..] {
            candidates.extend(planner.across(branches));
        }
        candidates.retain(|candidate| {
            forced.map_or(candidate.cost() < BREAK_EVEN, |kind| candidate.kind() == kind)
        });
        cheapest(candidates)
    }

    pub fn kind(&self) -> FinderKind {
        self.estimate.finder.kind()
    }

    pub fn has_lead(&self) -> bool {
        !self.lead.is_empty()
    }

    pub fn layout<'a>(&self, arena: &'a Arena) -> layout::Prefilter<'a> {
        let variable = if self.lead_is_fixed() { &[] } else { &self.lead[..] };
        let stretch = |part: &Stretch| layout::Stretch {
            bytes: part.bytes.layout(),
            most: part.max.unwrap_or(u32::MAX),
        };
        layout::Prefilter {
            finder: self.estimate.finder.layout(arena, self.is_whole),
            least_lead: self.lead.iter().map(|part| part.min).sum(),
            lead: arena.slice(variable.iter().rev().map(stretch)),
        }
    }

    fn lead_is_fixed(&self) -> bool {
        self.lead.iter().all(|part| part.is_fixed())
    }

    fn cost(&self) -> f64 {
        let landmark = if self.lead_is_fixed() { LANDMARK } else { LANDMARK + BACKING_UP };
        self.estimate.cost + self.estimate.rate * landmark
    }
}

/// Of equals, the first: it has the shortest lead and the longest needles.
fn cheapest(candidates: Vec<Prefilter>) -> Option<Prefilter> {
    candidates.into_iter().min_by(|a, b| a.cost().total_cmp(&b.cost()))
}

struct Planner<'a> {
    extractor: Extractor,
    sets: &'a Sets,
}

impl Planner<'_> {
    fn candidates(&self, factors: &[&Expr]) -> Vec<Prefilter> {
        let stretches: Vec<Stretch> = factors.iter().map(|factor| self.stretch(factor)).collect();
        let mut candidates = Vec::new();
        // A split just after a literal sees less than the split before it.
        let is_literal = |part: &Stretch| part.is_fixed() && part.bytes.len() <= 2;
        let splits = (0..factors.len()).filter(|&at| at == 0 || !is_literal(&stretches[at - 1]));
        for at in splits.take(MAX_SPLITS) {
            let mut estimates = self.runs(&factors[at..], &stretches[at..]);
            // A shorter depth helps only by leaving out later alternatives.
            let mut count = usize::MAX;
            for depth in [Needle::MAX_LEN, 8, 4] {
                let prefixes = self.extractor.of_factors(factors[at..].iter().copied(), depth);
                if std::mem::replace(&mut count, prefixes.all.len()) != count {
                    estimates.extend(finder::sieves(&prefixes));
                }
                if count <= 1 {
                    break;
                }
            }
            let lead = condense(&stretches[..at]);
            candidates.extend(estimates.into_iter().map(|estimate| Prefilter {
                estimate,
                lead: lead.clone(),
                is_whole: at == 0,
            }));
        }
        candidates
    }

    /// The end of the haystack, if every match ends there.
    fn end(&self, expr: &Expr) -> Option<Prefilter> {
        let factors = expr.always_asserts(Look::is_end_of_input).then(|| expr.factors())?;
        let lead = condense(&factors.iter().map(|factor| self.stretch(factor)).collect::<Vec<_>>());
        // Walking back over all the haystack would gain nothing.
        let is_bounded = lead.iter().all(|part| part.max.is_some() || part.bytes.frequency() < 0.9);
        is_bounded.then_some(Prefilter {
            estimate: Estimate { finder: Finder::End, cost: 0.0, rate: 0.0 },
            lead,
            is_whole: false,
        })
    }

    /// The runs that the first few of `factors` make.
    fn runs(&self, factors: &[&Expr], stretches: &[Stretch]) -> Vec<Estimate> {
        let (mut bytes, mut len) = (Bytes::default(), 0);
        let counts_chars =
            self.sets.all().iter().any(|set| set.is_multibyte()) && !self.sets.has_raw();
        let prefixes = self.extractor.of_factors(factors.iter().copied(), 1).all;
        let first = prefixes
            .iter()
            .flat_map(|prefix| &prefix.bytes)
            .copied()
            .fold(Bytes::default(), Bytes::union);
        let mut runs = Vec::new();
        for (factor, stretch) in factors.iter().zip(stretches).take(MAX_SPLITS) {
            bytes = bytes.union(stretch.bytes);
            len += if counts_chars { factor.fewest_symbols() } else { stretch.min };
            if len > 0 {
                runs.push(finder::run(bytes, first, len, counts_chars));
            }
        }
        runs
    }

    /// Sieves for the best landmark of each branch, wherever in the branch that is.
    fn across(&self, branches: &[Expr]) -> Vec<Prefilter> {
        let best = |branch: &Expr| {
            let mut candidates = self.candidates(&branch.factors());
            candidates.retain(|candidate| candidate.kind() == FinderKind::Teddy);
            let Prefilter { estimate, lead, .. } = cheapest(candidates)?;
            let Finder::Teddy(prefixes, _) = estimate.finder else { return None };
            let nothing = Stretch { bytes: Bytes::default(), min: 0, max: Some(0) };
            Some((prefixes, lead.into_iter().fold(nothing, Stretch::then)))
        };
        let landmarks = (branches.len() <= MAX_BRANCHES)
            .then(|| branches.iter().map(best).collect::<Option<Vec<_>>>());
        let (prefixes, leads): (Vec<Prefixes>, Vec<Stretch>) =
            landmarks.flatten().unwrap_or_default().into_iter().unzip();
        let Some(lead) = leads.into_iter().reduce(Stretch::or).filter(|lead| lead.max != Some(0))
        else {
            return Vec::new();
        };
        let sieves = finder::sieves(&Prefixes::union(prefixes));
        sieves
            .into_iter()
            .map(|estimate| Prefilter { estimate, lead: vec![lead], is_whole: false })
            .collect()
    }

    fn stretch(&self, expr: &Expr) -> Stretch {
        let (min, max) = expr.lengths(self.sets);
        Stretch { bytes: self.extractor.bytes(expr), min, max }
    }
}

/// Merges neighbours of fixed length, and then the earliest parts until few are left.
fn condense(stretches: &[Stretch]) -> Vec<Stretch> {
    let parts: Vec<Stretch> =
        stretches.iter().copied().filter(|part| part.max != Some(0)).collect();
    let merge = |parts: &[Stretch]| parts.iter().copied().reduce(Stretch::then);
    let mut parts: Vec<Stretch> =
        parts.chunk_by(|a, b| a.is_fixed() && b.is_fixed()).filter_map(merge).collect();
    let late = parts.split_off(parts.len().saturating_sub(MAX_STRETCHES - 1));
    merge(&parts).into_iter().chain(late).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::parse_pattern;

    fn choice(pattern: &str) -> Option<(FinderKind, bool)> {
        let pattern = parse_pattern(pattern);
        Prefilter::choose(&pattern.expr, &pattern.sets, None)
            .map(|prefilter| (prefilter.kind(), prefilter.has_lead()))
    }

    #[test]
    fn each_kind_of_pattern_gets_its_finder() {
        assert_eq!(choice("(?i-u)timeout"), Some((FinderKind::Probes, false)));
        assert_eq!(choice("Kleene|Rabin|Scott|Myhill"), Some((FinderKind::Teddy, false)));
        assert_eq!(choice(r"\w+@example\.org"), Some((FinderKind::Probes, true)));
        assert_eq!(choice("[a-z]{20}"), Some((FinderKind::Run, false)));
        assert_eq!(choice("[0-9]+$"), Some((FinderKind::End, true)));
        assert_eq!(choice("[a-z]*"), None);
    }
}
