//! Deletes rows, and says what goes with them.

use super::rows::{items, named};
use super::{Item, Table};
use crate::faults::refusal;
use crate::mapping::{Map, Mapping};
use crate::{crews, site};
use model::limits::counted;
use model::*;

fn keep<I: Id, T>(list: &mut IdVec<I, T>, is_gone: &[bool]) -> Map<I> {
    let mut flags = is_gone.iter();
    list.retain(|_| flags.next() != Some(&true));
    Map::without(is_gone)
}

/// Removes tasks with their links.
pub fn remove_tasks(project: &mut Project, is_gone: &IdVec<TaskId, bool>) {
    project.links.retain(|link| !is_gone[link.from] && !is_gone[link.to]);
    project
        .summary_links
        .retain(|link| [link.from, link.to].iter().all(|end| !matches!(*end, Node::Task(task) if is_gone[task])));
    let ids: rustc_hash::FxHashSet<_> =
        project.tasks.entries().filter(|&(id, _)| is_gone[id]).map(|(_, task)| &task.id).collect();
    project.setup.place_rules.retain(|rule| rule.clue.by != ClueKind::Task || !ids.contains(&rule.clue.text));
    Mapping { tasks: keep(&mut project.tasks, is_gone), ..Mapping::default() }.renumber(project);
}

/// Removes summaries with their links and the summaries under them. No task may be under one.
pub fn remove_summaries(project: &mut Project, is_picked: &IdVec<SummaryId, bool>) {
    let is_gone =
        |summary| is_picked[summary] || project.ancestors(Node::Summary(summary)).any(|above| is_picked[above]);
    let is_gone: IdVec<SummaryId, bool> = project.summaries.ids().map(is_gone).collect();
    project.summary_links.retain(|link| {
        [link.from, link.to].iter().all(|end| !matches!(*end, Node::Summary(summary) if is_gone[summary]))
    });
    Mapping { summaries: keep(&mut project.summaries, &is_gone), ..Mapping::default() }.renumber(project);
}

pub fn without_tasks(project: &Project) -> IdVec<SummaryId, bool> {
    project.rolled_up(|_| Some(Span::default())).map(Option::is_none)
}

/// Returns the name of the undo step.
pub fn delete(
    project: &mut Project,
    table: Table,
    rows: &[String],
    notices: &mut Vec<String>,
) -> Result<String, Fault> {
    let items = items(project, table, rows.iter())?;
    let mut tasks = project.tasks.map(|_| false);
    let mut summaries = project.summaries.map(|_| false);
    let mut crews = project.resources.map(|_| false);
    let mut calendars = project.calendars.map(|_| false);
    let mut places = project.workspaces.map(|_| false);
    for &item in &items {
        match item {
            Item::Node(Node::Task(task)) => tasks[task] = true,
            Item::Node(Node::Summary(summary)) => summaries[summary] = true,
            Item::Crew(crew) => crews[crew] = true,
            Item::Calendar(calendar @ Some(id)) if calendar != project.calendar => calendars[id] = true,
            Item::Place(place) => places[place] = true,
            _ => {
                let item = format!("Calendar {}", quoted(item.label(project)));
                return Err(refusal(item, "it is the project's own", "Choose another under Settings first"));
            }
        }
    }
    let name = named(project, table, &items);
    let losses = match table {
        Table::Tasks => delete_nodes(project, tasks, summaries),
        Table::Crews => delete_crews(project, &crews),
        Table::Calendars => delete_calendars(project, &calendars),
        _ => delete_places(project, places),
    };
    let losses: Vec<String> = losses.into_iter().filter(|loss| loss.0 > 0).map(|(_, text)| text).collect();
    let subject = if items.len() == 1 { quoted(&name) } else { name.clone() };
    if !losses.is_empty() {
        notices.push(format!("Deleted with {subject}: {}. Undo brings it all back.", losses.join("; ")));
    }
    Ok(format!("Delete {name}"))
}

/// What else a deletion removes: for each kind of thing, a count and the words for it.
type Losses = Vec<(usize, String)>;

