//! Lays an NFA out as Glushkov's position automaton, to be run bit-parallel.

use automata_runtime::layout::{BitParallel, Classes};

use super::Plan;
use crate::alphabet::Alphabet;
use crate::nfa::{Closure, Nfa, State, StateId, Style};
use crate::syntax::{Context, Expr, SetId};

/// The most exceptions, which are edges that lead neither to the next bit nor to the same one. Each
/// costs about as much as all the rest of a step.
const MAX_EXCEPTIONS: usize = 16;

/// The machine, unless the pattern is too long, too tangled, or matches everywhere.
pub(crate) fn bit_parallel<'a>(
    expr: &Expr,
    alphabet: &Alphabet,
    classes: &'a Classes<'a>,
    plan: Plan<'a>,
) -> Option<&'a BitParallel<'a>> {
    if expr.is_nullable() || expr.expanded_size() > 256 * BitParallel::MAX_WORDS as u64 {
        return None;
    }
    let mut nfa = Nfa::new(expr, Style::Lean);
    let mut positions: Vec<(SetId, StateId)> = Vec::new();
    let mut bit_of: Vec<Option<usize>> = vec![None; nfa.states.len()];
    // The NFA was built from right to left.
    for (id, state) in nfa.states.iter_mut().enumerate().rev() {
        match *state {
            State::Look(_, next) => *state = State::Epsilon(next),
            State::Symbol(set, next) => {
                bit_of[id] = Some(positions.len());
                positions.push((set, next));
            }
            _ => {}
        }
    }
    let words = Some(positions.len().div_ceil(64).next_power_of_two())
        .filter(|&words| words <= BitParallel::MAX_WORDS)?;

    let mut closure = Closure::new(&nfa);
    // The bits that follow a state, with `None` for the end of a match.
    let mut follow = |state: StateId| -> Vec<Option<usize>> {
        closure.compute(&[state], (Context::Other, Context::Other));
        closure.threads.iter().map(|thread| bit_of[thread.state as usize]).collect()
    };
    let row = |bits: &[usize]| {
        let mut row = vec![0; 8 * words];
        bits.iter().for_each(|bit| row[bit / 8] |= 1 << (bit % 8));
        row
    };
    let first: Vec<usize> = follow(nfa.start).into_iter().flatten().collect();
    let [mut last, mut onward, mut looping]: [Vec<usize>; 3] = Default::default();
    let mut exceptions: Vec<(Vec<usize>, Vec<u8>)> = Vec::new();
    let mut readers: Vec<Vec<usize>> = vec![Vec::new(); alphabet.len()];
    for (bit, &(set, next)) in positions.iter().enumerate() {
        alphabet.members(set).iter().for_each(|&class| readers[class as usize].push(bit));
        let mut targets = Vec::new();
        for target in follow(next) {
            match target {
                None => last.push(bit),
                Some(target) if target == bit + 1 => onward.push(bit),
                Some(target) if target == bit => looping.push(bit),
                Some(target) => targets.push(target),
            }
        }
        match exceptions.iter_mut().find(|exception| exception.1 == row(&targets)) {
            Some(exception) => exception.0.push(bit),
            None if targets.is_empty() => {}
            None => exceptions.push((vec![bit], row(&targets))),
        }
        if exceptions.len() > MAX_EXCEPTIONS {
            return None;
        }
    }

    let mut edges: Vec<u8> =
        [first, last, onward, looping].iter().flat_map(|bits| row(bits)).collect();
    edges.extend(
        exceptions.into_iter().flat_map(|(sources, targets)| [row(&sources), targets].concat()),
    );
    Some(plan.arena.value(BitParallel {
        words: words as u8,
        classes,
        readers: plan.arena.bytes(readers.iter().flat_map(|bits| row(bits)).collect()),
        edges: plan.arena.bytes(edges),
    }))
}
