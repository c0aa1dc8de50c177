use automata_regex::{assert_equivalent, assert_subset};

assert_equivalent!("(a+b)*", "a*b*");
assert_equivalent!("aa*", "a*");
assert_subset!("[0-9]+", "[0-9]{1,3}", syntax = rust);
assert_subset!(".", r"[\x00-\xFE]", syntax = rust, unicode = false);
assert_subset!("a*" & !"aa", "ε+a");

fn main() {
    assert_equivalent!("a*");
    assert_equivalent!("a*", syntax = rust);
    assert_equivalent!("a*", "(a*");
    assert_subset!("a", "a*", "a*b*");
}
