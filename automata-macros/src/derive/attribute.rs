//! Reads `#[regex(...)]`, `#[token(...)]` and `#[lex(...)]`, and refuses what stands in the wrong
//! place.

use std::fmt;

use automata_compiler::internal::{Branch, Text};
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, LitByteStr, Meta, Path, Token};

use crate::dependencies::Dependencies;
use crate::literal::{self, Written};
use crate::options;
use crate::tokens::{comma, expression, is_at_end, mistake};

/// The options of the macros that can differ from one pattern to the next.
const OF_ONE_PATTERN: &[&str] = &["unicode", "case_insensitive", "with"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Derive {
    FromRegex,
    Lex,
}

/// What an attribute is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Struct,
    Enum,
    Variant,
    Field,
}

/// The arguments of one attribute.
#[derive(Default)]
pub struct Arguments {
    pub pattern: Option<Written>,
    /// Whether that was the literal of `#[token]`. It has been escaped.
    pub is_literal: bool,
    pub skips: Vec<Written>,
    pub convert: Option<TokenStream>,
    pub is_bytes: bool,
    pub krate: Option<Path>,
    /// The options of the macros, with their values still unread.
    pub options: Vec<(Ident, TokenStream)>,
    pub dependencies: Dependencies,
}

impl Derive {
    pub fn owns(self, attribute: &Attribute) -> bool {
        let names: &[&str] =
            if self == Derive::Lex { &["regex", "token", "lex"] } else { &["regex"] };
        names.iter().any(|name| attribute.path().is_ident(name))
    }

    /// The options of the macro that it expands to.
    pub fn macro_options(self) -> &'static [&'static str] {
        if self == Derive::Lex { options::LEXER } else { options::REGEX }
    }

    /// The arguments of each of its `attributes`.
    pub fn read(self, attributes: &[Attribute], place: Place) -> syn::Result<Vec<Arguments>> {
        let ours = attributes.iter().filter(|attribute| self.owns(attribute));
        ours.map(|attribute| Arguments::read(self, attribute, place)).collect()
    }

    /// The names that may occur in an attribute at `place`.
    fn valid(self, place: Place) -> Vec<&'static str> {
        // The derive counts the groups itself.
        let of_macro = self.macro_options().iter().copied().filter(|&name| name != "groups");
        let skip = (self == Derive::Lex).then_some("skip");
        match place {
            Place::Struct | Place::Enum => of_macro.chain(skip).chain(["bytes", "crate"]).collect(),
            Place::Variant => [OF_ONE_PATTERN, &["convert"]].concat(),
            Place::Field => vec!["convert"],
        }
    }

    fn refuse_option(self, name: &Ident, place: Place) -> syn::Error {
        let is_valid_on = |place: Place| self.valid(place).iter().any(|valid| name == valid);
        let on_type = if self == Derive::Lex { "`#[lex(...)]`" } else { "`#[regex(...)]`" };
        let (cause, remedy) = if name == "convert" {
            ("does not apply to the whole type", "put it on a field".to_owned())
        } else if is_valid_on(Place::Variant) {
            ("does not apply to a field", "put it after the pattern".to_owned())
        } else if is_valid_on(Place::Enum) {
            ("applies to the whole type", format!("put it in {on_type} above the type"))
        } else if name == "groups" {
            ("does not apply to a derive, which counts the groups itself", "remove it".to_owned())
        } else if name == "priority" && self == Derive::Lex {
            let remedy = "on a tie a `#[token]` wins, and then the earlier variant: reorder them";
            ("does not exist", remedy.to_owned())
        } else {
            let valid = options::list(&self.valid(place), "and");
            ("is unknown", format!("the options here are {valid}"))
        };
        mistake(name.span(), &format!("the option `{name}` {cause}"), &remedy)
    }
}

impl fmt::Display for Derive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Derive::Lex { "Lex" } else { "FromRegex" })
    }
}

