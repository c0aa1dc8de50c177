//! Expressions that simplify themselves as they are built, and print in textbook notation.
//!
//! The constructors apply identities of Kleene algebra that never make the text longer. They are
//! what turns the raw output of state elimination into something that a person can read.

use std::fmt;
use std::rc::Rc;

use crate::syntax::is_plain_symbol;

/// Internal: a symbol in textbook notation, with a backslash if it needs one.
pub fn spell_symbol(symbol: char) -> String {
    if is_plain_symbol(symbol) { symbol.to_string() } else { format!("\\{symbol}") }
}

/// A shared expression. There is no term for ∅: that is a missing edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Term(Rc<Measured>);

#[derive(Debug, PartialEq, Eq)]
struct Measured {
    /// The characters that it prints as. Being first, it settles most comparisons at once.
    len: usize,
    depth: u32,
    nullable: bool,
    form: Form,
}

#[derive(Debug, PartialEq, Eq)]
enum Form {
    Symbol(char),
    /// With no factors, ε. Otherwise two or more, none of them a concatenation.
    Concat(Vec<Term>),
    /// Two or more distinct branches, none of them a union.
    Union(Vec<Term>),
    Star(Term),
}

impl Form {
    fn parts(&self) -> &[Term] {
        match self {
            Form::Symbol(_) => &[],
            Form::Concat(parts) | Form::Union(parts) => parts,
            Form::Star(body) => std::slice::from_ref(body),
        }
    }

    /// Whether `part` needs parentheses inside this form.
    fn encloses(&self, part: &Term) -> bool {
        matches!(
            (self, &part.0.form),
            (Form::Concat(_), Form::Union(_)) | (Form::Star(_), Form::Union(_) | Form::Concat(_))
        )
    }
}

impl Term {
    fn new(form: Form) -> Term {
        let parts = form.parts();
        let (own, nullable) = match &form {
            Form::Symbol(symbol) => (if is_plain_symbol(*symbol) { 1 } else { 2 }, false),
            Form::Concat(_) => (usize::from(parts.is_empty()), parts.iter().all(|p| p.0.nullable)),
            Form::Union(_) => (parts.len() - 1, parts.iter().any(|part| part.0.nullable)),
            Form::Star(_) => (1, true),
        };
        let inner: usize = parts.iter().map(|p| p.len() + 2 * usize::from(form.encloses(p))).sum();
        let depth = parts.iter().map(|part| part.depth() + 1).max().unwrap_or(0);
        Term(Rc::new(Measured { len: own + inner, depth, nullable, form }))
    }

    pub fn epsilon() -> Term {
        Term::new(Form::Concat(Vec::new()))
    }

    /// Any one of some distinct symbols, of which there is at least one.
    pub fn any_of(symbols: impl Iterator<Item = char>) -> Term {
        Term::joined(symbols.map(|symbol| Term::new(Form::Symbol(symbol))).collect(), Form::Union)
    }

