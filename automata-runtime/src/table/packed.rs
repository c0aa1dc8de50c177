//! Arrays of integers, each as narrow as its largest entry allows.

/// Unsigned integers of 1, 2, 4, 8, 16 or 32 bits each.
///
/// They are stored as little-endian bytes, which a macro can emit as one literal and which read the
/// same on every target, whatever its byte order and alignment.
#[derive(Clone, Copy, Debug)]
pub struct Packed<'a> {
    pub bytes: &'a [u8],
    pub bits: u8,
}

impl Packed<'_> {
    /// The number of entries, padding included.
    #[inline(always)]
    #[allow(clippy::len_without_is_empty)]
    pub const fn len(&self) -> usize {
        match self.bits {
            32 => self.bytes.len() / 4,
            16 => self.bytes.len() / 2,
            8 => self.bytes.len(),
            4 => self.bytes.len().saturating_mul(2),
            2 => self.bytes.len().saturating_mul(4),
            _ => self.bytes.len().saturating_mul(8),
        }
    }

    /// An entry, or zero past the end.
    #[inline(always)]
    pub const fn get(&self, index: usize) -> usize {
        // SAFETY: the index is in range.
        if index < self.len() { unsafe { self.get_unchecked(index, 0) } } else { 0 }
    }

    /// The entry at `base + offset`. The sum is left to the addressing mode, so that a loop whose
    /// `offset` depends on the last load waits for the load alone.
    ///
    /// # Safety
    ///
    /// `base + offset` must be less than [`Packed::len`].
    #[inline(always)]
    pub(super) const unsafe fn get_unchecked(&self, base: usize, offset: usize) -> usize {
        debug_assert!(base + offset < self.len());
        let bytes = self.bytes.as_ptr();
        // SAFETY: the entry lies within `bytes`, and arrays of bytes need no alignment.
        unsafe {
            match self.bits {
                32 => u32::from_le_bytes(*bytes.cast::<[u8; 4]>().add(base).add(offset)) as usize,
                16 => u16::from_le_bytes(*bytes.cast::<[u8; 2]>().add(base).add(offset)) as usize,
                8 => *bytes.add(base).add(offset) as usize,
                4 => field::<4>(bytes, base + offset),
                2 => field::<2>(bytes, base + offset),
                _ => field::<1>(bytes, base + offset),
            }
        }
    }
}

/// # Safety
///
/// `bytes` must hold more than `index` fields of `BITS` bits.
#[inline(always)]
const unsafe fn field<const BITS: usize>(bytes: *const u8, index: usize) -> usize {
    // SAFETY: the caller vouches for the byte.
    let byte = unsafe { *bytes.add(index / (8 / BITS)) };
    byte as usize >> (index % (8 / BITS) * BITS) & ((1 << BITS) - 1)
}
