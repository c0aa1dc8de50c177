use automata_regex::regex_dfa;

fn malformed() {
    regex_dfa!("");
    regex_dfa!("(00+1*1");
    regex_dfa!("00+1)*");
    regex_dfa!("(0+1]");
    regex_dfa!("0()1");
    regex_dfa!("*01");
    regex_dfa!("+01");
    regex_dfa!(r"01\");
    regex_dfa!("0^21");
    regex_dfa!("aⁿbⁿ");
    regex_dfa!("(0+1)*
                (00+11");
}

fn alphabet() {
    regex_dfa!("Σ*01");
    regex_dfa!("(0+1)*2", alphabet = "01");
    regex_dfa!("Σ*01", alphabet = "{0, 1}");
}

fn looks_like_rust_syntax() {
    regex_dfa!("ab+");
    regex_dfa!("a+b|c");
    regex_dfa!("a+b?");
    regex_dfa!("[abc]");
    regex_dfa!("[a-z]");
    regex_dfa!(r"\d*");
    regex_dfa!("^ab");
    regex_dfa!("ab$");
    regex_dfa!("a.*b");
    regex_dfa!("a{2,3}");
}

fn main() {}
