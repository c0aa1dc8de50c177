//! Targets without vector registers run the plain loops.

use super::{Inline, Kernel};

pub(crate) const AVAILABLE: bool = false;

pub(crate) use dispatch as widest;

#[inline(always)]
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    kernel.plain()
}

#[inline(always)]
pub(crate) fn baseline<K: Inline>(kernel: K) -> K::Output {
    kernel.plain()
}

/// There is nothing to limit on this target.
pub fn limit_lanes(_: u8) {}
