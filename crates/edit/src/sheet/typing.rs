//! Enters typed text into the cells of a project.

use super::names::NameIndex;
use super::rows::{items, named, nodes};
use super::values::{self, Typed};
use super::{Field, Item, Spot, Table, Texts, Unread, outline};
use crate::faults::refusal;
use geometry::Geometry;
use model::*;

pub struct CellEditor<'a> {
    pub project: &'a mut Project,
    pub geometry: &'a Geometry,
    /// The project before the edit, and the schedule on show.
    pub before: (&'a Project, &'a Schedule),
    /// The dates on show; none for a task that has just been added.
    pub spans: IdVec<TaskId, Option<Span>>,
    pub notices: &'a mut Vec<String>,
    pub clocks: Clocks,
    /// The indexes of crews and of places are made when first asked for, which is after all renaming.
    pub crews: Option<NameIndex<ResourceId>>,
    pub places: Option<NameIndex<WorkspaceId>>,
    /// Crews that the typing brought in. Their limits follow the largest need.
    pub new_crews: Vec<ResourceId>,
    pub new_places: Vec<WorkspaceId>,
    pub placed: Vec<TaskId>,
    /// Pasted rows, by the ids of the rows that they are copies of.
    pub copies: Vec<(String, Node)>,
}

impl<'a> CellEditor<'a> {
    pub fn new(
        project: &'a mut Project,
        geometry: &'a Geometry,
        before: (&'a Project, &'a Schedule),
        notices: &'a mut Vec<String>,
    ) -> Self {
        Self {
            spans: project.tasks.ids().map(|task| before.1.spans.get(task.index()).copied()).collect(),
            clocks: Clocks::new(project),
            project,
            geometry,
            before,
            notices,
            crews: None,
            places: None,
            new_crews: Vec::new(),
            new_places: Vec::new(),
            placed: Vec::new(),
            copies: Vec::new(),
        }
    }

    /// Adds rows, and returns their count. An id that is there already is passed over, since an earlier edit that was
    /// still on its way may have added it.
    pub fn add_rows(&mut self, table: Table, mut ids: Vec<String>, above: Option<&str>) -> Result<usize, Fault> {
        if !ids.is_empty() {
            let mut taken: rustc_hash::FxHashSet<_> =
                super::rows(self.project, table).into_iter().map(|row| row.1).collect();
            ids.retain(|id| !id.is_empty() && taken.insert(id.clone().into()));
        }
        let count = ids.len();
        let project = &mut *self.project;
        let ids = ids.into_iter();
        match table {
            _ if count == 0 => {}
            Table::Tasks => {
                limits::TASKS.check(project.tasks.len() + ids.len())?;
                let above = nodes(project, above.map(String::from).as_slice())?.pop();
                let at = outline::insert(project, ids, above);
                let mut spans = Vec::from(std::mem::take(&mut self.spans));
                spans.splice(at..at, std::iter::repeat_n(None, count));
                self.spans = spans.into();
            }
            Table::Crews => {
                for id in ids {
                    project.resources.push(Resource { id, capacity: 1.0, ..Resource::default() });
                }
            }
            Table::Calendars if project.timescale.is_dated() => {
                for id in ids {
                    project.calendars.push(Calendar { id, ..Calendar::office() });
                }
            }
            Table::Workspaces => {
                limits::WORKSPACES.check(project.workspaces.len() + ids.len())?;
                for id in ids {
                    project.workspaces.push(Workspace { id, ..Workspace::default() });
                }
            }
            _ => {
                return Err(refusal("The new row", "the project has no dates", "Give it a start under Settings first"));
            }
        }
        Ok(count)
    }

