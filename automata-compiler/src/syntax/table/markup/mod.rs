//! Strips Markdown, HTML and LaTeX from a cell, and leaves plain table notation.
//!
//! `$\rightarrow q_{0}$` becomes `→ q0`. Emphasis is removed but remembered, because an author may
//! have meant it as a mark. What is not known to be markup stays as it is.

mod vocabulary;

use vocabulary::Command;

/// How a table is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Table notation, in which nothing is markup.
    Plain,
    /// Markdown, with HTML and inline LaTeX.
    Markdown,
    /// A `tabular` or an `array`, in which each cell is read as math.
    Latex,
}

impl Dialect {
    /// The dialect of `text`, supposing that it has markup.
    pub fn of_markup(text: &str) -> Dialect {
        let is_latex = text.contains("\\begin{") || text.contains("\\hline");
        if is_latex { Dialect::Latex } else { Dialect::Markdown }
    }
}

/// A way to make a name stand out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Emphasis {
    Bold,
    Italic,
    Code,
    Underline,
    Frame,
    Colour,
    UnknownCommand,
}

impl Emphasis {
    pub fn description(self) -> &'static str {
        match self {
            Emphasis::Bold => "is in bold",
            Emphasis::Italic => "is in italics",
            Emphasis::Code => "is set as code",
            Emphasis::Underline => "is underlined",
            Emphasis::Frame => "is framed",
            Emphasis::Colour => "is coloured",
            Emphasis::UnknownCommand => "has an unknown LaTeX command",
        }
    }
}

/// The text of a cell without its markup, and the kinds of emphasis that were in it.
pub(super) fn strip(cell: &str, dialect: Dialect) -> (String, Vec<Emphasis>) {
    let mut stripper = Stripper {
        rest: cell,
        math_by_default: dialect == Dialect::Latex,
        has_math_parentheses: cell.contains("\\)"),
        ..Stripper::default()
    };
    while let Some(c) = stripper.rest.chars().next() {
        let before = cell[..cell.len() - stripper.rest.len()].chars().next_back();
        stripper.rest = &stripper.rest[c.len_utf8()..];
        stripper.step(before, c);
    }
    (stripper.text.split_whitespace().collect::<Vec<&str>>().join(" "), stripper.emphasis)
}

/// What an open brace began.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Set,
    Argument,
    Subscript,
}

/// A run of `*` or `_` that may begin emphasis.
#[derive(Clone, Copy)]
struct Opener {
    /// Its offset in the stripped text, where it stands until a closing run is found.
    at: usize,
    len: usize,
    delimiter: char,
}

#[derive(Default)]
struct Stripper<'a> {
    rest: &'a str,
    text: String,
    emphasis: Vec<Emphasis>,
    math_by_default: bool,
    has_math_parentheses: bool,
    /// Whether `$` or `\(` is open.
    in_formula: bool,
    groups: Vec<Group>,
    /// At most one for each delimiter.
    openers: Vec<Opener>,
}

impl<'a> Stripper<'a> {
    /// Reads the construct that begins with `c`, which comes after `before`.
    fn step(&mut self, before: Option<char>, c: char) {
        let in_math = self.in_formula || self.math_by_default;
        match c {
            '\\' => self.backslash(in_math),
            '`' => self.code_span(),
            '<' => self.tag(),
            '&' => self.entity(),
            '$' => self.dollars(),
            '_' if self.rest.starts_with('{') => self.open(Group::Subscript),
            '_' if in_math && self.rest.starts_with(|c: char| c.is_alphanumeric() || c == '\\') => {
            }
            '^' if in_math => {
                self.superscript();
                self.open(Group::Argument);
            }
            // An empty group carries a superscript before a name.
            '{' if in_math && self.rest.starts_with("}^") => self.rest = &self.rest[1..],
            '{' => {
                self.groups.push(Group::Set);
                self.text.push(c);
            }
            '}' if self.groups.pop().is_some_and(|group| group != Group::Set) => {}
            ',' if self.groups.last() == Some(&Group::Subscript) => self.text.push_str("\\,"),
            // `[p, q]` and `[p,q]` are typeset alike.
            ' ' if in_math && self.text.ends_with(',') => {}
            '~' if in_math => self.text.push(' '),
            '*' | '_' if !in_math => self.delimiter_run(before, c),
            _ => self.text.push(c),
        }
    }

    fn backslash(&mut self, in_math: bool) {
        let name = self.take_while(|c| c.is_ascii_alphabetic());
        if !name.is_empty() {
            return self.command(name, in_math);
        }
        let Some(c) = self.rest.chars().next() else { return self.text.push('\\') };
        // Some Markdown engines need `\\{` where LaTeX has `\{`.
        if in_math && (self.rest.starts_with("\\{") || self.rest.starts_with("\\}")) {
            return;
        }
        self.rest = &self.rest[c.len_utf8()..];
        match c {
            '(' | ')' if self.has_math_parentheses => self.in_formula = c == '(',
            ',' | ';' | ':' | '!' | ' ' if in_math => self.text.push(' '),
            '{' | '}' | '[' | ']' | '>' => self.text.push(c),
            _ => self.text.extend(['\\', c]),
        }
    }

