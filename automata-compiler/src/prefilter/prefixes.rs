//! The byte strings that a match must start with.

use super::Bytes;
use crate::syntax::{Expr, Repeat, SetId, Sets, encodings};

/// The most strings that are kept apart.
pub(super) const MAX_PREFIXES: usize = 64;

/// A string with a set of bytes at each position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Prefix {
    pub bytes: Vec<Bytes>,
    /// Whether the match may go on, so that nothing can be appended.
    pub is_cut: bool,
}

/// Every match starts with one of `all`, which are in order of preference.
#[derive(Clone, Debug)]
pub(super) struct Prefixes {
    pub all: Vec<Prefix>,
    /// Whether each string that is not cut is a match.
    is_precise: bool,
}

impl Prefixes {
    fn empty_string() -> Prefixes {
        Prefixes { all: vec![Prefix { bytes: Vec::new(), is_cut: false }], is_precise: true }
    }

    /// Whether the strings are exactly the matches.
    pub fn are_exact(&self) -> bool {
        self.is_precise && self.all.iter().all(|prefix| !prefix.is_cut)
    }

    pub fn shortest(&self) -> usize {
        self.all.iter().map(|prefix| prefix.bytes.len()).min().unwrap_or(0)
    }

    fn open(&self) -> usize {
        self.all.iter().filter(|prefix| !prefix.is_cut).count()
    }

    fn cut(mut self) -> Prefixes {
        self.all.iter_mut().for_each(|prefix| prefix.is_cut = true);
        self
    }

    /// Any of `choices`. If that is too many, one string that covers them all.
    pub fn union(choices: impl IntoIterator<Item = Prefixes>) -> Prefixes {
        let mut union = Prefixes { all: Vec::new(), is_precise: true };
        for choice in choices {
            union.is_precise &= choice.is_precise;
            for prefix in choice.all {
                if union.all.len() > MAX_PREFIXES || !union.all.contains(&prefix) {
                    union.all.push(prefix);
                }
            }
        }
        if union.all.len() <= MAX_PREFIXES {
            return union;
        }
        let len = union.shortest();
        let column = |at: usize| {
            union.all.iter().fold(Bytes::default(), |all, prefix| all.union(prefix.bytes[at]))
        };
        let is_cut = union.all.iter().any(|prefix| prefix.is_cut || prefix.bytes.len() > len);
        Prefixes {
            all: vec![Prefix { bytes: (0..len).map(column).collect(), is_cut }],
            is_precise: false,
        }
    }

    /// Appends `next`, up to `depth` bytes.
    fn then(self, next: &Prefixes, depth: usize) -> Prefixes {
        if self.all.len() - self.open() + self.open() * next.all.len() > MAX_PREFIXES {
            return self.cut();
        }
        let mut all = Vec::new();
        for prefix in self.all {
            let is_full = |tail: &Prefix| prefix.bytes.len() == depth && !tail.bytes.is_empty();
            if prefix.is_cut || next.all.iter().any(is_full) {
                all.push(Prefix { is_cut: true, ..prefix });
                continue;
            }
            all.extend(next.all.iter().map(|tail| {
                let mut bytes = [&prefix.bytes[..], &tail.bytes].concat();
                let is_cut = tail.is_cut || bytes.len() > depth;
                bytes.truncate(depth);
                Prefix { bytes, is_cut }
            }));
        }
        Prefixes { all, is_precise: self.is_precise && next.is_precise }
    }
}

/// Reads prefixes off expressions over one list of sets.
pub(super) struct Extractor {
    /// The encodings of each set: one string for each length that they have.
    symbols: Vec<Prefixes>,
}

impl Extractor {
    pub fn new(sets: &Sets) -> Extractor {
        let symbols = sets.all().iter().map(|set| {
            let mut by_width: [Vec<Bytes>; 4] =
                std::array::from_fn(|index| vec![Bytes::default(); index + 1]);
            if set.is_multibyte() {
                for sequence in encodings(set) {
                    for (bytes, range) in
                        by_width[sequence.len() - 1].iter_mut().zip(sequence.as_slice())
                    {
                        *bytes = bytes.union(Bytes::range(range.start, range.end));
                    }
                }
            } else {
                by_width[0][0] = set
                    .ranges
                    .iter()
                    .map(|r| Bytes::range(r.0 as u8, r.1 as u8))
                    .fold(Bytes::default(), Bytes::union);
            }
            let strings = |bytes: &Vec<Bytes>| bytes.iter().map(|set| set.len()).product::<u32>();
            let members: u32 = set.ranges.iter().map(|range| range.1 - range.0 + 1).sum();
            let is_precise = by_width.iter().map(strings).sum::<u32>() == members;
            let used = by_width.into_iter().filter(|bytes| strings(bytes) > 0);
            Prefixes {
                all: used.map(|bytes| Prefix { bytes, is_cut: false }).collect(),
                is_precise,
            }
        });
        Extractor { symbols: symbols.collect() }
    }

    /// The prefixes of a concatenation, up to `depth` bytes each.
    pub fn of_factors<'e>(
        &self,
        factors: impl IntoIterator<Item = &'e Expr>,
        depth: usize,
    ) -> Prefixes {
        let mut prefixes = Prefixes::empty_string();
        for factor in factors {
            if prefixes.open() == 0 {
                break;
            }
            prefixes = prefixes.then(&self.of(factor, depth), depth);
        }
        prefixes
    }

    fn of(&self, expr: &Expr, depth: usize) -> Prefixes {
        match expr {
            Expr::Symbol(set) => self.symbol(*set).clone(),
            Expr::Look(_) => Prefixes { is_precise: false, ..Prefixes::empty_string() },
            Expr::Union(branches) => {
                Prefixes::union(branches.iter().map(|branch| self.of(branch, depth)))
            }
            Expr::Repeat(repeat, body) => repeated(self.of(body, depth), *repeat, depth),
            Expr::Graph(_) => Prefixes::empty_string().cut(),
            Expr::Empty | Expr::Tag(_) | Expr::Group(..) | Expr::Concat(_) => {
                self.of_factors(expr.children(), depth)
            }
        }
    }

    /// Every byte that can occur in a match of `expr`.
    pub fn bytes(&self, expr: &Expr) -> Bytes {
        let none = Bytes::default();
        match expr {
            Expr::Symbol(set) => self
                .symbol(*set)
                .all
                .iter()
                .flat_map(|prefix| &prefix.bytes)
                .copied()
                .fold(none, Bytes::union),
            _ => expr.children().iter().map(|child| self.bytes(child)).fold(none, Bytes::union),
        }
    }

    fn symbol(&self, set: SetId) -> &Prefixes {
        &self.symbols[set.0 as usize]
    }
}

fn repeated(body: Prefixes, Repeat { min, max, greedy }: Repeat, depth: usize) -> Prefixes {
    if min == 0 {
        let some = if max == Some(1) { body } else { body.cut() };
        let none = Prefixes::empty_string();
        return Prefixes::union(if greedy { [some, none] } else { [none, some] });
    }
    let copies = min.min(depth as u32);
    let required =
        (0..copies).fold(Prefixes::empty_string(), |prefixes, _| prefixes.then(&body, depth));
    if max == Some(copies) { required } else { required.cut() }
}
