//! Reads patterns, formulas and lists of rules from a macro's tokens.

use automata_compiler::internal::{Formula, Target};
use proc_macro2::{Delimiter, Ident, Punct, Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{LitBool, LitInt, Token, token};

use crate::literal::string;

/// How deeply `!`, parentheses and `concat!` may nest.
const NESTING: u32 = 64;

const ONLY_WHOLE_LANGUAGES: &str =
    "only `regex_dfa!` and the assertions combine patterns with `&`, `|` and `!`";

/// What a wrapper in `automata-regex` passes first, as in `[64 false true true] unsafe $crate str`.
pub struct Prelude {
    pub target: Target,
    /// Generated code vouches for its tables with this token. Whoever calls these macros directly,
    /// with a path of their own choosing, has to write it.
    pub unsafety: Ident,
    pub krate: TokenTree,
    pub is_text: bool,
}

impl Parse for Prelude {
    fn parse(input: ParseStream<'_>) -> syn::Result<Prelude> {
        let facts;
        syn::bracketed!(facts in input);
        let flag = || facts.parse::<LitBool>().map(|flag| flag.value);
        let target = Target {
            pointer_bits: facts.parse::<LitInt>()?.base10_parse()?,
            is_microcontroller: flag()?,
            is_optimized: flag()?,
            has_vectors: flag()?,
        };
        let unsafety = Ident::new("unsafe", input.parse::<Token![unsafe]>()?.span);
        Ok(Prelude {
            target,
            unsafety,
            krate: input.parse()?,
            is_text: input.parse::<Ident>()? == "str",
        })
    }
}

/// An error in the form that the compiler's errors have.
pub fn mistake(span: Span, cause: &str, remedy: &str) -> syn::Error {
    syn::Error::new(span, format!("{cause}\nhelp: {remedy}"))
}

/// The patterns of one call, in the order written.
#[derive(Default)]
pub struct Patterns {
    texts: Vec<String>,
    spans: Vec<Span>,
}

impl Patterns {
    pub fn texts(&self) -> Vec<&str> {
        self.texts.iter().map(String::as_str).collect()
    }

    /// Points a compiler error at the literal that caused it.
    pub fn blame(&self, error: automata_compiler::Error) -> syn::Error {
        let index = error.pattern().or((self.spans.len() == 1).then_some(0));
        syn::Error::new(index.map_or_else(Span::call_site, |index| self.spans[index]), error)
    }

    /// Reads one pattern, and returns its number.
    pub fn pattern(&mut self, input: ParseStream<'_>) -> syn::Result<usize> {
        let span = input.span();
        let remedy = if is_at_end(input) {
            "write one as a string literal"
        } else if input.peek(Token![!]) {
            ONLY_WHOLE_LANGUAGES
        } else if input.peek(token::Bracket) {
            "only `regex_set!` and `lexer!` take a list, and only one"
        } else {
            self.texts.push(string(input)?);
            self.spans.push(span);
            return Ok(self.texts.len() - 1);
        };
        Err(mistake(span, "expected a pattern", remedy))
    }

    /// Reads patterns joined by `|`, `&` and `!`, of which `!` binds tightest and `|` loosest.
    pub fn formula(&mut self, input: ParseStream<'_>) -> syn::Result<Formula> {
        self.union(input, 0)
    }

    fn union(&mut self, input: ParseStream<'_>, depth: u32) -> syn::Result<Formula> {
        let mut alternatives = Vec::new();
        loop {
            let mut conditions = vec![self.operand(input, depth)?];
            while operator(input, '&')? {
                conditions.push(self.operand(input, depth)?);
            }
            alternatives.push(Formula::All(conditions));
            if !operator(input, '|')? {
                return Ok(Formula::Any(alternatives));
            }
        }
    }

    fn operand(&mut self, input: ParseStream<'_>, depth: u32) -> syn::Result<Formula> {
        check_depth(input, depth)?;
        let remedy = "join patterns with `&` or `|`, and the parts of one with `concat!`";
        match parenthesized(input, remedy, |input| self.union(input, depth + 1))? {
            Some(formula) => Ok(formula),
            None if operator(input, '!')? => {
                Ok(Formula::Not(Box::new(self.operand(input, depth + 1)?)))
            }
            None => self.pattern(input).map(Formula::Pattern),
        }
    }

    /// Reads `[a, b, ...]`, where each item is a pattern and then whatever `rest` reads, which
    /// is given the place of the pattern.
    pub fn list<T>(
        &mut self,
        input: ParseStream<'_>,
        example: &str,
        rest: fn(ParseStream<'_>, Span) -> syn::Result<T>,
    ) -> syn::Result<Vec<T>> {
        // The regex crate's `RegexSet::new` is often given `&[...]`.
        input.parse::<Option<Token![&]>>()?;
        let missing =
            || mistake(input.span(), "expected a list in brackets", &format!("write `{example}`"));
        let tokens = group(input, Delimiter::Bracket).ok_or_else(missing)?;
        let items = |input: ParseStream<'_>| {
            let mut items = Vec::new();
            while !input.is_empty() {
                let number = self.pattern(input)?;
                items.push(rest(input, self.spans[number])?);
                comma(input)?;
            }
            Ok(items)
        };
        items.parse2(tokens)
    }
}

/// Takes the operator `symbol` if it comes next, and makes sure that something follows it.
fn operator(input: ParseStream<'_>, symbol: char) -> syn::Result<bool> {
    let is_next = || input.cursor().punct().is_some_and(|(next, _)| next.as_char() == symbol);
    if !is_next() {
        return Ok(false);
    }
    let span = input.parse::<Punct>()?.span();
    if is_at_end(input) {
        let cause = format!("`{symbol}` has nothing on its right");
        Err(mistake(span, &cause, "put a pattern after it, or remove it"))
    } else if symbol != '!' && is_next() {
        let cause = format!("`{symbol}{symbol}` does not combine languages");
        Err(mistake(span, &cause, &format!("write `{symbol}`")))
    } else {
        Ok(true)
    }
}

/// Whether the current argument has no more tokens. The next span is then of no use to an error:
/// at the end of a group it is that of the whole call.
pub fn is_at_end(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,])
}

