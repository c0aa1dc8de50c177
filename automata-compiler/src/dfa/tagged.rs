//! The tagged DFA, after Trofimovich's TDFA(1) with leftmost-greedy priorities.
//!
//! It is the subset construction in which each thread also knows where the values of its tags are.
//! A tag's value is in its own *home* register unless the thread says otherwise. A new value goes
//! to a temporary for as long as threads disagree about that tag, and home as soon as they agree,
//! so a one-pass pattern needs no temporaries. A tag is written only when the symbol after it has
//! been seen, and so only for threads that survive it.
//!
//! A match found while preferred threads are still running stays in the list as a last thread that
//! never moves. When it is alone, all its values go home and the scan is over.

use super::{DEAD, Dfa, Interner, Label, StateId, reachable};
use crate::alphabet::{Alphabet, Class};
use crate::error::Result;
use crate::limits::Budget;
use crate::nfa::{self, Nfa, Order, State, Step, Stepper};
use crate::syntax::Context;
use crate::tags::END;

/// The register that holds the current position.
pub(crate) const NOW: u32 = 0;

/// The NFA state of the thread that has matched.
const MATCHED: nfa::StateId = u32::MAX;

/// A DFA whose labels are register moves, to be made on entering a state. The class after the end
/// of the input stops all threads.
#[derive(Debug)]
pub(crate) struct TaggedDfa {
    pub dfa: Dfa,
    actions: Interner,
    pub temporaries: u32,
}

impl TaggedDfa {
    /// The target and the source of each move of a label, in order.
    pub fn moves(&self, label: Label) -> &[u32] {
        self.actions.get(label / 2)
    }
}

#[derive(Clone, Debug)]
struct Thread {
    state: nfa::StateId,
    /// The tags that are not at home, ascending, each with the register that holds it.
    away: Vec<(u32, u32)>,
}

pub(crate) fn determinize_tagged(
    nfa: &Nfa,
    alphabet: &Alphabet,
    registers: u32,
    budget: &mut Budget,
) -> Result<TaggedDfa> {
    let mut stepper = Stepper::new(nfa, alphabet, Order::Preference, false);
    let mut builder = Builder::new(nfa, registers);
    let mut dfa = Dfa::new();
    let start_key = |class: Option<Class>| {
        vec![0, class.map_or(Context::Other, |class| alphabet.context(class)) as u32, nfa.start, 0]
    };
    dfa.begin(&mut builder.keys, alphabet, stepper.start_looks_behind(), start_key);

    // The states in which a thread accepts.
    let mut accepting: Vec<StateId> = Vec::new();
    let mut edges: Vec<(Class, StateId)> = Vec::new();
    while dfa.len() < builder.keys.len() {
        let state = dfa.len() as StateId;
        let (label, context, threads) = decode(builder.keys.get(state));
        if !threads.is_empty() {
            let matched = threads.last().filter(|thread| thread.state == MATCHED);
            let running = &threads[..threads.len() - usize::from(matched.is_some())];
            let kernel: Vec<nfa::StateId> = running.iter().map(|thread| thread.state).collect();
            let give_up = builder.state(matched.into_iter().cloned().collect(), Context::Other);
            let mut targets = vec![give_up; alphabet.len() + 2];
            stepper.step(&kernel, context, budget, |step| {
                accepting.extend(step.accepting.first().map(|_| state));
                let next = builder.advance(running, matched, &step);
                let target = builder.state(next, step.context);
                step.classes.iter().for_each(|&class| targets[class as usize] = target);
            })?;
            edges.extend((0..).zip(targets).filter(|edge| edge.1 != DEAD));
        }
        budget.spend(std::mem::take(&mut builder.work) + alphabet.len())?;
        dfa.push(label, &mut edges);
    }
    dfa.stop_where_nothing_can_accept(accepting, alphabet.end() + 1);
    Ok(TaggedDfa { dfa, actions: builder.actions, temporaries: builder.temporaries })
}

