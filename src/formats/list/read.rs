//! From a sheet's rows to tasks, their outline, links, crews and places.

use super::cells::{self, is_blank};
use super::columns::Column;
use super::dates::{DateReader, Listed};
use super::grid::Grid;
use super::layout::Layout;
use super::timing::{self, Given};
use crate::formats::importer::Importer;
use crate::formats::{Choices, Reading, Survey, loose};
use crate::model::*;
use rustc_hash::FxHashMap;

struct Reader<'g> {
    grid: &'g Grid,
    layout: &'g Layout,
    dates: DateReader,
    into: Importer,
    given: IdVec<TaskId, Given>,
    /// By their names in lower case.
    resources: FxHashMap<String, ResourceId>,
    workspaces: FxHashMap<String, WorkspaceId>,
    code_types: Vec<(usize, CodeTypeId)>,
    /// What stands for 100% complete.
    all_done: f64,
}

pub fn read(grid: &Grid, choices: &Choices, mut into: Importer, mut survey: Survey) -> Result<Reading, Fault> {
    let layout = Layout::new(grid, choices);
    let has = |column| layout.position(column).is_some();
    let is_named = has(Column::Name) || has(Column::Id);
    let is_guess = super::layout::header_of(grid).is_none() && choices.columns.is_none();
    let mut preview = layout.preview(grid);
    into.project.timescale = Timescale::Dated { start: crate::planning::STAND_IN_START.midnight(), hours_per_day: 8.0 };
    if !is_named || is_guess && !has(Column::Duration) && !has(Column::Start) {
        let mut fault = crate::formats::unknown_format("its format is not one that Elbowroom reads");
        if grid.width < 2 || grid.height() < 2 && grid.separator != Some('\t') {
            return Err(fault);
        }
        fault.cause += ", or else it is a task list whose columns were not recognised";
        fault.remedy +=
            ". In a list, head the columns Name, Duration and Predecessors, or say what each is (--columns)";
        into.faults.push(fault);
    } else {
        let dates = DateReader::new(grid, &layout, choices.date_order, &mut preview, &mut into);
        let mut reader = Reader::new(grid, &layout, dates, into);
        reader.note_columns(is_guess);
        let rows = reader.read_rows()?;
        reader.read_links(&rows)?;
        into = reader.into;
        if into.faults.is_empty() {
            preview.assumed_start = timing::settle(&mut into, &reader.given, choices, has(Column::Calendar));
        }
        timing::limit_crews(&mut into);
    }
    survey.preview = Some(preview);
    into.finish(ImportFormat::List, survey, None)
}

impl<'g> Reader<'g> {
    fn new(grid: &'g Grid, layout: &'g Layout, dates: DateReader, mut into: Importer) -> Self {
        let code_types = layout
            .positions(Column::Code)
            .map(|position| {
                (position, into.add_code_type(layout.heading(grid, position).trim_start_matches(Column::CODE_MARK)))
            })
            .collect();
        let mut shares = layout
            .positions(Column::Done)
            .flat_map(|position| layout.body.iter().filter_map(move |&row| loose::number(grid.get(row, position))));
        // A workbook holds 50% as 0.5.
        let all_done = if shares.all(|share| share <= 1.0) { 1.0 } else { 100.0 };
        Self {
            grid,
            layout,
            dates,
            into,
            given: IdVec::default(),
            resources: FxHashMap::default(),
            workspaces: FxHashMap::default(),
            code_types,
            all_done,
        }
    }

