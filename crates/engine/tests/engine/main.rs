//! The engine, on projects as files give them.

mod reasons;
mod repair;
mod rollback;
mod study;
