//! Building models. All but those of `real_models` are written here.

mod bad_input;
mod calendars;
mod opened;
mod real_models;
mod routes;
mod shapes;
mod structure;
mod tasks;
mod writer;
