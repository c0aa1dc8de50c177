use super::*;
use crate::language::{Formula, Operands};
use crate::options::{Options, Syntax};
use crate::testing::limits;

const CLEAN: &str = "a b\n->p {p,q} -\n*q - q";

fn summary(text: &str) -> String {
    let mut table = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    table.nodes.iter_mut().for_each(|node| node.edges.sort_unstable());
    format!("{table:?}")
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
fn markup_is_stripped() {
    for text in [
        r"|$\delta$|$a$|$b$| ; |$\rightarrow p$|$\{p, q\}$|$\emptyset$| ; |$*q$|$\varnothing$|$q$|",
        r"||a|b| ; |$\to$ p|$\\{p,q\\}$|$\phi$| ; |${}^{\ast}q$|$\{\}$|$\left\{ q \right\}$|",
        r"||\(a\)|\(b\)| ; |\(\to\,p\)|\(\set{p,q}\)|-| ; |\(q^*\)|-|$$\text{q}$$|",
        r"|$Q \backslash \Sigma$|$\mathbf{a}$|**b**| ; |$\Rightarrow p$|p,q|| ; |$\star\;q$||q|",
        r"$\delta$ $a$ $b$ ; $\to p$ $\{p, q\}$ $\emptyset$ ; $* q$ $\emptyset$ $q$",
        r"|$\hat{\delta}$|a|b| ; |$\to$ $p$|$ p, q $|$-$| ; |\*$q$||$q$*|",
        r"State  Input a  Input b ; ->p  p,q  - ; *q  -  q",
        r"|State|`a`|`b`| ; |→`p`|`{p, q}`|`∅`| ; |`*q`|-|``q``|",
        r"|**State**|**a**|__b__| ; |**→ p**|p, q|| ; |\***q**||q|",
        r"||a|b| ; |→**p**|{**p**, *q*}|| ; |***q**||_q_|",
        r"||a|b| ; |→p|p, q|| ; |**q\***||q|",
        r"||<b>a</b>|b| ; |-&gt;p|{p,<br>q}|&empty;| ; |<u>q</u><sup>*</sup>|&#8709;|q|",
        r"|Σ|a|b| ; |➡️ p|p,q|| ; |★q||q|",
        r"||a|b| ; |→p|p,q★|| ; |★q||★q|",
        r"||a|b| ; |→p|{→p, q*}|| ; |q*||\*q|",
        r"||a|b| ; |p (start)|p,q|| ; |*q (Final state)||q (final)|",
        r"> ||a|b| ; > |-|-|-| ; > |→p|p,q|| ; > |*q||q|",
        r"$$ ; \begin{array}{c|cc} ;  & a & b \\ \hline ; \hline \to p & \{p,q\} & \emptyset \\ ; *\,q & & q ; \end{array} ; $$",
    ] {
        assert_eq!(summary(&text.replace(" ; ", "\n")), summary(CLEAN), "{text}");
    }
}

#[test]
fn a_star_inside_bold_is_a_mark() {
    for name in ["**→*p**", "**→p***", r"**\*→p**", "→ * **p**"] {
        assert_eq!(summary(&format!("||a|\n|{name}|p|")), summary("a\n->*p p"), "{name}");
    }
}

#[test]
fn subscripts_join_the_name() {
    let table = r"||a|$\varepsilon$|
        |$\to q_0$|$q_{0}$|q<sub>10</sub>|
        |$*q_{10}$|$q_{\text{dead}}$|$\{q_{1,2}, q^0\}$|
        |$q_\text{dead}$|||
        |$q_{1,2}$|||
        |$q^{0}$|||";
    let expected = r"a ε
        ->q0 q0 q10
        *q10 qdead {q1\,2,q^0}
        qdead - -
        q1\,2 - -
        q^0 - -";
    assert_eq!(summary(table), summary(expected));
}

#[test]
fn a_space_after_a_comma_means_nothing_in_a_formula() {
    assert_eq!(summary("||a|\n|$\\to *[p, q]$|$[p,q]$|"), summary("a\n->*[p,q] [p,q]"));
}

#[test]
fn long_runs_of_unclosed_markup_are_refused() {
    for opener in ["$", "`", "<b", "&", "*p ", r"\color{"] {
        let message = refusal(&format!("||a|\n|→*p|{}|", opener.repeat(50_000)));
        assert!(message.contains("line 2:"), "{message}");
    }
}

#[test]
fn a_caption_that_all_columns_share_is_dropped() {
    for header in [
        "State|Input a|Input b",
        "|On input `a`|On input `b`",
        "Estado $q$|Entrada $a$|entrada $b$",
        "Q|Next state for input a|Next State of Input b",
        "|Input (a)|Input(b)",
        "|x=a|x = 'b'",
        r"|$\delta(q, a)$|δ(q,b)",
        "状态|输入a|输入 b",
        "|'a'|“b”",
    ] {
        assert_eq!(
            summary(&format!("|{header}|\n|->p|p,q||\n|*q||q|")),
            summary(CLEAN),
            "{header}"
        );
    }
}

#[test]
fn symbols_that_look_like_markup_stay_symbols() {
    let table = read(
        r"||$|$*$|`_`|★|[^\x00-\x7F★]|$\#$|<|&|
        |$\to p$|p|p|p|p|p|p|p|p|",
    )
    .unwrap();
    let symbols = ["$", "*", "_", "★", r"[^\x00-\x7F★]", "#", "<", "&"];
    assert_eq!(table.columns, symbols.map(|symbol| parse_class(symbol).unwrap()));
}

#[test]
fn names_that_look_like_markup_stay_names_in_a_plain_table() {
    let table = read("a\n->$p$ _p_\n_p_ ★p\n★p `p`\n*`p` $p$").unwrap();
    assert_eq!(table.names, ["$p$", "_p_", "★p", "`p`"]);
    assert!(table.nodes.iter().map(|node| node.accepting).eq([false, false, false, true]));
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
        ("| δ | a |\n| ->**p | p |", 2, "same mark twice"),
        ("||a|\n|->p|<b>q</b>|\n|<b>q</b>|p|", 3, "`q` is in bold"),
        ("||a|\n|->p|__q__|\n|__q__|p|", 3, "`q` is in bold"),
        ("||a|not b|\n|->*p|p|p|", 1, "not b"),
        ("||a|\n|→p|q|\n|**q**|q|", 3, "`q` is in bold"),
        ("||a|\n|→**p**|q|\n|**q**|q|", 2, "`p` is in bold"),
        ("||a|\n|→p|**q**|\n|q|q|", 2, "`q` is in bold"),
        ("||a|\n|→*p*|q|\n|*q|q|", 2, "`p` is in italics"),
        ("||a|\n|$\\to p$|q|\n|$\\underline{q}$|q|", 3, "`q` is underlined"),
        ("||a|\n|$\\to p$|p|\n|$\\dagger q$|p|", 3, "unknown LaTeX command"),
        ("a\n->p q*\nq q\n*r r", 2, "`q` has a mark here that its row lacks"),
        ("|δ|digit d|letter l|\n|→p|p|p|", 1, "not one symbol"),
        ("|δ|a|not b|\n|→p|p|p|", 1, "`not b` is not one symbol"),
        ("|δ|Input a or b|\n|→p|p|", 1, "not one symbol"),
        ("Σ,a\n->p,p,", 1, "ambiguous"),
        ("a\n->p राज्य", 2, "`राज्य` has no row"),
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
        "\\", "{", "}", "[", "]", "-", "//", "\\u{", "\u{A0}", "$", "`", "**", "_", "^", "&",
        "<b>", "\\to", "\\color", "\\hline", "\\\\", ">", "★", "(final)",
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
