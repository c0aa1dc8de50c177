//! Whole-input validators. `cargo run --example validators` judges some samples, and
//! `cargo run --example validators -- 0010 10.0.0.1` says what each argument is.

use automata_regex::{Dfa, assert_subset, regex_dfa};

/// Textbook notation, in which `+` is "or".
static LECTURE: &Dfa = regex_dfa!("(00+1)*1(0+1)");

const DATE: &Dfa = regex_dfa!("[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])", syntax = rust);

/// A part that is needed twice is a fragment.
static IPV4: &Dfa = regex_dfa!(
    r"(?&octet)(\.(?&octet)){3}",
    syntax = rust,
    with = { octet = "25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9]" }
);

static UUID: &Dfa =
    regex_dfa!("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", syntax = rust, case_insensitive = true);

static USER_NAME: &Dfa = regex_dfa!(r"\w{3,32}" & r"\pL.*" & !"(?i)root|admin", syntax = rust);

/// Several rules at once are an intersection, and still one DFA.
static PASSWORD: &Dfa =
    regex_dfa!("[ -~]{12,}" & ".*[0-9].*" & ".*[A-Z].*" & !"(?i).*password.*", syntax = rust);

// These two are checked while the program is built.
const _: () = assert!(DATE.accepts_const(b"2026-12-20"));
assert_subset!("(00+1)*1(0+1)", "(0+1)*1(0+1)");

const SAMPLES: [&str; 9] = [
    "0010",
    "010",
    "2026-12-20",
    "2026-13-20",
    "192.168.0.256",
    "192.168.0.255",
    "123e4567-e89b-12d3-a456-426614174000",
    "Zoë_2026",
    "Tr0ub4dor_and_3",
];

fn main() {
    let validators: [(&str, &Dfa); 6] = [
        ("(00+1)*1(0+1)", LECTURE),
        ("date", DATE),
        ("IPv4 address", IPV4),
        ("UUID", UUID),
        ("user name", USER_NAME),
        ("password", PASSWORD),
    ];
    let mut inputs: Vec<String> = std::env::args().skip(1).collect();
    if inputs.is_empty() {
        inputs.extend(SAMPLES.map(String::from));
    }
    for input in inputs {
        let accepting = validators.iter().filter(|(_, dfa)| dfa.accepts(&input));
        let names: Vec<&str> = accepting.map(|&(name, _)| name).collect();
        let verdict = if names.is_empty() { "rejected".to_owned() } else { names.join(", ") };
        println!("{input:38}{verdict}");
    }
}
