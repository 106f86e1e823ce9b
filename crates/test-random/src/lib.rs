//! Seeded random projects that use every part of the model.

mod dice;
mod planning;
mod project;

pub use dice::{Dice, dice, many_dice, seeded};
