//! P6 and MS Project files and task lists, through the command line. In the small files here, 1 March 2027 is a Monday.

mod bad_input;
mod exports;
mod files;
mod known_faults;
mod levelling;
mod lists;
mod lists_columns;
mod lists_tables;
mod lists_times;
mod ms_project;
mod p6;
mod real_files;
mod set_up;
