//! A `no_std` crate of edition 2021 that reaches the library only through a re-export.

#![no_std]

use hygiene_renamed::library;

#[path = "../cases.rs"]
pub mod cases;
