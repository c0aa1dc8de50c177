//! A stack in borrowed memory that need not be initialized.
//!
//! Clearing the backtracker's memory would cost more than most matches. The memory is borrowed, not
//! owned as in `arrayvec`, because an unoptimized build copies an owned array with every move.

use core::mem::MaybeUninit;

/// The stack is full.
pub(super) struct Full;

pub(super) struct Stack<'s, T> {
    slots: &'s mut [MaybeUninit<T>],
    /// The slots below it are initialized.
    len: usize,
}

impl<'s, T: Copy> Stack<'s, T> {
    pub fn new(slots: &'s mut [MaybeUninit<T>]) -> Self {
        Stack { slots, len: 0 }
    }

    pub fn push(&mut self, item: T) -> Result<(), Full> {
        self.slots.get_mut(self.len).ok_or(Full)?.write(item);
        self.len += 1;
        Ok(())
    }

    pub fn pop(&mut self) -> Option<T> {
        let last = *self.get_mut(self.len.checked_sub(1)?)?;
        self.len -= 1;
        Some(last)
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        // SAFETY: the slots below `len` exist and are initialized.
        (index < self.len).then(|| unsafe { self.slots.get_unchecked_mut(index).assume_init_mut() })
    }
}
