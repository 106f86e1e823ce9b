//! The columns of the page's tables, gathered from the descriptors.
//!
//! They are gathered at compile time, so that the page can show headings without holding the readers and writers that
//! the descriptors point to.

use super::column::{Field, Table, TableColumn, column};
use super::descriptor::{Fields, Plain};
use super::project::PROJECT;
use super::resource::RESOURCE;
use super::task::TASK;
use super::workspace::WORKSPACE;
use crate::const_list::ConstList;
use model::plain::Kind;

const SHIFTS_HINT: &str = "Type shifts such as 08:00-12:00, 13:00-17:00, or leave it empty for a day off";

const fn derived(field: Field, heading: &'static str, hint: &'static str, width: u16) -> TableColumn {
    column(heading, hint).named(field).width(width).worked_out()
}

/// The columns that belong to no one descriptor.
const OTHER_COLUMNS: &[TableColumn] = &[
    column("ID", "Type an ID that no other row has").named(Field::Id).width(48),
    column("Name", "Type a name").named(Field::Name).width(210),
    column("Finish", "Type a date such as 1 Mar 2027 to change the duration").named(Field::Finish).width(78).amount(),
    derived(Field::Float, "Total float", "How far the task can slip before it delays the finish or a deadline", 74)
        .amount(),
    derived(Field::FreeFloat, "Free float", "How far the task can slip before it delays another task", 70).amount(),
    derived(Field::LateStart, "Late start", "The last start that delays neither the finish nor a deadline", 76)
        .amount(),
    derived(Field::LateFinish, "Late finish", "The last finish that delays neither the finish nor a deadline", 76)
        .amount(),
    derived(Field::BaselineStart, "Baseline start", "The start in the imported file", 94).amount(),
    derived(Field::BaselineFinish, "Baseline finish", "The finish in the imported file", 98).amount(),
    derived(Field::StartChange, "Start change", "How much later the task starts than in the baseline", 90).amount(),
    derived(Field::FinishChange, "Finish change", "How much later the task finishes than in the baseline", 94).amount(),
    derived(Field::Successors, "Successors", "The rows that have this one among their predecessors", 126),
    derived(Field::Wbs, "WBS", "The summaries that the row stands under", 180),
    column("Code", "Type a value of this code, or empty the cell").named(Field::Code(0)).width(104),
    column("Predecessors", "List IDs, each with a type and a lag if any, as in 3, 12SS+2d")
        .named(Field::Predecessors)
        .width(104),
    column("Monday", SHIFTS_HINT).named(Field::Weekday(0)).width(160),
    column("Tuesday", SHIFTS_HINT).named(Field::Weekday(1)).width(160),
    column("Wednesday", SHIFTS_HINT).named(Field::Weekday(2)).width(160),
    column("Thursday", SHIFTS_HINT).named(Field::Weekday(3)).width(160),
    column("Friday", SHIFTS_HINT).named(Field::Weekday(4)).width(160),
    column("Saturday", SHIFTS_HINT).named(Field::Weekday(5)).width(90),
    column("Sunday", SHIFTS_HINT).named(Field::Weekday(6)).width(90),
    column(
        "Holidays and exceptions",
        "List days, as in: 25 Dec 2027; 2 Aug 2027 to 13 Aug 2027; 24 Dec 2027 = 08:00-12:00",
    )
    .named(Field::Exceptions)
    .width(420),
];

/// The names of tasks share their room with the chart, so their column is narrower than other names'.
const TASK_NAME_WIDTH: f64 = 170.0;