impl Arguments {
    fn read(derive: Derive, attribute: &Attribute, place: Place) -> syn::Result<Arguments> {
        let (span, name) = (attribute.path().span(), attribute.path().to_token_stream());
        let Meta::List(list) = &attribute.meta else {
            let remedy = format!("write `#[{name}(...)]`");
            return Err(mistake(span, "expected arguments in parentheses", &remedy));
        };
        if place == Place::Variant && attribute.path().is_ident("lex") {
            let remedy = "write `#[regex(\"...\")]` or `#[token(\"...\")]` here, and `#[lex(skip = \"...\")]` above the type";
            return Err(mistake(span, "`#[lex]` does not apply to a variant", remedy));
        }
        let mut arguments =
            Arguments { is_literal: attribute.path().is_ident("token"), ..Arguments::default() };
        list.parse_args_with(|input: ParseStream<'_>| {
            if !input.is_empty() && !starts_with_option(input) {
                arguments.read_pattern(input, place)?;
                comma(input)?;
            } else if place == Place::Variant {
                let remedy = format!("put one first, as in `#[{name}(\"...\")]`");
                return Err(mistake(span, "the attribute has no pattern", &remedy));
            }
            while !input.is_empty() {
                arguments.read_option(derive, input, place)?;
                comma(input)?;
            }
            Ok(())
        })?;
        Ok(arguments)
    }

    fn read_pattern(&mut self, input: ParseStream<'_>, place: Place) -> syn::Result<()> {
        let span = input.span();
        let escaped = |bytes: &[u8]| Written { text: Text::from(Branch::escape(bytes)), span };
        self.pattern = Some(match place {
            Place::Enum => {
                let remedy = "put each pattern on its variant";
                return Err(mistake(span, "an enum has no pattern of its own", remedy));
            }
            Place::Field => {
                let remedy = "it takes a group of the pattern on its struct or variant";
                return Err(mistake(span, "a field has no pattern of its own", remedy));
            }
            _ if !self.is_literal => literal::pattern(input, &mut self.dependencies)?,
            _ if input.peek(LitByteStr) => escaped(&input.parse::<LitByteStr>()?.value()),
            _ => {
                let Written { text, .. } = literal::pattern(input, &mut self.dependencies)?;
                text.check_line_ends().map_err(|error| syn::Error::new(span, error))?;
                escaped(text.as_str().as_bytes())
            }
        });
        Ok(())
    }

    fn read_option(
        &mut self,
        derive: Derive,
        input: ParseStream<'_>,
        place: Place,
    ) -> syn::Result<()> {
        if !starts_with_option(input) {
            let remedy = "a function goes in as `convert = function`, and another pattern in an attribute of its own";
            return Err(mistake(input.span(), "expected an option, as `name = value`", remedy));
        }
        let name = input.call(Ident::parse_any)?;
        if !derive.valid(place).iter().any(|valid| name == valid) {
            return Err(derive.refuse_option(&name, place));
        } else if name == "bytes" {
            self.is_bytes = true;
            let refusal = || mistake(name.span(), "`bytes` takes no value", "write it alone");
            return if is_at_end(input) { Ok(()) } else { Err(refusal()) };
        } else if input.parse::<Token![=]>().is_err() || is_at_end(input) {
            let cause = format!("the option `{name}` has no value");
            return Err(mistake(name.span(), &cause, &format!("write `{name} = ...`")));
        }
        match name.to_string().as_str() {
            "skip" => self.skips.push(literal::pattern(input, &mut self.dependencies)?),
            "convert" => set_once(&mut self.convert, expression(input)?, "convert")?,
            "crate" => {
                let (span, remedy) =
                    (input.span(), "write it without quotes, as in `crate = ::patterns`");
                let path = Path::parse_mod_style(input)
                    .map_err(|_| mistake(span, "expected the path of this library", remedy))?;
                set_once(&mut self.krate, path, "crate")?;
            }
            _ => self.options.push((name, expression(input)?)),
        }
        Ok(())
    }

    /// Whether the option `name` is only about the pattern of this attribute.
    pub fn is_about_pattern(&self, name: &Ident) -> bool {
        self.pattern.is_some() && OF_ONE_PATTERN.iter().any(|known| name == known)
    }
}

/// Whether a name comes next that does not begin a macro call or a path.
fn starts_with_option(input: ParseStream<'_>) -> bool {
    input.cursor().ident().is_some_and(|(_, rest)| {
        rest.punct().is_none_or(|(next, _)| !matches!(next.as_char(), '!' | ':'))
    })
}

/// Fills `slot` with the value of the option `name`, unless that has been given before.
pub fn set_once<T: ToTokens>(slot: &mut Option<T>, value: T, name: &str) -> syn::Result<()> {
    let span = value.span();
    match slot.replace(value) {
        None => Ok(()),
        Some(_) => Err(mistake(span, &format!("the option `{name}` is repeated"), "keep one")),
    }
}
