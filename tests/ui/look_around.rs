use automata_regex::{lexer, regex, regex_dfa, regex_set};

fn forms() {
    regex!("a(?=b(c))");
    regex!(r"(?<!\\)x(?<=(?<name>a))");
    regex_dfa!("(?<=a+)b", syntax = rust);
    regex_set!(["a", r"(?=x)(?<!(?:\w*,))y"]);
    regex!("(?>[a-z]+)!");
    regex!(r"(?<quote>.)\k<quote>");
    regex!("(?P<quote>.)(?P=quote)");
}

fn carets_stay_right() {
    regex!("é(?<=é)(?!b)[z-a]");
    regex!("a(?<!b");
}

fn limits() {
    regex!("a(?=[ab]*a[ab]{30}c)");
}

fn rules() {
    lexer!(["(?=a)" => ()]);
    lexer!(["abc" => 1, "a(?=bc)" => 2]);
}

fn main() {}
