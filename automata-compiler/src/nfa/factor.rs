//! Left-factors alternations into tries: `abc|x|abd` becomes `ab(?:c|d)|x`.
//!
//! That keeps ε-closures small. A branch moves forward only past branches that cannot match at the
//! same position, so every path keeps its order of preference.

use crate::alphabet::{Alphabet, Class};
use crate::syntax::Expr;

/// A trie nests no deeper than this, and one inside it half as deep, which bounds the recursion of
/// later stages.
const MAX_DEPTH: u32 = 24;

/// Alternations of fewer branches are not worth the work.
const LEAST_BRANCHES: usize = 4;

/// The factors of a branch, the last one first.
type Branch = Vec<Expr>;

/// A bit for each class, modulo 128, that a match can begin with. All are set if it can be empty.
type Firsts = u128;

impl Expr {
    /// The classes that a match can begin with, and perhaps a few more. If it can be empty, they are
    /// all, with the end of the input.
    pub fn first_classes(&self, alphabet: &Alphabet) -> Vec<Class> {
        let firsts = firsts(std::iter::once(self), alphabet).unwrap_or(Firsts::MAX);
        (0..=alphabet.end()).filter(|class| firsts >> (class % 128) & 1 != 0).collect()
    }

    /// Factors every alternation in the expression, which must have no capture groups.
    pub fn factor(&mut self, alphabet: &Alphabet) {
        self.factor_within(alphabet, MAX_DEPTH);
    }

    fn factor_within(&mut self, alphabet: &Alphabet, depth: u32) {
        if let Expr::Around(around) = self {
            return around.body.factor_within(alphabet, depth);
        }
        let is_large = matches!(self, Expr::Union(branches) if branches.len() >= LEAST_BRANCHES);
        let inner = if is_large { depth.div_ceil(2) } else { depth };
        self.children_mut().iter_mut().for_each(|child| child.factor_within(alphabet, inner));
        if let (Expr::Union(branches), true) = (&mut *self, is_large) {
            let reversed = |branch: Expr| {
                let mut factors = Vec::new();
                push_reversed(branch, &mut factors);
                factors
            };
            *self =
                trie(std::mem::take(branches).into_iter().map(reversed).collect(), alphabet, depth);
        }
    }
}

fn push_reversed(expr: Expr, factors: &mut Branch) {
    match expr {
        Expr::Concat(items) => {
            items.into_iter().rev().for_each(|item| push_reversed(item, factors))
        }
        Expr::Empty => {}
        factor => factors.push(factor),
    }
}

/// The first factor of a branch, if there is only one way to match it.
fn head(branch: &Branch) -> Option<&Expr> {
    branch.last().filter(|head| matches!(head, Expr::Symbol(_) | Expr::Look(_)))
}

/// The trie of `branches`, which nests at most `depth` deep.
fn trie(branches: Vec<Branch>, alphabet: &Alphabet, depth: u32) -> Expr {
    // Branches with one head, and all that they can begin with.
    let mut groups: Vec<(Vec<Branch>, Firsts)> = Vec::new();
    for branch in branches {
        let firsts = firsts(branch.iter().rev(), alphabet).unwrap_or(Firsts::MAX);
        let own_head = head(&branch).filter(|_| depth > 0);
        let shares_head = |group: &[Branch]| own_head.is_some() && head(&group[0]) == own_head;
        match groups.iter_mut().rfind(|group| group.1 & firsts != 0 || shares_head(&group.0)) {
            Some(group) if shares_head(&group.0) => {
                group.0.push(branch);
                group.1 |= firsts;
            }
            _ => groups.push((vec![branch], firsts)),
        }
    }
    let join = |(mut group, _): (Vec<Branch>, Firsts)| {
        if let [only] = &mut group[..] {
            return Expr::concat(only.drain(..).rev().collect());
        }
        let mut factors: Vec<Expr> = Vec::new();
        while head(&group[0]).is_some() && group.iter().all(|other| other.last() == group[0].last())
        {
            factors.extend(group.iter_mut().fold(None, |_, branch| branch.pop()));
        }
        factors.push(trie(group, alphabet, depth.saturating_sub(1)));
        Expr::concat(factors)
    };
    Expr::union(groups.into_iter().map(join).collect())
}

/// What a concatenation can begin with, unless it can be empty.
fn firsts<'e>(mut factors: impl Iterator<Item = &'e Expr>, alphabet: &Alphabet) -> Option<Firsts> {
    let mut all = 0;
    factors.any(|factor| add_firsts(factor, alphabet, &mut all)).then_some(all)
}

/// Adds what `expr` can begin with, and says whether it always reads a symbol.
fn add_firsts(expr: &Expr, alphabet: &Alphabet, all: &mut Firsts) -> bool {
    match expr {
        Expr::Symbol(set) => {
            alphabet.members(*set).iter().for_each(|class| *all |= 1 << (class % 128));
            true
        }
        Expr::Union(branches) => {
            branches.iter().filter(|branch| !add_firsts(branch, alphabet, all)).count() == 0
        }
        Expr::Repeat(repeat, body) => add_firsts(body, alphabet, all) && repeat.min > 0,
        Expr::Graph(_) => {
            *all = Firsts::MAX;
            false
        }
        _ => expr.children().iter().any(|child| add_firsts(child, alphabet, all)),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::parse;

    fn size_after_factoring(pattern: &str) -> u64 {
        let (mut expr, alphabet) = parse(pattern);
        expr.factor(&alphabet);
        expr.expanded_size()
    }

    #[test]
    fn a_branch_moves_only_past_those_that_cannot_match_where_it_does() {
        // Eight symbols and three choices, and then two more symbols.
        assert_eq!(size_after_factoring("abc|xx|yy|abd"), 11);
        assert_eq!(size_after_factoring("abc|[ax]x|yy|abd"), 13);
    }
}
