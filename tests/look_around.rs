//! Look-around through the real macros, with their direct code and their options.

use automata_regex::{
    Engine, assert_equivalent, assert_subset, bytes, lexer, regex, regex_dfa, regex_set,
};

assert_equivalent!("(?=.*a)[ab]*", "[ab]*a[ab]*", syntax = rust);
assert_subset!("[ab]+(?<!aa)", "[ab]*b|[ab]*ba|a", syntax = rust);

/// The texts of all matches, which must be the same for size and for speed, and by way of the groups.
macro_rules! texts {
    ($pattern:literal, $haystack:expr) => {{
        let all = [regex!($pattern), regex!($pattern, optimize = size)].map(|regex| {
            let texts: Vec<&str> = regex.find_iter($haystack).map(|found| found.as_str()).collect();
            assert!(
                regex
                    .captures_iter($haystack)
                    .map(|all| all.get_match().as_str())
                    .eq(texts.clone())
            );
            assert_eq!(regex.is_match($haystack), !texts.is_empty());
            texts
        });
        assert_eq!(all[0], all[1]);
        all[0].clone()
    }};
}

#[test]
fn each_form_tests_and_takes_nothing() {
    assert_eq!(texts!(r"\d+(?=px)", "1em 20px 3p"), ["20"]);
    assert_eq!(texts!(r"\b\d+(?!\d|px)", "1em 20px 3p"), ["1", "3"]);
    assert_eq!(texts!(r"(?<=fn |für )\w+", "fn a if b für c"), ["a", "c"]);
    assert_eq!(texts!(r"(?<!ab)c+", "abcc bc"), ["c", "c"]);
    assert_eq!(texts!(r"(\w+)(?=\s*\()", "if max (a) b"), ["max"]);
}

#[test]
fn what_only_looks_like_look_around_is_none() {
    assert_eq!(texts!(r"[(?!-9]+\(?=", "a5!=b"), ["5!="]);
    assert_eq!(texts!("(?x) a # (?<= \n ( ?= b )", "aab"), ["a"]);
}

#[test]
fn flags_hold_inside_and_do_not_leak_out() {
    assert_eq!(texts!("(?i)(?<=a)b", "AB"), ["B"]);
    assert_eq!(texts!("(?=(?i)a)[aA]b", "Ab AB"), ["Ab"]);
    assert_eq!(texts!("(?<=a.)b", "a\nb axb"), ["b"]);
}

#[test]
fn groups_are_numbered_as_if_it_were_not_there() {
    let regex = regex!("(?=a)(a)(?!c)(?<last>b)");
    assert_eq!((regex.captures_len(), regex.static_captures_len()), (3, Some(3)));
    assert_eq!(regex.captures("ab").unwrap().extract().1, ["a", "b"]);
}

#[test]
fn the_nfa_takes_a_bounded_look_around() {
    let regex = regex!("(?<=xy)[ab]*a[ab]{30}(?=cd)");
    let body = "a".repeat(40);
    assert_eq!(regex.engine(), Engine::Nfa);
    assert_eq!(regex.find(&format!("y{body}cd xy{body}c xy{body}cd")).unwrap().range(), 90..130);
}

#[test]
fn sets_lexers_and_whole_inputs_take_it_too() {
    assert!(regex_set!(["a(?=bc)", "(?<!a)b", "c"]).matches("abc").iter().eq([0, 2]));
    assert!(bytes::regex!(r"(?-u)(?<=\xFF).").is_match(b"\xFF\x80"));
    assert!(regex_dfa!("(?:(?!ab).)*", syntax = rust).accepts("bbaa"));

    let lexer = lexer!([r"[a-z]+(?=.*?=)" => 'k', "[a-z]+" => 'v', "[ =]" => _]);
    assert!(lexer.tokens("a b = c").map(|item| item.unwrap().token).eq(['k', 'k', 'v']));
}
