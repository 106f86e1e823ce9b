//! This crate has no code. Its manifest turns on features of other crates.
//!
//! Trunk runs Cargo once for each of the four programs, and Cargo chooses features anew each time. If one feature of a
//! crate such as `syn` or `serde` differed, nearly every shared crate would be compiled again for each program. So all
//! three depend on this crate, which asks for every feature that any of them needs. `scripts/lint` reports a difference.
