//! What the derives need to know about their patterns, before they join them into one matcher.

use std::ops::Range;

use crate::alphabet::Alphabet;
use crate::dfa::{Goal, Subsets, determinize};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::nfa::Nfa;
use crate::options::{Options, Syntax};
use crate::pattern::check_assertions;
use crate::syntax::{Expr, Parser, Repeat, Sets, Structure};

/// A valid pattern in Rust syntax that is to be one branch of an alternation, or one rule.
#[derive(Debug)]
pub struct Branch {
    text: String,
    options: Options,
    ends_in_comment: bool,
    /// The capture groups, from group 1 on.
    pub groups: Vec<Group>,
    /// Whether it matches nothing but ASCII.
    pub is_ascii: bool,
}

/// A capture group of a [`Branch`].
#[derive(Debug)]
pub struct Group {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Whether it takes part in every match.
    pub is_always_set: bool,
    /// Whether it matches nothing but ASCII.
    pub is_ascii: bool,
    /// Where its `(` or `(?<name>` stands.
    opening: Range<usize>,
}

impl Branch {
    /// Parses `text`, as the rule of a lexer if `is_rule`.
    pub fn new(text: &str, options: &Options, is_text: bool, is_rule: bool) -> Result<Branch> {
        let mut parser = Parser::new(options, is_text)?;
        let expr = if is_rule { parser.parse_rule(text) } else { parser.parse(text) }?;
        let Structure { captures, ends_in_comment, .. } = Structure::of(text, Syntax::Rust, false);
        let mut groups: Vec<Group> = Vec::new();
        for capture in captures {
            let (name, opening) = (capture.name.map(str::to_owned), capture.place);
            groups.push(Group { name, is_always_set: false, is_ascii: true, opening });
        }
        let is_ascii = describe_groups(&expr, &parser.sets, true, &mut groups);
        let (text, options) = (text.to_owned(), options.clone());
        Ok(Branch { text, options, ends_in_comment, groups, is_ascii })
    }

    /// The pattern that matches `bytes` and nothing else.
    pub fn escape(bytes: &[u8]) -> String {
        let mut pattern = String::new();
        for chunk in bytes.utf8_chunks() {
            regex_syntax::escape_into(chunk.valid(), &mut pattern);
            pattern.extend(chunk.invalid().iter().map(|byte| format!("(?-u:\\x{byte:02X})")));
        }
        pattern
    }

    /// An error with carets under the opening of the group with this index.
    pub fn refuse_group(&self, index: usize, cause: &str, remedy: &str) -> Error {
        Error::new(cause, remedy).at(&self.text, self.groups[index].opening.clone())
    }

    /// The pattern inside a group that keeps its meaning under the options `outside`. Only the
    /// groups that `is_kept` names by index still capture, and none has a name, since another
    /// branch may have the same.
    pub fn enclosed(&self, outside: &Options, is_kept: impl Fn(usize) -> bool) -> String {
        let (mut on, mut off) = (String::new(), String::new());
        for (flag, inside, outside) in [
            ('i', self.options.case_insensitive, outside.case_insensitive),
            ('u', self.options.unicode, outside.unicode),
        ] {
            if inside != outside {
                if inside { on.push(flag) } else { off.push(flag) }
            }
        }
        let minus = if off.is_empty() { "" } else { "-" };
        let (mut pattern, mut copied) = (format!("(?{on}{minus}{off}:"), 0);
        for (index, group) in self.groups.iter().enumerate() {
            pattern += &self.text[copied..group.opening.start];
            pattern += if is_kept(index) { "(" } else { "(?:" };
            copied = group.opening.end;
        }
        pattern + &self.text[copied..] + if self.ends_in_comment { "\n)" } else { ")" }
    }
}

/// Fills in the `groups` within `expr`, which every match passes through if `is_certain`. Returns
/// whether `expr` matches nothing but ASCII.
fn describe_groups(expr: &Expr, sets: &Sets, is_certain: bool, groups: &mut [Group]) -> bool {
    let has_choice = match expr {
        Expr::Symbol(set) => return sets[*set].is_ascii(),
        Expr::Union(branches) => branches.len() > 1,
        Expr::Repeat(Repeat { min, .. }, _) => *min == 0,
        _ => false,
    };
    let mut is_ascii = true;
    for child in expr.children() {
        is_ascii &= describe_groups(child, sets, is_certain && !has_choice, groups);
    }
    if let Expr::Group(number, _) = expr {
        let group = &mut groups[*number as usize - 1];
        (group.is_always_set, group.is_ascii) = (is_certain, is_ascii);
    }
    is_ascii
}

