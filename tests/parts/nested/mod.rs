//! A set of fragments in another folder than the calls that use it.

automata_regex::fragments!(
    /// Release numbers.
    release {
        /// At least two numbers.
        version = include_str!("version.re").trim(),
    }
);
