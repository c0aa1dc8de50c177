//! Lays an NFA out for simulation.

use automata_runtime::layout::{Op, Pike};

use super::Plan;
use super::columns::{SymbolMap, number_columns};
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
    let mut looks: Vec<Look> = Vec::new();
    let (mut readers, mut depth) = (0, 0);
    let encode = |state: &State| {
        let (op, operand, next) = match *state {
            State::Symbol(set, next) => {
                readers += 1;
                (Op::Symbol, set.0, next)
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

    let sets = alphabet.set_count();
    limits.check_tables(sets * alphabet.len() / 8)?;
    let (rows, count) = number_columns(alphabet, &(0..alphabet.end()).collect::<Vec<_>>());
    let mut members = vec![0; count * sets];
    for set in 0..sets {
        for &class in alphabet.members(SetId(set as u32)) {
            members[rows[class as usize] as usize * sets + set] = 1;
        }
    }
    let contexts =
        if looks.is_empty() { None } else { Some(Alphabet::of_assertions(expr, limits)?) };
    let contexts = contexts.map(|alphabet| {
        let contexts: Vec<u32> =
            (0..alphabet.end()).map(|class| alphabet.context(class) as u32).collect();
        SymbolMap::new(&alphabet, &contexts).layout(1, optimize, arena)
    });

    Ok(arena.value(Pike {
        classes: SymbolMap::new(alphabet, &rows).layout(sets as u32, optimize, arena),
        members: if members.len() <= 4096 {
            arena.packed(&members)
        } else {
            arena.squeezed(&members)
        },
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
