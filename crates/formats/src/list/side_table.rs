//! The tables of links, assignments and resources that P6 and MS Project export beside the tasks.

use super::columns::Column;
use super::table::Table;
use super::vocabulary::{Vocabulary, folded};
use std::sync::LazyLock;

/// What a column of such a table holds, where that is not one of a task list's columns.
#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    From,
    To,
    TaskId,
    ResourceId,
    ResourceName,
    ResourceKind,
    /// How many of the resource are at work at a time.
    Units,
    /// The hours of work in all, or the quantity of a material.
    Work,
    Limit,
}

static FIELDS: LazyLock<Vocabulary<Field>> = LazyLock::new(|| {
    Vocabulary::new([
        (Field::From, "from source fromid sourceid fromtask fromactivity fromtaskid von"),
        (Field::To, "to target toid targetid totask toactivity totaskid nach"),
        (Field::TaskId, "taskid activityid taskcode activitycode taskno"),
        (Field::ResourceId, "rsrcid rsrcshortname resourceid resourcecode crewid"),
        (Field::ResourceName, "rsrcname rsrcrsrcname"),
        (Field::ResourceKind, "rsrctype resourcetype type art tipo тип"),
        (
            Field::Units,
            "targetqtyperhr budgetedunitstime plannedunitstime units assignmentunits quantity qty einheiten unités \
             unidades unità единицы",
        ),
        (Field::Work, "targetqty budgetedunits plannedunits work arbeit travail trabajo trabalho lavoro трудозатраты"),
        (
            Field::Limit,
            "maxqtyperhr maxunitstime maxunits maximumunits capacity limit available availability maxeinheiten \
             capacitémax capacidadmáxima unidmáximas unitàmax максединиц",
        ),
    ])
});

pub struct SideTable<'g> {
    /// What messages call it.
    pub name: String,
    pub table: Table<'g>,
    fields: Vec<Option<(Field, usize)>>,
    columns: Vec<Option<(Column, usize)>>,
}

impl<'g> SideTable<'g> {
    pub fn new(name: String, table: Table<'g>) -> Self {
        let field = |name: &str| FIELDS.ranked(&folded(name.trim_start_matches("(*)").split('(').next()?));
        let fields: Vec<_> =
            (0..table.grid.width).map(|position| table.names(position).into_iter().find_map(field)).collect();
        // `From` and `To` head dates in a task list, and `Work` heads names.
        let column = |position: usize| if fields[position].is_some() { None } else { table.meaning(position) };
        let columns = (0..table.grid.width).map(column).collect();
        Self { name, table, fields, columns }
    }

    pub fn field(&self, field: Field) -> Option<usize> {
        best_position(&self.fields, field)
    }

    pub fn column(&self, column: Column) -> Option<usize> {
        best_position(&self.columns, column)
    }

    pub fn has_known_headings(&self) -> bool {
        self.fields.iter().any(Option::is_some) || self.columns.iter().any(Option::is_some)
    }

    pub fn cell(&self, row: usize, position: Option<usize>) -> &'g str {
        position.map_or("", |position| self.table.grid.get(row, position))
    }

    /// The columns that may say which task a row is about, the likeliest first.
    pub fn task_columns(&self) -> Vec<usize> {
        [self.field(Field::TaskId), self.column(Column::Name), self.column(Column::Id)].into_iter().flatten().collect()
    }

    /// The column that names a resource in words, and the one that has its ID.
    pub fn resource_columns(&self) -> [Option<usize>; 2] {
        [self.field(Field::ResourceName).or(self.column(Column::Resources)), self.field(Field::ResourceId)]
    }

    /// Whether it times tasks of its own, as the list of another phase or a baseline does.
    pub fn has_times(&self) -> bool {
        [Column::Duration, Column::Start, Column::Finish].into_iter().any(|column| self.column(column).is_some())
    }

    pub fn has_assignments(&self) -> bool {
        let has_amounts =
            [Field::Units, Field::Work, Field::ResourceId].iter().any(|&field| self.field(field).is_some());
        let is_from_p6 = (0..self.fields.len()).any(|position| self.table.names(position).contains(&"rsrc_id"));
        let is_task_list = self.column(Column::Predecessors).is_some()
            || self.column(Column::Duration).is_some()
            || self.has_times() && !has_amounts;
        let names_both = self.resource_columns() != [None; 2] && !self.task_columns().is_empty();
        names_both && (is_from_p6 || !is_task_list) && self.field(Field::Limit).is_none()
    }

    pub fn has_resources(&self) -> bool {
        let is_described = self.field(Field::Limit).is_some()
            || self.field(Field::ResourceKind).is_some()
            || self.field(Field::ResourceId).is_some();
        is_described
            && !self.has_times()
            && self.field(Field::TaskId).is_none()
            && self.column(Column::Predecessors).is_none()
    }

    /// Whether its headings alone show that it is not the table of tasks.
    pub fn is_headed_as_one(&self) -> bool {
        let has_both_ends = self.column(Column::Predecessors).and(self.column(Column::Successors)).is_some();
        let has_amounts =
            self.field(Field::Units).or(self.field(Field::Work)).or(self.field(Field::ResourceId)).is_some();
        has_both_ends && !self.has_times() && self.column(Column::Name).is_none()
            || self.has_assignments() && has_amounts
            || self.has_resources() && self.field(Field::Limit).is_some()
    }
}

fn best_position<T: PartialEq + Copy>(meanings: &[Option<(T, usize)>], wanted: T) -> Option<usize> {
    let ranked =
        |(position, found): (usize, &Option<(T, usize)>)| Some((found.filter(|found| found.0 == wanted)?.1, position));
    Some(meanings.iter().enumerate().filter_map(ranked).min()?.1)
}
