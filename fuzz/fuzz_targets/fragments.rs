//! Any text as a pattern and its fragments: a refusal with a remedy, or an expansion that means
//! what its parts mean.

#![no_main]

use automata_compiler::internal::{Branch, Fault, Fragments, Text};
use automata_compiler::{Options, Syntax};
use regex_syntax::Parser;

/// The expansion of `pattern`, and what the derives make of that.
fn expand(pattern: &str, definitions: &[&str]) -> Result<(String, Branch), Fault> {
    let options = Options::new(Syntax::Rust);
    let text = |text: &str| {
        Text::from_file("file", text.as_bytes()).unwrap_or_else(|_| text.to_owned().into())
    };
    let define = |(name, definition): (char, &&str)| (name.to_string(), text(definition));
    let mut fragments = Fragments::new(('a'..).zip(definitions).map(define).collect(), &options)?;
    let expansion = fragments.expand(text(pattern))?;
    let branch = Branch::new(expansion.as_str(), &options, true, false)
        .map_err(|error| fragments.trace(&expansion, error))?;
    Ok((expansion.as_str().to_owned(), branch))
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let texts: Vec<&str> = input.splitn(4, ';').collect();
    let (expansion, branch) = match expand(texts[0], &texts[1..]) {
        Ok(expanded) => expanded,
        Err(fault) => return assert!(fault.error.to_string().contains("\nhelp: ")),
    };
    let parse = |pattern: &str| Parser::new().parse(pattern).ok();
    // Wrapping may pass the limit on nesting, and the oracle has no look-around.
    let Some(meaning) = parse(&expansion).filter(|_| expansion.len() < 200) else { return };

    // A valid pattern has no references, and means the same as a fragment and as a branch.
    if let Ok((again, _)) = expand("(?&a)", &[&expansion]) {
        assert_eq!(parse(&again).as_ref(), Some(&meaning), "{again:?}");
    }
    let enclosed = parse(&branch.enclosed(&Options::new(Syntax::Rust), |_| true)).expect("valid");
    let groups = meaning.properties().explicit_captures_len();
    assert_eq!(enclosed.properties().explicit_captures_len(), groups);
    assert!(branch.groups.iter().any(|group| group.name.is_some()) || enclosed == meaning);
});
