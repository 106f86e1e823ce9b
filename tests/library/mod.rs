//! The library, tested through its public face: files in, files out.

mod cases;
mod checker;
mod crews;
mod dates;
mod files;
mod flow;
mod priorities;
mod properties;
mod refusals;
mod search;
mod shapes;
mod space;