impl Dfa {
    /// Assertions can leave a thread running that will never accept, as in `.*$\n`. A scan would
    /// follow it for nothing, so states that have only such threads act on every class as on `stop`.
    fn stop_where_nothing_can_accept(&mut self, accepting: Vec<StateId>, stop: Class) {
        let incoming = self.incoming();
        let may_accept = reachable(self.len(), accepting, |state| &incoming[state as usize]);
        for state in self.states().filter(|&state| !may_accept[state as usize]) {
            let (stopped, row) = (self.next(state, stop), state as usize);
            if stopped != DEAD {
                let edges = &mut self.edges[self.rows[row] as usize..self.rows[row + 1] as usize];
                edges.iter_mut().for_each(|edge| edge.1 = stopped);
            } else if self.labels[row].is_multiple_of(2) {
                // Moves on the way to no match would keep a dead state alive.
                self.labels[row] = 0;
            }
        }
    }
}

struct Builder {
    /// A label, which is odd if the scan is over. If it is not, a context and then for each thread:
    /// its state, the number of its tags that are away, and those.
    keys: Interner,
    actions: Interner,
    /// The first temporary.
    registers: u32,
    temporaries: u32,
    /// For each NFA state, whether it accepts whatever comes next.
    accepts: Vec<bool>,
    /// For each NFA state, which of the first 128 tags every path to a match writes.
    overwrites: Vec<u128>,
    work: usize,
}

impl Builder {
    fn new(nfa: &Nfa, registers: u32) -> Builder {
        let accepts = nfa.fixed_point(false, |state, accepts| match state {
            State::Accept(_) => true,
            State::Split(first, second) => accepts[first as usize] || accepts[second as usize],
            State::Epsilon(next) | State::Tag(_, next) => accepts[next as usize],
            State::Symbol(..) | State::Look(..) | State::Fail => false,
        });
        let overwrites = nfa.fixed_point(u128::MAX, |state, tags| match state {
            State::Accept(_) => bit(END),
            State::Split(first, second) => tags[first as usize] & tags[second as usize],
            State::Tag(tag, next) => bit(tag) | tags[next as usize],
            State::Symbol(_, next) | State::Epsilon(next) | State::Look(_, next) => {
                tags[next as usize]
            }
            State::Fail => u128::MAX,
        });
        Builder {
            keys: Interner::new(),
            actions: Interner::new(),
            registers,
            temporaries: 0,
            accepts,
            overwrites,
            work: 0,
        }
    }

    /// Whether the value that a thread in `state` has for `tag` can end up in a match.
    fn cares(&self, state: nfa::StateId, tag: u32) -> bool {
        state == MATCHED || self.overwrites[state as usize] & bit(tag) == 0
    }

    /// The threads after a step.
    fn advance(
        &self,
        running: &[Thread],
        matched: Option<&Thread>,
        step: &Step<'_>,
    ) -> Vec<Thread> {
        let follow = |state: nfa::StateId, path: nfa::Thread| {
            let crossed = step.closure.tags(path).chain((state == MATCHED).then_some(END));
            let mut away: Vec<(u32, u32)> = crossed.map(|tag| (tag, NOW)).collect();
            away.extend_from_slice(&running[path.origin as usize].away);
            away.retain(|&(tag, _)| self.cares(state, tag));
            // `NOW` sorts first, so a new value hides an old one.
            away.sort_unstable();
            away.dedup_by_key(|entry| entry.0);
            Thread { state, away }
        };
        let mut next: Vec<Thread> = step
            .kernel
            .iter()
            .zip(step.movers)
            .map(|(&state, &path)| follow(state, path))
            .collect();
        // A match that a preferred one is sure to replace is not worth recording.
        if !step.kernel.iter().any(|&state| self.accepts[state as usize]) {
            next.extend(
                step.accepting
                    .first()
                    .map(|&path| follow(MATCHED, path))
                    .or_else(|| matched.cloned()),
            );
        }
        next
    }

