use automata_regex::regex_dfa;

fn main() {
    regex_dfa!("a b\n->p p r\n*q q q", syntax = table);
    regex_dfa!("a b\n->p p p\n*p p p", syntax = table);
    regex_dfa!("a b\np p q\n*q q q", syntax = table);
    regex_dfa!("a b\n->p p q q\n*q q q", syntax = table);
    regex_dfa!("a\n->*p p", syntax = table, alphabet = "ab");
}
