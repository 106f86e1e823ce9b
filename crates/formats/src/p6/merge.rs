//! Writes an XER file's tables back, changing only what has changed.
//!
//! The project is turned into rows twice, as it was imported and as it is now. Only the differences
//! between the two are made in the file, so every field and table that Elbowroom does not know survives.

use super::rows::{Cells, TableRows, cell};
use super::tables::{Row, Table, Tables, USED};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// The fields that say which item a row is about.
fn key_columns(table: &str) -> &'static [&'static str] {
    match table {
        "PROJECT" | "SCHEDOPTIONS" => &["proj_id"],
        "CALENDAR" => &["clndr_id"],
        "PROJWBS" => &["wbs_id"],
        "RSRC" | "RSRCRATE" => &["rsrc_id"],
        "ACTVTYPE" => &["actv_code_type_id"],
        "ACTVCODE" => &["actv_code_id"],
        "TASK" => &["task_id"],
        "TASKPRED" => &["task_id", "pred_task_id", "pred_type"],
        "TASKRSRC" => &["task_id", "rsrc_id", "taskrsrc_id"],
        "TASKACTV" => &["task_id", "actv_code_id"],
        _ => &[],
    }
}

fn key_of<'c>(table: &str, get: impl Fn(&str) -> &'c str) -> Vec<&'c str> {
    // Some versions write PR_FS1.
    key_columns(table)
        .iter()
        .map(|&column| if column == "pred_type" { get(column).trim_end_matches('1') } else { get(column) })
        .collect()
}

fn by_key<'r>(rows: &'r TableRows, table: &str) -> FxHashMap<Vec<&'r str>, &'r Cells> {
    rows.of(table).iter().map(|cells| (key_of(table, |column| cell(cells, column).unwrap_or("")), cells)).collect()
}

type Changes<'r> = Vec<(&'static str, &'r str)>;

/// The fields of the two constraints change together, since the file may have them the other way round.
fn changes<'r>(before: Option<&Cells>, after: &'r Cells) -> Changes<'r> {
    let is_new = |(column, value): &(&str, String)| before.and_then(|before| cell(before, column)) != Some(value);
    let is_constraint = |column: &str| column.starts_with("cstr_");
    let has_new_constraint = after.iter().any(|cell| is_constraint(cell.0) && is_new(cell));
    let is_for_xer = |column: &str| column.starts_with(char::is_lowercase);
    let changed =
        after.iter().filter(|cell| is_for_xer(cell.0) && (is_new(cell) || has_new_constraint && is_constraint(cell.0)));
    changed.map(|(column, value)| (*column, value.as_str())).collect()
}

pub fn merge(header: &str, tables: &Tables, before: &TableRows, after: &TableRows) -> String {
    let kept = by_key(after, "TASK");
    let gone: FxHashSet<&str> =
        by_key(before, "TASK").into_keys().filter(|key| !kept.contains_key(key)).flatten().collect();
    let has_commas = has_decimal_commas(tables);
    let mut lines = vec![header.to_string()];
    let mut missing: Vec<&str> =
        USED.into_iter().filter(|&name| tables.tables.iter().all(|table| table.name != name)).collect();
    let rank = |name: &str| USED.iter().position(|&used| used == name);
    let mut seen = FxHashSet::default();
    for table in tables.tables.iter().map(Some).chain([None]) {
        for name in missing.extract_if(.., |name| table.is_none_or(|table| rank(name) < rank(table.name))) {
            let new = merge_table(&Table::new(name, Vec::new()), [before, after], &gone, true, has_commas);
            // The first two lines are only the names of the table and of its fields.
            if new.len() > 2 {
                lines.extend(new);
            }
        }
        if let Some(table) = table {
            lines.extend(merge_table(table, [before, after], &gone, seen.insert(table.name), has_commas));
        }
    }
    lines.retain(|line| !line.is_empty());
    lines.extend(["%E".into(), String::new()]);
    lines.join(tables.line_end)
}

