//! What someone meets who moves a crate over, with its features and lints as they are.

use crate::cargo::{Program, fail, succeed};

#[test]
#[ignore = "slow"]
fn a_method_that_needs_a_heap_names_the_feature() {
    let calls = [
        r#"re.replace("a", "b")"#,
        r#"re.replace_all("a", "b")"#,
        r#"re.replacen("a", 1, "b")"#,
        r#"re.captures("a").unwrap().expand("b", &mut String::new())"#,
    ];
    let source =
        format!(r#"fn main() {{ let re = automata_regex::regex!("a"); {}; }}"#, calls.join(";"));
    let errors = fail(&mut Program::new("without_alloc", &source).cargo("check"));
    assert_eq!(errors.matches("needs the `alloc` feature").count(), calls.len(), "{errors}");
}

#[test]
#[ignore = "slow"]
fn large_matchers_give_no_warning_from_pedantic_clippy() {
    let source = r#"
        #![deny(warnings, clippy::pedantic, clippy::nursery)]
        fn main() {
            let regex = automata_regex::regex!("([ab]*)a([ab]{3000})c");
            assert!(regex.captures("ab").is_none());
        }"#;
    succeed(&mut Program::new("pedantic", source).cargo("clippy"));
}
