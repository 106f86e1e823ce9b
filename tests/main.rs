//! The tests of the library and the command. They are one program, so that it is linked only once.

mod command_line;
mod fuzz;
mod ifc;
mod library;
mod planner_files;
mod reference;
mod support;
