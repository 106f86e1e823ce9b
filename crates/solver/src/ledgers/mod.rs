//! One ledger for each rule. Whatever places or moves a task asks them, through [`Ledgers`].

mod all;
mod averaged;
mod booked;
mod capacity;
mod crews;
mod ledger;
mod roster;
mod skyline;
mod space;
mod units;

pub use all::{Checkpoint, Ledgers};
pub use booked::Booked;
pub use crews::Crew;
pub use ledger::{Blocker, Slot};
pub use roster::{Booking, Roster};
pub use units::{Routing, UnitChoice};
