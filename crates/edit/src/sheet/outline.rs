//! Adds rows to the outline, and moves them in, out, up and down.

use super::removal::{remove_summaries, remove_tasks, without_tasks};
use super::rows::{named, nodes};
use super::{Item, Table};
use crate::faults::refusal;
use crate::mapping::{Map, Mapping};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rearrangement {
    Indent,
    Outdent,
    Up,
    Down,
}

fn is_under(project: &Project, task: TaskId, node: Node) -> bool {
    node == Node::Task(task) || project.ancestors(Node::Task(task)).any(|above| Node::Summary(above) == node)
}

fn new_task(project: &Project, id: String, parent: Option<SummaryId>) -> Task {
    let duration = WorkTime(project.timescale.ticks_per_day().round() as i64);
    let imported_id = project.has_original().then(String::new);
    Task { id, duration, planning: Planning { parent, imported_id, ..Planning::default() }.into(), ..Task::default() }
}

/// Adds tasks above a row and at its level, or else after the last row and at that row's level. Returns the position
/// of the first.
pub fn insert(project: &mut Project, ids: impl Iterator<Item = String>, above: Option<Node>) -> usize {
    let count = project.tasks.len();
    let at = above.and_then(|node| project.tasks.ids().position(|task| is_under(project, task, node))).unwrap_or(count);
    let last = || if project.summaries.is_empty() { None } else { project.outline().pop().map(|row| row.0) };
    let parent = above.or_else(last).and_then(|node| project.parent_of(node));
    let new: Vec<Task> = ids.map(|id| new_task(project, id, parent)).collect();
    let tasks = Map::new((0..count).map(|old| Some(if old < at { old } else { old + new.len() })));
    Mapping { tasks, ..Mapping::default() }.renumber(project);
    let mut all = Vec::from(std::mem::take(&mut project.tasks));
    all.splice(at..at, new);
    project.tasks = all.into();
    at
}

fn reordered<I: Id, T: Default>(list: &mut IdVec<I, T>, order: &[I]) -> Map<I> {
    let mut positions = vec![None; order.len()];
    order.iter().enumerate().for_each(|(new, old)| positions[old.index()] = Some(new));
    *list = order.iter().map(|&old| std::mem::take(&mut list[old])).collect();
    Map::new(positions.into_iter())
}

fn set_parent(project: &mut Project, node: Node, parent: Option<SummaryId>) {
    match node {
        Node::Task(task) => project.tasks[task].planning.parent = parent,
        Node::Summary(summary) => project.summaries[summary].parent = parent,
    }
}

/// Returns the name of the undo step.
pub fn rearrange(
    project: &mut Project,
    how: Rearrangement,
    rows: &[String],
    notices: &mut Vec<String>,
) -> Result<String, Fault> {
    let picked: FxHashSet<Node> = nodes(project, rows)?.into_iter().collect();
    // A row takes those under it along.
    let is_top = |node: &Node| {
        picked.contains(node) && project.ancestors(*node).all(|above| !picked.contains(&Node::Summary(above)))
    };
    let mut rows: Vec<Node> = project.outline().into_iter().map(|row| row.0).collect();
    if how == Rearrangement::Down {
        rows.reverse();
    }
    // Each row that moves is paired with the nearest row at its level that stays.
    let mut staying = FxHashMap::default();
    let mut moving = Vec::new();
    for node in rows {
        if is_top(&node) {
            moving.push((node, staying.get(&project.parent_of(node)).copied()));
        } else {
            staying.insert(project.parent_of(node), node);
        }
    }
    let label = named(project, Table::Tasks, &moving.iter().map(|row| Item::Node(row.0)).collect::<Vec<_>>());
    let beside: Vec<(Node, Node)> = moving.iter().filter_map(|&(node, other)| Some((node, other?))).collect();
    let stuck = |cause| Err(refusal(capitalised(&label), cause, "Pick another row"));
    match how {
        Rearrangement::Outdent if moving.iter().all(|row| project.parent_of(row.0).is_none()) => {
            return stuck("it is at the top level");
        }
        Rearrangement::Outdent => outdent(project, moving.iter().map(|row| row.0), notices),
        Rearrangement::Down if beside.is_empty() => return stuck("no row below it is at its level"),
        _ if beside.is_empty() => return stuck("no row above it is at its level"),
        Rearrangement::Indent => indent(project, &beside, notices)?,
        Rearrangement::Up => swap(project, beside.iter().copied()),
        Rearrangement::Down => swap(project, beside.iter().rev().map(|&(node, below)| (below, node))),
    }
    Ok(format!(
        "{} {label}",
        if matches!(how, Rearrangement::Up | Rearrangement::Down) { "Move".into() } else { format!("{how:?}") }
    ))
}

