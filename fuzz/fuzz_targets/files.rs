//! Any bytes as a table, a JFLAP file or JSON: a refusal, or a machine that can be saved and read
//! back.

#![no_main]

use automata_cli::{json, read};
use automata_compiler::Options;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = Options::default();
    let Ok(machine) = read::machine(bytes, &options) else { return };
    for saved in [json::write(&machine), machine.to_string()] {
        let again = read::machine(saved.as_bytes(), &options)
            .unwrap_or_else(|error| panic!("{error}\n{saved}"));
        if let Ok(difference) = machine.counterexample(&again) {
            assert!(difference.is_none(), "{saved}");
        }
    }
});
