//! The two readings of a JFLAP label.

use super::*;

/// A machine whose one transition has this label.
fn labelled(label: &str) -> String {
    format!(
        "<structure><type>fa</type><state id='0'><initial/></state><state id='1'><final/></state>\
         <transition><from>0</from><to>1</to><read>{label}</read></transition></structure>"
    )
}

fn assert_choices(label: &str, pattern: &str) {
    assert_eq!(assert_language_with(&labelled(label), Labels::Choices, pattern), None);
}

#[test]
fn a_plain_label_is_the_same_in_both_readings() {
    for label in ["", "a", " ", ",", "+", "|", "[", "ab", "++", "->", "/*", "1.5"] {
        let pattern = regex::escape(label);
        assert_language(&labelled(label), &pattern);
        assert_choices(label, &pattern);
    }
}

#[test]
fn a_label_that_looks_like_choices_stays_a_string_with_a_warning() {
    for (label, on_paper) in [
        ("a+b", "a|b"),
        ("a | b", "a|b"),
        ("ab+c", "ab|c"),
        ("(a+b)", "a|b"),
        ("+|-", "[+-]"),
        ("0-9", "[0-9]"),
        ("a..f", "[a-f]"),
        ("a-cA-C", "[a-cA-C]"),
        ("lambda", ""),
    ] {
        let warning =
            assert_language_with(&labelled(label), Labels::Strings, &regex::escape(label));
        assert!(warning.unwrap().contains("`--labels choices`"));
        assert_choices(label, on_paper);
    }
}

#[test]
fn an_ambiguous_label_is_read_only_as_choices() {
    for (label, on_paper) in [
        ("a,b", "a|b"),
        ("a, bc,λ", "a|bc|"),
        ("{0,1}", "0|1"),
        ("+,-,(,)", "[-+()]"),
        ("(,)", "[()]"),
        ("ε", ""),
        (" a", "a"),
        ("[a-zA-Z_]", "[a-zA-Z_]"),
        ("[a-c, x]", "[a-cx]"),
        ("[+-]", "[+-]"),
        ("[0 - 9]", "[0-9]"),
        ("[0..9]", "[0-9]"),
        ("[a–cx…z]", "[a-cx-z]"),
        ("[0-9.]", "[0-9.]"),
        ("[a-c]|[0-2], 7-9", "[a-c0-27-9]"),
        ("[0-9]+", "[0-9]+"),
        ("[0-9]*,x", "[0-9]*|x"),
    ] {
        let message = open(labelled(label)).unwrap_err().to_string();
        assert!(message.contains("is ambiguous") && message.contains("`--labels choices`"));
        assert_choices(label, on_paper);
    }
}

#[test]
fn a_repeated_class_loops_in_a_state_of_its_own() {
    let file = JFLAP.replace(">01<", ">[ab]*<");
    assert_language_with(&file, Labels::Choices, "[01]*[ab]*");
}

#[test]
fn choices_that_are_still_unclear_are_refused() {
    for label in [
        "a b",
        "a*",
        "a,",
        "a/b",
        "0,1,...,9",
        "10-20",
        "9-0",
        "[^a]",
        "[z-a]",
        "[.,;]",
        "[a,λ]",
        "x[0-9]",
    ] {
        let message = open_with(labelled(label), Labels::Choices).expect_err(label).to_string();
        assert!(message.contains("is ambiguous"), "{message}");
    }
}
