//! Replaces capture groups with as few tags as possible.
//!
//! Group boundaries with only fixed-length pieces between them form a *chain*, and one register
//! locates them all. Its tag stands at the end of the chain, where most rival paths have died. The
//! chains at the two ends of the pattern need no tag, since the match itself locates them.

use crate::syntax::{Expr, Sets};

/// The register that holds the start of the match.
pub(crate) const START: u32 = 0;
/// The register that holds the end of the match.
pub(crate) const END: u32 = 1;

#[derive(Clone, Debug)]
pub(crate) struct Tags {
    /// For the start and the end of each group: a register, and what to add to it.
    pub slots: Vec<(u32, i32)>,
    pub registers: u32,
}

/// A part of a concatenation.
enum Item {
    Boundary(usize),
    Piece(Expr),
}

impl Tags {
    /// The registers of a pattern without tags.
    pub const BASE_REGISTERS: u32 = 2;

    /// Rewrites `expr`, which has `groups` groups with group 0.
    pub fn place(expr: &mut Expr, sets: &Sets, groups: usize) -> Tags {
        // The parser drops a group under `{0}`, and then nothing sets its slots.
        const NEVER: (u32, i32) = (u32::MAX, 0);
        let mut tags = Tags { slots: vec![NEVER; 2 * groups], registers: Tags::BASE_REGISTERS };
        tags.slots[..2].copy_from_slice(&[(START, 0), (END, 0)]);
        tags.rewrite(expr, sets, true);
        if tags.slots.contains(&NEVER) {
            let unset = tags.new_register();
            tags.slots
                .iter_mut()
                .filter(|slot| **slot == NEVER)
                .for_each(|slot| *slot = (unset, 0));
        }
        tags
    }

    /// Whether the ends of the match locate every group.
    pub fn are_offsets(&self) -> bool {
        self.registers == Tags::BASE_REGISTERS
    }

    fn rewrite(&mut self, expr: &mut Expr, sets: &Sets, is_whole: bool) {
        let mut items = Vec::new();
        flatten(std::mem::replace(expr, Expr::Empty), &mut items);

        let mut pieces: Vec<Expr> = Vec::new();
        // The slots of the current chain with their offsets in it, and its length so far.
        let (mut chain, mut len): (Vec<(usize, u32)>, u32) = (Vec::new(), 0);
        let mut at_start = is_whole;
        for item in items {
            match item {
                Item::Boundary(slot) if at_start => self.slots[slot] = (START, len as i32),
                Item::Boundary(slot) => chain.push((slot, len)),
                Item::Piece(mut piece) => {
                    piece
                        .children_mut()
                        .iter_mut()
                        .for_each(|child| self.rewrite(child, sets, false));
                    match piece.lengths(sets) {
                        (min, Some(max)) if min == max => len += min,
                        _ => {
                            pieces.extend(self.close(&mut chain, len, None));
                            (len, at_start) = (0, false);
                        }
                    }
                    pieces.push(piece);
                }
            }
        }
        pieces.extend(self.close(&mut chain, len, is_whole.then_some(END)));
        *expr = Expr::concat(pieces);
    }

    /// Ties a chain of length `len` to the `known` register or to a new one, whose tag it returns.
    fn close(
        &mut self,
        chain: &mut Vec<(usize, u32)>,
        len: u32,
        known: Option<u32>,
    ) -> Option<Expr> {
        chain.first()?;
        let register = known.unwrap_or_else(|| self.new_register());
        chain
            .drain(..)
            .for_each(|(slot, offset)| self.slots[slot] = (register, offset as i32 - len as i32));
        known.is_none().then_some(Expr::Tag(register))
    }

    fn new_register(&mut self) -> u32 {
        self.registers += 1;
        self.registers - 1
    }
}

fn flatten(expr: Expr, items: &mut Vec<Item>) {
    match expr {
        Expr::Concat(parts) => parts.into_iter().for_each(|part| flatten(part, items)),
        Expr::Group(index, body) => {
            items.push(Item::Boundary(2 * index as usize));
            flatten(*body, items);
            items.push(Item::Boundary(2 * index as usize + 1));
        }
        piece => items.push(Item::Piece(piece)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::parse_pattern;

    #[test]
    fn boundaries_at_fixed_distances_share_a_register() {
        let mut pattern = parse_pattern("é(a+)==(b+)!");
        let tags = Tags::place(&mut pattern.expr, &pattern.sets, 3);
        assert_eq!(tags.slots, [(START, 0), (END, 0), (START, 2), (2, -2), (2, 0), (END, -1)]);
    }
}
