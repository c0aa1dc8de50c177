use automata_regex::{FromRegex, Lex};

#[derive(FromRegex)]
#[regex = "a"]
struct NoParentheses;

#[derive(FromRegex)]
#[regex("a", greedy = true)]
struct UnknownOption;

#[derive(FromRegex)]
#[regex("a", optimize = fast)]
struct UnknownValue;

#[derive(FromRegex)]
#[regex("a", unicode)]
struct NoValue;

#[derive(FromRegex)]
#[regex("a", bytes = true)]
struct BytesWithValue;

#[derive(FromRegex)]
#[regex("a", crate = "automata_regex")]
struct QuotedCrate;

#[derive(FromRegex)]
#[regex("a", optimize = size)]
#[regex("b", optimize = speed)]
struct Repeated;

#[derive(FromRegex)]
#[regex("(a)", convert = str::parse)]
struct ConvertOnType(char);

#[derive(FromRegex)]
#[regex("(a)")]
struct PatternOnField(#[regex("a")] char);

#[derive(FromRegex)]
#[regex("(a)")]
struct OptionOnField(#[regex(unicode = false)] char);

#[derive(FromRegex)]
#[regex("a")]
enum PatternOnEnum { A }

#[derive(FromRegex)]
enum BytesOnVariant { #[regex("a", bytes)] A }

#[derive(FromRegex)]
enum OnlyOptions { #[regex(unicode = false)] A }

#[derive(Lex)]
enum ConvertWithoutField { #[token("a", convert = str::parse)] A }

#[derive(Lex)]
enum Callback { #[regex("a", |lexer| lexer.slice().len())] A(usize) }

#[derive(Lex)]
enum Priority { #[regex("a", priority = 2)] A }

#[derive(Lex)]
enum SkipOnVariant { #[lex(skip = " ")] Space }

fn main() {}