/// A pattern that never wins, since some earlier one matches whatever it does.
#[derive(Debug, PartialEq, Eq)]
pub struct Shadowed {
    /// Its index.
    pub loser: usize,
    /// The indices of those that win in its place. There are none if it matches nothing.
    pub winners: Vec<usize>,
}

impl Shadowed {
    /// The first of `patterns` that is shadowed. A search can do without a DFA but this proof
    /// cannot, so it leaves out the patterns whose DFA is too large.
    pub fn find(patterns: &[&str], options: &Options, is_text: bool) -> Option<Shadowed> {
        let dfa_of = |indices: &[usize]| labelled_dfa(patterns, indices, options, is_text).ok();
        let mut indices: Vec<usize> = (0..patterns.len()).collect();
        let subsets = dfa_of(&indices).or_else(|| {
            indices.retain(|&index| patterns.len() > 1 && dfa_of(&[index]).is_some());
            (1..patterns.len()).contains(&indices.len()).then(|| dfa_of(&indices))?
        })?;
        // Matches that are reported together need not end together then.
        if subsets.dfa.is_late {
            return None;
        }

        let ties = || (1..subsets.patterns.len() as u32).map(|label| subsets.patterns.get(label));
        let loser = *indices.iter().find(|&&index| ties().all(|tie| tie[0] as usize != index))?;
        let beats_loser = |&index: &usize| {
            ties().any(|tie| tie[0] as usize == index && tie.contains(&(loser as u32)))
        };
        Some(Shadowed { loser, winners: (0..loser).filter(beats_loser).collect() })
    }
}

/// The DFA of the `patterns` with these `indices`, whose labels list the ones that match.
fn labelled_dfa(
    patterns: &[&str],
    indices: &[usize],
    options: &Options,
    is_text: bool,
) -> Result<Subsets> {
    /// Enough for hundreds of ordinary patterns, and about a tenth of a second in a macro.
    const WORK: u64 = 2_000_000;

    let limits = Limits::new(options.size_limit);
    let mut parser = Parser::new(options, is_text)?;
    let parse = |&index: &usize| parser.parse(patterns[index]);
    let mut exprs: Vec<Expr> = indices.iter().map(parse).collect::<Result<_>>()?;
    let alphabet = Alphabet::new(&mut exprs, &mut parser.sets, limits)?;
    check_assertions(&exprs, &alphabet)?;
    limits.check_expansion(exprs.iter().map(Expr::expanded_size).sum())?;
    let nfa = Nfa::of_many(indices.iter().map(|&index| index as u32).zip(&exprs));
    determinize(&nfa, &alphabet, Goal::Anchored, &mut limits.budget_of(WORK))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn branch(text: &str) -> Branch {
        Branch::new(text, &Options::new(Syntax::Rust), true, false).unwrap()
    }

    fn shadowed(patterns: &[&str]) -> Option<(usize, Vec<usize>)> {
        let found = Shadowed::find(patterns, &Options::new(Syntax::Rust), true)?;
        Some((found.loser, found.winners))
    }

    #[test]
    fn a_group_is_always_set_unless_a_choice_can_avoid_it() {
        let groups = branch("(a)(?:(b)|c)((d)?)+(e)*(f){2}(g){0}").groups;
        let always: Vec<bool> = groups.iter().map(|group| group.is_always_set).collect();
        assert_eq!(always, [true, false, true, false, false, true, false]);
    }

    #[test]
    fn a_group_is_ascii_only_if_all_its_symbols_are() {
        let groups = branch(r"([0-9]+)(\d)((?i)k)(a(b)é)").groups;
        let ascii: Vec<bool> = groups.iter().map(|group| group.is_ascii).collect();
        assert_eq!(ascii, [true, false, false, false, true]);
    }

    #[test]
    fn an_enclosed_branch_keeps_its_flags_and_loses_its_names() {
        let mut outside = Options::new(Syntax::Rust);
        (outside.unicode, outside.case_insensitive) = (false, true);
        let enclosed = branch("(?x)(?<a>a)(b)(?P<c>c) # end").enclosed(&outside, |index| index < 1);
        assert_eq!(enclosed, "(?u-i:(?x)(a)(?:b)(?:c) # end\n)");
    }

    #[test]
    fn a_pattern_is_shadowed_by_all_earlier_ones_together() {
        assert_eq!(shadowed(&["[a-m]", "0", "[n-z]", "[a-z]"]), Some((3, vec![0, 2])));
        assert_eq!(shadowed(&["a", r"a\bb"]), Some((1, vec![])));
        assert_eq!(shadowed(&["if", "[a-z]+", "^0", "0"]), None);
    }

    #[test]
    fn a_pattern_whose_dfa_explodes_does_not_hide_the_others() {
        assert_eq!(shadowed(&["[ab]*a[ab]{40}", "c+", "cc"]), Some((2, vec![1])));
    }
}
