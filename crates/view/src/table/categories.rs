//! Sorts the tasks into categories by a column, to group them or to colour them.

use crate::lettering::natural_key;
use crate::task_cells::Content;
use crate::{Board, Ink, words};
use edit::sheet::Field;
use model::*;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// Amounts of float and of change are banded at these numbers of days, since nearly every task has its own amount.
const BANDS: [i64; 3] = [5, 20, 60];
/// The dates of a project that lasts more days than this go by month, and not by week.
const MOST_DAYS_IN_WEEKS: f64 = 140.0;

pub struct Categories {
    /// The categories in their order. The one for empty cells comes last.
    pub labels: Vec<String>,
    inks: Vec<Ink>,
    of_task: IdVec<TaskId, u32>,
}

/// What the tasks of one category have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key<'a> {
    Number(i64),
    Text(Cow<'a, str>),
    Empty,
}

impl Categories {
    pub fn new(board: &Board, field: Field) -> Self {
        let grouper = Grouper::new(board, field);
        let mut positions = FxHashMap::default();
        let mut found = Vec::new();
        let position = |task: TaskId| {
            *positions.entry(grouper.key(task)).or_insert_with_key(|key| {
                found.push((key.clone(), task, found.len()));
                found.len() - 1
            })
        };
        let as_found: Vec<usize> = board.outline.tasks.ids().map(position).collect();
        found.sort_by_cached_key(|(key, ..)| match key {
            Key::Number(number) => (*number, Vec::new()),
            Key::Text(text) => (0, natural_key(text)),
            Key::Empty => (i64::MAX, Vec::new()),
        });
        let mut ranks = vec![0; found.len()];
        for (rank, &(_, _, position)) in found.iter().enumerate() {
            ranks[position] = rank as u32;
        }
        let ink = |(rank, (key, task, _)): (usize, &(Key, TaskId, usize))| match (key, field) {
            (Key::Empty, _) => Ink::Plain,
            (_, Field::Crews) => Ink::of_crew(board.outline.tasks[*task].crew.get()),
            _ => Ink::of_crew(Some(ResourceId::new(rank))),
        };
        Self {
            labels: found.iter().map(|(key, task, _)| words::clipped(&grouper.label(key, *task), 200)).collect(),
            inks: found.iter().enumerate().map(ink).collect(),
            of_task: as_found.into_iter().map(|position| ranks[position]).collect(),
        }
    }

    /// The position of a task's category.
    pub fn of(&self, task: TaskId) -> usize {
        self.of_task[task] as usize
    }

    pub fn ink(&self, category: usize) -> Ink {
        self.inks[category]
    }
}

struct Grouper<'a> {
    board: &'a Board,
    field: Field,
    content: Content,
    is_by_month: bool,
}

impl<'a> Grouper<'a> {
    fn new(board: &'a Board, field: Field) -> Self {
        let (first, last) = board.extent();
        let is_by_month = last - first > MOST_DAYS_IN_WEEKS * MINUTES_PER_DAY as f64;
        Self { board, field, content: Content::of(field), is_by_month }
    }

    fn is_banded(&self) -> bool {
        matches!(self.field, Field::Float | Field::FreeFloat | Field::StartChange | Field::FinishChange)
    }

    fn key(&self, task: TaskId) -> Key<'a> {
        let outline = &self.board.outline;
        let text = |text: Cow<'a, str>| if text.is_empty() { Key::Empty } else { Key::Text(text) };
        let item = |index: Option<usize>| index.map_or(Key::Empty, |index| Key::Number(index as i64));
        match self.field {
            Field::Crews => item(outline.tasks[task].crew.get().map(Id::index)),
            Field::Workspace => item(outline.tasks[task].workspace.get().map(Id::index)),
            Field::Wbs => item(outline.tracking.ancestors(task).next().map(Id::index)),
            Field::Code(of_type) => text(outline.codes.label(task, of_type).into()),
            Field::Done => Key::Number(
                outline
                    .tracking
                    .of(task)
                    .map_or(0, |track| i64::from(track.worked().is_some()) + i64::from(track.is_finished())),
            ),
            field if self.content == Content::Text => text(self.board.cell(Node::Task(task), field).into()),
            field => self
                .board
                .cell_number(Node::Task(task), field)
                .map_or(Key::Empty, |number| Key::Number(self.rounded(number))),
        }
    }

    /// A date becomes the first day of its week or month. A banded amount becomes the number of its band, which counts
    /// from 0 for nothing and has the amount's sign.
    fn rounded(&self, number: i64) -> i64 {
        let timescale = self.board.outline.timescale;
        if self.is_banded() {
            let days = number.abs() as f64 / timescale.ticks_per_day();
            number.signum() * (1 + BANDS.iter().filter(|&&most| days > most as f64).count() as i64)
        } else if self.content == Content::Date && timescale.is_dated() {
            let date = Instant(number).day().date();
            let days_in = if self.is_by_month { date.day() - 1 } else { date.weekday().to_monday_zero_offset() };
            Instant(number).day().midnight().0 - i64::from(days_in) * MINUTES_PER_DAY
        } else {
            number
        }
    }

    /// `task` is any one in the category.
    fn label(&self, key: &Key, task: TaskId) -> String {
        let outline = &self.board.outline;
        match (key, self.field) {
            (Key::Empty, Field::Crews) => "No crew".into(),
            (Key::Empty, Field::Code(_) | Field::Wbs) => format!("No {}", outline.heading(self.field)),
            (Key::Empty, field) => format!("No {}", field.heading().to_lowercase()),
            (Key::Text(text), _) => text.to_string(),
            (&Key::Number(crew), Field::Crews) => outline.crew_names.of(Id::new(crew as usize)).into(),
            (&Key::Number(location), Field::Workspace) => outline.workspace_names.of(Id::new(location as usize)).into(),
            (&Key::Number(stage), Field::Done) => ["Not started", "Under way", "Finished"][stage as usize].into(),
            (&Key::Number(band), _) if self.is_banded() => self.band_label(band),
            (&Key::Number(first), _) if self.content == Content::Date && outline.timescale.is_dated() => {
                let format = if self.is_by_month { "%B %Y" } else { "Week of %-d %b %Y" };
                Instant(first).day().date().strftime(format).to_string()
            }
            _ => self.board.cell(Node::Task(task), self.field),
        }
    }

    fn band_label(&self, band: i64) -> String {
        let is_float = matches!(self.field, Field::Float | Field::FreeFloat);
        let amount = match band.unsigned_abs() as usize {
            0 => return if is_float { "Zero float" } else { "As in the baseline" }.into(),
            1 => format!("Up to {}", BANDS[0]),
            step if step <= BANDS.len() => format!("{} to {}", BANDS[step - 2], BANDS[step - 1]),
            _ => format!("Over {}", BANDS[BANDS.len() - 1]),
        };
        let meaning = match (is_float, band < 0) {
            (true, true) => "of negative float",
            (true, false) => "of float",
            (false, true) => "sooner",
            (false, false) => "later",
        };
        format!("{amount} {} {meaning}", if self.board.outline.timescale.is_dated() { "days" } else { "periods" })
    }
}