    fn cell(&self, row: usize, column: Column) -> &'g str {
        self.layout.position(column).map_or("", |position| self.grid.get(row, position))
    }

    fn refuse<T>(&mut self, row: usize, column: Column, code: Code, cause: &str, remedy: &str) -> Option<T> {
        let (item, name) = (format!("Row {}", self.grid.number(row)), self.cell(row, Column::Name));
        let item = if name.is_empty() { item } else { format!("{item} ({})", quoted(name)) };
        let heading = self.layout.heading(self.grid, self.layout.position(column).unwrap_or(0));
        self.into.faults.add(code, item, format!("{} has {cause}", quoted(&heading)), remedy);
        None
    }

    fn note_columns(&mut self, is_guess: bool) {
        let (grid, layout) = (self.grid, self.layout);
        if is_guess {
            let read_as = layout.columns.iter().map(|column| column.word()).collect::<Vec<_>>().join(",");
            self.into.notes.add(
                NoteKind::Assumed,
                format!(
                    "The list has no known headings, so its columns were guessed from their cells (--columns {read_as})"
                ),
            );
        }
        for position in layout
            .positions(Column::Skip)
            .filter(|&position| layout.body.iter().any(|&row| !grid.get(row, position).is_empty()))
        {
            self.into.notes.about(
                NoteKind::LeftOut,
                "These columns were not read; they can be given a meaning (--columns)",
                &layout.heading(grid, position),
            );
        }
    }

    /// Each row's depth in the outline, by a column for it, by its WBS number, or by its indent.
    fn levels(&mut self, rows: &[usize]) -> Vec<i64> {
        let (grid, layout) = (self.grid, self.layout);
        if layout.position(Column::Level).is_some() {
            let mut level = |row: usize| match self.cell(row, Column::Level) {
                "" => None,
                text => loose::number(text).or_else(|| {
                    self.refuse(row, Column::Level, Code::Value, &quoted(text), "Give a level such as 1 or 2")
                }),
            };
            return rows.iter().map(|&row| level(row).map_or(i64::MAX, |level| level as i64)).collect();
        }
        let numbers: Vec<&str> = rows.iter().map(|&row| self.cell(row, Column::Wbs).trim_end_matches('.')).collect();
        if numbers.windows(2).any(|pair| pair[1].strip_prefix(pair[0]).is_some_and(|rest| rest.starts_with('.')))
            && numbers.windows(2).all(|pair| pair[0] != pair[1])
        {
            return numbers.iter().map(|number| number.split('.').count() as i64).collect();
        }
        if let Some(position) = layout.position(Column::Wbs) {
            self.code_types.push((position, self.into.add_code_type(&layout.heading(grid, position))));
        }
        let indent = |row: usize, column| {
            layout.position(column).map_or(0, |position| {
                grid.raw(row, position).chars().take_while(|letter| letter.is_whitespace()).count()
            })
        };
        // A single space is a slip, not an indent.
        rows.iter().map(|&row| indent(row, Column::Id).max(indent(row, Column::Name)) as i64 / 2).collect()
    }

    fn read_rows(&mut self) -> Result<Vec<(usize, Node)>, Fault> {
        let (mut rows, ids) = (self.layout.body.clone(), self.layout.position(Column::Id));
        rows.retain(|&row| self.is_task(row));
        let (levels, mut open, mut nodes) = (self.levels(&rows), Vec::<(i64, SummaryId)>::new(), Vec::new());
        let mut typed_ids: FxHashMap<&str, usize> = FxHashMap::default();
        rows.iter().for_each(|&row| _ = typed_ids.entry(self.cell(row, Column::Id)).or_insert(row));
        for (nth, &row) in rows.iter().enumerate() {
            open.retain(|&(above, _)| above < levels[nth]);
            let (parent, is_summary) = (
                open.last().map(|open| open.1),
                levels.get(nth + 1).is_some_and(|&next| next > levels[nth] && next != i64::MAX),
            );
            let (typed, name) =
                (self.cell(row, Column::Id), Some(self.cell(row, Column::Name)).filter(|name| !name.is_empty()));
            // P6 copies a band of its WBS with the name where the ID would be.
            let is_band = is_summary && name.is_none();
            if !typed.is_empty() && typed_ids[typed] != row && !is_band {
                let cause = format!("{}, as row {} does", quoted(typed), self.grid.number(typed_ids[typed]));
                self.refuse::<()>(row, Column::Id, Code::RepeatedId, &cause, "Give each task its own ID");
            }
            let id = match typed {
                "" if ids.is_none() => (nth + 1).to_string(),
                "" => unused_id(&format!("Row {}", self.grid.number(row)), |id| typed_ids.contains_key(id)),
                typed => typed.into(),
            };
            let (id, name) = (self.into.ids.claim(&id), name.or(is_band.then_some(typed)).map(String::from));
            nodes.push((
                row,
                if is_summary {
                    limits::check_outline_depth(open.len() + 1, &id)?;
                    let [not_before, deadline] =
                        [Column::NotBefore, Column::Deadline].map(|column| self.date(row, column));
                    let summary = Summary {
                        id,
                        name,
                        parent,
                        not_before: not_before.map(Listed::first),
                        deadline: deadline.map(Listed::last),
                    };
                    open.push((levels[nth], self.into.project.summaries.push(summary)));
                    Node::Summary(open[open.len() - 1].1)
                } else {
                    let task = self.into.project.tasks.push(Task {
                        id,
                        name,
                        planning: Planning { parent, ..Planning::default() }.into(),
                        ..Task::default()
                    });
                    self.read_task(row, task);
                    Node::Task(task)
                },
            ));
        }
        if nodes.is_empty() {
            self.into.faults.add(
                Code::Unreadable,
                "The list",
                "it has headings, but no tasks under them",
                "Add a row for each task, or choose another row for the headings",
            );
        }
        Ok(nodes)
    }

    /// Blank rows are not, and neither are totals or remarks under the list.
    fn is_task(&mut self, row: usize) -> bool {
        let (id, name) = (self.cell(row, Column::Id), self.cell(row, Column::Name));
        let used = (0..self.grid.width)
            .filter(|&position| {
                self.layout.columns[position] != Column::Skip && !self.grid.get(row, position).is_empty()
            })
            .count();
        let is_total = |text: &str| {
            ["total", "totals", "sum", "grand total", "summe", "итого"]
                .contains(&text.trim_end_matches(':').to_lowercase().as_str())
        };
        let has_ids = self.layout.position(Column::Id).is_some();
        let is_indent_next = || {
            row + 1 < self.grid.height()
                && self
                    .layout
                    .position(Column::Id)
                    .is_some_and(|position| self.grid.raw(row + 1, position).starts_with("  "))
        };
        let is_only_numbered = name.is_empty()
            && used == 1
            && self.layout.columns.iter().filter(|&&column| column != Column::Skip).count() > 1
            && !is_indent_next();
        if used == 0 || is_only_numbered && !id.is_empty() && !id.contains(' ') {
            return false;
        }
        let is_remark = is_only_numbered
            || id.is_empty() && name.is_empty()
            || name.is_empty() && is_total(id)
            || is_total(name) && (id.is_empty() && has_ids || row + 1 == self.grid.height() && id.is_empty());
        if is_remark {
            self.into.notes.about(
                NoteKind::LeftOut,
                "These rows name no task, or are totals or remarks",
                &format!("Row {}", self.grid.number(row)),
            );
        }
        !is_remark
    }

    fn date(&mut self, row: usize, column: Column) -> Option<Listed> {
        let text = self.cell(row, column);
        self.dates.read(text).unwrap_or_else(|()| {
            self.refuse(
                row,
                column,
                Code::Value,
                &format!("{}, which is not a date", quoted(text)),
                "Write it as 2027-03-22, or leave it empty",
            )
        })
    }

    /// With whether it is elapsed time.
    fn duration(&mut self, row: usize, column: Column) -> Option<(WorkTime, bool)> {
        let text = Some(self.cell(row, column)).filter(|text| !is_blank(text))?;
        let usual = cells::unit_of_heading(&self.layout.heading(self.grid, self.layout.position(column)?));
        let is_grouped = text
            .split_once(',')
            .is_some_and(|(whole, rest)| whole != "0" && rest.bytes().take_while(u8::is_ascii_digit).count() == 3);
        // Where commas separate cells, or in what is pasted, `1,200` has no decimals.
        let plain = if is_grouped && self.grid.separator != Some(';') { text.replace(',', "") } else { text.into() };
        if is_grouped {
            self.into.notes.about(
                NoteKind::Assumed,
                "A comma before three digits was read as the list's separator suggests",
                &format!("{text} as {}", plain.replace(',', ".")),
            );
        }
        let length = cells::duration(&plain, usual).or_else(|| {
            self.refuse(
                row,
                column,
                Code::Value,
                &format!("{}, which is not a duration", quoted(text)),
                "Write it as 2d, 4h or 1.5w",
            )
        })?;
        Some((self.into.work(length.minutes, || format!("Row {}", self.grid.number(row))), length.is_elapsed))
    }

    fn read_task(&mut self, row: usize, id: TaskId) {
        let [start, finish, not_before, deadline, actual_start, actual_finish] = [
            Column::Start,
            Column::Finish,
            Column::NotBefore,
            Column::Deadline,
            Column::ActualStart,
            Column::ActualFinish,
        ]
        .map(|column| self.date(row, column));
        let [duration, remaining] = [Column::Duration, Column::Remaining].map(|column| self.duration(row, column));
        let done = Some(self.cell(row, Column::Done)).filter(|text| !is_blank(text)).and_then(|text| {
            let share = text.strip_suffix('%').map_or_else(
                || Some(loose::number(text)? / self.all_done),
                |percent| Some(loose::number(percent)? / 100.0),
            );
            share
                .filter(|share| (0.0..=1.0).contains(share))
                .or_else(|| self.refuse(row, Column::Done, Code::Value, &quoted(text), "Give a share from 0% to 100%"))
        });
        let (actual_start, actual_finish) = (
            actual_start.or(start.filter(|date| date.is_actual)),
            actual_finish.or(finish.filter(|date| date.is_actual)),
        );
        let (start, finish) = (actual_start.or(start), actual_finish.or(finish));
        if start.zip(finish).is_some_and(|(start, finish)| finish.last() < start.first()) {
            self.refuse::<()>(
                row,
                Column::Finish,
                Code::Value,
                "a date before the task's start",
                "Correct one of the two, or the order of day and month",
            );
        }
        let done = if actual_finish.is_some() {
            Some(1.0)
        } else {
            done.filter(|&share| share > 0.0).or(actual_start.map(|_| 0.0))
        };
        self.given.push(Given {
            start,
            finish,
            duration: duration.or(remaining).map(|length| length.0),
            remaining: remaining.map(|length| length.0),
            done,
        });
        let calendar = duration.is_some_and(|length| length.1).then(|| self.into.elapsed_calendar());
        let (workspace, notes) = (self.workspace(row), self.cell(row, Column::Notes));
        let task = &mut self.into.project.tasks[id];
        (task.calendar, task.workspace, task.duration) =
            (calendar, workspace, self.given[id].duration.unwrap_or(WorkTime(cells::DAY as i64)));
        (task.not_before, task.deadline) = (not_before.map(Listed::first), deadline.map(Listed::last));
        if !notes.is_empty() {
            task.planning.notes = Some(notes.into());
        }
        for position in self.layout.positions(Column::Resources) {
            cells::items(self.grid.get(row, position))
                .into_iter()
                .filter(|item| !is_blank(item))
                .for_each(|item| self.read_crew(row, id, item));
        }
        for (position, of_type) in
            self.code_types.clone().into_iter().filter(|&(position, _)| !self.grid.get(row, position).is_empty())
        {
            let code = self.into.code(of_type, self.grid.get(row, position), None);
            self.into.set_code(id, code);
        }
    }

    fn read_crew(&mut self, row: usize, task: TaskId, item: &str) {
        let Some((name, units, is_material)) = cells::crew(item) else {
            self.refuse::<()>(
                row,
                Column::Resources,
                Code::Value,
                &format!("{}, which is not a crew", quoted(item)),
                "Write it as Painters[2] or Painters[200%]",
            );
            return;
        };
        let kind = if is_material { ResourceKind::Material } else { ResourceKind::Labour };
        let resource = *self
            .resources
            .entry(name.to_lowercase())
            .or_insert_with(|| self.into.add_resource(&name, None, kind, None));
        self.into.add_need(task, resource, units);
    }

    /// Several columns, such as a floor and a zone, name one place together.
    fn workspace(&mut self, row: usize) -> Option<WorkspaceId> {
        let parts: Vec<&str> = self
            .layout
            .positions(Column::Location)
            .map(|position| self.grid.get(row, position))
            .filter(|part| !is_blank(part))
            .collect();
        let id = Some(parts.join(" / ")).filter(|id| !id.is_empty())?;
        Some(
            *self
                .workspaces
                .entry(id.to_lowercase())
                .or_insert_with(|| self.into.project.workspaces.push(Workspace { id, ..Workspace::default() })),
        )
    }

    fn read_links(&mut self, rows: &[(usize, Node)]) -> Result<(), Fault> {
        limits::WORKSPACES.check(self.into.project.workspaces.len())?;
        let ids: FxHashMap<String, Node> =
            rows.iter().map(|&(_, node)| (self.into.project.id_of(node).into(), node)).collect();
        // An id in another case, or a name, will do as long as only one row has it.
        let mut aliases = FxHashMap::<String, Option<Node>>::default();
        for &(row, node) in rows {
            for alias in [self.into.project.id_of(node), self.cell(row, Column::Name)]
                .into_iter()
                .filter(|alias| !alias.is_empty())
            {
                aliases
                    .entry(alias.to_lowercase())
                    .and_modify(|known| *known = known.filter(|&other| other == node))
                    .or_insert(Some(node));
            }
        }
        let find = |id: &str| {
            ids.get(id)
                .or(id.strip_suffix(".0").and_then(|id| ids.get(id)))
                .copied()
                .or_else(|| *aliases.get(&id.to_lowercase())?)
        };
        let mut known = rustc_hash::FxHashSet::default();
        for column in [Column::Predecessors, Column::Successors] {
            for &(row, node) in rows {
                let text =
                    Some(self.cell(row, column)).filter(|text| !is_blank(text) || find(text).is_some()).unwrap_or("");
                for item in if find(text).is_some() { vec![text] } else { cells::items(text) } {
                    // Spaces separate too; and where the comma is the decimal sign, a workbook holds `3,4` as 3.4.
                    let apart = |separator| {
                        item.split(separator)
                            .filter(|part| !part.is_empty())
                            .map(|part| cells::link(part, find))
                            .collect::<Option<Vec<_>>>()
                    };
                    let read = cells::link(item, find)
                        .map(|link| vec![link])
                        .or_else(|| apart(' '))
                        .or_else(|| apart('.').filter(|_| self.grid.separator.is_none()));
                    let cause =
                        format!("{}, which does not begin with a task of the list, or is no link", quoted(item));
                    let read = read.or_else(|| {
                        self.refuse(
                            row,
                            column,
                            Code::UnknownId,
                            &cause,
                            "Write an ID from the list, with a type and lag if any, as in 12FS+2d",
                        )
                    });
                    for (other, terms) in read.into_iter().flatten() {
                        let (from, to) = if column == Column::Predecessors { (other, node) } else { (node, other) };
                        // The two columns say most things twice.
                        if known.insert((from, to, terms.kind.word())) || column == Column::Predecessors {
                            self.add_link(row, from, to, terms);
                        }
                    }
                    limits::LINKS.check(self.into.project.links.len())?;
                }
            }
        }
        Ok(())
    }

    fn add_link(&mut self, row: usize, from: Node, to: Node, cells::Terms { kind, lag, percent }: cells::Terms) {
        let calendar = lag.is_elapsed.then(|| self.into.elapsed_calendar());
        let lag = match (percent, from) {
            (Some(percent), Node::Task(from)) => Link::lag_of(percent, self.into.project.tasks[from].duration),
            (Some(_), Node::Summary(_)) => self
                .refuse(
                    row,
                    Column::Predecessors,
                    Code::Value,
                    "a lag that is a share of a summary",
                    "Give the lag in days",
                )
                .unwrap_or_default(),
            (None, _) => self.into.work(lag.minutes, || format!("Row {}", self.grid.number(row))),
        };
        self.into.add_link(SummaryLink { from, to, kind, lag, calendar }, percent);
    }
}