#[derive(Clone, Copy)]
struct Gathered {
    field: Field,
    column: TableColumn,
    /// The table and the key of the column's descriptor, if that is a plain one.
    plain: Option<(Table, &'static str, Kind)>,
}

const UNKNOWN: Gathered = Gathered { field: Field::Unnamed(u8::MAX), column: column("", "").worked_out(), plain: None };

type GatheredList = ConstList<Gathered, { u8::MAX as usize }>;

const fn add(all: &mut GatheredList, columns: &[TableColumn], plain: Option<(Table, &'static str, Kind)>) {
    let mut nth = 0;
    while nth < columns.len() {
        let mut column = columns[nth];
        column.is_amount |= matches!(plain, Some((_, _, Kind::Number | Kind::Duration)));
        let field = if let Some(name) = column.name { name } else { Field::Unnamed(all.as_slice().len() as u8) };
        all.push(Gathered { field, column, plain });
        nth += 1;
    }
}

const fn add_described<T>(all: &mut GatheredList, table: Table, fields: &Fields<T>) {
    let mut nth = 0;
    while nth < fields.descriptors.len() {
        let descriptor = &fields.descriptors[nth];
        let plain = if let Some(plain) = descriptor.plain() { Some((table, descriptor.key, plain.kind)) } else { None };
        add(all, descriptor.columns, plain);
        nth += 1;
    }
}

const GATHERED: GatheredList = {
    let mut all = ConstList::new(UNKNOWN);
    add(&mut all, OTHER_COLUMNS, None);
    add_described(&mut all, Table::Tasks, &TASK);
    add_described(&mut all, Table::Crews, &RESOURCE);
    add_described(&mut all, Table::Workspaces, &WORKSPACE);
    add_described(&mut all, Table::Settings, &PROJECT);
    all
};

static COLUMNS: [Gathered; GATHERED.as_slice().len()] = GATHERED.to_array();

/// The named columns in the given order, and after them the table's unnamed ones.
const fn with_unnamed(table: Table, named: &[Field]) -> ConstList<Field, 64> {
    let mut fields = ConstList::new(UNKNOWN.field);
    fields.extend(named);
    let mut nth = 0;
    while nth < COLUMNS.len() {
        if let Gathered { field: field @ Field::Unnamed(_), plain: Some((own, ..)), .. } = COLUMNS[nth]
            && own as u8 == table as u8
        {
            fields.push(field);
        }
        nth += 1;
    }
    fields
}

impl Table {
    /// The table's columns, from left to right.
    #[rustfmt::skip]
    pub fn fields(self) -> &'static [Field] {
        use Field::*;
        let fields = match self {
            Self::Tasks => const {
                &with_unnamed(Self::Tasks, &[
                    Id, Name, Duration, Start, Finish, Predecessors, Crews, Workspace, Float, Done, ActualStart,
                    ActualFinish, Remaining, NotBefore, Deadline, Constraints, Calendar, Role, Fill, Tags, CrewPlaces,
                    Presence, Codes, Notes,
                ])
            },
            Self::Crews => const {
                &with_unnamed(Self::Crews, &[Name, Limit, CrewKind, Area, Volume, Speed, Setup, Depots])
            },
            Self::Calendars => const {
                &with_unnamed(Self::Calendars, &[
                    Name, Weekday(0), Weekday(1), Weekday(2), Weekday(3), Weekday(4), Weekday(5), Weekday(6),
                    Exceptions,
                ])
            },
            Self::Workspaces => const {
                &with_unnamed(Self::Workspaces, &[Name, PlaceKind, Floor, Box, Room, Unlimited])
            },
            Self::Settings => const {
                &with_unnamed(Self::Settings, &[
                    Name, ProjectStart, HoursPerDay, MainCalendar, DataDate, FinishBy, ProjectDeadline, FrozenUntil,
                    Incompatible, Objective,
                ])
            },
        };
        fields.as_slice()
    }
}

/// The cell of a plain field, in the row of an item of type `T`.
pub struct PlainCell<T: 'static> {
    pub plain: &'static Plain<T>,
    pub is_percentage: bool,
}

impl Field {
    /// The columns of the task table that the page works out itself, and that [`Table::fields`] leaves out.
    pub const DERIVED: [Self; 9] = [
        Self::FreeFloat,
        Self::LateStart,
        Self::LateFinish,
        Self::BaselineStart,
        Self::BaselineFinish,
        Self::StartChange,
        Self::FinishChange,
        Self::Successors,
        Self::Wbs,
    ];

    fn gathered(self) -> &'static Gathered {
        // One description serves the columns of all codes.
        let field = if let Self::Code(_) = self { Self::Code(0) } else { self };
        COLUMNS.iter().find(|gathered| gathered.field == field).unwrap_or(&UNKNOWN)
    }

    /// The column of the plain field that has this key in a project file. A task's field goes before any other.
    pub fn of_key(key: &str) -> Option<Self> {
        Some(COLUMNS.iter().find(|gathered| gathered.plain.is_some_and(|(_, own, _)| own == key))?.field)
    }

    pub fn heading(self) -> &'static str {
        self.gathered().column.heading
    }

    /// What to type in the column, as a sentence with no full stop.
    pub fn hint(self) -> &'static str {
        self.gathered().column.hint
    }

    /// The width in pixels that the column has in this table until the user changes it.
    pub fn width(self, table: Table) -> f64 {
        if self == Self::Name && table == Table::Tasks { TASK_NAME_WIDTH } else { self.gathered().column.width.into() }
    }

    /// Whether the cells are aligned to the right.
    pub fn is_amount(self) -> bool {
        self.gathered().column.is_amount
    }

    /// Whether the cells follow from other data, and so cannot be typed in.
    pub fn is_worked_out(self) -> bool {
        self.gathered().column.is_worked_out
    }

    /// What the column holds, if it shows a plain field.
    pub fn kind(self) -> Option<Kind> {
        self.gathered().plain.map(|(_, _, kind)| kind)
    }

    /// The cell that items with these `fields` have in this column, if the column shows one of their plain fields.
    pub fn plain_cell<T>(self, fields: &Fields<T>) -> Option<PlainCell<T>> {
        let gathered = self.gathered();
        let (_, key, _) = gathered.plain?;
        let plain = fields.descriptors.iter().find(|descriptor| descriptor.key == key)?.plain()?;
        Some(PlainCell { plain, is_percentage: gathered.column.is_percentage })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_column_is_described_once_and_shown_in_a_table() {
        let tables = [Table::Tasks, Table::Crews, Table::Calendars, Table::Workspaces, Table::Settings];
        let mut shown = tables.map(Table::fields).concat();
        shown.extend(Field::DERIVED.into_iter().chain([Field::Code(0)]));
        shown.sort();
        shown.dedup();
        let mut described = COLUMNS.map(|gathered| gathered.field);
        described.sort();
        assert_eq!(shown, described);
    }
}
