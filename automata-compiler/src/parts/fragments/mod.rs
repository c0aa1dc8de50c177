//! Replaces each `(?&name)` with its fragment, in a group of its own.
//!
//! Fragments that refer to each other can double in length at each level. So a pattern is first
//! measured, which reads each fragment once, and is written out only if it fits the limit.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::Text;
use crate::error::Error;
use crate::limits::{self, Limits, NESTING};
use crate::options::{Options, Syntax};
use crate::syntax::{Imbalance, Reference, Structure};

/// The named fragments of one macro call.
#[derive(Debug)]
pub struct Fragments {
    definitions: Vec<(String, Text)>,
    numbers: HashMap<String, usize>,
    /// By the number of the fragment and the state of the flag `x`, which decides what is a comment.
    plans: HashMap<(usize, bool), Rc<Plan>>,
    /// The bytes that fragments have added to all patterns so far.
    added: u64,
    syntax: Syntax,
    limits: Limits,
}

/// A pattern with its fragments written out.
#[derive(Debug)]
pub struct Expansion {
    source: Text,
    plan: Plan,
    string: String,
}

/// An error, with its carets where the mistake was written.
#[derive(Debug)]
pub struct Fault {
    /// The error.
    pub error: Box<Error>,
    /// The number of the fragment that has the mistake, unless the pattern itself has it.
    pub fragment: Option<usize>,
}

/// How to write one text out.
#[derive(Debug, Default)]
struct Plan {
    insertions: Vec<Insertion>,
    ends_in_comment: bool,
    /// The length when written out. It saturates.
    len: u64,
    /// The longest chain of references.
    depth: usize,
}

#[derive(Debug)]
struct Insertion {
    /// Where the reference stands.
    place: Range<usize>,
    fragment: usize,
    plan: Rc<Plan>,
}

impl Expansion {
    /// What the parser is to read.
    pub fn as_str(&self) -> &str {
        &self.string
    }
}

impl Fragments {
    /// Takes `definitions` with distinct names, and checks also those that no pattern will use.
    pub fn new(definitions: Vec<(String, Text)>, options: &Options) -> Result<Fragments, Fault> {
        let mut fragments = Fragments {
            numbers: definitions.iter().map(|(name, _)| name.clone()).zip(0..).collect(),
            definitions,
            plans: HashMap::new(),
            added: 0,
            syntax: options.syntax,
            limits: Limits::new(options.size_limit),
        };
        for fragment in 0..fragments.definitions.len() {
            // It may be meant for places where the flag `x` is on.
            if let Err(fault) = fragments.plan_fragment(fragment, false, &mut Vec::new()) {
                fragments.plan_fragment(fragment, true, &mut Vec::new()).map_err(|_| fault)?;
            }
        }
        Ok(fragments)
    }

    /// Writes out the fragments in `source`.
    pub fn expand(&mut self, source: Text) -> Result<Expansion, Fault> {
        let own = |error: Error| Fault { error: Box::new(error), fragment: None };
        if self.syntax == Syntax::Rust {
            source.check_line_ends().map_err(own)?;
        }
        let mut plan = Plan::default();
        if self.syntax != Syntax::Table && source.as_str().contains("(?&") {
            let structure = Structure::of(source.as_str(), self.syntax, false);
            plan = self.plan(&source, &structure, &mut Vec::new())?;
            let added = plan.len.saturating_sub(source.as_str().len() as u64);
            self.added =
                if plan.len == u64::MAX { plan.len } else { self.added.saturating_add(added) };
            self.limits.check_fragments(self.added).map_err(|e| own(source.locate(e, None)))?;
        }
        let mut string = String::new();
        self.write(&source, &plan, &mut string);
        Ok(Expansion { source, plan, string })
    }

    /// Moves an `error` about `expansion` to the text in which its place was written.
    pub fn trace(&self, expansion: &Expansion, error: Error) -> Fault {
        let Some(mut place) = error.place().filter(|p| expansion.string.get(p.clone()).is_some())
        else {
            return self.fault(&expansion.source, None, error, None);
        };
        let (mut text, mut plan, mut fragment) = (&expansion.source, &expansion.plan, None);
        while let Some((insertion, body)) =
            self.bodies(plan).find(|(_, body)| body.start <= place.start && place.end <= body.end)
        {
            place = place.start - body.start..place.end - body.start;
            (plan, fragment) = (&insertion.plan, Some(insertion.fragment));
            text = &self.definitions[insertion.fragment].1;
        }
        // An end of the place that lies within an inserted group moves out to that of the reference.
        let mut written = place.clone();
        for (insertion, body) in self.bodies(plan) {
            let (open, close) = self.brackets(&insertion.plan);
            let group = body.start - open.len()..body.end + close.len();
            if place.start >= group.end {
                written.start = insertion.place.end + (place.start - group.end);
            } else if place.start >= group.start {
                written.start = insertion.place.start;
            }
            if place.end > group.start {
                written.end = insertion.place.end + place.end.saturating_sub(group.end);
            }
        }
        self.fault(text, fragment, error, Some(written))
    }

    fn fault(
        &self,
        text: &Text,
        fragment: Option<usize>,
        mut error: Error,
        place: Option<Range<usize>>,
    ) -> Fault {
        if let Some(fragment) = fragment {
            error = error.noting(&format!("in the fragment `{}`", self.definitions[fragment].0));
        }
        Fault { error: Box::new(text.locate(error, place)), fragment }
    }

