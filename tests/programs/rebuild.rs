//! Cargo builds a crate again when something that its patterns have read changes.

use crate::cargo::{Program, succeed};

const PROGRAM: &str = r#"
use automata_regex::{regex, regex_set};

fn main() {
    let set = regex_set!(include_str!("rules.txt").lines());
    let regex = regex!("(?&word)", with = { word = env!("WORD") });
    print!("{:?} {regex}", set.patterns());
}
"#;

#[test]
#[ignore = "slow"]
fn a_changed_file_or_variable_rebuilds() {
    let program = Program::new("rebuild", PROGRAM);
    let run = |word: &str| succeed(program.cargo("run").env("WORD", word));

    program.write("src/rules.txt", "a\n");
    assert_eq!(run("x"), r#"["a"] (?:x)"#);
    program.write("src/rules.txt", "\u{FEFF}b\r\nc\r\n");
    assert_eq!(run("x"), r#"["b", "c"] (?:x)"#);
    assert_eq!(run("y"), r#"["b", "c"] (?:y)"#);
}
