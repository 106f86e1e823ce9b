//! The columns that a project offers, their names, and the sets of them that come ready-made.

use crate::{Outline, lettering};
use edit::sheet::Field::{self, *};
use edit::sheet::Table;

/// The table of an imported project starts no wider than this, which leaves most of a laptop's screen to the chart.
const WIDEST_TABLE: f64 = 480.0;
/// Below this, the long and indented names of an imported project cannot be read.
const NARROWEST_NAME: f64 = 190.0;
/// The width of the " A" that follows an actual date.
const ACTUAL_MARK: f64 = 14.0;
/// How much wider the table's type is than the charts', with room for a wide typeface.
const TYPE_SCALE: f64 = 1.2;

#[rustfmt::skip]
const STANDARD: [Field; 14] = [
    Id, Name, Duration, Start, Finish, Predecessors, Crews, Workspace, Float, Done, ActualStart, ActualFinish,
    Remaining, Deadline,
];

/// Sets of columns for a planner's usual questions.
pub const PRESETS: [(&str, &[Field]); 4] = [
    ("Float", &[Id, Name, Float, FreeFloat, LateStart, LateFinish]),
    ("Logic", &[Id, Name, Predecessors, Successors, Float]),
    ("Baseline", &[Id, Name, BaselineFinish, Finish, FinishChange, BaselineStart, Start, StartChange]),
    ("Progress", &[Id, Name, Done, ActualStart, ActualFinish, Remaining]),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShownColumn {
    pub field: Field,
    /// The width in pixels, if the user has set one.
    pub width: Option<f64>,
}

impl ShownColumn {
    pub fn within_limits(width: f64) -> f64 {
        width.round().clamp(28.0, 900.0)
    }
}

impl From<Field> for ShownColumn {
    fn from(field: Field) -> Self {
        Self { field, width: None }
    }
}

/// How a project's table looks until the user changes it.
#[derive(Clone, Default, PartialEq)]
pub struct StandardTable {
    pub columns: Vec<ShownColumn>,
    /// The widths that depend on the project.
    pub widths: Vec<(Field, f64)>,
    /// The width of the whole table, which shows the first few columns.
    pub width: f64,
}

impl StandardTable {
    pub fn new(outline: &Outline) -> Self {
        let ids = outline.tasks.ids().take(5000).map(|task| lettering::width(outline.task_ids.of(task)));
        // An imported schedule's names are long and indented, and it is known by its IDs.
        let is_imported = outline.tracking.baseline.is_some() || !outline.tracking.entries.is_empty();
        let id =
            (12.0 + TYPE_SCALE * ids.fold(0.0, f64::max)).ceil().clamp(36.0, if is_imported { 130.0 } else { 72.0 });
        let [start, finish] = Self::date_widths(outline);
        let mut fields = STANDARD;
        let mut others = id + Duration.width(Table::Tasks) + start.1 + finish.1;
        if is_imported && others + NARROWEST_NAME > WIDEST_TABLE {
            // The dates matter more than the duration, which goes just out of view.
            fields[2..5].rotate_left(1);
            others -= Duration.width(Table::Tasks);
        }
        let name = if is_imported { (WIDEST_TABLE - others).min(230.0) } else { 156.0 };
        Self {
            columns: fields.map(ShownColumn::from).into(),
            widths: vec![(Id, id), (Name, name), start, finish],
            // A project that is still to be typed shows its links and crews too.
            width: others + name + if outline.tasks.is_empty() { 230.0 } else { 0.0 },
        }
    }

    /// The columns to print of those that are shown, or `None` if they are the standard ones. The standard columns after
    /// the first five are there to be typed in, so they are left off paper while they stand unchanged at the end.
    pub fn printed(&self, shown: &[Field]) -> Option<Vec<Field>> {
        if self.columns.iter().map(|column| &column.field).eq(shown) {
            return None;
        }
        Some(shown[..Self::position_for_new(shown)].into())
    }

    /// A new column goes before those that are only there to be typed in, and otherwise at the end.
    pub fn position_for_new(shown: &[Field]) -> usize {
        shown.strip_suffix(&STANDARD[5..]).unwrap_or(shown).len()
    }

    /// The widths of Start and Finish, which grow once there are actual dates.
    pub fn date_widths(outline: &Outline) -> [(Field, f64); 2] {
        let date = 72.0 + if outline.tracking.has_progress { ACTUAL_MARK } else { 0.0 };
        [(Start, date + 6.0), (Finish, date)]
    }
}

impl Outline {
    /// All the columns that the task table can show for this project, with related ones together.
    pub fn columns(&self) -> Vec<Field> {
        #[rustfmt::skip]
        let mut fields = vec![
            Id, Name, Duration, Start, Finish, Float, FreeFloat, LateStart, LateFinish, BaselineStart, BaselineFinish,
            StartChange, FinishChange, Predecessors, Successors, Crews, Workspace, Wbs,
        ];
        fields.extend((0..self.codes.headings.len() as u32).map(Code));
        let others = Vec::from_iter(Table::Tasks.fields().iter().filter(|field| !fields.contains(field)));
        fields.extend(others);
        fields.retain(|field| match field {
            BaselineStart | BaselineFinish | StartChange | FinishChange => self.tracking.baseline.is_some(),
            Wbs => !self.tracking.entries.is_empty(),
            _ => true,
        });
        fields
    }

    pub fn headed_columns(&self) -> Vec<(Field, String)> {
        self.columns().into_iter().map(|field| (field, self.heading(field).into())).collect()
    }

    pub fn heading(&self, field: Field) -> &str {
        match field {
            Code(position) => self.codes.headings.get(position as usize).map_or("Code", String::as_str),
            _ => field.heading(),
        }
    }

    /// A column's name in links and saved layouts. Two columns keep the headings that earlier links have for them.
    pub(crate) fn column_word(&self, field: Field) -> String {
        match field {
            Float => "Float".into(),
            Workspace => "Workspace".into(),
            Code(_) => format!("Code.{}", self.heading(field)),
            _ => field.heading().into(),
        }
    }

    pub(crate) fn column_by_word(&self, word: &str) -> Option<Field> {
        self.columns().into_iter().find(|&field| self.column_word(field) == word)
    }

    /// The column that a search names by the beginning of its heading, in lower case and without spaces.
    pub(crate) fn column_beginning(&self, beginning: &str) -> Option<Field> {
        let begins = |name: &str| name.to_lowercase().replace(' ', "").starts_with(beginning);
        let mut fields = Table::Tasks.fields().iter().copied().chain(self.columns());
        fields.find(|&field| begins(self.heading(field)) || begins(&self.column_word(field)))
    }
}
