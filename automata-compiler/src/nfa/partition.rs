//! Puts the classes into groups that the threads of one closure treat alike.
//!
//! It is partition refinement, in time proportional to the sizes of the sets that are read.

use super::{StateId, Thread};
use crate::alphabet::{Alphabet, Class};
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

pub(super) struct Partition {
    /// The block of each class. The first blocks are the contexts, and hold the classes not read.
    block_of: Vec<usize>,
    /// For each block, the last set that split it and the part that went into that set.
    splits: Vec<(Option<u32>, usize)>,
    /// The classes that are read.
    touched: Vec<Class>,
    /// For each set, the last round in which it was read.
    rounds: Vec<usize>,
    round: usize,
    /// The group of each class that is the first in its group.
    pub led_by: Vec<Option<usize>>,
}

impl Partition {
    const CONTEXTS: usize = Context::ALL.len();

    pub fn new(alphabet: &Alphabet) -> Partition {
        Partition {
            block_of: alphabet.contexts().iter().map(|&context| context as usize).collect(),
            splits: Vec::new(),
            touched: Vec::new(),
            rounds: vec![0; alphabet.sets().count()],
            round: 0,
            led_by: vec![None; alphabet.len() + 1],
        }
    }

    /// Groups the classes that `readers` read, or all, but perhaps those of `only` one context.
    /// Returns the number of groups and the work done.
    pub fn group(
        &mut self,
        alphabet: &Alphabet,
        readers: &[Reader],
        takes_all: bool,
        only: Option<Context>,
        groups: &mut [Group],
    ) -> (usize, usize) {
        let work = self.refine(alphabet, readers);
        if takes_all {
            self.touched.clear();
            self.touched.extend(0..=alphabet.end());
        }
        let (block_of, contexts) = (self.block_of.as_mut_slice(), alphabet.contexts());
        let mut group_of_block: Vec<Option<usize>> = vec![None; self.splits.len()];
        let (group_of_block, mut count) = (group_of_block.as_mut_slice(), 0);
        let mut touched = self.touched.as_slice();
        while let &[class, ref rest @ ..] = touched {
            touched = rest;
            let (block, context) = (block_of[class as usize], contexts[class as usize] as usize);
            block_of[class as usize] = context;
            match (only, group_of_block[block]) {
                (Some(only), _) if only as usize != context => {}
                (_, Some(group)) => groups[group].classes.push(class),
                (_, None) => {
                    (group_of_block[block], self.led_by[class as usize]) =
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
        self.splits.extend_from_slice(&[(None, 0); Self::CONTEXTS]);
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
                if block < Self::CONTEXTS {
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
