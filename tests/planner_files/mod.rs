//! P6 and MS Project files and task lists, through the command line. In the small files here, 1 March 2027 is a Monday.

mod assignments;
mod bad_input;
mod exports;
mod fault_cases;
mod files;
mod known_faults;
mod levelling;
mod lists;
mod lists_columns;
mod lists_tables;
mod lists_times;
mod mpp;
mod ms_project;
mod p6;
mod peer;
mod real_files;
mod real_mpp_files;
mod set_up;
mod tool_rules;
mod valid_exports;
mod write_back;
