//! What all the views share, and the way to the worker.
//!
//! What only one tab uses is not here. A tab keeps that in signals of its own, fills them with [`State::ask`], and has
//! them emptied at the right time with [`State::signal_reset_by`].

mod activity;
mod commands;
mod example_preview;
mod first_levelling;
mod opening;
mod pending;
mod picked;
mod requests;
mod shared;
mod showing;
mod shown;
mod sources;
mod tab;
mod view_state;

pub use example_preview::prepare_to_read_replies;
pub use first_levelling::LimitQuestion;
pub use picked::Picked;
pub use shared::State;
pub use shown::Change;
pub use tab::Tab;
