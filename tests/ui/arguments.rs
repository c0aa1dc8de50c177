use automata_regex::{bytes, regex, regex_dfa, regex_set};

const PATTERN: &str = "a+";

fn not_a_pattern() {
    regex!();
    regex!(PATTERN);
    regex!(&format!("{PATTERN}b"));
    regex!('a');
    bytes::regex!(b"a+");
    regex!(concat!("a", PATTERN));
    regex!(concat!("a", b"b"));
    regex!("a+".to_lowercase());
}

fn formulas() {
    regex_dfa!("a" "b");
    regex_dfa!("a" &);
    regex_dfa!("a" && "b");
    regex_dfa!("a" || "b");
    regex_dfa!(("a" "b"));
    regex_dfa!(("a", "b"));
    regex_dfa!(());
    regex!("a" & "b");
    regex!(!"a");
}

fn lists() {
    regex_set!();
    regex_set!("a", "b");
    regex_set!(["a" "b"]);
    regex_set!(["a", PATTERN]);
    regex!(["a", "b"]);
}

fn main() {}