/// Reads a comma, unless the input is at its end.
pub fn comma(input: ParseStream<'_>) -> syn::Result<()> {
    if input.is_empty() || input.parse::<Option<Token![,]>>()?.is_some() {
        return Ok(());
    }
    let remedy = if input.peek(Token![&]) || input.peek(Token![|]) {
        ONLY_WHOLE_LANGUAGES
    } else {
        "separate arguments with commas, and join the parts of a pattern with `concat!`"
    };
    Err(mistake(input.span(), "expected a comma", remedy))
}

/// Reads `=> TOKEN` or, for a rule that skips, `=> _`.
pub fn rule_token(input: ParseStream<'_>, pattern: Span) -> syn::Result<Option<TokenStream>> {
    let remedy = "write `\"pattern\" => Token`, or `=> _` to skip";
    if input.parse::<Token![=>]>().is_err() || is_at_end(input) {
        return Err(mistake(pattern, "the rule has no token", remedy));
    }
    let mut tokens: Vec<TokenTree> = Vec::new();
    // The commas of `Token::<A, B>` and of `|a, b| a + b` do not end the rule.
    let (mut open_angles, mut in_parameters) = (0, false);
    while !input.is_empty() && (open_angles > 0 || in_parameters || !input.peek(Token![,])) {
        let previous = tokens.last().and_then(punct);
        let token: TokenTree = input.parse()?;
        match (previous, punct(&token)) {
            (_, Some('<')) if open_angles > 0 || previous == Some(':') || tokens.is_empty() => {
                open_angles += 1
            }
            (_, Some('|')) => in_parameters = tokens.is_empty(),
            (Some('='), Some('>')) => {
                let cause = "this rule runs into the next one";
                return Err(mistake(pattern, cause, "put a comma after its token"));
            }
            (_, Some('>')) if open_angles > 0 && previous != Some('-') => open_angles -= 1,
            _ => {}
        }
        tokens.push(token);
    }
    let tokens: TokenStream = tokens.into_iter().collect();
    Ok(syn::parse2::<Token![_]>(tokens.clone()).is_err().then_some(tokens))
}

fn punct(token: &TokenTree) -> Option<char> {
    if let TokenTree::Punct(punct) = token { Some(punct.as_char()) } else { None }
}

/// If parentheses come next, reads all that they hold with `inside`. An expression that
/// `macro_rules!` forwards is in invisible ones.
pub fn parenthesized<T>(
    input: ParseStream<'_>,
    remedy: &str,
    inside: impl FnOnce(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<Option<T>> {
    let span = input.span();
    let whole = |input: ParseStream<'_>| {
        if input.is_empty() {
            return Err(mistake(span, "the parentheses are empty", "fill them, or remove them"));
        }
        let value = inside(input)?;
        if input.is_empty() {
            Ok(value)
        } else {
            Err(mistake(input.span(), "unexpected token", remedy))
        }
    };
    let tokens = group(input, Delimiter::None).or_else(|| group(input, Delimiter::Parenthesis));
    tokens.map(|tokens| whole.parse2(tokens)).transpose()
}

/// Takes the next token if it is a group with this delimiter, and returns what is inside.
pub fn group(input: ParseStream<'_>, delimiter: Delimiter) -> Option<TokenStream> {
    let inside = input.step(|cursor| match cursor.group(delimiter) {
        Some((inside, _, rest)) => Ok((inside.token_stream(), rest)),
        None => Err(cursor.error("no such group")),
    });
    inside.ok()
}

pub fn check_depth(input: ParseStream<'_>, depth: u32) -> syn::Result<()> {
    if depth <= NESTING {
        return Ok(());
    }
    let cause = format!("the arguments are nested deeper than the limit of {NESTING} levels");
    Err(mistake(
        input.span(),
        &cause,
        "this limit is fixed: remove the levels that only wrap other ones",
    ))
}