    /// Enters all the cells, or fails if any is refused. Returns the name of the undo step.
    pub fn enter(mut self, table: Table, cells: Vec<(Spot, String)>, new_rows: usize) -> Result<String, Unread> {
        let unread = |fault: Fault| Unread { spot: None, faults: fault.into() };
        let items = items(self.project, table, cells.iter().map(|(spot, _)| &spot.row)).map_err(unread)?;
        let mut cells: Vec<_> =
            items.into_iter().zip(&cells).map(|(item, (spot, text))| (item, spot, text.trim())).collect();
        let is_wide = cells.iter().any(|cell| cell.1.field != cells[0].1.field);
        // What is typed as it stands changes nothing, even if it was shown rounded.
        let texts = Texts::new(self.project);
        let is_new = |&(item, spot, text): &(Item, &Spot, &str)| {
            (table.fields().contains(&spot.field) || table == Table::Tasks && matches!(spot.field, Field::Code(_)))
                && !spot.field.is_worked_out()
                && texts.of(item, spot.field).trim() != text
                && !(is_wide && self.is_shown(item, spot.field, text))
        };
        cells = cells.into_iter().filter(is_new).collect();
        let timed: rustc_hash::FxHashSet<&str> =
            cells.iter().filter(|cell| cell.1.field == Field::Duration).map(|cell| &*cell.1.row).collect();
        cells.retain(|cell| cell.1.field != Field::Finish || !timed.contains(&*cell.1.row));
        cells.sort_by_key(|cell| cell.1.field);

        let mut faults = Faults::default();
        let mut first = None;
        for column in cells.chunk_by(|a, b| a.1.field == b.1.field) {
            let field = column[0].1.field;
            let typed: Vec<_> = column.iter().map(|&(item, _, text)| (item, text)).collect();
            let is_in_block = is_wide || typed.iter().any(|cell| matches!(cell.0, Item::Node(Node::Task(_))));
            let outcomes = match field {
                Field::Id => self.set_ids(&typed, new_rows > 0),
                Field::Name if matches!(table, Table::Crews | Table::Calendars) => self.set_unique_names(table, &typed),
                Field::Predecessors => self.set_predecessors(&typed),
                _ => typed.iter().map(|&(item, text)| self.set(item, field, text, is_in_block)).collect(),
            };
            for (&(item, spot, text), cause) in
                column.iter().zip(outcomes).filter_map(|(cell, outcome)| Some((cell, outcome.err()?)))
            {
                let item = format!(
                    "{} of {}",
                    field.heading(),
                    if item == Item::Project { "the project".into() } else { quoted(item.label(self.project)) }
                );
                let text = if text.is_empty() { "an empty cell".into() } else { quoted(text) };
                faults.add(Code::Value, item, format!("{text} {cause}"), field.hint());
                first.get_or_insert((table, spot.clone()));
            }
        }
        faults.or(()).map_err(|faults| Unread { spot: first, faults })?;
        self.finish();
        outline::nest_copies(self.project, &self.copies, new_rows).map_err(unread)?;
        Ok(match &cells[..] {
            _ if new_rows > 0 => format!("Add {}", limits::counted(new_rows, table.noun())),
            [(_, Spot { field: Field::FrozenUntil, .. }, text)] => {
                if text.is_empty() { "Unfreeze" } else { "Freeze" }.into()
            }
            [(item, spot, _)] => format!("Change {} of {}", spot.field.heading(), named(self.project, table, &[*item])),
            _ => format!("Change {}", limits::counted(cells.len(), "cell")),
        })
    }

    /// Cells refer to crews and calendars by their names, so no two may share one. Rows may swap their names.
    fn set_unique_names(&mut self, table: Table, typed: &[(Item, &str)]) -> Vec<Typed<()>> {
        let outcomes: Vec<_> = typed.iter().map(|&(item, text)| self.set(item, Field::Name, text, false)).collect();
        let mut counts = rustc_hash::FxHashMap::<String, usize>::default();
        for (item, _) in super::rows(self.project, table) {
            *counts.entry(item.label(self.project).to_lowercase()).or_default() += 1;
        }
        let check = |(outcome, (item, _)): (Typed<()>, &(Item, &str))| {
            if counts.get(&item.label(self.project).to_lowercase()) > Some(&1) {
                return Err(format!("is the name of another {} already", table.noun()));
            }
            outcome
        };
        outcomes.into_iter().zip(typed).map(check).collect()
    }

    /// Whether it is the day that the cell shows, as a block that has been through a spreadsheet has it.
    pub fn is_shown(&self, item: Item, field: Field, text: &str) -> bool {
        let Item::Node(Node::Task(task)) = item else { return false };
        let actuals = self.project.tasks[task].planning.actuals;
        let span = self.spans[task];
        let shown = match field {
            Field::Start => actuals.map(|actuals| actuals.start).or(span.map(|span| span.start)),
            Field::Finish => span.map(|span| span.finish),
            _ => None,
        };
        let timescale = self.project.timescale;
        let text = text.trim_end_matches(" A");
        let day = |date: Instant| if timescale.is_dated() { date.day().midnight() } else { date };
        shown.is_some_and(|shown| values::instant(timescale, text, values::End::First) == Ok(day(shown)))
            && !values::has_time(text)
    }

    /// If the cell `is_in_block` with others, a column that a summary does not have is passed over and not refused.
    fn set(&mut self, item: Item, field: Field, text: &str, is_in_block: bool) -> Typed<()> {
        match item {
            Item::Node(Node::Task(task)) => self.set_task(task, field, text),
            Item::Node(Node::Summary(summary)) => self.set_summary(summary, field, text, is_in_block),
            Item::Crew(crew) => self.set_crew(crew, field, text),
            Item::Calendar(calendar) => self.set_calendar(calendar, field, text),
            Item::Place(place) => self.set_place(place, field, text),
            Item::Project => self.set_setting(field, text),
        }
    }

    fn finish(&mut self) {
        let project = &mut *self.project;
        for link in project.links.iter_mut() {
            if let Some(percent) = link.percent {
                link.lag = Link::lag_of(percent, project.tasks[link.from].duration);
            }
        }
        let largest = project.largest_needs();
        self.new_crews.iter().for_each(|&crew| project.resources[crew].capacity = largest[crew].max(1.0));
        if !self.new_crews.is_empty() {
            let names = name_list(self.new_crews.iter().map(|&crew| project.resources[crew].label()));
            self.notices.push(format!(
                "New crews, each just large enough for its largest task: {names}. The Project tab has their limits."
            ));
        }
        if !self.new_places.is_empty() {
            let names = name_list(self.new_places.iter().map(|&place| project.workspaces[place].label()));
            self.notices.push(format!("New locations, with no shape yet: {names}."));
        }
        if project.has_shapes() && !project.setup.place_rules.is_empty() {
            crate::places::remember(project, &self.placed);
        }
    }
}

/// An item's name, which it needs only where that differs from its id.
pub fn name_for(id: &str, text: &str) -> Option<String> {
    if text.is_empty() || text == id { None } else { Some(text.into()) }
}
