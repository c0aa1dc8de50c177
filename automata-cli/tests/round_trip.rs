//! Random expressions go through every stage and format, and come back as the same language.
//!
//! The regex crate is the oracle. Pictures are read back by the small readers here, which know only
//! the syntax of DOT, Mermaid and SVG.

use automata_cli::read::Labels;
use automata_cli::{Source, Stage, draw, jff, json, read, report};
use automata_compiler::theory::{Class, Edge, Machine, State};
use automata_compiler::{Options, Syntax};
use regex::{Captures, Regex};

/// Symbols that mean something in one of the formats.
const AWKWARD: [char; 16] =
    ['a', '0', '<', '"', '\\', '&', '#', '|', '*', '-', '{', ';', '/', 'δ', '∅', 'é'];

/// One random expression, in textbook notation and in Rust syntax.
fn expression(rng: &mut fastrand::Rng, symbols: &[char], depth: u32) -> (String, String) {
    let choice = if depth == 0 { rng.u8(..12) } else { rng.u8(10..30) };
    let symbol = symbols[rng.usize(..symbols.len())];
    let mut operand = || expression(rng, symbols, depth - 1);
    match choice {
        0 => ("ε".into(), "(?:)".into()),
        1 => ("∅".into(), "[a&&b]".into()),
        2..12 => {
            let backslash = if symbol.is_alphanumeric() { "" } else { "\\" };
            (format!("{backslash}{symbol}"), regex::escape(&symbol.to_string()))
        }
        12..17 => {
            let body = operand();
            (format!("({})*", body.0), format!("(?:{})*", body.1))
        }
        17..23 => {
            let (left, right) = (operand(), operand());
            (format!("({}+{})", left.0, right.0), format!("(?:{}|{})", left.1, right.1))
        }
        _ => {
            let (left, right) = (operand(), operand());
            (left.0 + &right.0, left.1 + &right.1)
        }
    }
}

fn open(text: &str) -> Machine {
    let opened = read::file(text.as_bytes(), &Options::default(), Labels::Strings);
    opened.unwrap_or_else(|error| panic!("{text}\n{error}")).machine
}

/// What a picture shows: names with their double circles, the start, and labelled arrows.
struct Picture {
    states: Vec<(String, bool)>,
    start: usize,
    arrows: Vec<(usize, usize, String)>,
}

impl Picture {
    fn machine(self) -> Machine {
        let mut symbols: Vec<&str> = Vec::new();
        let mut edges: Vec<Vec<Edge>> = vec![Vec::new(); self.states.len()];
        for (source, target, label) in &self.arrows {
            for symbol in label.split(", ") {
                if symbol != "ε" && !symbols.contains(&symbol) {
                    symbols.push(symbol);
                }
                let class = symbols.iter().position(|&known| known == symbol);
                edges[*source].push(Edge { class, target: *target });
            }
        }
        let classes = symbols.into_iter().map(|symbol| Class::parse(symbol).unwrap()).collect();
        let state = |((name, accepting), edges)| State::new(name, accepting, edges);
        let states = self.states.into_iter().zip(edges).map(state).collect();
        Machine::assemble(classes, states, self.start, &Options::default()).unwrap()
    }
}

/// Reads a format of one statement on each line.
struct LineReader {
    state: Regex,
    start: Regex,
    arrow: Regex,
    escape: Regex,
}

impl LineReader {
    fn dot() -> LineReader {
        let label = r#"label="(?<text>(?:[^"\\&]|\\["\\]|&amp;)*)"\];$"#;
        LineReader::new([
            &format!(r"s\d+ \[shape=(?<double>double)?circle, {label}"),
            r"start -> s(\d+);$",
            &format!(r"s(?<from>\d+) -> s(?<to>\d+) \[{label}"),
            r"\\(.)|(&)amp;",
        ])
    }

    fn mermaid() -> LineReader {
        let label = r##""(?<text>(?:[^"<&#|\\*`]|#\d+;)*)""##;
        LineReader::new([
            &format!(r"s\d+\(\((?<double>\()?{label}\)\)\)?$"),
            r"start --> s(\d+)$",
            &format!(r"s(?<from>\d+) -->\|{label}\| s(?<to>\d+)$"),
            r"#(?<code>\d+);",
        ])
    }

    fn new(patterns: [&str; 4]) -> LineReader {
        let [state, start, arrow, escape] =
            patterns.map(|p| Regex::new(&format!("(?m){p}")).unwrap());
        LineReader { state, start, arrow, escape }
    }

    fn read(&self, picture: &str) -> Picture {
        let unescape = |escape: &Captures| match escape.name("code") {
            Some(code) => char::from(code.as_str().parse::<u8>().unwrap()).to_string(),
            None => escape.iter().flatten().last().unwrap().as_str().to_owned(),
        };
        let text = |line: &Captures| self.escape.replace_all(&line["text"], unescape).into_owned();
        let state = |line: Captures| (text(&line), line.name("double").is_some());
        let arrow = |line: Captures| {
            (line["from"].parse().unwrap(), line["to"].parse().unwrap(), text(&line))
        };
        Picture {
            states: self.state.captures_iter(picture).map(state).collect(),
            start: self.start.captures(picture).unwrap()[1].parse().unwrap(),
            arrows: self.arrow.captures_iter(picture).map(arrow).collect(),
        }
    }
}

