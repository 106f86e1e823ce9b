//! The container of an XER file: tables of tab-separated rows, whose fields are found by name.

use geometry::Progress;
use model::*;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// The tables that are read, in the order in which P6 writes them. Whatever is wrong in any other is passed over.
pub const USED: [&str; 14] = [
    "CURRTYPE",
    "OBS",
    "PROJECT",
    "CALENDAR",
    "SCHEDOPTIONS",
    "PROJWBS",
    "RSRC",
    "ACTVTYPE",
    "RSRCRATE",
    "TASK",
    "ACTVCODE",
    "TASKPRED",
    "TASKRSRC",
    "TASKACTV",
];

fn is_scheduled_by(table: &str) -> bool {
    USED[2..].contains(&table)
}

#[derive(Default)]
pub struct Tables<'t> {
    /// The line that stands before the first table, or all that stands before the root element of P6 XML.
    pub header: &'t str,
    pub tables: Vec<Table<'t>>,
    pub line_end: &'static str,
    /// Whether the tables were made from P6 XML.
    pub is_xml: bool,
}

#[derive(Default)]
pub struct Table<'t> {
    pub name: &'t str,
    pub columns: Vec<&'t str>,
    positions: FxHashMap<String, usize>,
    pub lines: Vec<Line<'t>>,
}

pub struct Line<'t> {
    pub number: usize,
    /// The line without its `%R`. A row is split only when it is read, so memory follows the file's size.
    pub text: Cow<'t, str>,
}

pub struct Row<'r> {
    pub table: &'r Table<'r>,
    pub line: usize,
    pub source: &'r Line<'r>,
    /// Where each field ends. The widest of P6's tables fits without an allocation.
    ends: smallvec::SmallVec<[u32; 96]>,
}

/// A row's number. Held as text, each comparison would have to reach back into the file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum RowKey<'r> {
    Number(u64),
    Text(&'r str),
}

impl<'r> From<&'r str> for RowKey<'r> {
    fn from(text: &'r str) -> Self {
        text.parse().map_or(Self::Text(text), Self::Number)
    }
}

pub fn recognises(text: &str) -> bool {
    // A file whose first line is damaged is still an XER file, and is refused as one.
    text.trim_start().starts_with("ERMHDR") || text.trim_start().lines().take(2).any(|line| line.starts_with("%T\t"))
}

impl<'t> Tables<'t> {
    pub fn parse(text: &'t str, progress: Progress) -> Result<Self, Fault> {
        let is_old_mac = !text.contains('\n');
        let mut all =
            Self { line_end: if text.contains("\r\n") || is_old_mac { "\r\n" } else { "\n" }, ..Self::default() };
        let mut read = 0;
        let mut last_line = 0;
        let mut has_end = false;
        for (number, whole) in (1..).zip(text.split(if is_old_mac { '\r' } else { '\n' })) {
            if number % 1024 == 0 {
                progress(read, text.len());
            }
            read += whole.len() + 1;
            let line = whole.trim_end_matches('\r');
            if line.trim().is_empty() {
                continue;
            }
            last_line = number;
            let (mark, rest) = line.split_once('\t').unwrap_or((line, ""));
            let damaged = |cause: String| {
                Err(Fault::new(Code::Unreadable, format!("Line {number}"), cause, "Export the file from P6 again"))
            };
            match (mark.trim(), all.tables.last_mut()) {
                ("%E", _) => has_end = true,
                ("%T" | "%F" | "%R" | "ERMHDR", _) if has_end => {
                    return damaged("more tables follow the %E that ends the file".into());
                }
                _ if has_end => {}
                ("%T", _) => all.tables.push(Table { name: rest.trim(), ..Table::default() }),
                ("ERMHDR", None) => all.header = line,
                ("%F", Some(table)) if table.lines.is_empty() => {
                    *table = Table::new(table.name, rest.trim_end().split('\t').collect())
                }
                ("%R", Some(table)) if !table.columns.is_empty() || !is_scheduled_by(table.name) => {
                    table.lines.push(Line { number, text: rest.into() })
                }
                ("%R", Some(table)) => {
                    return damaged(format!(
                        "the table {} has rows, but no %F line that names their fields",
                        table.name
                    ));
                }
                (_, Some(table)) => {
                    // Other writers leave line breaks in names and notes.
                    let count = |text: &str| text.split('\t').count();
                    let is_unused = !is_scheduled_by(table.name);
                    match table.lines.last_mut() {
                        Some(last)
                            if is_unused
                                || !mark.starts_with('%')
                                    && count(&last.text) + count(line) <= table.columns.len() + 1 =>
                        {
                            last.text.to_mut().extend([all.line_end, line]);
                        }
                        None if is_unused => {}
                        _ => {
                            return damaged(format!(
                                "it is no row of the table {}, so the file is damaged",
                                table.name
                            ));
                        }
                    }
                }
                (_, None) => return damaged("it stands before the first table, so the file is damaged".into()),
            }
        }
        if !has_end {
            let within =
                all.tables.last().map(|table| format!(" in the table {}", quoted(table.name))).unwrap_or_default();
            let cause = format!("the file ends here{within} without its closing %E, so it is cut off");
            return Err(Fault::new(
                Code::Unreadable,
                format!("Line {last_line}"),
                cause,
                "Export or copy the file again",
            ));
        }
        Ok(all)
    }

