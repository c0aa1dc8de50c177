//! The engines that compile their patterns at run time.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input};

use crate::{Entrant, entrant};

/// What is asked of an engine, and how its answer is scored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// Does the whole input match?
    Whole,
    /// Is there a match?
    Grep,
    /// The sum of the lengths of all matches, plus one for each.
    Spans,
    /// The same over all groups.
    Groups,
}

/// All peers for a pattern, the regex crate first. For look-around, fancy-regex stands in for it.
pub fn all(task: Task, pattern: &str, unicode: bool) -> Vec<Entrant<'static>> {
    let pattern =
        &if task == Task::Whole { format!(r"\A(?:{pattern})\z") } else { pattern.to_owned() };
    let reference =
        regex_crate(task, pattern, unicode).unwrap_or_else(|| fancy_regex(task, pattern));
    let mut peers = vec![reference, pcre2_jit(task, pattern, unicode)];
    peers.extend((task == Task::Whole).then(|| dense_dfa(pattern, unicode)));
    peers.extend(resharp(task, pattern, unicode));
    #[cfg(feature = "hyperscan")]
    peers.extend(hyperscan(task, pattern, unicode));
    peers
}

/// Sums the groups of all matches. `read` searches from a position, and gives the match's end and
/// score.
fn sum_groups(input: &str, mut read: impl FnMut(usize) -> Option<(usize, usize)>) -> usize {
    let (mut at, mut sum) = (0, 0);
    while let Some((end, score)) = (at < input.len()).then(|| read(at)).flatten() {
        (at, sum) = (end.max(at + 1), sum + score);
    }
    sum
}

fn score(groups: impl Iterator<Item = Option<(usize, usize)>>) -> usize {
    groups.flatten().map(|(start, end)| end - start + 1).sum()
}

fn regex_crate(task: Task, pattern: &str, unicode: bool) -> Option<Entrant<'static>> {
    let regex = regex::bytes::RegexBuilder::new(pattern).unicode(unicode).build().ok()?;
    // Reusing the locations is its fastest way to groups.
    let mut groups = regex.capture_locations();
    Some(entrant("regex", move |input| match task {
        Task::Whole | Task::Grep => regex.is_match(input.as_bytes()).into(),
        Task::Spans => regex.find_iter(input.as_bytes()).map(|found| found.len() + 1).sum(),
        Task::Groups => sum_groups(input, |at| {
            let end = regex.captures_read_at(&mut groups, input.as_bytes(), at)?.end();
            Some((end, score((0..groups.len()).map(|index| groups.get(index)))))
        }),
    }))
}

fn fancy_regex(task: Task, pattern: &str) -> Entrant<'static> {
    let regex = fancy_regex::Regex::new(pattern).expect("a valid pattern");
    entrant("fancy-regex", move |input| match task {
        Task::Whole | Task::Grep => regex.is_match(input).unwrap_or(false).into(),
        Task::Spans => regex.find_iter(input).flatten().map(|found| found.range().len() + 1).sum(),
        Task::Groups => {
            let all = regex.captures_iter(input).flatten();
            all.map(|groups| score(groups.iter().map(|group| group.map(|m| (m.start(), m.end())))))
                .sum()
        }
    })
}

/// RE# has no groups and prefers the longest match, so on some rows it sits out.
fn resharp(task: Task, pattern: &str, unicode: bool) -> Option<Entrant<'static>> {
    use resharp::{Regex, RegexOptions, UnicodeMode};

    matches!(task, Task::Grep | Task::Spans).then_some(())?;
    let mode = if unicode { UnicodeMode::Full } else { UnicodeMode::Ascii };
    let regex =
        Regex::with_options(pattern, RegexOptions::default().unicode(mode).multiline(false))
            .ok()?;
    Some(entrant("resharp", move |input| match task {
        Task::Spans => {
            let all = regex.find_all(input.as_bytes()).unwrap_or_default();
            all.iter().map(|found| found.end - found.start + 1).sum()
        }
        _ => regex.is_match(input.as_bytes()).unwrap_or(false).into(),
    }))
}

fn pcre2_jit(task: Task, pattern: &str, unicode: bool) -> Entrant<'static> {
    let mut builder = pcre2::bytes::RegexBuilder::new();
    let regex = builder
        .jit(true)
        .max_jit_stack_size(Some(64 << 20))
        .ucp(unicode)
        .build(pattern)
        .expect("a valid pattern");
    let mut groups = regex.capture_locations();
    entrant("pcre2-jit", move |input| match task {
        Task::Whole | Task::Grep => regex.is_match(input.as_bytes()).unwrap_or(false).into(),
        Task::Spans => regex
            .find_iter(input.as_bytes())
            .map_while(Result::ok)
            .map(|found| found.as_bytes().len() + 1)
            .sum(),
        Task::Groups => sum_groups(input, |at| {
            let end = regex.captures_read_at(&mut groups, input.as_bytes(), at).ok()??.end();
            Some((end, score((0..groups.len()).map(|index| groups.get(index)))))
        }),
    })
}

fn dense_dfa(pattern: &str, unicode: bool) -> Entrant<'static> {
    let dfa = dense::Builder::new()
        .syntax(regex_automata::util::syntax::Config::new().unicode(unicode).utf8(false))
        .configure(dense::Config::new().start_kind(StartKind::Anchored))
        .build(pattern)
        .expect("a DFA that fits");
    entrant("regex-automata", move |input| {
        matches!(dfa.try_search_fwd(&Input::new(input).anchored(Anchored::Yes)), Ok(Some(_))).into()
    })
}

/// Hyperscan has no groups and does not check UTF-8. It reports every end of a match, so where
/// matches could end in several places its answer differs, and it sits out.
#[cfg(feature = "hyperscan")]
fn hyperscan(task: Task, pattern: &str, unicode: bool) -> Option<Entrant<'static>> {
    use hyperscan::{BlockDatabase, Builder, CompileFlags as Flags, Matching, Pattern};

    if task == Task::Groups || (task == Task::Whole && unicode) {
        return None;
    }
    let mut flags = if task == Task::Spans { Flags::SOM_LEFTMOST } else { Flags::SINGLEMATCH };
    flags.set(Flags::UTF8 | Flags::UCP, unicode);
    let database: BlockDatabase = Pattern::with_flags(pattern, flags).ok()?.build().ok()?;
    let scratch = database.alloc_scratch().ok()?;
    Some(entrant("hyperscan", move |input| {
        let mut sum = 0;
        // Stopping early counts as an error, so the result says nothing.
        let _ = database.scan(input, &scratch, |_, start: u64, end: u64, _| {
            sum += if task == Task::Spans { (end - start) as usize + 1 } else { 1 };
            if task == Task::Spans { Matching::Continue } else { Matching::Terminate }
        });
        sum
    }))
}
