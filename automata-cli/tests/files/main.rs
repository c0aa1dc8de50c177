//! Files as people save them: each gives the clean file's machine, or an error with the cause.

mod jflap;
mod labels;

use automata_cli::read::{self, Labels, Opened};
use automata_compiler::theory::Machine;
use automata_compiler::{Options, Syntax};

const TABLE: &str = include_str!("../data/ends-in-01.csv");
const JFLAP: &str = include_str!("../data/ends-in-01.jff");
const JFLAP_8: &str = include_str!("../data/ends-in-01.jflap");
const JSON: &str = include_str!("../data/version-1.json");

fn open_with(bytes: impl AsRef<[u8]>, labels: Labels) -> automata_cli::Result<Opened> {
    read::file(bytes.as_ref(), &Options::default(), labels)
}

fn open(bytes: impl AsRef<[u8]>) -> automata_cli::Result<Machine> {
    open_with(bytes, Labels::Strings).map(|opened| opened.machine)
}

/// Checks the language against a pattern in Rust syntax, and returns the warning.
fn assert_language_with(file: &str, labels: Labels, pattern: &str) -> Option<String> {
    let expected = Machine::parse(pattern, &Options::new(Syntax::Rust)).unwrap();
    let opened = open_with(file, labels).unwrap_or_else(|error| panic!("{file}\n{error}"));
    assert_eq!(opened.machine.counterexample(&expected), Ok(None), "{file}");
    opened.warning.map(|warning| warning.to_string())
}

fn assert_language(file: &str, pattern: &str) {
    assert_eq!(assert_language_with(file, Labels::Strings, pattern), None);
}

/// Each edit is the text to replace, its replacement and a part of the error that follows.
fn assert_refused(file: &str, edits: &[(&str, &str, &str)]) {
    for (old, new, expected) in edits {
        let message = open(file.replace(old, new)).expect_err(expected).to_string();
        assert!(message.contains(expected) && message.contains("\nhelp: "), "{message}");
    }
}

#[test]
fn json_of_version_1_still_opens() {
    assert_language(JSON, "-?[0-9]+(ε[0-9]+)*");
}

#[test]
fn encodings_line_ends_and_wrapping_do_not_matter() {
    for file in [TABLE, JFLAP, JFLAP_8, JSON] {
        let marked = format!("\u{FEFF}{file}");
        let variants: [Vec<u8>; 9] = [
            format!("// saved\n```text\n{file}```\n").into(),
            file.replace('\n', "\r\n").into(),
            file.replace('\n', "\r").into(),
            format!("\n\n{file}\n\n").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            file.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            marked.clone().into(),
        ];
        for variant in variants {
            assert_eq!(open(variant).unwrap().to_string(), open(file).unwrap().to_string());
        }
    }
}

#[test]
fn a_file_that_is_no_text_is_named_as_the_cause() {
    let refusal = |bytes: &[u8]| open(bytes).unwrap_err().to_string();
    assert!(refusal(b"a\r\n->\xE9 \xE9").starts_with("line 2: the text is neither UTF-8"));
    assert!(refusal(b"PK\x03\x04...").contains("workbook"));
    assert!(refusal(b"state\0,a\n->p,p").starts_with("line 1: the text holds a NUL"));
    assert!(refusal(b"\r\n").contains("empty"));
}

#[test]
fn a_broken_json_file_is_refused_with_its_place() {
    assert_refused(
        JSON,
        &[
            ("\"version\": 1", "\"version\": 2, \"new\": 0", "version 2"),
            ("automata-machine", "other", "the format is \"other\""),
            ("\"on\": null, ", "", "missing field `on` at line 10"),
            ("\"accepting\": true", "\"final\": true", "unknown field `final`"),
            ("\"start\": \"sign\"", "\"start\": \"x\"", "start: \"x\" is not among the `states`"),
            ("\"on\": \"-\"", "\"on\": \"+\"", "of \"sign\": \"+\" is not among the `symbols`"),
            ("\"more\"", "\"first\"", "the state `first` is listed twice"),
            ("\"-\"", "\"5\"", "a symbol is listed twice"),
            ("\"-\"", "\"--\"", "symbols[0]: `--` is not one symbol"),
        ],
    );
}

#[test]
fn a_damaged_file_is_read_or_refused_with_a_remedy() {
    let mut rng = fastrand::Rng::with_seed(1);
    for file in [TABLE, JFLAP, JFLAP_8, JSON].repeat(2000) {
        let mut bytes = file.as_bytes().to_vec();
        for _ in 0..rng.usize(1..4) {
            let (at, other) = (rng.usize(..bytes.len()), bytes[rng.usize(..bytes.len())]);
            match rng.u8(..4) {
                0 => bytes[at] = rng.u8(..),
                1 => bytes.insert(at, other),
                _ => _ = bytes.remove(at),
            }
        }
        match open(&bytes) {
            Ok(machine) => {
                assert_eq!(open(machine.to_string()).unwrap().states(), machine.states())
            }
            Err(error) => assert!(error.to_string().contains("\nhelp: ")),
        }
    }
}
