//! Cargo builds a crate again when something that its patterns have read changes.

use std::fs;
use std::path::Path;
use std::process::Command;

const PROGRAM: &str = r#"
use automata_regex::{regex, regex_set};

fn main() {
    let set = regex_set!(include_str!("rules.txt").lines());
    let regex = regex!("(?&word)", with = { word = env!("WORD") });
    print!("{:?} {regex}", set.patterns());
}
"#;

#[test]
fn a_changed_file_or_variable_rebuilds() {
    let library = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("rebuild");
    let manifest = format!(
        "package = {{ name = 'rebuild', edition = '2024' }}\n\
         dependencies.automata-regex.path = {library:?}\n\
         workspace = {{}}\n"
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(library.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::write(folder.join("src/main.rs"), PROGRAM).unwrap();
    let run = |word: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--offline", "--target-dir", "target"]).current_dir(&folder);
        let output = cargo.env("WORD", word).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };

    fs::write(folder.join("src/rules.txt"), "a\n").unwrap();
    assert_eq!(run("x"), r#"["a"] (?:x)"#);
    fs::write(folder.join("src/rules.txt"), "\u{FEFF}b\r\nc\r\n").unwrap();
    assert_eq!(run("x"), r#"["b", "c"] (?:x)"#);
    assert_eq!(run("y"), r#"["b", "c"] (?:y)"#);
}
