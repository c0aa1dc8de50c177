use automata_regex::{bytes, lexer, regex, regex_dfa, regex_set};

fn malformed() {
    regex!("(ab");
    regex!("ab)");
    regex!("[a-z");
    regex!("[z-a]");
    regex!(r"[\d-z]");
    regex!("*a");
    regex!("a{3,2}");
    regex!("a{2");
    regex!(r"\y");
    regex!(r"\xZZ");
    regex!("(?<a>.)(?<a>.)");
    regex!("(?<1st>.)");
    regex!("(?z)a");
    regex!(r"\b{middle}");
    regex!(r"\p{Klingon}");
    regex!(r"\p{Greek}", unicode = false);
    regex!(r"(?-u)\xFF");
    regex!(r"a.b", unicode = false);
}

fn not_regular() {
    regex!(r"(\w)\1");
}

fn the_error_stands_at_the_faulty_literal() {
    regex_dfa!("a+" & !"(b" | "c", syntax = rust);
    regex_set!(["a", "(b", "c"]);
    lexer!(["a" => 1, "(b" => 2, "c" => 3]);
    bytes::regex!("(b");
    bytes::regex_set!(["a", "(b", "c"]);
    bytes::lexer!(["a" => 1, "(b" => 2, "c" => 3]);
    regex!(concat!("a", "(b"));

    macro_rules! forward {
        ($literal:literal, $expr:expr) => {
            regex_dfa!($literal | $expr, syntax = rust)
        };
    }
    forward!("(a", "b");
    forward!("a", "(b");
}

fn main() {}
