//! Any text as a textbook pattern: a refusal with a remedy, or machines that agree with each other.

#![no_main]

use automata_compiler::theory::Machine;
use automata_compiler::{Options, Syntax};

#[allow(dead_code)]
#[path = "../../tests/differential/harness.rs"]
mod harness;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (pattern, input) = text.split_once('\0').unwrap_or((text, ""));
    let options = Options::new(Syntax::Textbook);
    let nfa = match Machine::parse(pattern, &options) {
        Ok(nfa) if nfa.states().len() < 200 => nfa,
        Ok(_) => return,
        Err(error) => return assert!(error.to_string().contains("\nhelp: ")),
    };
    let Ok(machine) = harness::whole_machine(pattern, Syntax::Textbook) else { return };
    for target in harness::BOTH {
        harness::with_dfa(
            &machine,
            target,
            |_| {},
            |dfa| assert_eq!(dfa.accepts(input), nfa.accepts(input)),
        );
    }
    if let Ok(expression) = nfa.to_expression() {
        let again = Machine::parse(&expression, &options).expect("the expression reads back");
        assert_eq!(again.accepts(input), nfa.accepts(input), "{expression}");
    }
});
