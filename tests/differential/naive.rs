//! Patterns as trees, and a matcher that shares nothing with the product, not even the parser.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

/// The span of each group, from group 0 on.
pub type Groups = Vec<Option<Range<usize>>>;

#[derive(Clone, Debug)]
pub enum Tree {
    /// The spelling, and which characters match.
    Class(&'static str, fn(char) -> bool),
    Char(char),
    /// The spelling, and whether it holds between two characters.
    Look(&'static str, fn(Option<char>, Option<char>) -> bool),
    Around {
        body: Box<Tree>,
        behind: bool,
        negated: bool,
    },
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
            Tree::Around { body, behind, negated } => {
                let ends_here =
                    |at: usize| text.is_char_boundary(at) && body.ends(text, at).contains(&start);
                let matches = match behind {
                    true => (start.saturating_sub(4 * body.longest())..=start).any(ends_here),
                    false => !body.ends(text, start).is_empty(),
                };
                (matches != *negated).then_some(start).into_iter().collect()
            }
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

    /// Where the matches from `start` end, the preferred one first, each with the `groups` as its
    /// preferred path leaves them. The tree's first group has the given `number`.
    fn paths(
        &self,
        text: &str,
        start: usize,
        groups: &Groups,
        number: usize,
    ) -> Vec<(usize, Groups)> {
        let numbered = |trees: &'_ [Tree]| -> Vec<usize> {
            let numbers =
                (0..trees.len()).map(|n| trees[..n].iter().map(Tree::groups).sum::<usize>());
            numbers.map(|before| number + before).collect()
        };
        let mut paths: Vec<(usize, Groups)> = match self {
            Tree::Group(body) => {
                let mut paths = body.paths(text, start, groups, number + 1);
                paths.iter_mut().for_each(|(end, groups)| groups[number] = Some(start..*end));
                paths
            }
            Tree::Concat(items) => {
                let mut paths = vec![(start, groups.clone())];
                for (item, number) in items.iter().zip(numbered(items)) {
                    let mut seen = BTreeSet::new();
                    let longer =
                        paths.iter().flat_map(|(at, groups)| item.paths(text, *at, groups, number));
                    paths = longer.filter(|path| seen.insert(path.0)).collect();
                }
                paths
            }
            Tree::Union(branches) => {
                let all = branches.iter().zip(numbered(branches));
                all.flat_map(|(branch, number)| branch.paths(text, start, groups, number)).collect()
            }
            Tree::Repeat { .. } => {
                let mut paths = Vec::new();
                self.rounds(text, (0, start, groups), number, &mut BTreeSet::new(), &mut paths);
                paths
            }
            _ => self.ends(text, start).into_iter().map(|end| (end, groups.clone())).collect(),
        };
        let mut seen = BTreeSet::new();
        paths.retain(|path| seen.insert(path.0));
        paths
    }

    /// Backtracks through the rest of a repeat, after `done` rounds.
    fn rounds(
        &self,
        text: &str,
        (done, at, groups): (u32, usize, &Groups),
        number: usize,
        seen: &mut BTreeSet<(u32, usize)>,
        paths: &mut Vec<(usize, Groups)>,
    ) {
        let Tree::Repeat { body, min, max, lazy } = self else { return };
        if !seen.insert((if max.is_some() { done } else { done.min(*min) }, at)) {
            return;
        }
        let stop = (done >= *min).then(|| (at, groups.clone()));
        paths.extend(stop.clone().filter(|_| *lazy));
        if Some(done) != *max {
            for (end, groups) in body.paths(text, at, groups, number) {
                self.rounds(text, (done + 1, end, &groups), number, seen, paths);
            }
        }
        paths.extend(stop);
    }

    /// The groups of the leftmost match from `from` on, as a backtracker prefers it.
    pub fn captures_at(&self, text: &str, from: usize) -> Option<Groups> {
        (from..=text.len()).filter(|&at| text.is_char_boundary(at)).find_map(|start| {
            let unset = vec![None; self.groups() + 1];
            let (end, mut groups) = self.paths(text, start, &unset, 1).into_iter().next()?;
            groups[0] = Some(start..end);
            Some(groups)
        })
    }

    /// The groups of all matches, by the regex crate's rule for empty ones.
    pub fn captures_iter(&self, text: &str) -> Vec<Groups> {
        let (mut all, mut at, mut last_end) = (Vec::new(), 0, None);
        while let Some(groups) = self.captures_at(text, at) {
            let span = groups[0].clone().unwrap();
            all.extend((!span.is_empty() || Some(span.end) != last_end).then_some(groups));
            (at, last_end) = (span.end + usize::from(span.is_empty()), Some(span.end));
        }
        all
    }

    fn children(&self) -> &[Tree] {
        match self {
            Tree::Group(body) | Tree::Repeat { body, .. } => std::slice::from_ref(body),
            Tree::Concat(all) | Tree::Union(all) => all,
            _ => &[],
        }
    }

    fn groups(&self) -> usize {
        usize::from(matches!(self, Tree::Group(_)))
            + self.children().iter().map(Tree::groups).sum::<usize>()
    }

    /// At least the characters of the longest match, if there is a bound.
    fn longest(&self) -> usize {
        let sum = self.children().iter().map(Tree::longest).sum::<usize>();
        match self {
            Tree::Char(_) | Tree::Class(..) => 1,
            Tree::Repeat { max, .. } => sum * max.unwrap() as usize,
            _ => sum,
        }
    }

    pub fn is_nullable(&self) -> bool {
        match self {
            Tree::Char(_) | Tree::Class(..) => false,
            Tree::Union(branches) => branches.iter().any(Tree::is_nullable),
            Tree::Repeat { min: 0, .. } => true,
            _ => self.children().iter().all(Tree::is_nullable),
        }
    }

    /// Whether all engines agree on which match it prefers. They differ on repeats of what may be
    /// empty, and on the number of groups if one is never used.
    pub fn has_agreed_preference(&self) -> bool {
        !matches!(self, Tree::Repeat { body, max, .. } if body.is_nullable() || *max == Some(0))
            && self.children().iter().all(Tree::has_agreed_preference)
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
            Tree::Around { body, behind, negated } => {
                write!(
                    f,
                    "(?{}{}{body})",
                    if *behind { "<" } else { "" },
                    if *negated { "!" } else { "=" }
                )
            }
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
