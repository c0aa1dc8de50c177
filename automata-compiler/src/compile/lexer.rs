//! `lexer!`: one DFA for all rules, labelled with the rule that wins.

use automata_runtime::layout::Rules;

use super::anchored::check_cycles;
use super::{SearchOptions, measured, within_limit};
use crate::alphabet::Alphabet;
use crate::dfa::{Goal, Subsets, determinize};
use crate::error::{Error, Result};
use crate::layout::{Acceleration, Arena, Role, Scanners};
use crate::nfa::Nfa;
use crate::pattern::check_assertions;
use crate::syntax::{Expr, Parser};

/// Internal: compiles `rules`, each a pattern and whether its text is skipped.
pub fn compile_lexer<'a>(
    rules: &[(&str, bool)],
    options: &SearchOptions,
    arena: &'a Arena,
) -> Result<Rules<'a>> {
    let limits = options.limits();
    let mut parser = Parser::new(&options.options, options.is_text)?;
    let parse = |(index, rule): (usize, &(&str, bool))| {
        parse_rule(&mut parser, rule.0).map_err(|e| e.in_pattern(index))
    };
    let mut exprs: Vec<Expr> = rules.iter().enumerate().map(parse).collect::<Result<_>>()?;
    let alphabet = Alphabet::new(&mut exprs, &parser.sets, limits)?;
    check_assertions(&exprs, &alphabet)?;
    limits.check_expansion(exprs.iter().map(Expr::expanded_size).sum())?;

    let nfa = Nfa::of_many((0..).zip(&exprs));
    let subsets = determinize(&nfa, &alphabet, Goal::Anchored, &mut limits.budget())?;
    check_every_rule_can_win(rules, &subsets)?;

    let (mut tokens, skipped) = (0, rules.len() as u32 + 1);
    let number = |&(_, is_skipped): &(&str, bool)| {
        tokens += u32::from(!is_skipped);
        if is_skipped { skipped } else { tokens }
    };
    let numbers: Vec<u32> = rules.iter().map(number).collect();
    let Subsets { mut dfa, patterns, .. } = subsets;
    // A match that a longer one is sure to replace needs no label, and its state may then merge.
    for (is_replaced, label) in dfa.sure_to_match(&alphabet).into_iter().zip(&mut dfa.labels) {
        let winner = patterns.get(*label).first().filter(|_| !is_replaced);
        *label = winner.map_or(0, |&rule| numbers[rule as usize]);
    }
    let dfa = dfa.minimized();
    let cycles = dfa.overlapping_cycles(&dfa.sure_to_match(&alphabet), &alphabet);
    check_cycles(&cycles)?;

    let roles: Vec<Role> = dfa.labels.iter().map(|&label| Role::of(label, false)).collect();
    let skipped = rules.iter().any(|rule| rule.1).then_some(skipped);
    within_limit(options.plan(arena), |plan| {
        let layout = || {
            let scanners = Scanners::new(&alphabet, options.is_text, true, plan);
            let arranged = scanners.layout(&dfa, &roles, Acceleration::Words)?;
            Ok(Rules { scanner: arranged.scanner, memo: arranged.memo(&cycles, plan), skipped })
        };
        Ok(measured(plan, layout)?.0)
    })
}

fn parse_rule(parser: &mut Parser<'_>, text: &str) -> Result<Expr> {
    let expr = parser.parse_rule(text)?;
    if expr.is_nullable() {
        let cause = "the rule matches the empty string, which would be a token at every position";
        let remedy =
            "make it take at least one character, as `[a-z]+` does where `[a-z]*` does not";
        return Err(Error::new(cause, remedy).at(text, 0..text.len()));
    }
    Ok(expr)
}

fn check_every_rule_can_win(rules: &[(&str, bool)], subsets: &Subsets) -> Result<()> {
    let ties = || (1..subsets.patterns.len() as u32).map(|label| subsets.patterns.get(label));
    let mut wins = vec![false; rules.len()];
    ties().for_each(|tied| wins[tied[0] as usize] = true);
    let Some(loser) = wins.iter().position(|&wins| !wins) else { return Ok(()) };

    let mut winners: Vec<u32> =
        ties().filter(|tied| tied.contains(&(loser as u32))).map(|tied| tied[0]).collect();
    winners.sort_unstable();
    winners.dedup();
    let name = |&rule: &u32| {
        format!(
            "rule {} `{}`",
            rule + 1,
            rules[rule as usize].0.chars().take(80).collect::<String>()
        )
    };
    let names: Vec<String> = winners.iter().take(5).map(name).collect();
    let error = if names.is_empty() {
        Error::new("the rule can never win, because it matches nothing", "correct it or remove it")
    } else {
        let others = if winners.len() > names.len() { " or others" } else { "" };
        let cause = format!(
            "the rule can never win: all that it matches goes to {}{others}",
            names.join(" or ")
        );
        Error::new(cause, "the earlier rule wins a tie, so move this one up or remove it")
    };
    let text = rules[loser].0;
    Err(error.at(text, 0..text.len()).in_pattern(loser))
}