    /// Plans a fragment that is reached through those in `path`.
    fn plan_fragment(
        &mut self,
        fragment: usize,
        is_verbose: bool,
        path: &mut Vec<usize>,
    ) -> Result<Rc<Plan>, Fault> {
        if let Some(plan) = self.plans.get(&(fragment, is_verbose)) {
            return Ok(Rc::clone(plan));
        }
        let text = self.definitions[fragment].1.clone();
        let structure = Structure::of(text.as_str(), self.syntax, is_verbose);
        if let Some((imbalance, place)) = structure.imbalance.clone() {
            return Err(self.fault(&text, Some(fragment), unbalanced(imbalance), Some(place)));
        } else if self.syntax == Syntax::Rust && !is_verbose {
            let own = |error: Error| Fault { error: Box::new(error), fragment: Some(fragment) };
            text.check_line_ends().map_err(own)?;
        }
        path.push(fragment);
        let plan = Rc::new(self.plan(&text, &structure, path)?);
        path.pop();
        self.plans.insert((fragment, is_verbose), Rc::clone(&plan));
        Ok(plan)
    }

    /// Plans `text`, which is the last fragment in `path` or else a pattern.
    fn plan(
        &mut self,
        text: &Text,
        structure: &Structure<'_>,
        path: &mut Vec<usize>,
    ) -> Result<Plan, Fault> {
        let referring: usize = structure.references.iter().map(|r| r.place.len()).sum();
        let mut plan = Plan {
            ends_in_comment: structure.ends_in_comment,
            len: (text.as_str().len() - referring) as u64,
            ..Plan::default()
        };
        let owner = path.last().copied();
        for reference in &structure.references {
            let place = reference.place.clone();
            let refuse = |this: &Self, error| this.fault(text, owner, error, Some(place.clone()));
            let fragment = self.resolve(reference, path).map_err(|error| refuse(self, error))?;
            let inner = self.plan_fragment(fragment, reference.is_verbose, path)?;
            plan.depth = plan.depth.max(inner.depth + 1);
            if plan.depth > NESTING as usize {
                return Err(refuse(self, limits::too_deep()));
            }
            let (open, close) = self.brackets(&inner);
            let brackets = (open.len() + close.len()) as u64;
            plan.len = plan.len.saturating_add(inner.len).saturating_add(brackets);
            plan.insertions.push(Insertion { place, fragment, plan: inner });
        }
        Ok(plan)
    }

    /// The number of the fragment that `reference` names, if it may follow those in `path`.
    fn resolve(&self, reference: &Reference<'_>, path: &[usize]) -> Result<usize, Error> {
        let Some(name) = reference.name else {
            let remedy = "write `(?&name)`, with a name of letters, digits and `_`";
            return Err(Error::new("the reference to a fragment is malformed", remedy));
        };
        let fragment = *self.numbers.get(name).ok_or_else(|| self.unknown(name))?;
        if let Some(first) = path.iter().position(|&earlier| earlier == fragment) {
            let names = path[first..].iter().map(|&step| self.definitions[step].0.as_str());
            let cycle = names.chain([name]).collect::<Vec<&str>>().join(" -> ");
            return Err(Error::new(
                format!("the fragment `{name}` refers to itself, in the cycle {cycle}"),
                "no finite automaton can match recursion: use a repeat, or write out each level",
            ));
        }
        if path.len() < NESTING as usize { Ok(fragment) } else { Err(limits::too_deep()) }
    }

    fn unknown(&self, name: &str) -> Error {
        const SHOWN: usize = 12;
        let mut remedy = format!("define it, as in `with = {{ {name} = \"...\" }}`");
        for (index, (known, _)) in self.definitions.iter().take(SHOWN).enumerate() {
            remedy += if index == 0 { "; the fragments here are " } else { ", " };
            remedy += &format!("`{known}`");
        }
        remedy += if self.definitions.len() > SHOWN { " and others" } else { "" };
        Error::new(format!("unknown fragment `{name}`"), remedy)
    }

    /// What goes before and after a fragment.
    fn brackets(&self, plan: &Plan) -> (&'static str, &'static str) {
        let open = if self.syntax == Syntax::Rust { "(?:" } else { "(" };
        (open, if plan.ends_in_comment { "\n)" } else { ")" })
    }

    fn write(&self, text: &Text, plan: &Plan, out: &mut String) {
        let mut copied = 0;
        for insertion in &plan.insertions {
            let (open, close) = self.brackets(&insertion.plan);
            *out += &text.as_str()[copied..insertion.place.start];
            *out += open;
            self.write(&self.definitions[insertion.fragment].1, &insertion.plan, out);
            *out += close;
            copied = insertion.place.end;
        }
        *out += &text.as_str()[copied..];
    }

    /// Each insertion, and where its fragment stands in what [`Fragments::write`] writes.
    fn bodies<'p>(&self, plan: &'p Plan) -> impl Iterator<Item = (&'p Insertion, Range<usize>)> {
        let (mut copied, mut written) = (0, 0);
        plan.insertions.iter().map(move |insertion| {
            let (open, close) = self.brackets(&insertion.plan);
            let start = written + (insertion.place.start - copied) + open.len();
            let end = start + insertion.plan.len as usize;
            (copied, written) = (insertion.place.end, end + close.len());
            (insertion, start..end)
        })
    }
}

fn unbalanced(imbalance: Imbalance) -> Error {
    let (cause, missing, symbol) = match imbalance {
        Imbalance::UnclosedGroup => ("unclosed group", "`)`", '('),
        Imbalance::UnopenedGroup => ("unopened group", "`(`", ')'),
        Imbalance::UnclosedClass => ("unclosed character class", "`]`", '['),
        Imbalance::UnfinishedEscape => ("incomplete escape sequence", "part", '\\'),
    };
    let remedy = format!(
        "a fragment must be complete: add the missing {missing}, or write `\\{symbol}` for the character"
    );
    Error::new(cause, remedy)
}

#[cfg(test)]
mod tests;
