use automata_regex::{assert_subset, lexer, regex, regex_dfa, regex_set};

fn names() {
    regex!("a", ignore_case = true);
    regex!("a", unicode = true, unicode = false);
    regex!("a", case_insensitive);
    regex!("a", "b");
}

fn inapplicable() {
    regex!("a", syntax = rust);
    regex_set!(["a"], alphabet = "a");
    regex_dfa!("a", fallback = false);
    lexer!(["a" => ()], fallback = false);
    assert_subset!("a", "a*", optimize = size);
    regex_dfa!("a", case_insensitive = true);
    regex_dfa!("a", syntax = rust, alphabet = "ab");
}

fn values() {
    regex_dfa!("a", syntax = perl);
    regex_dfa!("a", alphabet = ['a', 'b']);
    regex!("a", optimize = "size");
    regex!("a", optimize =);
    regex!("a", unicode = 0);
    regex!("a", size_limit = "1 MB");
    regex!("a", size_limit = 1MB);
    regex!("a", size_limit = -1);
    regex!("a", size_limit = 1024 + 1);
    regex!("a", size_limit = 64 *);
    regex!("a", unicode = true optimize = size);
}

fn main() {}
