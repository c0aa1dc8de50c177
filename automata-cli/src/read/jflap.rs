//! JFLAP's `.jff` files of type `fa`.
//!
//! A transition there reads a string: nothing is ε, `[a-z]` is a range, and several characters are
//! read one after another, which takes states in between here.

use std::collections::{BTreeMap, HashMap, HashSet};

use automata_compiler::Options;
use automata_compiler::theory::{Class, Edge, Machine, State};
use roxmltree::{Document, Node};

use crate::error::{Error, Result};
use crate::text::{clipped, visible};

/// JFLAP nests four deep. The XML parser recurses, so it must not see thousands of levels.
const DEEPEST: usize = 32;

/// The most edges. A range makes thousands from a few bytes.
const MOST_EDGES: usize = 1 << 20;

const SAVE_AGAIN: &str = "open the machine in JFLAP and save it again";

pub(super) fn read(text: &str, options: &Options) -> Result<Machine> {
    refuse_deep_nesting(text)?;
    // XML allows nothing before its declaration, but blank lines there harm nobody.
    let body = text.trim_start();
    let skipped_lines = text[..text.len() - body.len()].matches('\n').count();
    let document = Document::parse(body).map_err(|error| {
        Error::new(format!("the XML is malformed: {}", visible(&error.to_string())), SAVE_AGAIN)
    })?;
    let mut builder = Builder { skipped_lines, ..Builder::default() };

    let root = document.root_element();
    match builder.field(root, "type")?.trim() {
        "fa" => {}
        other => {
            let cause = format!("this is a JFLAP file of type {}", quote(other));
            return Err(builder.blame(root, cause, "only finite automata (`fa`) can be read"));
        }
    }
    // Before JFLAP 6, the states stood directly in the root.
    let automaton = builder.only_child(root, "automaton")?.unwrap_or(root);
    builder.refuse_strangers(automaton, &["state", "transition", "note", "type"])?;
    children(automaton, "state").try_for_each(|node| builder.state(node))?;
    children(automaton, "transition").try_for_each(|node| builder.transition(node))?;
    let Some(start) = builder.start else {
        let remedy = "in JFLAP, right-click the start state and choose Initial";
        return Err(builder.blame(automaton, "no state is marked as the start", remedy));
    };
    builder.finish(start, options)
}

#[derive(Default)]
struct Builder<'a> {
    skipped_lines: usize,
    /// The number of each state, by its `id`.
    numbers: HashMap<&'a str, usize>,
    /// The name of each state, and whether it accepts.
    states: Vec<(String, bool)>,
    names: HashSet<String>,
    edges: Vec<(usize, Option<char>, usize)>,
    start: Option<usize>,
}

impl<'a> Builder<'a> {
    fn state(&mut self, node: Node<'a, '_>) -> Result<()> {
        self.refuse_strangers(node, &["x", "y", "label", "initial", "final"])?;
        let Some(id) = node.attribute("id").map(str::trim) else {
            return Err(self.blame(node, "this state has no `id`", SAVE_AGAIN));
        };
        let name = node.attribute("name").map(str::trim).filter(|name| !name.is_empty());
        let name = name.map_or_else(|| format!("q{id}"), str::to_owned);
        let number = self.add_state(&name, self.flag(node, "final")?);
        if self.numbers.insert(id, number).is_some() {
            return Err(self.blame(
                node,
                format!("the id {} is used twice", quote(id)),
                SAVE_AGAIN,
            ));
        }
        if self.flag(node, "initial")? && self.start.replace(number).is_some() {
            let cause = "a second state is marked as the start";
            return Err(self.blame(node, cause, "keep one `<initial/>`"));
        }
        Ok(())
    }

    /// JFLAP tells states apart by id, so a name that is taken gets a number after it.
    fn add_state(&mut self, wanted: &str, accepting: bool) -> usize {
        let mut name = wanted.to_owned();
        while !self.names.insert(name.clone()) {
            name = format!("{name}.{}", self.states.len());
        }
        self.states.push((name, accepting));
        self.states.len() - 1
    }

    fn transition(&mut self, node: Node<'_, '_>) -> Result<()> {
        self.refuse_strangers(node, &["from", "to", "read", "controlx", "controly"])?;
        let (mut from, to) = (self.end(node, "from")?, self.end(node, "to")?);
        let label = self.only_child(node, "read")?.map(content).unwrap_or_default();
        let symbols: Vec<char> = label.chars().collect();
        if let Some(remedy) = doubt(&symbols) {
            return Err(self.blame(
                node,
                format!("the label {} is ambiguous", quote(&label)),
                remedy,
            ));
        }
        match symbols[..] {
            [] => self.edges.push((from, None, to)),
            ['[', low, '-', high, ']'] if low <= high => {
                self.edges.extend((low..=high).map(|symbol| (from, Some(symbol), to)));
            }
            [ref leading @ .., last] => {
                let name = clipped(&self.states[from].0, 32);
                for &symbol in leading {
                    let between = self.add_state(&name, false);
                    self.edges.push((from, Some(symbol), between));
                    from = between;
                    self.check_size(node)?;
                }
                self.edges.push((from, Some(last), to));
            }
        }
        self.check_size(node)
    }

    fn check_size(&self, node: Node<'_, '_>) -> Result<()> {
        if self.edges.len() <= MOST_EDGES {
            return Ok(());
        }
        let cause = format!("the machine is over the limit of {MOST_EDGES} edges");
        Err(self.blame(node, cause, "use a table, whose columns can be classes"))
    }

