//! A table that takes more than the 32 KiB that one object may have on a 16-bit target.

#![no_std]

#[inline(never)]
pub fn large_table(text: &str) -> bool {
    automata_regex::regex_dfa!("(0+1+2)*1(0+1+2)^{12}2").accepts(text)
}
