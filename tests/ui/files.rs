use automata_regex::{regex, regex_dfa, regex_set};

fn unreadable() {
    regex!(include_str!("data/missing.re"));
    regex!(include_str!("data"));
    regex!(include_str!("data/latin-1.re"));
    regex!(include_str!("data/blank.re").trim());
    regex!(include_str!());
}

fn line_ends() {
    regex!(include_str!("data/line-end.re"));
    regex!(concat!("^", include_str!("data/line-end.re"), "$"));
    regex!("(?&a)", with = { a = include_str!("data/line-end.re") });
    regex!(include_str!("data/rules.txt").lines());
}

fn mistakes_in_files() {
    regex_set!(include_str!("data/rules.txt").lines());
    regex!(concat!("(?x) ^", include_str!("data/rules.txt")));
    regex_dfa!(include_str!("data/table.csv"), syntax = table);
}

fn variables() {
    regex!(env!("NO_SUCH_VARIABLE"));
    regex!(env!("NO_SUCH_VARIABLE", "run the build script"));
    regex!(env!());
}

fn main() {}
