//! The top of a file, in which an export says which of the file's projects it is of.
//!
//! An export keeps all the projects of the imported file. P6 only displays the name of the database that an XER file came
//! from, so that field can name the project. In P6 XML, an instruction that other programs pass over names it.

const DATABASE_FIELD: usize = 6;
const MARK: &str = "Elbowroom export of ";
const INSTRUCTION: &str = "<?elbowroom-export ";

/// `header` is an XER file's first line, or what stands before an XML file's root element.
pub fn exported_project(header: &str) -> Option<String> {
    match header.split_once(INSTRUCTION) {
        Some((_, rest)) => Some(quick_xml::escape::unescape(rest.split_once("?>")?.0).ok()?.into()),
        None => header.split('\t').nth(DATABASE_FIELD)?.strip_prefix(MARK).map(String::from),
    }
}

pub fn naming(header: &str, project: &str) -> String {
    let mark = format!("{MARK}{}", project.replace(char::is_control, " "));
    let mut fields: Vec<&str> = if header.is_empty() { vec!["ERMHDR"] } else { header.split('\t').collect() };
    fields.resize(fields.len().max(DATABASE_FIELD + 1), "");
    fields[DATABASE_FIELD] = &mark;
    fields.join("\t")
}

pub fn naming_in_xml(header: &str, project: &str) -> String {
    let (before, rest) = header.split_once(INSTRUCTION).unwrap_or((header, ""));
    let after = rest.split_once("?>").map_or("\n", |(_, after)| after);
    format!("{before}{INSTRUCTION}{}?>{after}", quick_xml::escape::escape(project.replace(char::is_control, " ")))
}
