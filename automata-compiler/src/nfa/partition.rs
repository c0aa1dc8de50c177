//! Puts the classes into groups that the threads of one closure treat alike.
//!
//! It is partition refinement, in time proportional to the sizes of the sets that are read.

use super::{Nfa, State, StateId, Thread};
use crate::alphabet::{Alphabet, Class, number_by_first_use};
use crate::syntax::{Context, SetId};

/// A thread that reads a symbol of a set, and the state that it then goes to.
pub(super) type Reader = (StateId, SetId, Thread);

/// Classes that are treated alike, and where they lead.
#[derive(Clone, Default)]
pub(super) struct Group {
    pub classes: Vec<Class>,
    pub kernel: Vec<StateId>,
    pub movers: Vec<Thread>,
}

/// The classes, and the end of the input, sorted into the *kinds* that assertions tell apart.
pub(crate) struct Kinds {
    pub of_class: Vec<usize>,
    /// A class of each kind.
    pub examples: Vec<Class>,
}

impl Kinds {
    pub(super) fn new(nfa: &Nfa, alphabet: &Alphabet) -> Kinds {
        let contexts = alphabet.contexts().iter().map(|&context| context as usize);
        let mut blocks: Vec<usize> = contexts.collect();
        // For each block, the last set that split it and the part that went into that set.
        let mut splits: Vec<Option<(SetId, usize)>> = vec![None; Context::ALL.len()];
        let mut is_done = vec![false; alphabet.sets().count()];
        for state in nfa.bodies.iter().flat_map(|bodies| &bodies.nfa.states) {
            if let State::Symbol(set, _) = *state
                && !std::mem::replace(&mut is_done[set.0 as usize], true)
            {
                for &class in alphabet.members(set) {
                    let block = &mut blocks[class as usize];
                    if splits[*block].is_none_or(|split| split.0 != set) {
                        splits[*block] = Some((set, splits.len()));
                        splits.push(None);
                    }
                    *block = splits[*block].map_or(*block, |split| split.1);
                }
            }
        }
        let mut kinds = Kinds { of_class: Vec::new(), examples: Vec::new() };
        for (class, kind) in (0..).zip(number_by_first_use(&blocks, splits.len()).0) {
            kinds.of_class.push(kind as usize);
            kinds.examples.extend((kind as usize == kinds.examples.len()).then_some(class));
        }
        kinds
    }
}

pub(super) struct Partition {
    pub kinds: Kinds,
    /// The block of each class. The first blocks are the kinds, and hold the classes not read.
    block_of: Vec<usize>,
    /// For each block, the last set that split it and the part that went into that set.
    splits: Vec<(Option<u32>, usize)>,
    /// What `splits` starts from.
    unsplit: Vec<(Option<u32>, usize)>,
    /// The classes that are read.
    touched: Vec<Class>,
    /// For each set, the last round in which it was read.
    rounds: Vec<usize>,
    round: usize,
    /// The group of each class that is the first in its group.
    pub group_of_first: Vec<Option<usize>>,
}

impl Partition {
    pub fn new(kinds: Kinds, alphabet: &Alphabet) -> Partition {
        Partition {
            block_of: kinds.of_class.clone(),
            unsplit: vec![(None, 0); kinds.examples.len()],
            kinds,
            splits: Vec::new(),
            touched: Vec::new(),
            rounds: vec![0; alphabet.everything().0 as usize + 1],
            round: 0,
            group_of_first: vec![None; alphabet.len() + 1],
        }
    }

    /// Groups the classes that `readers` read, or all, but perhaps those of `only` one kind.
    /// Returns the number of groups and the work done.
    pub fn group(
        &mut self,
        alphabet: &Alphabet,
        readers: &[Reader],
        takes_all: bool,
        only: Option<usize>,
        groups: &mut [Group],
    ) -> (usize, usize) {
        let work = self.refine(alphabet, readers);
        if takes_all {
            self.touched.clear();
            self.touched.extend(0..=alphabet.end());
        }
        let (block_of, kinds) = (self.block_of.as_mut_slice(), self.kinds.of_class.as_slice());
        let mut group_of_block: Vec<Option<usize>> = vec![None; self.splits.len()];
        let (group_of_block, mut count) = (group_of_block.as_mut_slice(), 0);
        let mut touched = self.touched.as_slice();
        while let &[class, ref rest @ ..] = touched {
            touched = rest;
            let (block, kind) = (block_of[class as usize], kinds[class as usize]);
            block_of[class as usize] = kind;
            match (only, group_of_block[block]) {
                (Some(only), _) if only != kind => {}
                (_, Some(group)) => groups[group].classes.push(class),
                (_, None) => {
                    (group_of_block[block], self.group_of_first[class as usize]) =
                        (Some(count), Some(count));
                    groups[count].classes.push(class);
                    count += 1;
                }
            }
        }
        (count, work + 2 * self.touched.len())
    }

    fn refine(&mut self, alphabet: &Alphabet, mut readers: &[Reader]) -> usize {
        self.round += 1;
        self.touched.clear();
        self.splits.clear();
        let kinds = self.kinds.examples.len();
        self.splits.extend_from_slice(&self.unsplit);
        let (block_of, rounds) = (self.block_of.as_mut_slice(), self.rounds.as_mut_slice());
        let mut work = 0;
        while let &[(_, set, _), ref rest @ ..] = readers {
            readers = rest;
            if rounds[set.0 as usize] == self.round {
                continue;
            }
            rounds[set.0 as usize] = self.round;
            let mut members = alphabet.members(set);
            work += members.len();
            while let &[class, ref rest @ ..] = members {
                members = rest;
                let block = block_of[class as usize];
                if block < kinds {
                    self.touched.push(class);
                }
                block_of[class as usize] = match self.splits.as_slice()[block] {
                    (Some(last), part) if last == set.0 => part,
                    _ => {
                        let part = self.splits.len();
                        self.splits[block] = (Some(set.0), part);
                        self.splits.push((None, 0));
                        part
                    }
                };
            }
        }
        work
    }
}
