//! Lays an NFA out for simulation.

use automata_runtime::layout::{Op, Pike};

use super::columns::{SymbolMap, number_columns};
use super::{Plan, Writer};
use crate::alphabet::Alphabet;
use crate::error::Result;
use crate::nfa::{Nfa, State, Style};
use crate::syntax::{Context, Expr, Look, SetId};

/// The words that the threads may take before registers are left for another pass.
const THREAD_WORDS: u32 = 2048;

const _: () = assert!(Context::Edge as usize == Pike::EDGE);

/// `registers` is how many the caller wants. The machine may carry fewer at a time.
pub(crate) fn pike<'a>(
    expr: &Expr,
    alphabet: &Alphabet,
    registers: u32,
    plan: Plan<'a>,
) -> Result<&'a Pike<'a>> {
    let Plan { arena, optimize, limits } = plan;
    let nfa = Nfa::new(expr, Style::Lean);
    let (rows, classes) = number_columns(alphabet, &(0..alphabet.end()).collect::<Vec<_>>());
    let wide: Vec<SetId> =
        alphabet.sets().filter(|&set| alphabet.members(set).len() != 1).collect();
    let height = wide.len().max(1);
    limits.check_tables(height * classes / 8)?;
    // A flag takes a byte while that is affordable, since a bit takes longer to read.
    let mut members = Writer::new(classes * height, if classes * height <= 4096 { 8 } else { 1 });
    for (place, &set) in wide.iter().enumerate() {
        alphabet
            .members(set)
            .iter()
            .for_each(|&class| members.set(rows[class as usize] as usize * height + place, 1));
    }

    let mut looks: Vec<Look> = Vec::new();
    let (mut readers, mut depth) = (0, 0);
    let encode = |state: &State| {
        let (op, operand, next) = match *state {
            State::Symbol(set, next) => {
                readers += 1;
                match wide.binary_search_by_key(&set.0, |set| set.0) {
                    Ok(place) => (Op::Symbol, place as u32, next),
                    Err(_) => {
                        (Op::Class, rows[alphabet.members(set)[0] as usize] * height as u32, next)
                    }
                }
            }
            State::Split(first, second) => {
                depth += 1;
                (Op::Split, second, first)
            }
            State::Epsilon(next) => {
                depth += 1;
                (Op::Split, next, next)
            }
            State::Tag(register, next) => {
                depth += 2;
                (Op::Tag, register, next)
            }
            State::Look(look, next) => {
                let index = looks.iter().position(|&known| known == look).unwrap_or(looks.len());
                looks.resize(looks.len().max(index + 1), look);
                (Op::Look, index as u32, next)
            }
            State::Accept(_) => (Op::Accept, 0, 0),
            State::Fail => (Op::Fail, 0, 0),
        };
        (operand * 8 + op as u32, next)
    };
    let (ops, nexts): (Vec<u32>, Vec<u32>) = nfa.states.iter().map(encode).unzip();

    let contexts =
        if looks.is_empty() { None } else { Some(Alphabet::of_assertions(expr, limits)?) };
    let contexts = contexts.map(|alphabet| {
        let contexts: Vec<u32> =
            (0..alphabet.end()).map(|class| alphabet.context(class) as u32).collect();
        SymbolMap::new(&alphabet, &contexts).layout(1, optimize, arena)
    });

    Ok(arena.value(Pike {
        classes: SymbolMap::new(alphabet, &rows).layout(height as u32, optimize, arena),
        members: members.finish(arena),
        contexts,
        looks: arena.bytes(looks.into_iter().flat_map(truth_table).collect()),
        ops: arena.packed(&ops),
        nexts: arena.packed(&nexts),
        start: nfa.start,
        states: nfa.states.len() as u32,
        readers,
        depth,
        width: (THREAD_WORDS / 2 / readers.max(1)).saturating_sub(1).clamp(1, registers),
    }))
}

fn truth_table(look: Look) -> [u8; 8] {
    let row = |before: Context| {
        Context::ALL.iter().rfold(0, |bits, &after| bits << 1 | u8::from(look.holds(before, after)))
    };
    std::array::from_fn(|before| Context::ALL.get(before).copied().map_or(0, row))
}
