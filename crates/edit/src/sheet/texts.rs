//! The text of every cell.

use super::plain;
use super::rows::standard_calendar_id;
use super::values::*;
use super::{Field, Item, Table};
use formats::cells;
use formats::fields::{Fields, PROJECT, PlainCell, RESOURCE, SUMMARY, TASK, WORKSPACE};
use model::*;

pub struct Texts<'p> {
    project: &'p Project,
    /// The links into each task, and then those into each summary.
    links: Grouped<TaskId, (SummaryLink, Option<i16>)>,
    /// Whether its name would be taken for another one's. It is then called by its id.
    is_namesake_crew: IdVec<ResourceId, bool>,
    is_namesake_place: IdVec<WorkspaceId, bool>,
    /// The cells of the tasks' plain fields are looked up once, since there can be a million tasks.
    plain_task_cells: Vec<(Field, PlainCell<Task>)>,
}

fn namesakes<I: Id>(names: Vec<[&str; 2]>) -> IdVec<I, bool> {
    let mut counts = rustc_hash::FxHashMap::<&str, u32>::default();
    for &[id, label] in &names {
        *counts.entry(id).or_default() += 1;
        if label != id {
            *counts.entry(label).or_default() += 1;
        }
    }
    names.iter().map(|[_, label]| counts[label] > 1).collect()
}

pub fn link_text(project: &Project, (link, percent): (SummaryLink, Option<i16>)) -> String {
    let is_elapsed = link.calendar.is_some_and(|calendar| project.calendars[calendar].is_elapsed());
    let lag = match percent {
        Some(percent) => format!("{percent:+}%"),
        None if link.lag == WorkTime::ZERO => String::new(),
        None => {
            format!("{}{}", if link.lag.0 > 0 { "+" } else { "" }, work_text(project.timescale, link.lag, is_elapsed))
        }
    };
    let own = link.calendar.filter(|&own| !is_elapsed && !lag.is_empty() && Some(own) != project.calendar);
    let calendar = own.map_or(String::new(), |own| format!(" ({})", calendar_text(project, own)));
    let kind = if link.kind == LinkKind::FinishStart && lag.is_empty() { "" } else { link.kind.word() };
    cells::spelt(project.id_of(link.from), |letter| {
        letter.is_alphanumeric() || "._".contains(letter) || letter == '-' && kind.is_empty()
    }) + kind
        + &lag
        + &calendar
}

/// A calendar's name, or its id if another calendar has that name too.
fn calendar_text(project: &Project, id: CalendarId) -> &str {
    let own = &project.calendars[id];
    let is_shared = project.calendars.iter().filter(|other| other.label() == own.label()).count() > 1;
    if is_shared { &own.id } else { own.label() }
}

impl<'p> Texts<'p> {
    pub fn new(project: &'p Project) -> Self {
        let count = project.tasks.len() + project.summaries.len();
        Self {
            project,
            links: Grouped::new(count, project.all_links().map(|link| (Self::slot(project, link.0.to), link))),
            is_namesake_crew: namesakes(project.resources.iter().map(|crew| [&crew.id, crew.label()]).collect()),
            is_namesake_place: namesakes(project.workspaces.iter().map(|place| [&place.id, place.label()]).collect()),
            plain_task_cells: Table::Tasks
                .fields()
                .iter()
                .filter_map(|&field| Some((field, field.plain_cell(&TASK)?)))
                .collect(),
        }
    }

    fn slot(project: &Project, node: Node) -> TaskId {
        match node {
            Node::Task(task) => task,
            Node::Summary(summary) => TaskId::new(project.tasks.len() + summary.index()),
        }
    }

