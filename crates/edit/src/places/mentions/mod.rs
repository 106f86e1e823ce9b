//! Finds the buildings, floors, zones and rooms that one text mentions.

mod floors;
mod found;
mod labels;
mod scanner;
mod search;

pub use found::Mentions;
