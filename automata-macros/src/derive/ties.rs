//! Refuses a pattern that can never win, in the terms of the user's type.

use automata_compiler::Options;
use automata_compiler::internal::Shadowed;

use super::model::Case;
use super::pattern::Pattern;
use crate::tokens::mistake;

/// A pattern, with its struct or variant unless it is a `skip`.
pub type Contender<'a> = (Option<&'a Case<'a>>, &'a Pattern);

/// Checks the `ranked` patterns, which are in the order in which they win a tie.
pub fn check_all_can_win(
    ranked: &[Contender<'_>],
    options: &Options,
    is_text: bool,
) -> syn::Result<()> {
    let texts: Vec<String> =
        ranked.iter().map(|(_, pattern)| pattern.branch.enclosed(options, |_| false)).collect();
    let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
    let Some(Shadowed { loser, winners }) = Shadowed::find(&texts, options, is_text) else {
        return Ok(());
    };
    let (case, pattern) = ranked[loser];
    let winners: Vec<Contender<'_>> = winners.iter().map(|&winner| ranked[winner]).collect();
    let subject = match case {
        Some(case) if case.patterns.len() == 1 => format!("`{}`", case.name),
        Some(case) => format!("this pattern of `{}`", case.name),
        None => "this `skip`".to_owned(),
    };
    if winners.is_empty() {
        let cause = format!("{subject} can never win, because it matches nothing");
        return Err(mistake(pattern.span, &cause, "correct the pattern or remove it"));
    }
    let remedy = if case.is_none() {
        "a variant or an earlier `skip` wins a tie, so remove one of them"
    } else if !pattern.is_literal && winners.iter().all(|(_, winner)| winner.is_literal) {
        "a `#[token]` wins a tie with a pattern, so remove one of them"
    } else {
        "the earlier one wins a tie, so move this one up or remove it"
    };
    let cause =
        format!("{subject} can never win: all that it matches goes to {}", names(&winners, case));
    Err(mistake(pattern.span, &cause, remedy))
}

/// The `winners` over a pattern of `loser`, in words.
fn names(winners: &[Contender<'_>], loser: Option<&Case<'_>>) -> String {
    const SHOWN: usize = 5;
    let name = |(winner, _): &Contender<'_>| match winner {
        Some(case) if loser.is_some_and(|loser| loser.name == case.name) => {
            "another of its patterns".to_owned()
        }
        Some(case) => format!("`{}`", case.name),
        None => "an earlier `skip`".to_owned(),
    };
    let mut names: Vec<String> = winners.iter().map(name).collect();
    names.dedup();
    if names.len() > SHOWN {
        names.splice(SHOWN.., ["others".to_owned()]);
    }
    names.join(" or ")
}
