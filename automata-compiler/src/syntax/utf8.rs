//! Rewrites characters as the bytes of their UTF-8 encodings.

use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use super::{Expr, Sets, SymbolSet};
use crate::error::Result;
use crate::limits::Limits;

/// The encodings of a set of characters, as ascending sequences of byte ranges.
pub(crate) fn encodings(set: &SymbolSet) -> impl Iterator<Item = Utf8Sequence> {
    let chars = |&(first, last): &(u32, u32)| char::from_u32(first).zip(char::from_u32(last));
    set.ranges.iter().filter_map(chars).flat_map(|(first, last)| Utf8Sequences::new(first, last))
}

/// Makes `exprs` read bytes, and returns the sets that they refer to afterwards.
pub(crate) fn lower_to_bytes(exprs: &mut [Expr], sets: &Sets, limits: Limits) -> Result<Sets> {
    let mut byte_sets = Sets::default();
    let lower = |set: &SymbolSet| {
        if set.is_multibyte() {
            trie(&encodings(set).collect::<Vec<_>>(), 0, &mut byte_sets)
        } else {
            Expr::Symbol(byte_sets.intern(set.clone()))
        }
    };
    let lowered: Vec<Expr> = sets.all().iter().map(lower).collect();
    let sizes: Vec<u64> = lowered.iter().map(Expr::expanded_size).collect();
    for expr in exprs {
        limits.check_expansion(expr.expanded_size_by(&|set| sizes[set.0 as usize]))?;
        expr.substitute(&lowered);
    }
    Ok(byte_sets)
}

/// Matches the bytes from `depth` on of any of `sequences`, which agree before `depth`.
fn trie(sequences: &[Utf8Sequence], depth: usize, sets: &mut Sets) -> Expr {
    let range = |sequence: &Utf8Sequence| {
        let range = sequence.as_slice()[depth];
        (u32::from(range.start), u32::from(range.end))
    };
    let (ending, longer) = sequences.split_at(sequences.partition_point(|s| s.len() == depth + 1));
    let mut branches = Vec::new();
    if !ending.is_empty() {
        branches.push(Expr::Symbol(sets.intern(SymbolSet::bytes(ending.iter().map(range)))));
    }
    for group in longer.chunk_by(|a, b| range(a) == range(b)) {
        let first = Expr::Symbol(sets.intern(SymbolSet::bytes([range(&group[0])])));
        branches.push(Expr::Concat(vec![first, trie(group, depth + 1, sets)]));
    }
    Expr::union(branches)
}