fn delete_nodes(
    project: &mut Project,
    mut tasks: IdVec<TaskId, bool>,
    mut summaries: IdVec<SummaryId, bool>,
) -> Losses {
    let links = project.all_links().count();
    let was_empty = without_tasks(project);
    let under: Vec<TaskId> = tasks
        .ids()
        .filter(|&task| !tasks[task] && project.ancestors(Node::Task(task)).any(|above| summaries[above]))
        .collect();
    under.iter().for_each(|&task| tasks[task] = true);
    remove_tasks(project, &tasks);
    let is_empty = without_tasks(project);
    let is_covered =
        |summary| summaries[summary] || project.ancestors(Node::Summary(summary)).any(|above| summaries[above]);
    let emptied: Vec<SummaryId> =
        is_empty.ids().filter(|&id| is_empty[id] && !was_empty[id] && !is_covered(id)).collect();
    let names = name_list(emptied.iter().map(|&summary| project.summaries[summary].label()));
    emptied.iter().for_each(|&summary| summaries[summary] = true);
    remove_summaries(project, &summaries);
    let links = links - project.all_links().count();
    vec![
        (under.len(), format!("the {} under it", counted(under.len(), "task"))),
        (links, counted(links, "link")),
        (emptied.len(), format!("{names}, which had no other task")),
    ]
}

fn delete_crews(project: &mut Project, is_gone: &IdVec<ResourceId, bool>) -> Losses {
    let pairs: Vec<_> = crews::kept_apart(project)
        .into_iter()
        .filter(|pair| pair.iter().flatten().any(|&crew| is_gone[crew]))
        .collect();
    pairs.iter().for_each(|&pair| crews::keep_apart(project, pair, false));
    crews::retag(project);
    let users = project.tasks.iter().filter(|task| task.needs.iter().any(|need| is_gone[need.resource])).count();
    project.tasks.iter_mut().for_each(|task| task.needs.retain(|need| !is_gone[need.resource]));
    Mapping { resources: keep(&mut project.resources, is_gone), ..Mapping::default() }.renumber(project);
    vec![
        (users, format!("its part in {}", counted(users, "task"))),
        (pairs.len(), format!("{} to keep it apart", counted(pairs.len(), "rule"))),
    ]
}

fn delete_calendars(project: &mut Project, is_gone: &IdVec<CalendarId, bool>) -> Losses {
    let lose =
        |calendar: &mut Option<CalendarId>| usize::from(calendar.take_if(|calendar| is_gone[*calendar]).is_some());
    let tasks = project.tasks.iter_mut().map(|task| lose(&mut task.calendar)).sum();
    let lags = project
        .links
        .iter_mut()
        .map(|link| &mut link.calendar)
        .chain(project.summary_links.iter_mut().map(|link| &mut link.calendar));
    let links = lags.map(lose).sum();
    Mapping { calendars: keep(&mut project.calendars, is_gone), ..Mapping::default() }.renumber(project);
    let falling_back =
        |count, noun| (count, format!("its use by {}, now on the project's calendar", counted(count, noun)));
    vec![falling_back(tasks, "task"), falling_back(links, "link")]
}

fn delete_places(project: &mut Project, is_picked: IdVec<WorkspaceId, bool>) -> Losses {
    let tally = |project: &Project| {
        let placed = project.tasks.iter().filter(|task| task.workspace.is_some()).count();
        [project.workspaces.len(), placed, project.resources.iter().filter(|crew| !crew.depots.is_empty()).count()]
    };
    let before = tally(project);
    let picked = is_picked.iter().filter(|&&is_picked| is_picked).count();
    site::delete_all(project, is_picked);
    let after = tally(project);
    let [others, unplaced, without_depots] =
        [before[0] - after[0] - picked, before[1] - after[1], before[2] - after[2]];
    vec![
        (others, format!("{} on the same floor", counted(others, "location"))),
        (unplaced, format!("the location of {}", counted(unplaced, "task"))),
        (without_depots, format!("the starting points of {}", counted(without_depots, "crew"))),
    ]
}