    /// The state that holds `threads`, whose label moves their values to where it expects them.
    fn state(&mut self, mut threads: Vec<Thread>, context: Context) -> StateId {
        let Some(first) = threads.first() else { return DEAD };
        let is_over = first.state == MATCHED;
        let mut moves = self.send_home(&mut threads);
        self.renumber_temporaries(&mut threads, &mut moves);

        let mut key = vec![2 * self.actions.intern(&moves) + u32::from(is_over)];
        if !is_over {
            key.push(context as u32);
            for thread in &threads {
                key.extend([thread.state, thread.away.len() as u32]);
                key.extend(thread.away.iter().flat_map(|&(tag, register)| [tag, register]));
            }
        }
        self.work += 30 + 8 * key.len();
        self.keys.intern(&key)
    }

    /// Moves each value home that all threads which care about its tag agree on.
    fn send_home(&mut self, threads: &mut [Thread]) -> Vec<u32> {
        let mut values: Vec<(u32, u32)> =
            threads.iter().flat_map(|thread| &thread.away).copied().collect();
        values.sort_unstable();
        let mut moves = Vec::new();
        for holders in values.chunk_by(|a, b| a == b) {
            let (tag, register) = holders[0];
            self.work += threads.len();
            if threads.iter().filter(|thread| self.cares(thread.state, tag)).count()
                == holders.len()
            {
                moves.extend([tag, register]);
                threads.iter_mut().for_each(|thread| thread.away.retain(|entry| entry.0 != tag));
            }
        }
        moves
    }

    /// Numbers the temporaries by age. Each then moves down, so the moves cannot form a cycle.
    fn renumber_temporaries(&mut self, threads: &mut [Thread], moves: &mut Vec<u32>) {
        let mut used: Vec<u32> =
            threads.iter().flat_map(|thread| &thread.away).map(|entry| entry.1).collect();
        used.sort_unstable_by_key(|&register| (register == NOW, register));
        used.dedup();
        self.temporaries = self.temporaries.max(used.len() as u32);
        for (new, &old) in (self.registers..).zip(&used).filter(|(new, old)| new != *old) {
            moves.extend([new, old]);
            let entries = threads.iter_mut().flat_map(|thread| &mut thread.away);
            entries.filter(|entry| entry.1 == old).for_each(|entry| entry.1 = new);
        }
    }
}

fn bit(tag: u32) -> u128 {
    1u128.checked_shl(tag).unwrap_or(0)
}

fn decode(key: &[u32]) -> (Label, Context, Vec<Thread>) {
    let mut threads = Vec::new();
    let mut rest = key.get(2..).unwrap_or_default();
    while let [state, count, tail @ ..] = rest {
        let entries;
        (entries, rest) = tail.split_at(2 * *count as usize);
        threads.push(Thread {
            state: *state,
            away: entries.chunks(2).map(|pair| (pair[0], pair[1])).collect(),
        });
    }
    (key[0], key.get(1).map_or(Context::Other, |&context| Context::ALL[context as usize]), threads)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nfa::Style;
    use crate::tags::Tags;
    use crate::testing::{limits, parse_pattern};

    fn temporaries(pattern: &str) -> u32 {
        let mut pattern = parse_pattern(pattern);
        let tags = Tags::place(&mut pattern.expr, &pattern.sets, 4);
        let alphabet = pattern.classify(limits()).unwrap();
        let nfa = Nfa::new(&pattern.expr, Style::Lean);
        determinize_tagged(&nfa, &alphabet, tags.registers, &mut limits().budget())
            .unwrap()
            .temporaries
    }

    #[test]
    fn temporaries_are_needed_only_while_threads_disagree() {
        assert_eq!(temporaries("([a-z]+)=([0-9]+);(x*)"), 0);
        assert_eq!(temporaries("(a+)b|a+c"), 1);
    }
}