/// The lines of one table. Rows about a task that is `gone` go too, whatever table they are in.
fn merge_table(
    table: &Table,
    [before, after]: [&TableRows; 2],
    gone: &FxHashSet<&str>,
    takes_new_rows: bool,
    has_commas: bool,
) -> Vec<String> {
    let (was, is) = (by_key(before, table.name), by_key(after, table.name));
    let mut rows = Vec::<(&str, Changes)>::new();
    let mut present = FxHashSet::default();
    for (row, line) in table.rows().zip(&table.lines) {
        let key = key_of(table.name, |column| row.get(column));
        let changes = was.get(&key).zip(is.get(&key)).map(|(was, is)| changes(Some(was), is)).unwrap_or_default();
        present.insert(key.clone());
        let is_gone = was.contains_key(&key) && !is.contains_key(&key) || is_about(&row, gone);
        if !is_gone {
            rows.push((&*line.text, changes));
        }
    }
    let candidates = if takes_new_rows { after.of(table.name) } else { &[] };
    for cells in candidates {
        let key = key_of(table.name, |column| cell(cells, column).unwrap_or(""));
        // A row that the file lacks, and that reading only made up, is added once it says something new.
        if !present.contains(&key) && was.get(&key).is_none_or(|was| !changes(Some(was), cells).is_empty()) {
            rows.push(("", changes(None, cells)));
        }
    }
    let mut columns = table.columns.clone();
    let position = |columns: &[&str], column: &str| {
        table.position(column).or_else(|| columns.iter().position(|&other| other == column))
    };
    for &(column, value) in rows.iter().flat_map(|row| &row.1) {
        if position(&columns, column).is_none() && (!value.is_empty() || table.columns.is_empty()) {
            columns.push(column);
        }
    }
    let line = |(text, changes): &(&str, Changes)| {
        if changes.is_empty() && columns.len() == table.columns.len() {
            return format!("%R\t{text}");
        }
        let mut cells: Vec<Cow<str>> = text.split('\t').take(table.columns.len()).map(Cow::from).collect();
        cells.resize(columns.len(), "".into());
        for &(column, value) in changes {
            if let Some(at) = position(&columns, column) {
                cells[at] =
                    if has_commas && is_decimal(column) { value.replace('.', ",").into() } else { value.into() };
            }
        }
        format!("%R\t{}", cells.join("\t"))
    };
    let fields = if columns.is_empty() { String::new() } else { format!("%F\t{}", columns.join("\t")) };
    [format!("%T\t{}", table.name), fields].into_iter().chain(rows.iter().map(line)).collect()
}

fn is_decimal(column: &str) -> bool {
    ["_hr_cnt", "_qty", "_qty_per_hr", "_pct"].iter().any(|ending| column.ends_with(ending))
}

/// The file's own numbers show its decimal sign. If they are all whole, that of the currency in its header holds.
fn has_decimal_commas(tables: &Tables) -> bool {
    let sign_in = |table: &Table| {
        let columns: Vec<&str> = table.columns.iter().copied().filter(|column| is_decimal(column)).collect();
        let sign =
            |row: Row| columns.iter().find_map(|column| row.get(column).chars().rfind(|sign| ".,".contains(*sign)));
        if columns.is_empty() { None } else { table.rows().find_map(sign) }
    };
    let by_currency = || {
        let named = tables.header.trim_end().rsplit('\t').next();
        let currency = tables.rows("CURRTYPE").find(|row| Some(row.get("curr_short_name")) == named)?;
        currency.get("decimal_symbol").chars().next()
    };
    tables.tables.iter().find_map(sign_in).or_else(by_currency) == Some(',')
}

fn is_about(row: &Row, tasks: &FxHashSet<&str>) -> bool {
    ["task_id", "pred_task_id"].iter().any(|column| tasks.contains(row.get(column)))
}
