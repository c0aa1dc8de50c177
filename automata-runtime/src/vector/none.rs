//! Targets without vector registers run the plain loops.

use super::{Inline, Kernel};

pub(crate) const AVAILABLE: bool = false;

#[inline]
pub(crate) fn dispatch<K: Kernel>(kernel: K, bytes: &[u8], at: usize) -> K::Output {
    kernel.plain(bytes, at)
}

#[inline]
pub(crate) fn baseline<K: Inline>(kernel: K) -> K::Output {
    kernel.plain()
}

/// There is nothing to limit on this target.
pub fn limit_lanes(_: u8) {}
