//! Writes a task list, as CSV or as a workbook, that reads back with the same tasks, links and dates.

use super::cells::spelt;
use super::columns::Column;
use super::formulas::{guarded_cell, looks_like_formula};
use model::plain::Value;
use model::*;
use planning::Handover;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};
use rustc_hash::FxHashMap;

#[derive(Clone, Default, PartialEq)]
enum Cell {
    #[default]
    Empty,
    Text(String),
    Number(f64),
    Date(Instant),
}

struct Sheet {
    headings: Vec<String>,
    /// Each row's cells, its depth in the outline, and whether it is a summary.
    rows: Vec<(Vec<Cell>, usize, bool)>,
}

/// The count of the first columns, which are written even when they are empty.
const ALWAYS_WRITTEN: usize = 7;

/// After these come the columns that descriptors give, and then one for each activity code.
const COLUMNS: [Column; 15] = [
    Column::Id,
    Column::Name,
    Column::Duration,
    Column::Start,
    Column::Finish,
    Column::Predecessors,
    Column::Resources,
    Column::Location,
    Column::Level,
    Column::NotBefore,
    Column::Deadline,
    Column::ActualStart,
    Column::ActualFinish,
    Column::Remaining,
    Column::Calendar,
];

fn text(text: impl Into<String>) -> Cell {
    let text = text.into();
    if text.is_empty() { Cell::Empty } else { Cell::Text(text) }
}

struct CellBuilder<'a> {
    project: &'a Project,
    spans: &'a IdVec<TaskId, Span>,
    rolled_up: IdVec<SummaryId, Option<Span>>,
    links: FxHashMap<Node, Vec<(SummaryLink, Option<i16>)>>,
    /// A reader of the list could not work out its dates by the usual week and day.
    has_own_calendars: bool,
}

