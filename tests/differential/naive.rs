//! Patterns as trees, and a matcher that shares nothing with the product, not even the parser.

use std::collections::BTreeSet;
use std::fmt;

#[derive(Clone, Debug)]
pub enum Tree {
    /// The spelling, and which characters match.
    Class(&'static str, fn(char) -> bool),
    Char(char),
    /// The spelling, and whether it holds between two characters.
    Look(&'static str, fn(Option<char>, Option<char>) -> bool),
    Group(Box<Tree>),
    Concat(Vec<Tree>),
    Union(Vec<Tree>),
    Repeat {
        body: Box<Tree>,
        min: u32,
        max: Option<u32>,
        lazy: bool,
    },
}

impl Tree {
    /// Every position where a match from `start` can end.
    pub fn ends(&self, text: &str, start: usize) -> BTreeSet<usize> {
        let (before, after) = (text[..start].chars().next_back(), text[start..].chars().next());
        let step = |tree: &Tree, starts: &BTreeSet<usize>| {
            starts.iter().flat_map(|&at| tree.ends(text, at)).collect()
        };
        match self {
            Tree::Class(_, test) => {
                after.filter(|&c| test(c)).map(|c| start + c.len_utf8()).into_iter().collect()
            }
            Tree::Char(c) => {
                (after == Some(*c)).then_some(start + c.len_utf8()).into_iter().collect()
            }
            Tree::Look(_, holds) => holds(before, after).then_some(start).into_iter().collect(),
            Tree::Group(body) => body.ends(text, start),
            Tree::Concat(items) => {
                items.iter().fold([start].into(), |starts, item| step(item, &starts))
            }
            Tree::Union(branches) => {
                branches.iter().flat_map(|branch| branch.ends(text, start)).collect()
            }
            Tree::Repeat { body, min, max, .. } => {
                let mut all = (0..*min).fold([start].into(), |starts, _| step(body, &starts));
                let mut fresh = all.clone();
                for _ in (*min..max.unwrap_or(u32::MAX)).take(text.len()) {
                    fresh = &step(body, &fresh) - &all;
                    all.extend(&fresh);
                }
                all
            }
        }
    }

    pub fn accepts(&self, text: &str) -> bool {
        self.ends(text, 0).contains(&text.len())
    }

    /// The leftmost position where a match starts.
    pub fn first_start(&self, text: &str) -> Option<usize> {
        (0..=text.len()).find(|&at| text.is_char_boundary(at) && !self.ends(text, at).is_empty())
    }

    pub fn in_textbook_notation(&self) -> String {
        let all = |trees: &[Tree]| trees.iter().map(Tree::in_textbook_notation).collect::<Vec<_>>();
        match self {
            Tree::Char(c) => c.to_string(),
            Tree::Concat(items) if items.is_empty() => "ε".into(),
            Tree::Union(branches) if branches.is_empty() => "∅".into(),
            Tree::Concat(items) => format!("({})", all(items).concat()),
            Tree::Union(branches) => format!("({})", all(branches).join("+")),
            Tree::Repeat { body, min: 0, max: None, .. } => body.in_textbook_notation() + "*",
            Tree::Repeat { body, min: 1, max: None, .. } => body.in_textbook_notation() + "^+",
            other => panic!("textbook notation has no {other}"),
        }
    }
}

/// Rust syntax.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = |trees: &[Tree]| trees.iter().map(Tree::to_string).collect::<Vec<_>>();
        match self {
            Tree::Class(spelling, _) | Tree::Look(spelling, _) => f.write_str(spelling),
            Tree::Char(c) => write!(f, "{}", c.escape_debug()),
            Tree::Group(body) => write!(f, "({body})"),
            Tree::Concat(items) => f.write_str(&all(items).concat()),
            Tree::Union(branches) if branches.is_empty() => f.write_str("[a&&b]"),
            Tree::Union(branches) => write!(f, "(?:{})", all(branches).join("|")),
            Tree::Repeat { body, min, max, lazy } => {
                let max = max.map_or(String::new(), |max| max.to_string());
                write!(f, "(?:{body}){{{min},{max}}}{}", if *lazy { "?" } else { "" })
            }
        }
    }
}
