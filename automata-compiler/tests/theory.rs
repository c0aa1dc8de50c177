//! The conversions of `theory`, on worked examples and on random expressions.

use std::collections::BTreeSet;

use automata_compiler::theory::Machine;
use automata_compiler::{Options, Syntax};

fn parse(syntax: Syntax, text: &str) -> Machine {
    Machine::parse(text, &Options::new(syntax)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn textbook(text: &str) -> Machine {
    parse(Syntax::Textbook, text)
}

fn difference(first: &Machine, second: &Machine) -> Option<(Vec<u8>, bool)> {
    first.counterexample(second).unwrap().map(|found| (found.input, found.first_accepts))
}

/// An expression with `size` symbols and operators, not counting concatenation.
fn random_expression(rng: &mut fastrand::Rng, size: usize) -> String {
    match (size, rng.u8(..4)) {
        (1, _) => ["a", "b", "c", "a", "b", "ε", "∅"][rng.usize(..7)].to_owned(),
        (_, 0) => format!("({}){}", random_expression(rng, size - 1), ["*", "^+"][rng.usize(..2)]),
        (3.., 1) => {
            let left = rng.usize(1..size - 1);
            format!(
                "({}+{})",
                random_expression(rng, left),
                random_expression(rng, size - 1 - left)
            )
        }
        _ => {
            let left = rng.usize(1..size);
            random_expression(rng, left) + &random_expression(rng, size - left)
        }
    }
}

#[test]
fn thompsons_machine_has_the_shape_of_the_textbooks() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let size = rng.usize(1..30);
        let text = random_expression(&mut rng, size);
        let machine = textbook(&text);
        let states = machine.states();
        assert!(states.len() <= 2 * size, "{text}");
        assert!(states.iter().all(|state| state.edges.len() <= 2), "{text}");
        assert!(
            states.iter().flat_map(|s| &s.edges).all(|e| e.target != machine.start()),
            "{text}"
        );
        let accepting = states.iter().filter(|state| state.accepting);
        assert!(accepting.map(|state| state.edges.len()).eq([0]), "{text}");
    }
}

#[test]
fn elimination_gives_back_an_equivalent_expression() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..1500 {
        let size = rng.usize(1..20);
        let text = random_expression(&mut rng, size);
        let machine = textbook(&text);
        for stage in [&machine, &machine.without_epsilon().unwrap(), &machine.minimized().unwrap()]
        {
            let expression = stage.to_expression().unwrap();
            assert_eq!(difference(&textbook(&expression), &machine), None, "{text}, {expression}");
        }
    }
}

#[test]
fn minimizing_by_stages_agrees_with_the_macros() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let text = random_expression(&mut rng, 12);
        let direct = Machine::parse_minimal(&text, &Options::default()).unwrap();
        let staged = textbook(&text).minimized().unwrap();
        let shape = |machine: &Machine| -> Vec<_> {
            machine.states().iter().map(|state| (state.accepting, state.edges.clone())).collect()
        };
        assert_eq!(shape(&staged), shape(&direct), "{text}");
    }
}

#[test]
fn the_dragon_book_example_has_its_subsets() {
    let expected = [
        "  δ  a  b",
        "->A  B  C  // {q0,q1,q2,q4,q7}",
        "  B  B  D  // {q1,q2,q3,q4,q6,q7,q8}",
        "  C  B  C  // {q1,q2,q4,q5,q6,q7}",
        "  D  B  E  // {q1,q2,q4,q5,q6,q7,q9}",
        " *E  B  C  // {q1,q2,q4,q5,q6,q7,q10}",
    ];
    let table = textbook("(a+b)*abb").determinized().unwrap().to_string();
    assert_eq!(table.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn kernels_with_one_closure_are_one_subset() {
    let dfa = parse(Syntax::Table, "a b ε\n->p p q q\n*q - - p").determinized().unwrap();
    assert_eq!(dfa.states().len(), 1);
    assert_eq!(dfa.subset(0), ["p", "q"]);
}

#[test]
fn minimizing_a_dfa_keeps_its_names() {
    let table = "a b\nlost lost lost\n->s x trap\n*x y trap\n*y x trap\ntrap trap trap";
    let minimal = parse(Syntax::Table, table).minimized().unwrap();
    assert_eq!(minimal.to_string(), "  δ  a  b\n->s  x  ∅  // {s}\n *x  x  ∅  // {x,y}\n");
}

#[test]
fn names_that_are_sets_or_pairs_print_as_typed() {
    let table = "  δ      a\n->(p,q)  {p,q}\n *{p,q}  ∅\n";
    assert_eq!(parse(Syntax::Table, table).to_string(), table);
}

#[test]
fn a_declared_symbol_has_a_column() {
    let mut options = Options::default();
    options.alphabet = Some("abc".to_owned());
    let machine = Machine::parse("aΣ", &options).unwrap();
    let symbols: BTreeSet<String> = machine.classes().iter().map(ToString::to_string).collect();
    assert!(symbols.iter().eq(["a", "b", "c"]));
}

#[test]
fn machines_compare_across_alphabets_and_notations() {
    let rust = |text: &str| parse(Syntax::Rust, text);
    assert_eq!(difference(&textbook("a*"), &parse(Syntax::Table, "b a\n->*p - p")), None);
    assert_eq!(difference(&textbook("é"), &rust(r"(?-u:\xC3)(?-u:[\xA9])")), None);
    assert_eq!(difference(&textbook("a*"), &textbook("b*")), Some((b"a".to_vec(), true)));
    assert_eq!(difference(&rust("[0-9]"), &rust(r"\d")), Some(("٠".into(), false)));
    assert_eq!(difference(&rust(r"é|(?-u:\xFF)"), &textbook("é")), Some((vec![0xFF], true)));
    assert_eq!(difference(&textbook("∅"), &textbook("ε")), Some((Vec::new(), false)));
}

#[test]
fn assertions_exist_only_in_the_minimal_dfa() {
    let options = Options::new(Syntax::Rust);
    assert!(Machine::parse("^a$", &options).unwrap_err().to_string().contains("anchor"));
    let minimal = Machine::parse_minimal(r"^a\b[ b]?$", &options).unwrap();
    assert_eq!(difference(&minimal, &textbook(r"a+a\ ")), None);
}

#[test]
fn expressions_come_out_as_a_person_would_write_them() {
    for (text, expected) in [
        ("(00+1)*1(0+1)", "(1+00)*1(0+1)"),
        ("(a*b*)*", "(a+b)*"),
        ("ε+aa*", "a*"),
        ("abc+abd", "ab(c+d)"),
        ("a∅+∅", "∅"),
        (r"\+\ε\ ", r"\+\ε\ "),
    ] {
        assert_eq!(textbook(text).to_expression().unwrap(), expected);
    }
    let minimal = textbook("(00+1)*1(0+1)").minimized().unwrap();
    assert_eq!(minimal.to_expression().unwrap(), "(1+00)*1(1+0)");
}

#[test]
fn an_exploding_expression_is_refused_at_a_stated_limit() {
    let refusal = |machine: Machine| machine.to_expression().unwrap_err().to_string();
    assert!(refusal(textbook("(a+b)*a(a+b)^7").minimized().unwrap()).contains("the limit of"));
    assert!(refusal(parse(Syntax::Rust, r"\w")).contains("50000 characters"));
    assert!(refusal(parse(Syntax::Rust, "(?:ab){0,200}")).contains("250 levels"));
    assert!(refusal(parse(Syntax::Rust, r"(?-u:\xFF)")).contains("raw byte"));
}