impl CellBuilder<'_> {
    fn length(&self, work: WorkTime, calendar: Option<CalendarId>) -> String {
        let is_elapsed = calendar.is_some_and(|calendar| self.project.calendars[calendar].is_elapsed());
        let (day, mark) =
            if is_elapsed { (MINUTES_PER_DAY as f64, "e") } else { (self.project.timescale.ticks_per_day(), "") };
        let [days, hours] = [day, 60.0].map(|unit| work.0 as f64 / unit);
        if (days * 4.0).fract() == 0.0 {
            format!("{days}{mark}d")
        } else if (hours * 4.0).fract() == 0.0 {
            format!("{hours}{mark}h")
        } else {
            format!("{}{mark}m", work.0)
        }
    }

    fn link(&self, &(link, percent): &(SummaryLink, Option<i16>)) -> String {
        let id = self.project.id_of(link.from);
        let id = spelt(id, |letter| letter.is_alphanumeric() || matches!(letter, '.' | '_' | '-'));
        let space = if id.ends_with(|letter: char| letter.is_ascii_digit()) { "" } else { " " };
        let sign = if link.lag < WorkTime::ZERO { "" } else { "+" };
        let kind = link.kind.word();
        match percent {
            Some(percent) => format!("{id}{space}{kind}{percent:+}%"),
            None if link.lag != WorkTime::ZERO => {
                format!("{id}{space}{kind}{sign}{}", self.length(link.lag, link.calendar))
            }
            None if link.kind != LinkKind::FinishStart => format!("{id}{space}{kind}"),
            None => id,
        }
    }

    fn need(&self, need: &Need) -> String {
        let resource = &self.project.resources[need.resource];
        let unit = if resource.kind == ResourceKind::Material { " units" } else { "" };
        let name = spelt(resource.label(), |letter| !matches!(letter, ',' | ';' | '[' | ']' | '(' | ')' | '"' | '\n'));
        format!("{name}[{}{unit}]", (need.units * 1e8).round() / 1e8)
    }

    fn plain(&self, value: Value) -> Cell {
        match value {
            Value::Text(words) | Value::Keyword(words) => text(words),
            Value::Number(number) => Cell::Number(number),
            Value::Flag(is_set) => text(if is_set { "yes" } else { "" }),
            Value::Duration(duration) => text(self.length(duration, None)),
            Value::Date(date) => Cell::Date(date),
        }
    }

    fn cell(&self, node: Node, depth: usize, column: Column) -> Cell {
        let project = self.project;
        let date = |date: Option<Instant>| date.map_or(Cell::Empty, Cell::Date);
        match (column, node) {
            (Column::Id, _) => text(project.id_of(node)),
            (Column::Level, _) if !project.summaries.is_empty() => Cell::Number((depth + 1) as f64),
            (Column::Predecessors, _) => text(
                self.links.get(&node).into_iter().flatten().map(|link| self.link(link)).collect::<Vec<_>>().join(", "),
            ),
            (_, Node::Summary(id)) => match column {
                Column::Name => text(project.summaries[id].label()),
                Column::Start => date(self.rolled_up[id].map(|span| span.start)),
                Column::Finish => date(self.rolled_up[id].map(|span| span.finish)),
                Column::NotBefore => date(project.summaries[id].not_before),
                Column::Deadline => date(project.summaries[id].deadline),
                _ => Cell::Empty,
            },
            (_, Node::Task(id)) => {
                let task = &project.tasks[id];
                let span = self.spans[id];
                let actuals = project.tasks[id].planning.actuals;
                match column {
                    Column::Name => text(task.label()),
                    Column::Duration if task.planning.role.stretches() => Cell::Empty,
                    Column::Duration => text(self.length(
                        if task.planning.role == Role::Inactive { WorkTime::ZERO } else { task.duration },
                        task.calendar,
                    )),
                    Column::Start => Cell::Date(task.whole_span(span).start),
                    Column::Finish => Cell::Date(span.finish),
                    Column::Resources => {
                        text(task.needs.iter().map(|need| self.need(need)).collect::<Vec<_>>().join(", "))
                    }
                    Column::Location => text(task.workspace.map_or("", |place| project.workspaces[place].label())),
                    Column::NotBefore => date(task.not_before.filter(|&first| first <= span.start)),
                    Column::Deadline => date(task.deadline),
                    Column::ActualStart => date(actuals.map(|actuals| actuals.start)),
                    Column::ActualFinish => date(actuals.and_then(|actuals| actuals.finish)),
                    Column::Remaining if actuals.is_some() && !task.planning.is_done() => {
                        text(self.length(task.work_left(), task.calendar))
                    }
                    Column::Calendar if self.has_own_calendars => {
                        text(task.calendar.or(project.calendar).map_or("", |calendar| &project.calendars[calendar].id))
                    }
                    _ => column
                        .plain()
                        .and_then(|plain| (plain.get)(task))
                        .map_or(Cell::Empty, |value| self.plain(value)),
                }
            }
        }
    }
}

fn sheet(Handover { project, dates, .. }: &Handover) -> Sheet {
    let is_usual = |calendar: &Calendar| calendar.works_as(&Calendar::office()) || calendar.is_elapsed();
    let mut builder = CellBuilder {
        project,
        spans: &dates.planned,
        rolled_up: project.rolled_up(|task| Some(project.tasks[task].whole_span(dates.planned[task]))),
        links: FxHashMap::default(),
        has_own_calendars: !project.calendars.iter().all(is_usual)
            || project.timescale.ticks_per_day() != super::cells::DAY
            || !project.is_plain(),
    };
    let has_row = |node: Node| !matches!(node, Node::Summary(summary) if builder.rolled_up[summary].is_none());
    for link in project.all_links().filter(|link| has_row(link.0.from)).collect::<Vec<_>>() {
        builder.links.entry(link.0.to).or_default().push(link);
    }
    let columns: Vec<Column> = COLUMNS.into_iter().chain(Column::described().map(|(column, _)| column)).collect();
    let row = |(node, depth): (Node, usize)| {
        let mut cells: Vec<Cell> = columns.iter().map(|&column| builder.cell(node, depth, column)).collect();
        cells.resize(columns.len() + project.code_types.len(), Cell::Empty);
        if let Node::Task(task) = node {
            for &code in &project.tasks[task].planning.codes {
                let code = &project.codes[code];
                cells[columns.len() + code.of_type.index()] = text(&code.value);
            }
        }
        (cells, depth, matches!(node, Node::Summary(_)))
    };
    let mut rows: Vec<_> = project.outline().into_iter().map(row).collect();
    // A code's heading is marked, so that a code named like one of our columns is not taken for it.
    let mut headings: Vec<String> = columns
        .iter()
        .map(|column| column.title())
        .chain(project.code_types.iter().map(|name| format!("{}{name}", Column::CODE_MARK)))
        .collect();
    for position in (ALWAYS_WRITTEN..headings.len()).rev() {
        if rows.iter().all(|row| row.0[position] == Cell::Empty) {
            headings.remove(position);
            for (cells, ..) in &mut rows {
                cells.remove(position);
            }
        }
    }
    Sheet { headings, rows }
}