/// Each first row goes above the second. A row stands where its first task is listed, so only tasks are moved.
fn swap(project: &mut Project, pairs: impl Iterator<Item = (Node, Node)>) {
    let mut firsts = FxHashMap::<Node, usize>::default();
    let path = |task: TaskId| project.ancestors(Node::Task(task)).map(Node::Summary).chain([Node::Task(task)]);
    project.tasks.ids().rev().for_each(|task| firsts.extend(path(task).map(|node| (node, task.index()))));
    let mut goals = FxHashMap::<Node, usize>::default();
    for (node, above) in pairs {
        goals.entry(node).or_insert(firsts[&above]);
    }
    let mut order: Vec<TaskId> = project.tasks.ids().collect();
    order.sort_by_cached_key(|&task| {
        path(task).find_map(|node| goals.get(&node)).map_or((task.index(), 1), |&goal| (goal, 0))
    });
    Mapping { tasks: reordered(&mut project.tasks, &order), ..Mapping::default() }.renumber(project);
}

/// A task that gets rows under it becomes a summary, with its name, its links and its dates.
fn indent(project: &mut Project, rows: &[(Node, Node)], notices: &mut Vec<String>) -> Result<(), Fault> {
    let mut heads = project.tasks.map(|_| None);
    for &(node, above) in rows {
        let parent = match above {
            Node::Summary(summary) => summary,
            Node::Task(task) => *heads[task].get_or_insert_with(|| {
                let Task { id, name, not_before, deadline, planning, .. } = project.tasks[task].clone();
                let summary = Summary { id, name, parent: planning.parent, not_before, deadline, manual_dates: None };
                notices.push(format!(
                    "{} is now a summary. It keeps its name, links, Not before and Deadline, and no other cell.",
                    quoted(summary.label())
                ));
                project.summaries.push(summary)
            }),
        };
        set_parent(project, node, Some(parent));
    }
    let lost = relink(project, |node| if let Node::Task(task) = node { heads[task].map(Node::Summary) } else { None });
    if lost > 0 {
        notices.push(format!("Deleted: {} between a summary and a row under it.", limits::counted(lost, "link")));
    }
    remove_tasks(project, &heads.map(Option::is_some));

    // Each summary must be listed after its parent.
    let mut order = Vec::new();
    let mut is_listed = project.summaries.map(|_| false);
    for summary in project.summaries.ids() {
        let path: Vec<SummaryId> = [summary].into_iter().chain(project.ancestors(Node::Summary(summary))).collect();
        limits::check_outline_depth(path.len(), &project.summaries[summary].id)?;
        order.extend(path.into_iter().rev().filter(|&summary| !std::mem::replace(&mut is_listed[summary], true)));
    }
    Mapping { summaries: reordered(&mut project.summaries, &order), ..Mapping::default() }.renumber(project);
    Ok(())
}