    fn end(&self, transition: Node<'_, '_>, side: &str) -> Result<usize> {
        let id = self.field(transition, side)?;
        self.numbers.get(id.trim()).copied().ok_or_else(|| {
            self.blame(transition, format!("no state has the id {}", quote(&id)), SAVE_AGAIN)
        })
    }

    fn finish(self, start: usize, options: &Options) -> Result<Machine> {
        let mut columns: BTreeMap<char, usize> =
            self.edges.iter().filter_map(|edge| Some((edge.1?, 0))).collect();
        columns.values_mut().zip(0..).for_each(|(column, number)| *column = number);
        let mut edges: Vec<Vec<Edge>> = vec![Vec::new(); self.states.len()];
        for (from, symbol, target) in self.edges {
            edges[from].push(Edge { class: symbol.map(|symbol| columns[&symbol]), target });
        }
        let class = |symbol: &char| Ok(Class::parse(&symbol.to_string())?);
        let classes = columns.keys().map(class).collect::<Result<_>>()?;
        let state = |((name, accepting), edges)| State::new(name, accepting, edges);
        let states = self.states.into_iter().zip(edges).map(state).collect();
        Ok(Machine::assemble(classes, states, start, options)?)
    }

    /// Whether an empty element such as `<final/>` is present. One that says `false` is not
    /// ignored.
    fn flag(&self, parent: Node<'_, '_>, name: &str) -> Result<bool> {
        match self.only_child(parent, name)? {
            Some(node) if !content(node).trim().is_empty() => {
                let remedy = format!("write `<{name}/>`, or leave the element out");
                Err(self.blame(node, format!("`<{name}>` takes no value"), &remedy))
            }
            node => Ok(node.is_some()),
        }
    }

    fn field(&self, parent: Node<'_, '_>, name: &str) -> Result<String> {
        self.only_child(parent, name)?.map(content).ok_or_else(|| {
            let cause = format!("`<{}>` has no `<{name}>`", parent.tag_name().name());
            self.blame(parent, cause, SAVE_AGAIN)
        })
    }

    fn only_child<'d, 'i>(&self, parent: Node<'d, 'i>, name: &str) -> Result<Option<Node<'d, 'i>>> {
        let mut found = children(parent, name);
        match (found.next(), found.next()) {
            (_, Some(second)) => {
                Err(self.blame(second, format!("`<{name}>` is repeated"), SAVE_AGAIN))
            }
            (first, None) => Ok(first),
        }
    }

    /// Passing over a misspelt `<Final/>` or `<reads>` would change the language.
    fn refuse_strangers(&self, parent: Node<'_, '_>, known: &[&str]) -> Result<()> {
        let is_strange =
            |node: &Node| node.is_element() && !known.contains(&node.tag_name().name());
        parent.children().find(is_strange).map_or(Ok(()), |node| {
            let cause =
                format!("the element {} does not belong here", quote(node.tag_name().name()));
            Err(self.blame(node, cause, &format!("the known ones are: {}", known.join(", "))))
        })
    }

    fn blame(&self, node: Node<'_, '_>, cause: impl std::fmt::Display, remedy: &str) -> Error {
        let line = node.document().text_pos_at(node.range().start).row as usize;
        Error::new(cause, remedy).within(format!("line {}", line + self.skipped_lines))
    }
}

/// The remedy for a label that JFLAP reads letter by letter, though its author hardly meant that.
fn doubt(label: &[char]) -> Option<&'static str> {
    match label {
        ['λ' | 'ε' | 'ϵ' | 'Λ'] => Some("leave the label empty for a move that reads nothing"),
        [_, inner @ .., _] if inner.contains(&',') => {
            Some("JFLAP reads the comma as a symbol: draw one transition for each choice")
        }
        [first, .., last] if first.is_whitespace() || last.is_whitespace() => {
            Some("remove the white space, or give it a transition of its own")
        }
        _ => None,
    }
}

fn children<'d, 'i>(parent: Node<'d, 'i>, name: &str) -> impl Iterator<Item = Node<'d, 'i>> {
    parent.children().filter(move |node| node.tag_name().name() == name)
}

/// The text of an element. Lines of its own are an editor's indentation.
fn content(node: Node<'_, '_>) -> String {
    let text: String = node.descendants().filter(Node::is_text).filter_map(|n| n.text()).collect();
    if text.contains('\n') { text.trim().to_owned() } else { text }
}

fn quote(text: &str) -> String {
    format!("`{}`", visible(&clipped(text, 40)))
}

fn refuse_deep_nesting(text: &str) -> Result<()> {
    let mut depth: usize = 0;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        // These may hold anything, and what looks like a tag in them is none.
        let opaque = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        let opened = |(open, close): (&str, &'static str)| Some((tag.strip_prefix(open)?, close));
        if let Some((inside, close)) = opaque.into_iter().find_map(opened) {
            rest = inside.split_once(close).map_or("", |(_, after)| after);
            continue;
        }
        let mut quote: Option<char> = None;
        let end = tag.find(|c: char| {
            if quote.take_if(|open| *open == c).is_none() && quote.is_none() && "\"'".contains(c) {
                quote = Some(c);
            }
            c == '>' && quote.is_none()
        });
        let inside;
        (inside, rest) = tag.split_at(end.unwrap_or(tag.len()));
        if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.ends_with('/') {
            depth += 1;
        }
        if depth > DEEPEST {
            let cause = format!("the XML is nested deeper than the limit of {DEEPEST} levels");
            return Err(Error::new(cause, SAVE_AGAIN));
        }
    }
    Ok(())
}
