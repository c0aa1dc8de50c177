//! Reads patterns, formulas and lists of rules from a macro's tokens.

use automata_compiler::internal::Formula;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Lit, Token};

/// How deeply `!`, parentheses and `concat!` may nest.
const NESTING: u32 = 64;

/// What a wrapper in `automata-regex` passes first, as in `unsafe $crate str`.
pub struct Prelude {
    /// Generated code vouches for its tables with this token. Whoever calls these macros directly,
    /// with a path of their own choosing, has to write it.
    pub unsafety: Ident,
    pub krate: TokenTree,
    pub is_text: bool,
}

impl Parse for Prelude {
    fn parse(input: ParseStream<'_>) -> syn::Result<Prelude> {
        let unsafety = Ident::new("unsafe", input.parse::<Token![unsafe]>()?.span);
        Ok(Prelude { unsafety, krate: input.parse()?, is_text: input.parse::<Ident>()? == "str" })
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
        self.spans.push(input.span());
        self.texts.push(string(input)?);
        Ok(self.texts.len() - 1)
    }

    /// Reads patterns joined by `|`, `&` and `!`, of which `!` binds tightest and `|` loosest.
    pub fn formula(&mut self, input: ParseStream<'_>) -> syn::Result<Formula> {
        self.union(input, 0)
    }

    fn union(&mut self, input: ParseStream<'_>, depth: u32) -> syn::Result<Formula> {
        let mut alternatives = Vec::new();
        loop {
            let mut conditions = vec![self.operand(input, depth)?];
            while input.parse::<Option<Token![&]>>()?.is_some() {
                conditions.push(self.operand(input, depth)?);
            }
            alternatives.push(Formula::All(conditions));
            if input.parse::<Option<Token![|]>>()?.is_none() {
                return Ok(Formula::Any(alternatives));
            }
        }
    }

