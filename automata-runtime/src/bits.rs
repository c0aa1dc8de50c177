//! Sets of small numbers, in borrowed words.

const WORD: usize = usize::BITS as usize;

/// The words that hold the numbers below `bound`.
pub(crate) const fn words(bound: u32) -> usize {
    bound.div_ceil(usize::BITS) as usize
}

#[inline]
pub(crate) fn contains(set: &[usize], number: usize) -> bool {
    set.get(number / WORD).is_some_and(|word| word >> (number % WORD) & 1 != 0)
}

/// Adds `number`, and says whether it was new.
#[inline]
pub(crate) fn insert(set: &mut [usize], number: usize) -> bool {
    set.get_mut(number / WORD).is_some_and(|word| {
        let old = *word;
        *word |= 1 << (number % WORD);
        *word != old
    })
}

/// Takes the least member out of `word`, which is the one at `index` in its set.
#[inline]
pub(crate) fn pop(word: &mut usize, index: usize) -> Option<usize> {
    let least = core::num::NonZero::new(*word)?.trailing_zeros() as usize;
    *word &= *word - 1;
    Some(index * WORD + least)
}

/// Copies as many words as both slices have. Unlike `copy_from_slice`, it cannot panic.
#[inline]
pub(crate) fn copy(from: &[usize], to: &mut [usize]) {
    match (from, to) {
        // Most sets are one word, for which a call of `memcpy` would be slow.
        ([from], [to, ..]) | ([from, ..], [to]) => *to = *from,
        (from, to) => to.iter_mut().zip(from).for_each(|(to, from)| *to = *from),
    }
}