fn unwritten(error: impl std::fmt::Display) -> Fault {
    Fault::new(Code::Limit, "The list", format!("it could not be written ({error})"), "Write it in another format")
}

/// The file starts with a byte-order mark, without which Excel takes it for a legacy code page.
pub fn write_csv(handover: &Handover) -> Result<Vec<u8>, Fault> {
    let Sheet { headings, rows } = sheet(handover);
    let mut writer =
        csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer("\u{feff}".as_bytes().to_vec());
    let spelt = |cell: &Cell| match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) => guarded_cell(text),
        Cell::Number(number) => number.to_string(),
        Cell::Date(date) => date.iso_text().replace('T', " "),
    };
    writer.write_record(headings.iter().map(|heading| guarded_cell(heading))).map_err(unwritten)?;
    rows.iter().try_for_each(|row| writer.write_record(row.0.iter().map(spelt))).map_err(unwritten)?;
    writer.into_inner().map_err(unwritten)
}

pub fn write_workbook(handover: &Handover) -> Result<Vec<u8>, Fault> {
    workbook(&sheet(handover), handover.project.timescale.origin()).map_err(unwritten)
}

/// It is dated with the project's start, so that the same project gives the same bytes.
fn workbook(Sheet { headings, rows }: &Sheet, start: Instant) -> Result<Vec<u8>, XlsxError> {
    const MOST_LETTERS: usize = 32_767;
    let in_excel = |instant: Instant| {
        let date = instant.day().date();
        let minute = instant.0.rem_euclid(MINUTES_PER_DAY);
        ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?.and_hms(
            (minute / 60) as u16,
            (minute % 60) as u8,
            0,
        )
    };
    let mut workbook = Workbook::new();
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&in_excel(start)?));
    let sheet = workbook.add_worksheet().set_name("Tasks")?;
    for (position, heading) in (0..).zip(headings) {
        sheet.write_string_with_format(
            0,
            position,
            heading,
            &Format::new().set_bold().set_background_color(0xE8EDF2),
        )?;
        let letters = |row: &(Vec<Cell>, usize, bool)| match &row.0[usize::from(position)] {
            Cell::Text(text) => text.chars().count() + if position == 1 { 2 * row.1 } else { 0 },
            Cell::Date(_) => 16,
            Cell::Empty | Cell::Number(_) => 0,
        };
        sheet.set_column_width(
            position,
            rows.iter().take(1000).map(letters).fold(heading.len() + 2, usize::max).min(50) as f64 + 2.0,
        )?;
    }
    for (number, (cells, depth, is_summary)) in (1..).zip(rows) {
        let format = if *is_summary { Format::new().set_bold() } else { Format::new() };
        for (position, cell) in (0..).zip(cells) {
            match cell {
                Cell::Empty => continue,
                Cell::Text(text) => {
                    let format = format.clone().set_indent(if position == 1 { (*depth).min(15) as u8 } else { 0 });
                    // The prefix keeps it text even when the cell is edited.
                    let format = if looks_like_formula(text) { format.set_quote_prefix() } else { format };
                    sheet.write_string_with_format(
                        number,
                        position,
                        text.chars().take(MOST_LETTERS).collect::<String>(),
                        &format,
                    )?
                }
                Cell::Number(value) => sheet.write_number_with_format(number, position, *value, &format)?,
                Cell::Date(date) => sheet.write_datetime_with_format(
                    number,
                    position,
                    in_excel(*date)?,
                    &format.clone().set_num_format("yyyy-mm-dd hh:mm"),
                )?,
            };
        }
    }
    sheet.set_freeze_panes(1, 2)?.autofilter(0, 0, rows.len() as u32, headings.len() as u16 - 1)?;
    workbook.save_to_buffer()
}
