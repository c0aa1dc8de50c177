//! Regular expressions compiled while Rust compiles.
