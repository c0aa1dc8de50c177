//! The runtime of `automata-regex`: table layouts, the loops that run them, and the matcher types.
//!
//! Use it through the `automata-regex` crate, which re-exports the types and has the macros that
//! make values of them. It needs neither `std` nor an allocator.

#![no_std]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

// The layouts are plain data that only the compiler fills in, and are documented as wholes.
mod api;
mod bits;
#[allow(missing_docs, unsafe_code)]
mod prefilter;
#[allow(missing_docs)]
mod scan;
#[allow(missing_docs)]
mod search;
#[allow(unsafe_code)]
mod source;
#[allow(missing_docs, unsafe_code)]
mod table;
mod utf8;
#[allow(missing_docs, unsafe_code)]
mod vector;
#[allow(missing_docs)]
mod whole;

pub use api::*;

/// Internal: the table layouts, for the compiler and for generated code. They change without
/// notice.
///
/// Anyone can build a layout, but nothing runs one until an `unsafe impl` of [`Source`] vouches for
/// it.
///
/// [`Source`]: layout::Source
#[doc(hidden)]
pub mod layout {
    pub use crate::prefilter::{
        ByteSet, Finder, Needle, Needles, Prefilter, Probe, Run, Stretch, Teddy,
    };
    pub use crate::scan::{Cycles, Guide, Rules, Scanner, Walker};
    pub use crate::search::{
        GroupEngine, Groups, Locator, Loner, Machine, Op, Outline, Parallel, Pike, Search, Set,
        Tagged, Team,
    };
    pub use crate::source::Source;
    pub use crate::table::{ByteMap, CharMap, Columns, Packed, Table};
    pub use crate::vector::limit_lanes;
    pub use crate::whole::{Long, Pairs, Shape, Shift, Short, Stride, Whole};
}
