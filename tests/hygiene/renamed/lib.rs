//! A `no_std` crate of edition 2018 that knows the library by another name.

#![no_std]

pub use patterns as library;

#[path = "../cases.rs"]
pub mod cases;