    fn operand(&mut self, input: ParseStream<'_>, depth: u32) -> syn::Result<Formula> {
        check_depth(input, depth)?;
        // An expression that `macro_rules!` forwards is in invisible parentheses.
        match group(input, Delimiter::None).or_else(|| group(input, Delimiter::Parenthesis)) {
            Some(tokens) => (|input: ParseStream<'_>| self.union(input, depth + 1)).parse2(tokens),
            None if input.parse::<Option<Token![!]>>()?.is_some() => {
                Ok(Formula::Not(Box::new(self.operand(input, depth + 1)?)))
            }
            None => self.pattern(input).map(Formula::Pattern),
        }
    }

    /// Reads `[a, b, ...]`, where each item is a pattern and then whatever `rest` reads.
    pub fn list<T>(
        &mut self,
        input: ParseStream<'_>,
        example: &str,
        rest: fn(ParseStream<'_>) -> syn::Result<T>,
    ) -> syn::Result<Vec<T>> {
        // The regex crate's `RegexSet::new` is often given `&[...]`.
        input.parse::<Option<Token![&]>>()?;
        let missing =
            || mistake(input.span(), "expected a list in brackets", &format!("write `{example}`"));
        let tokens = group(input, Delimiter::Bracket).ok_or_else(missing)?;
        let items = |input: ParseStream<'_>| {
            let mut items = Vec::new();
            while !input.is_empty() {
                self.pattern(input)?;
                items.push(rest(input)?);
                comma(input)?;
            }
            Ok(items)
        };
        items.parse2(tokens)
    }
}

/// Reads a comma, unless the input is at its end.
pub fn comma(input: ParseStream<'_>) -> syn::Result<()> {
    if input.is_empty() || input.parse::<Option<Token![,]>>()?.is_some() {
        return Ok(());
    }
    let remedy = if input.peek(Token![&]) || input.peek(Token![|]) {
        "only `regex_dfa!` and the assertions combine patterns with `&`, `|` and `!`"
    } else {
        "separate arguments with commas, and join the parts of a pattern with `concat!`"
    };
    Err(mistake(input.span(), "expected a comma", remedy))
}

/// Reads `=> TOKEN` or, for a rule that skips, `=> _`.
pub fn rule_token(input: ParseStream<'_>) -> syn::Result<Option<TokenStream>> {
    let missing = |span: Span| {
        mistake(span, "the rule has no token", "write `\"pattern\" => Token`, or `=> _` to skip")
    };
    let arrow: Token![=>] = input.parse().map_err(|error| missing(error.span()))?;
    let mut tokens: Vec<TokenTree> = Vec::new();
    // A comma between the angle brackets of `Token::<A, B>` does not end the rule.
    let mut open_angles = 0;
    while !input.is_empty() && (open_angles > 0 || !input.peek(Token![,])) {
        let previous = tokens.last().and_then(punct);
        let token: TokenTree = input.parse()?;
        match (previous, punct(&token)) {
            (_, Some('<')) if open_angles > 0 || previous == Some(':') || tokens.is_empty() => {
                open_angles += 1
            }
            (Some('='), Some('>')) => {
                return Err(mistake(
                    token.span(),
                    "a comma is missing before this rule",
                    "end each rule with `,`",
                ));
            }
            (_, Some('>')) if open_angles > 0 && previous != Some('-') => open_angles -= 1,
            _ => {}
        }
        tokens.push(token);
    }
    let tokens: TokenStream = tokens.into_iter().collect();
    if tokens.is_empty() {
        return Err(missing(arrow.spans[0]));
    }
    Ok(syn::parse2::<Token![_]>(tokens.clone()).is_err().then_some(tokens))
}

fn punct(token: &TokenTree) -> Option<char> {
    if let TokenTree::Punct(punct) = token { Some(punct.as_char()) } else { None }
}

/// Reads a string literal, or `concat!` of literals.
pub fn string(input: ParseStream<'_>) -> syn::Result<String> {
    let span = input.span();
    match input.parse::<Option<Lit>>()? {
        Some(Lit::Str(literal)) if literal.suffix().is_empty() => Ok(literal.value()),
        Some(_) => Err(mistake(
            span,
            "expected a string literal",
            "write `\"...\"` or `r\"...\"`; a byte is `r\"(?-u)\\xFF\"`",
        )),
        None => concat(input, 0),
    }
}

fn concat(input: ParseStream<'_>, depth: u32) -> syn::Result<String> {
    check_depth(input, depth)?;
    let span = input.span();
    let mut name = None;
    while input.parse::<Option<Token![::]>>()?.is_some() || name.is_none() {
        let Ok(segment) = input.call(Ident::parse_any) else { break };
        name = Some(segment);
    }
    let is_concat = name.is_some_and(|name| name == "concat") && input.parse::<Token![!]>().is_ok();
    let delimiters = [Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace];
    let Some(tokens) =
        delimiters.into_iter().filter(|_| is_concat).find_map(|delimiter| group(input, delimiter))
    else {
        let remedy = "a macro cannot see constants, variables or other macros: write the text out, in `concat!` if need be";
        return Err(mistake(span, "expected a string literal", remedy));
    };
    let parts = |input: ParseStream<'_>| {
        let mut text = String::new();
        while !input.is_empty() {
            let span = input.span();
            text += &match input.parse::<Option<Lit>>()? {
                Some(Lit::Str(literal)) => literal.value(),
                Some(Lit::Char(literal)) => literal.value().to_string(),
                Some(Lit::Int(literal)) => literal.base10_digits().to_owned(),
                Some(Lit::Float(literal)) => literal.base10_digits().to_owned(),
                Some(Lit::Bool(literal)) => literal.value.to_string(),
                Some(_) => {
                    return Err(mistake(
                        span,
                        "`concat!` cannot take bytes",
                        "write a string literal",
                    ));
                }
                None => concat(input, depth + 1)?,
            };
            comma(input)?;
        }
        Ok(text)
    };
    parts.parse2(tokens)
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