    pub fn len(&self) -> usize {
        self.0.len
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    fn joined(mut parts: Vec<Term>, form: fn(Vec<Term>) -> Form) -> Term {
        if parts.len() == 1 { parts.remove(0) } else { Term::new(form(parts)) }
    }

    /// A run of factors that are simplified already.
    fn sequence(factors: &[Term]) -> Term {
        Term::joined(factors.to_vec(), Form::Concat)
    }

    fn factors(&self) -> &[Term] {
        if let Form::Concat(factors) = &self.0.form { factors } else { std::slice::from_ref(self) }
    }

    fn branches(&self) -> &[Term] {
        if let Form::Union(branches) = &self.0.form { branches } else { std::slice::from_ref(self) }
    }

    fn starred(&self) -> Option<&Term> {
        if let Form::Star(body) = &self.0.form { Some(body) } else { None }
    }

    fn is_epsilon(&self) -> bool {
        self.factors().is_empty()
    }

    /// Whether the form of the terms shows that this one is a subset of `body*`.
    fn is_within_star(&self, body: &Term) -> bool {
        let parts = self.0.form.parts();
        self == body
            || body.branches().contains(self)
            || (!matches!(self.0.form, Form::Symbol(_))
                && parts.iter().all(|p| p.is_within_star(body)))
    }

    pub fn then(&self, next: &Term) -> Term {
        let mut factors = self.factors().to_vec();
        for factor in next.factors() {
            let mut factor = factor.clone();
            while let Some(merged) = factors.last().and_then(|last| last.merged_factor(&factor)) {
                factors.pop();
                factor = merged;
            }
            factors.push(factor);
        }
        Term::joined(factors, Form::Concat)
    }

    /// One factor for two neighbours, if there is one.
    fn merged_factor(&self, next: &Term) -> Option<Term> {
        // x*(ε+x) = x* = (ε+x)x*
        let absorbs = |star: &Term, other: &Term| {
            other.0.nullable && star.starred().is_some_and(|body| other.is_within_star(body))
        };
        if absorbs(self, next) {
            return Some(self.clone());
        } else if absorbs(next, self) {
            return Some(next.clone());
        }
        // x*(yx*)* = (x+y)* = (x*y)*x*
        let (left, right) = (self.starred()?, next.starred()?);
        match (left.factors(), right.factors()) {
            (_, [y @ .., last]) if last == self => Some(left.or(&Term::sequence(y)).star()),
            ([first, y @ ..], _) if first == next => Some(right.or(&Term::sequence(y)).star()),
            _ => None,
        }
    }

    pub fn or(&self, other: &Term) -> Term {
        let mut branches = self.branches().to_vec();
        for branch in other.branches() {
            let mut branch = branch.clone();
            let mut position = branches.len();
            while let Some((at, merged)) =
                (0..branches.len()).find_map(|at| Some((at, branches[at].merged_branch(&branch)?)))
            {
                branches.remove(at);
                (branch, position) = (merged, position.min(at));
            }
            branches.insert(position, branch);
        }
        Term::joined(branches, Form::Union)
    }

    /// One branch for two, if there is one that is at most as long.
    fn merged_branch(&self, other: &Term) -> Option<Term> {
        if self == other {
            return Some(self.clone());
        }
        let has_star = |term: &Term| term.factors().iter().any(|factor| factor.starred().is_some());
        let rotated = || {
            (has_star(self) && has_star(other))
                .then(|| self.stars_first().factored(&other.stars_first()))?
        };
        let absorbed = self.absorbing(other).or_else(|| other.absorbing(self));
        absorbed.or_else(rotated).or_else(|| self.factored(other))
    }

    /// xx* = x*x, which can bring a common prefix to light.
    fn stars_first(&self) -> Term {
        let mut factors: Vec<Term> = Vec::new();
        for factor in self.factors() {
            let once = factor.starred().map_or(&[][..], Term::factors);
            let mut at = factors.len();
            while !once.is_empty() && factors[..at].ends_with(once) {
                at -= once.len();
            }
            factors.insert(at, factor.clone());
        }
        Term::joined(factors, Form::Concat)
    }

    fn absorbing(&self, other: &Term) -> Option<Term> {
        // x* + x = x*
        let is_within = self.starred().is_some_and(|body| other.is_within_star(body));
        if is_within || (other.is_epsilon() && self.0.nullable) {
            return Some(self.clone());
        }
        // xx* + ε = x* = x*x + ε
        let repeats =
            |star: &Term, once: &[Term]| star.starred().is_some_and(|x| x.factors() == once);
        match self.factors() {
            _ if !other.is_epsilon() => None,
            [once @ .., star] if repeats(star, once) => Some(star.clone()),
            [star, once @ ..] if repeats(star, once) => Some(star.clone()),
            _ => None,
        }
    }

    /// pxs + pys = p(x+y)s
    fn factored(&self, other: &Term) -> Option<Term> {
        let (left, right) = (self.factors(), other.factors());
        let prefix = left.iter().zip(right).take_while(|(a, b)| a == b).count();
        let rests = left[prefix..].iter().rev().zip(right[prefix..].iter().rev());
        let suffix = rests.take_while(|(a, b)| a == b).count();
        if prefix + suffix == 0 {
            return None;
        }
        let middle = |factors: &[Term]| Term::sequence(&factors[prefix..factors.len() - suffix]);
        let factored = Term::sequence(&left[..prefix])
            .then(&middle(left).or(&middle(right)))
            .then(&Term::sequence(&left[left.len() - suffix..]));
        (factored.len() <= self.len() + 1 + other.len()).then_some(factored)
    }

    pub fn star(&self) -> Term {
        let mut loops = Vec::new();
        self.gather_loops(&mut loops);
        match loops.into_iter().reduce(|all, next| all.or(&next)) {
            Some(body) => Term::new(Form::Star(body)),
            None => Term::epsilon(),
        }
    }

    /// Brüggemann-Klein's star normal form: under a star, (ε+x), x* and x*y* are just x and y.
    fn gather_loops(&self, loops: &mut Vec<Term>) {
        if self.0.nullable {
            self.0.form.parts().iter().for_each(|part| part.gather_loops(loops));
        } else {
            loops.push(self.clone());
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let form = &self.0.form;
        for (index, part) in form.parts().iter().enumerate() {
            let plus = if index > 0 && matches!(form, Form::Union(_)) { "+" } else { "" };
            let (open, close) = if form.encloses(part) { ("(", ")") } else { ("", "") };
            write!(f, "{plus}{open}{part}{close}")?;
        }
        match *form {
            Form::Symbol(symbol) => f.write_str(&spell_symbol(symbol)),
            Form::Star(_) => f.write_str("*"),
            _ if self.is_epsilon() => f.write_str("ε"),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nested_loops_become_one() {
        let [a, b] = ["a", "b"].map(|symbol| Term::any_of(symbol.chars()));
        assert_eq!(a.star().then(&b.then(&a.star()).star()).to_string(), "(a+b)*");
        assert_eq!(a.star().then(&b).star().then(&a.star()).to_string(), "(a+b)*");
    }

    #[test]
    fn the_measured_length_is_the_printed_one() {
        let term = Term::any_of("a+".chars()).then(&Term::any_of("é".chars()).or(&Term::epsilon()));
        assert_eq!((term.star().to_string(), term.star().len()), (r"((a+\+)(é+ε))*".into(), 14));
    }
}