fn read_svg(svg: &str) -> Picture {
    let document = roxmltree::Document::parse(svg).unwrap();
    let with = |name: &'static str| document.descendants().filter(move |n| n.has_attribute(name));
    let number = |node: roxmltree::Node, name: &str| node.attribute(name).unwrap().parse().unwrap();
    let text = |node: roxmltree::Node| node.text().unwrap().to_owned();
    let state = |group: roxmltree::Node| {
        let circles = group.children().filter(|node| node.has_tag_name("ellipse")).count();
        (text(group.last_child().unwrap()), circles == 2)
    };
    let labels = with("data-from").filter(|node| node.has_tag_name("text"));
    Picture {
        states: with("data-state").map(state).collect(),
        start: number(with("data-start").next().unwrap(), "data-start"),
        arrows: labels.map(|n| (number(n, "data-from"), number(n, "data-to"), text(n))).collect(),
    }
}

/// The machine after a trip through each of the six formats.
fn through_every_format(machine: &Machine, [dot, mermaid]: &[LineReader; 2]) -> [Machine; 6] {
    [
        open(&machine.to_string()),
        open(&json::write(machine)),
        open(&jff::write(machine).unwrap()),
        dot.read(&draw::dot(machine)).machine(),
        mermaid.read(&draw::mermaid(machine)).machine(),
        read_svg(&draw::svg(machine).unwrap()).machine(),
    ]
}

#[test]
fn random_expressions_survive_every_stage_and_format() {
    let readers = [LineReader::dot(), LineReader::mermaid()];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let symbols = rng.choose_multiple(AWKWARD, 3);
        let (text, rust) = expression(&mut rng, &symbols, 4);
        let oracle = Regex::new(&format!("^(?:{rust})$")).unwrap();
        let source = Source::Pattern(text.clone(), Options::default());
        let original = source.stage(Stage::Enfa).unwrap();
        for stage in Stage::ALL {
            for machine in through_every_format(&source.stage(stage).unwrap(), &readers) {
                let back = machine.to_expression().unwrap();
                let back = Machine::parse(&back, &Options::default()).unwrap();
                assert_eq!(back.counterexample(&original), Ok(None), "{text} at {stage:?}");
                for length in (0..6).cycle().take(18) {
                    let input: String = (0..length).map(|_| symbols[rng.usize(..3)]).collect();
                    assert_eq!(machine.accepts(&input), oracle.is_match(&input), "{text}: {input}");
                }
            }
        }
    }
}

#[test]
fn awkward_names_stay_text_in_every_format() {
    let names = [
        "<b>",
        "\"",
        "a\\",
        "\\N",
        "&lt;",
        "*",
        "p*",
        "->",
        ">",
        "-",
        "∅",
        "{p,q}",
        "p",
        "q",
        "(p,q)",
        "(",
        "a b",
        "//",
        "|",
        "#35;",
        "```",
        "</script>",
        "--",
        "δ",
        "राज्य",
        "★",
        "$p$",
        "\\u{41}",
    ];
    let state = |(id, name): (usize, &&str)| {
        let edges = [1, 2].map(|step| Edge { class: Some(0), target: (id + step) % names.len() });
        State::new(name.to_string(), id % 2 == 0, edges.into())
    };
    let states = names.iter().enumerate().map(state).collect();
    let machine =
        Machine::assemble(vec![Class::parse("<").unwrap()], states, 3, &Options::default());
    let machine = machine.unwrap();
    for back in through_every_format(&machine, &[LineReader::dot(), LineReader::mermaid()]) {
        assert_eq!((back.states(), back.start()), (machine.states(), machine.start()));
    }
    let page = report::page("<b>", &Source::File(Box::new(machine))).unwrap();
    assert_eq!((page.matches("<b>").count(), page.matches("</script>").count()), (0, 1));
}

#[test]
fn every_ascii_symbol_and_any_class_reads_back_from_tables_and_json() {
    let symbols = ('\0'..='\x7F').chain("ελΣ∅δ∈\u{A0}\u{301}\u{FEFF}\u{D7FF}\u{10FFFF}".chars());
    let mut patterns: Vec<String> = symbols.map(|c| format!("\\x{{{:X}}}+", c as u32)).collect();
    let classes =
        [r"\w+\d\s.", r"(?i)k[^,;|]", r#"[,;|" ]x"#, r"(?-u:[^a]\xFF)é", r"(?s).", r"\p{Greek}"];
    patterns.extend(classes.map(String::from));
    for pattern in patterns {
        let source = Source::Pattern(pattern.clone(), Options::new(Syntax::Rust));
        for machine in Stage::ALL.map(|stage| source.stage(stage).unwrap()) {
            for file in [machine.to_string(), json::write(&machine)] {
                let back = open(&file);
                assert_eq!(back.classes(), machine.classes(), "{pattern}\n{file}");
                assert_eq!(back.counterexample(&machine), Ok(None), "{pattern}");
            }
        }
    }
}

/// A table without an accepting state is the one kind in which markup could change a valid reading.
#[test]
fn no_name_in_a_printed_table_is_taken_for_markup() {
    let pieces = [
        "p", "$", "`", "_", "*", "★", "➔", "^", "\\", "ast", "star", "hline", "{", "}", "(", ")",
        "final", "&", "#42", ";", "<b>", ">", " ",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let name: String =
            (0..rng.usize(1..6)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let state = State::new(name, false, vec![Edge { class: Some(0), target: 0 }]);
        let classes = vec![Class::parse("a").unwrap()];
        let machine = Machine::assemble(classes, vec![state], 0, &Options::default()).unwrap();
        assert_eq!(open(&machine.to_string()).states(), machine.states());
    }
}
