//! Any bytes as a table, a JFLAP file or JSON: a refusal, or a machine that can be saved and read
//! back.
//!
//! Random bytes are seldom well-formed XML, so they are also tried as a label and as an expression
//! inside files that are.

#![no_main]

use automata_cli::read::{self, Labels};
use automata_cli::{jff, json};
use automata_compiler::Options;
use automata_compiler::theory::Machine;

/// JFLAP files, in which `%` stands for the bytes.
const TEMPLATES: [&str; 3] = [
    "<structure><type>re</type><expression>%</expression></structure>",
    "<structure><type>fa</type><state id='0'><initial/></state><state id='1'><final/></state>\
     <transition><from>0</from><to>1</to><read>%</read></transition></structure>",
    "<structure type='fsa'><structure type='state_set'><state><id>0</id></state></structure>\
     <structure type='start_state'><state><id>0</id></state></structure>\
     <structure type='final_states'><state><id>0</id></state></structure>\
     <structure type='transition_set'><fsa_trans><from><id>0</id></from><to><id>0</id></to>\
     <input>%</input></fsa_trans></structure></structure>",
];

/// Larger machines are only read. A wide range has a column for each symbol, and is slow to save.
const MOST_CLASSES: usize = 256;

/// Larger machines are not saved for JFLAP, because the layout would take most of each run.
const MOST_LAID_OUT: usize = 3;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(bytes);
    if let Ok(text) = str::from_utf8(bytes) {
        // One of them for each input keeps the runs quick.
        check(TEMPLATES[bytes.len() % TEMPLATES.len()].replace('%', text).as_bytes());
    }
});

fn check(bytes: &[u8]) {
    let mut previous: Option<String> = None;
    for labels in [Labels::Strings, Labels::Choices] {
        match read::file(bytes, &Options::default(), labels) {
            Ok(opened) if opened.machine.classes().len() <= MOST_CLASSES => {
                let table = Some(opened.machine.to_string());
                if previous != table {
                    save_and_read_back(&opened.machine, labels);
                }
                previous = table;
            }
            Ok(_) => {}
            Err(error) => assert!(error.to_string().contains("\nhelp: "), "{error}"),
        }
    }
}

fn save_and_read_back(machine: &Machine, labels: Labels) {
    let jflap = (machine.states().len() <= MOST_LAID_OUT).then(|| jff::write(machine).ok());
    for saved in [json::write(machine), machine.to_string()].into_iter().chain(jflap.flatten()) {
        let again = read::file(saved.as_bytes(), &Options::default(), labels)
            .unwrap_or_else(|error| panic!("{error}\n{saved}"));
        assert_eq!(again.warning, None, "{saved}");
        if let Ok(difference) = machine.counterexample(&again.machine) {
            assert!(difference.is_none(), "{saved}");
        }
    }
}