    /// A task's start is its pin, and the other dates that the schedule gives are left out.
    pub fn of(&self, item: Item, field: Field) -> String {
        let text = match item {
            Item::Node(node) => self.of_node(node, field),
            Item::Crew(crew) => self.of_crew(&self.project.resources[crew], field),
            Item::Calendar(Some(calendar)) => of_calendar(&self.project.calendars[calendar], field),
            Item::Calendar(None) => {
                of_calendar(&Calendar { id: standard_calendar_id(self.project), ..Calendar::office() }, field)
            }
            Item::Place(place) => self.of_place(&self.project.workspaces[place], field),
            Item::Project => self.of_project(field),
        };
        let text = text.unwrap_or_default();
        if text.contains(char::is_control) { text.replace(char::is_control, " ") } else { text }
    }

    fn plain<T>(&self, fields: &Fields<T>, item: &T, field: Field) -> Option<String> {
        plain::text_of(&field.plain_cell(fields)?, item, self.project.timescale)
    }

    fn date(&self, date: Option<Instant>, end: End) -> Option<String> {
        Some(instant_text(self.project.timescale, date?, end))
    }

    fn crew(&self, id: ResourceId) -> &str {
        if self.is_namesake_crew[id] { &self.project.resources[id].id } else { self.project.resources[id].label() }
    }

    fn place(&self, id: WorkspaceId) -> &str {
        if self.is_namesake_place[id] { &self.project.workspaces[id].id } else { self.project.workspaces[id].label() }
    }

    fn of_node(&self, node: Node, field: Field) -> Option<String> {
        let project = self.project;
        match (field, node) {
            (Field::Id, _) => Some(project.id_of(node).into()),
            (Field::Name, _) => Some(project.label_of(node).into()),
            (Field::Predecessors, _) => {
                Some(joined(self.links[Self::slot(project, node)].iter().map(|&link| link_text(project, link)), ", "))
            }
            (_, Node::Task(task)) => self.of_task(&project.tasks[task], field),
            (_, Node::Summary(summary)) => self.plain(&SUMMARY, &project.summaries[summary], field),
        }
    }

    fn of_task(&self, task: &Task, field: Field) -> Option<String> {
        let project = self.project;
        let planning = &*task.planning;
        let work = |work| {
            work_text(project.timescale, work, task.calendar.is_some_and(|own| project.calendars[own].is_elapsed()))
        };
        Some(match field {
            Field::Duration => work(task.duration),
            Field::Calendar => calendar_text(project, task.calendar?).into(),
            Field::Crews => {
                let units = |units| if units == 1.0 { String::new() } else { number_text(units) };
                joined(task.needs.iter().map(|need| counted_text(self.crew(need.resource), &units(need.units))), ", ")
            }
            Field::Workspace => self.place(task.workspace?).into(),
            Field::Constraints => {
                let constraint = |&Constraint { kind, date, is_mandatory }: &Constraint| {
                    let date =
                        instant_text(project.timescale, date, if kind.is_on_finish() { End::Last } else { End::First });
                    format!("{} {date}{}", keyword_text(kind), if is_mandatory { " mandatory" } else { "" })
                };
                let late = planning.as_late_as_possible.then(|| "as late as possible".into());
                joined(planning.constraints.iter().map(constraint).chain(late), "; ")
            }
            Field::Role if planning.role == Role::Work => return None,
            Field::Done if planning.is_done() => "100%".into(),
            Field::Done => {
                let left = planning.actuals?.remaining.0 as f64 / task.duration.0.max(1) as f64;
                format!("{:.0}%", (100.0 - 100.0 * left).clamp(0.0, 99.0))
            }
            Field::ActualStart => self.date(Some(planning.actuals?.start), End::First)?,
            Field::ActualFinish => self.date(planning.actuals?.finish, End::Last)?,
            Field::Remaining => work(planning.actuals.filter(|actuals| actuals.finish.is_none())?.remaining),
            Field::Tags => joined(task.tags.iter().map(|&tag| project.tags[tag].clone()), ", "),
            Field::CrewPlaces => {
                let place =
                    |need: &Need| Some(format!("{}: {}", self.crew(need.resource), self.place(need.workspace?)));
                joined(task.needs.iter().filter_map(place), "; ")
            }
            Field::Presence => {
                let partly = task.needs.iter().filter(|need| need.presence != 1.0);
                joined(partly.map(|need| counted_text(self.crew(need.resource), &share_text(need.presence))), ", ")
            }
            Field::Code(position) => {
                let mut codes = planning.codes.iter().map(|&code| &project.codes[code]);
                codes.find(|code| code.of_type.index() == position as usize)?.value.clone()
            }
            Field::Codes => {
                let codes = planning.codes.iter().map(|&code| &project.codes[code]);
                joined(codes.map(|code| format!("{}: {}", project.code_types[code.of_type], code.value)), "; ")
            }
            _ => {
                let (_, cell) = self.plain_task_cells.iter().find(|(own, _)| *own == field)?;
                plain::text_of(cell, task, project.timescale)?
            }
        })
    }

