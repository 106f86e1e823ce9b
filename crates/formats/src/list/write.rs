//! Writes a task list, as CSV or as a workbook, that reads back with the same tasks, links and dates.

use super::cells::spelt;
use super::columns::Column;
use super::formulas::guarded_cell;
use super::spreadsheet::{Cell, Spreadsheet, unwritten};
use model::plain::Value;
use model::*;
use planning::Handover;
use rustc_hash::FxHashMap;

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
            Value::Text(words) | Value::Keyword(words) => Cell::text(words),
            Value::Number(number) => Cell::Number(number),
            Value::Flag(is_set) => Cell::text(if is_set { "yes" } else { "" }),
            Value::Duration(duration) => Cell::text(self.length(duration, None)),
            Value::Date(date) => Cell::Date(date),
        }
    }

    fn cell(&self, node: Node, depth: usize, column: Column) -> Cell {
        let project = self.project;
        let date = |date: Option<Instant>| date.map_or(Cell::Empty, Cell::Date);
        match (column, node) {
            (Column::Id, _) => Cell::text(project.id_of(node)),
            (Column::Level, _) if !project.summaries.is_empty() => Cell::Number((depth + 1) as f64),
            (Column::Predecessors, _) => Cell::text(
                self.links.get(&node).into_iter().flatten().map(|link| self.link(link)).collect::<Vec<_>>().join(", "),
            ),
            (_, Node::Summary(id)) => match column {
                Column::Name => Cell::text(project.summaries[id].label()),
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
                    Column::Name => Cell::text(task.label()),
                    Column::Duration if task.planning.role.stretches() => Cell::Empty,
                    Column::Duration => Cell::text(self.length(
                        if task.planning.role == Role::Inactive { WorkTime::ZERO } else { task.duration },
                        task.calendar,
                    )),
                    Column::Start => Cell::Date(task.whole_span(span).start),
                    Column::Finish => Cell::Date(span.finish),
                    Column::Resources => {
                        Cell::text(task.needs.iter().map(|need| self.need(need)).collect::<Vec<_>>().join(", "))
                    }
                    Column::Location => {
                        Cell::text(task.workspace.map_or("", |place| project.workspaces[place].label()))
                    }
                    Column::NotBefore => date(task.not_before.filter(|&first| first <= span.start)),
                    Column::Deadline => date(task.deadline),
                    Column::ActualStart => date(actuals.map(|actuals| actuals.start)),
                    Column::ActualFinish => date(actuals.and_then(|actuals| actuals.finish)),
                    Column::Remaining if actuals.is_some() && !task.planning.is_done() => {
                        Cell::text(self.length(task.work_left(), task.calendar))
                    }
                    Column::Calendar if self.has_own_calendars => Cell::text(
                        task.calendar.or(project.calendar).map_or("", |calendar| &project.calendars[calendar].id),
                    ),
                    _ => column
                        .plain()
                        .and_then(|plain| (plain.get)(task))
                        .map_or(Cell::Empty, |value| self.plain(value)),
                }
            }
        }
    }
}

fn sheet(Handover { project, dates, .. }: &Handover) -> Spreadsheet {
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
                cells[columns.len() + code.of_type.index()] = Cell::text(&code.value);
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
    Spreadsheet { headings, rows, name_column: 1, shows_times: true }
}

/// The file starts with a byte-order mark, without which Excel takes it for a legacy code page.
pub fn write_csv(handover: &Handover) -> Result<Vec<u8>, Fault> {
    let Spreadsheet { headings, rows, .. } = sheet(handover);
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
    sheet(handover).to_workbook(handover.project.timescale.origin())
}