/// The pasted copy of a summary stands at its level, with the copies of its rows under it. `copies` go by the ids of
/// their
/// originals, and only the last `added` tasks are new.
pub fn nest_copies(project: &mut Project, copies: &[(String, Node)], added: usize) -> Result<(), Fault> {
    let is_new = |node| matches!(node, Node::Task(task) if task.index() + added >= project.tasks.len());
    let copies: FxHashMap<&str, Node> =
        copies.iter().filter(|copy| is_new(copy.1)).map(|(id, node)| (id.as_str(), *node)).collect();
    if copies.is_empty() {
        return Ok(());
    }
    let copy_of = |node| copies.get(project.id_of(node)).copied();
    let mut nested = Vec::new();
    let mut tops = Vec::new();
    for (original, _) in project.outline() {
        let (Some(copy), parent) = (copy_of(original), project.parent_of(original)) else { continue };
        match parent.and_then(|parent| copy_of(Node::Summary(parent))) {
            Some(above) => nested.push((copy, above)),
            None if matches!(original, Node::Summary(_)) => tops.push((copy, parent)),
            None => {}
        }
    }
    tops.into_iter().for_each(|(copy, parent)| set_parent(project, copy, parent));
    if nested.is_empty() { Ok(()) } else { indent(project, &nested, &mut Vec::new()) }
}

/// A summary that is left with no rows becomes a task again.
fn outdent(project: &mut Project, rows: impl Iterator<Item = Node>, notices: &mut Vec<String>) {
    let was_empty = without_tasks(project);
    let mut firsts = project.summaries.map(|_| 0);
    for task in project.tasks.ids().rev() {
        project.ancestors(Node::Task(task)).for_each(|summary| firsts[summary] = task.index());
    }
    let parents: Vec<_> = rows.filter_map(|node| Some((node, project.parent_of(node)?))).collect();
    let parents: Vec<_> =
        parents.into_iter().map(|(node, parent)| (node, parent, project.summaries[parent].parent)).collect();
    parents.iter().for_each(|&(node, _, grandparent)| set_parent(project, node, grandparent));

    let count = project.tasks.len();
    let mut tasks = project.summaries.map(|_| None);
    let mut keys: Vec<_> = (0..count).map(|task| (task, 1)).collect();
    let mut is_empty = without_tasks(project);
    let left = FxHashSet::from_iter(parents.iter().map(|row| row.1));
    // The innermost first, since one that becomes a task keeps its own parent from being empty.
    for summary in project.summaries.ids().rev().filter(|&summary| !was_empty[summary]) {
        if left.contains(&summary) && is_empty[summary] {
            project.ancestors(Node::Summary(summary)).for_each(|above| is_empty[above] = false);
            let Summary { id, name, parent, not_before, deadline, .. } = project.summaries[summary].clone();
            notices.push(format!(
                "{} has no rows under it now, so it is a task of one day.",
                quoted(name.as_ref().unwrap_or(&id))
            ));
            tasks[summary] =
                Some(project.tasks.push(Task { name, not_before, deadline, ..new_task(project, id, parent) }));
            keys.push((firsts[summary], 0));
        }
    }
    relink(project, |node| if let Node::Summary(summary) = node { tasks[summary].map(Node::Task) } else { None });
    remove_summaries(project, &tasks.map(Option::is_some));
    let mut order: Vec<TaskId> = project.tasks.ids().collect();
    order.sort_by_key(|task| keys[task.index()]);
    Mapping { tasks: reordered(&mut project.tasks, &order), ..Mapping::default() }.renumber(project);
}

/// Moves the ends of links to the rows that take their place. One between a summary and a row under it could never
/// be kept, and goes. Returns the count of those.
fn relink(project: &mut Project, successor: impl Fn(Node) -> Option<Node>) -> usize {
    let links: Vec<_> = project.all_links().collect();
    let count = links.len();
    project.links.clear();
    project.summary_links.clear();
    for (mut link, percent) in links {
        [link.from, link.to] = [link.from, link.to].map(|end| successor(end).unwrap_or(end));
        let holds = |outer: Node, inner: Node| project.ancestors(inner).any(|above| Node::Summary(above) == outer);
        if !holds(link.from, link.to) && !holds(link.to, link.from) {
            project.add_link(link, percent);
        }
    }
    count - project.all_links().count()
}
