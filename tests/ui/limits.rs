use automata_regex::{assert_equivalent, bytes, lexer, regex, regex_dfa, regex_set};

/// Calls a macro on a text that is doubled once for each `x`.
macro_rules! doubled {
    ($macro:ident, $text:expr,) => { $macro!($text) };
    ($macro:ident, $text:expr, x $($more:tt)*) => { doubled!($macro, concat!($text, $text), $($more)*) };
}

fn length() {
    doubled!(regex, "Sixty-five bytes, which fourteen doublings take past one mebibyte", x x x x x x x x x x x x x x);
    doubled!(regex, r"\w\w\w\w\w", x x x x x x x x x x x x);
}

fn nesting() {
    doubled!(regex_dfa, "(", x x x x x x x x);
    regex!("a{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}{1}");
    regex_dfa!(!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!! "a");
}

fn expansion() {
    regex_dfa!("0^{4294967296}");
    regex_dfa!("(0^{1000})^{1000}");
    regex_set!(["a", "((a{1000}){1000}){1000}"]);
}

fn tables() {
    regex_dfa!(r"\w+", syntax = rust, size_limit = 100);
    regex!(r"\w+", size_limit = 100);
    regex_set!([r"\w+", r"\d+"], size_limit = 100);
    lexer!([r"\w+" => (), " " => _], size_limit = 100);
}

fn work() {
    assert_equivalent!("0*", "(0+1)*1(0+1)^{30}");
}

fn no_fallback() {
    regex!("[ab]*a[ab]{8}c", fallback = false, size_limit = 1000);
    regex_set!(["a", "x[abx]*a[abx]{30}c"], fallback = false);
    regex!("b(?:b{1100})*c|a", fallback = false);
    bytes::regex!(r"\b(?-u:\xFF)", fallback = false);
}

fn room() {
    regex!("([ab]*)a([ab]{300})c+", stack_limit = 1000);
    regex!("(a)(b)", groups = 2);
    regex!("a", groups = 5000);
}

fn main() {}
