//! The check of projects with summaries, constraints and progress. Plain projects are in `tests/library/checker.rs`.

mod cases;
mod random;
