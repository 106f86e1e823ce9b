//! The line at the top of an XER file, in which an export says which of the file's projects it is of.
//!
//! An export keeps all the projects of the imported file. P6 only displays the name of the database that a file came from,
//! so that field can name the project.

const DATABASE_FIELD: usize = 6;
const MARK: &str = "Elbowroom export of ";

pub fn exported_project(header: &str) -> Option<&str> {
    header.split('\t').nth(DATABASE_FIELD)?.strip_prefix(MARK)
}

pub fn naming(header: &str, project: &str) -> String {
    let mark = format!("{MARK}{}", project.replace(char::is_control, " "));
    let mut fields: Vec<&str> = if header.is_empty() { vec!["ERMHDR"] } else { header.split('\t').collect() };
    fields.resize(fields.len().max(DATABASE_FIELD + 1), "");
    fields[DATABASE_FIELD] = &mark;
    fields.join("\t")
}