    fn of_crew(&self, crew: &Resource, field: Field) -> Option<String> {
        Some(match field {
            Field::Name => crew.label().into(),
            Field::Limit if crew.capacity < Resource::UNLIMITED => number_text(crew.capacity),
            Field::Limit => return None,
            Field::Speed => joined(crew.speeds.iter().map(|&speed| number_text(speed)), "; "),
            Field::Depots => {
                let units = |units| if units < Resource::UNLIMITED { number_text(units) } else { String::new() };
                joined(
                    crew.depots.iter().map(|depot| counted_text(self.place(depot.workspace), &units(depot.units))),
                    ", ",
                )
            }
            _ => self.plain(&RESOURCE, crew, field)?,
        })
    }

    fn of_place(&self, place: &Workspace, field: Field) -> Option<String> {
        let corner = |point: Point| point.map(|metres| number_text((metres * 1e3).round() / 1e3)).join(" ");
        Some(match (field, &place.shape) {
            (Field::Name, _) => place.label().into(),
            (Field::Floor, _) => self.place(place.floor?).into(),
            (Field::Box, Some(Shape::Box(bounds))) => format!("{} to {}", corner(bounds.min), corner(bounds.max)),
            (Field::Box, Some(_)) => "(another shape)".into(),
            (Field::Room, _) if place.room().is_finite() => number_text((place.room() * 100.0).round() / 100.0),
            _ => self.plain(&WORKSPACE, place, field)?,
        })
    }

    fn of_project(&self, field: Field) -> Option<String> {
        let project = self.project;
        let tag = |tag: Option<TagId>| tag.map_or("*", |tag| &project.tags[tag]);
        match (field, project.timescale) {
            (Field::Name, _) => project.name.clone(),
            (Field::ProjectStart, Timescale::Dated { start, .. }) => self.date(Some(start), End::First),
            (Field::HoursPerDay, Timescale::Dated { hours_per_day, .. }) => Some(number_text(hours_per_day)),
            (Field::MainCalendar, Timescale::Dated { .. }) => {
                Some(self.of(Item::Calendar(project.calendar), Field::Name))
            }
            (Field::Objective, _) => Some(joined(project.criteria.iter().copied().map(keyword_text), ", ")),
            (Field::Incompatible, _) => {
                Some(joined(project.incompatible.iter().map(|pair| pair.map(tag).join(" + ")), "; "))
            }
            _ => self.plain(&PROJECT, project, field),
        }
    }
}

fn of_calendar(calendar: &Calendar, field: Field) -> Option<String> {
    let exception = |CalendarException { from, to, hours }: &CalendarException| {
        let until = if from == to { String::new() } else { format!(" to {}", day_text(*to)) };
        format!("{}{until}{}{}", day_text(*from), if hours.is_empty() { "" } else { " = " }, shifts_text(hours))
    };
    match field {
        Field::Name => Some(calendar.label().into()),
        Field::Weekday(day) => Some(shifts_text(calendar.week.get(usize::from(day))?)),
        Field::Exceptions => Some(joined(calendar.exceptions.iter().map(exception), "; ")),
        _ => None,
    }
}