    pub fn rows(&self, name: &'static str) -> impl Iterator<Item = Row<'_>> + Clone {
        self.rows_up_to(name, &[])
    }

    /// A table's rows, split only as far as the given columns if any are named.
    pub fn rows_up_to(&self, name: &'static str, columns: &'static [&str]) -> impl Iterator<Item = Row<'_>> + Clone {
        self.tables.iter().filter(move |table| table.name.eq_ignore_ascii_case(name)).flat_map(move |table| {
            let fields = columns
                .iter()
                .filter_map(|column| table.position(column))
                .max()
                .map_or(table.columns.len(), |last| last + 1);
            table
                .lines
                .iter()
                .filter(|line| !line.text.trim_ascii_start().is_empty())
                .map(move |line| table.row(line, fields))
        })
    }
}

impl<'t> Table<'t> {
    pub fn new(name: &'t str, columns: Vec<&'t str>) -> Self {
        let positions =
            columns.iter().enumerate().rev().map(|(nth, column)| (column.trim().to_ascii_lowercase(), nth)).collect();
        Self { name, columns, positions, lines: Vec::new() }
    }

    pub fn position(&self, column: &str) -> Option<usize> {
        self.positions.get(column).copied()
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.lines.iter().map(|line| self.row(line, self.columns.len()))
    }

    /// Fields are so short that a plain loop finds their ends sooner than a search does.
    pub fn row<'r>(&'r self, line: &'r Line, fields: usize) -> Row<'r> {
        let tabs = line.text.bytes().zip(0..).filter(|&(byte, _)| byte == b'\t').map(|(_, at)| at);
        let ends = tabs.chain([line.text.len() as u32]).take(fields).collect();
        Row { table: self, line: line.number, source: line, ends }
    }
}

impl<'r> Row<'r> {
    /// Whether it ends before a field that its table has.
    pub fn stops_before(&self, column: &str) -> bool {
        self.table.position(column).is_some_and(|position| self.ends.len() <= position)
    }

    /// A field's text, which is empty if the field is blank or missing.
    pub fn get(&self, column: &str) -> &'r str {
        let Some(position) = self.table.position(column).filter(|&position| position < self.ends.len()) else {
            return "";
        };
        let start = position.checked_sub(1).map_or(0, |before| self.ends[before] + 1);
        self.source.text[start as usize..self.ends[position] as usize].trim_ascii()
    }

    pub fn key(&self, column: &str) -> RowKey<'r> {
        self.get(column).into()
    }

    /// A field that people typed.
    pub fn text(&self, column: &str) -> String {
        match self.get(column) {
            text if text.bytes().all(|byte| !matches!(byte, b'"' | b'\r' | 0 | 0x7f)) => text.into(),
            text => text.replace("\"\"", "\"").replace("\x7f\x7f", "\n").replace(['\r', '\0', '\x7f'], ""),
        }
    }
}

/// The inverse of [`Row::text`], but for tabs, which a field cannot hold.
pub fn escaped(text: &str) -> String {
    text.replace('"', "\"\"").replace('\r', "").replace('\n', "\x7f\x7f").replace('\t', " ")
}