    fn command(&mut self, name: &str, in_math: bool) {
        match vocabulary::command(name) {
            Some(Command::Text(text)) => self.text.push_str(text),
            Some(Command::Font(emphasis)) => {
                if emphasis == Some(Emphasis::Colour) && self.rest.starts_with('{') {
                    // The first argument is the colour.
                    let after = self.rest.trim_start_matches(|c| c != '}' && c != '\\');
                    self.rest = after.strip_prefix('}').unwrap_or(self.rest);
                }
                self.note(emphasis);
                self.open(Group::Argument);
            }
            None => {
                // One letter is an escape of table notation, as in `\d` and `\u{2a}`.
                self.note((in_math && name.len() > 1).then_some(Emphasis::UnknownCommand));
                self.text.extend(["\\", name]);
            }
        }
    }

    /// Drops the braces of the group that follows, if one does.
    fn open(&mut self, group: Group) {
        if let Some(rest) = self.rest.strip_prefix('{') {
            self.rest = rest;
            self.groups.push(group);
        }
    }

    /// A raised star or prime is the same as a plain one, but `q^1` is not `q_1`.
    fn superscript(&mut self) {
        let raised = self.rest.strip_prefix('{').unwrap_or(self.rest).trim_start();
        let marks = ["*", "★", "\\*", "\\ast", "\\star", "\\prime"];
        if self.text.ends_with('[') || !marks.iter().any(|mark| raised.starts_with(mark)) {
            self.text.push('^');
        }
    }

    /// A run of dollars opens a formula only if another can close it.
    fn dollars(&mut self) {
        let others = self.take_while(|c| c == '$');
        if self.in_formula || self.rest.contains('$') {
            self.in_formula = !self.in_formula;
        } else {
            self.text.extend(["$", others]);
        }
    }

    fn code_span(&mut self) {
        let others = self.take_while(|c| c == '`');
        let Some((code, after)) = self.rest.split_once('`') else {
            return self.text.extend(["`", others]);
        };
        self.text.push_str(code);
        self.rest = after.trim_start_matches('`');
        self.note(Some(Emphasis::Code));
    }

    fn tag(&mut self) {
        let (tag, after) = self.rest.split_at(self.rest.find(['<', '>']).unwrap_or(0));
        let name = tag.trim_start_matches('/').split([' ', '/']).next().unwrap_or_default();
        match (vocabulary::tag(name), after.strip_prefix('>')) {
            (Some(command), Some(rest)) => {
                self.rest = rest;
                match command {
                    Command::Text(text) => self.text.push_str(text),
                    Command::Font(_) if tag == "sup" => self.superscript(),
                    Command::Font(emphasis) => self.note(emphasis),
                }
            }
            _ => self.text.push('<'),
        }
    }

    fn entity(&mut self) {
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '#');
        let (name, after) = self.rest.split_at(end.unwrap_or(0));
        match (vocabulary::entity(name), after.strip_prefix(';')) {
            (Some(c), Some(rest)) => {
                self.text.push(c);
                self.rest = rest;
            }
            _ => self.text.push('&'),
        }
    }

    /// Pairs runs of `*` or `_` at the edges of words. Unlike in CommonMark, a lone star does not
    /// pair with half of a double one: in `**→*q**` it is the accepting mark.
    fn delimiter_run(&mut self, before: Option<char>, delimiter: char) {
        let mut len = 1 + self.take_while(|c| c == delimiter).len();
        let after = self.rest.chars().next();
        let flanks = |inside: Option<char>, outside: Option<char>| {
            inside.is_some_and(|c| !c.is_whitespace())
                && !outside.is_some_and(char::is_alphanumeric)
        };
        match self.openers.iter().position(|opener| opener.delimiter == delimiter) {
            Some(index) if flanks(before, after) && len >= self.openers[index].len.min(2) => {
                let opener = self.openers[index];
                // Those that were opened inside it stay unpaired.
                self.openers.truncate(index);
                let paired = len.min(opener.len).min(3);
                self.text.drain(opener.at..opener.at + paired);
                self.note((paired >= 2).then_some(Emphasis::Bold));
                self.note((paired != 2).then_some(Emphasis::Italic));
                len -= paired;
            }
            None if flanks(after, before) => {
                self.openers.push(Opener { at: self.text.len(), len, delimiter });
            }
            _ => {}
        }
        self.text.extend(std::iter::repeat_n(delimiter, len));
    }

    fn note(&mut self, emphasis: Option<Emphasis>) {
        let new = emphasis.filter(|emphasis| !self.emphasis.contains(emphasis));
        self.emphasis.extend(new);
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest.trim_start_matches(test);
        let taken = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        taken
    }
}
