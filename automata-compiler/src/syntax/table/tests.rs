use super::*;
use crate::language::{Formula, Operands};
use crate::options::{Options, Syntax};
use crate::testing::limits;

const CLEAN: &str = "a b\n->p {p,q} -\n*q - q";

fn summary(text: &str) -> String {
    format!("{:?}", read(text).unwrap_or_else(|error| panic!("{text:?}: {error}")))
}

fn refusal(text: &str) -> String {
    read(text).expect_err(text).to_string()
}

#[test]
fn every_way_to_save_a_table_gives_the_same_machine() {
    for text in [
        "\u{FEFF}δ,a,b\r\n->p,\"{p,q}\",\r\n*q,,q\r\n",
        "State;a;b\r→ p;p,q;\r* q;;q",
        "\"q\",\"a\",\"b\"\n\"->p\",\"{p, q}\",\"\"\n\"*q\",\"∅\",\"q\"",
        "q,a,b\n->p,{p,q},,\n*q,,q,",
        ",,a,b,,\n,,,,,\n->,p,{p,q},,,\n*,q,,q,,",
        "\ta\tb\n->p\t{p, q}\t\n*q\t\tq",
        "\t\ta\tb\n->p\t\t{p,q}\t\tϕ\n*q\t\t{}\t\tq",
        "| δ | a | b |\n|:-|:-:|--|\n| →p | p, q | |\n| \\*q | | q |",
        "    | a     b\n----+--------\n->p | {p,q} -\nq*  | -     q",
        "Exercise 3\n\na b\n->p {q,p} - // the start\n\n*q - q\n",
        "*** p -> q, at last ***\nsep=;\n;a;b\n->p;{p;q};\n*q;;q",
        "->, the arrow, marks the start\na b\n->p {p,q} -\n*q - q",
    ] {
        assert_eq!(summary(text), summary(CLEAN), "{text:?}");
    }
}

#[test]
fn a_mistake_is_reported_with_its_line_and_cause() {
    for (text, line, cause) in [
        ("a b\np p q\n*q q q", 2, "no state is marked as the start"),
        ("a b\n->p p q\n->q q q", 3, "second state"),
        ("a b\n->p p zz\n*q q q", 2, "`zz` has no row"),
        ("a b\n->p p q\n*q q q\nq p p", 4, "has a row already"),
        ("a b\n->p p q p q\n*q q q", 2, "has 4 cells"),
        ("a b\n->p q\n*q q", 2, "has 1 cell,"),
        ("a b\nA B\n->B B B", 2, "has 1 cell,"),
        ("a b\n->p {p,q q\n*q q q", 2, "not closed"),
        ("a b\n->p {p,,q} q\n*q q q", 2, "name is missing"),
        ("a a\n->p p p", 1, "twice"),
        ("[a-c] b\n->p p p", 1, "twice"),
        ("ε λ\n->p p p", 1, "twice"),
        ("a ∈\n->p p p", 1, "ambiguous"),
        ("My machine\nδ a bb\n->p p p", 2, "`bb` is not one symbol"),
        ("δ,a,,b\n->p,p,p,p", 1, "no symbol"),
        ("a bb\nA B C\n->B B B\nC C C", 2, "the header or the row"),
        ("a bb\nq r s\n->r r r\ns s s", 2, "the header or the row"),
        ("a,b,δ\np,p,->p", 2, "in the first column"),
        ("->A A B\n*B B A", 1, "needs a header"),
        ("| δ | a |\n| ->**p** | p |", 2, "same mark twice"),
        ("é (?-u:\\xFF)\n->p p p", 1, "raw bytes"),
    ] {
        let message = refusal(text);
        assert!(message.contains(cause) && message.contains(&format!("line {line}:")), "{message}");
    }
}

#[test]
fn an_error_points_at_the_cell() {
    assert_eq!(
        refusal("a b\n->p p zz"),
        "the state `zz` has no row\n  line 2: ->p p zz\n                ^^\n\
         help: add its row, correct the name, or write `-` for no move"
    );
}

#[test]
fn a_set_that_names_a_row_is_one_state() {
    let table = read("a\n->{p} {q,p}\n{p,q} ∅\n*∅ ∅").unwrap();
    assert_eq!(table.names, ["p", "{p,q}", "∅"]);
    assert!(table.nodes.iter().map(|node| node.edges[0].1).eq([1, 2, 2]));
}

#[test]
fn punctuation_heads_a_column_without_escapes() {
    for header in ["+ -", "( )", "[ ]", "* /", "< \"", "\\ #", "> ="] {
        let columns = read(&format!("{header}\n->p p p")).unwrap().columns;
        let symbols = header.split(' ').map(|symbol| parse_class(symbol).unwrap());
        assert!(columns.into_iter().eq(symbols), "{header}");
    }
}

#[test]
fn a_complement_ranges_over_the_header() {
    let formula = Formula::Not(Box::new(Formula::Pattern(0)));
    let operands = Operands::parse(&["a é\n->*p p -"], &[&formula], &Options::new(Syntax::Table));
    let operands = operands.unwrap();
    let shortest = |languages: crate::language::Languages| {
        let dfa = languages.dfa(&formula, &mut limits().budget()).unwrap();
        let classes = dfa.shortest_accepted().unwrap().into_iter();
        classes.filter_map(|class| languages.alphabet.example(class)).collect::<Vec<u32>>()
    };
    assert_eq!(shortest(operands.clone().classify().unwrap()), ['é' as u32]);
    assert_eq!(shortest(operands.classify_as_bytes().unwrap()), [0xC3, 0xA9]);
}

#[test]
fn random_text_is_read_or_refused_with_a_remedy() {
    let pieces = [
        "->", "*", "p", "q", "a", "ε", "δ", " ", " ", "\n", "\n", "\r", "\t", ",", ";", "|", "\"",
        "\\", "{", "}", "[", "]", "-", "//", "\\u{", "\u{A0}",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let text: String =
            (0..rng.usize(..24)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        match read(&text) {
            Ok(table) => assert!(table.start < table.nodes.len(), "{text:?}"),
            Err(error) => assert!(error.to_string().contains("^\nhelp: "), "{text:?}"),
        }
    }
}
