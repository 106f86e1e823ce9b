//! Carries the site, the places and the crews of a project over to an updated schedule.

use crate::crews::{has_part_units, make_crews, round_up, set_speed, tag_named};
use crate::places::{
    MatchStatus, follow_rules, groups, is_only_words, keep_locations_as_code, named_places, needs_place,
};
use crate::renumber::{Renumbering, renumber_distance, renumbered};
use crate::routes;
use crate::same_tasks::SameTasks;
use crate::sheet::values::{End, instant_text, keyword_text};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether most of the tasks of the smaller of two projects are in the other too, under the same names.
pub fn is_same_schedule(earlier: &Project, project: &Project) -> bool {
    let earlier_ids = SameTasks::new(earlier, project).earlier;
    let kept = project
        .tasks
        .iter()
        .zip(earlier_ids.iter())
        .filter(|(task, old)| old.is_some_and(|old| earlier.tasks[old].label() == task.label()));
    2 * kept.count() > earlier.tasks.len().min(project.tasks.len())
}

/// A task that was placed alone stays there for as long as its words say the same. The rest go by the rules.
fn carry_tasks(
    project: &mut Project,
    earlier: &Project,
    earlier_ids: &IdVec<TaskId, Option<TaskId>>,
    places: &Renumbering,
) {
    let named_before = named_places(earlier);
    let named_now = named_places(project);
    let mut is_alone = earlier.tasks.map(|_| false);
    for task in groups(earlier).into_iter().filter(|group| group.clue.is_none()).flat_map(|group| group.tasks) {
        is_alone[task] = true;
    }
    let tags = earlier.tags.map(|name| tag_named(project, name));
    project.setup.place_rules.retain(|rule| rule.clue.by != ClueKind::Task);
    for (id, old) in earlier_ids.entries().filter_map(|(id, old)| Some((id, (*old)?))) {
        let task = &mut project.tasks[id];
        let before = &earlier.tasks[old];
        if is_alone[old] && named_before[old] == named_now[id] && task.workspace.is_none() {
            task.workspace = before.workspace.and_then(|place| places[place]);
            project.setup.place_rules.push(PlaceRule {
                clue: Clue { by: ClueKind::Task, text: task.id.clone() },
                workspace: task.workspace,
            });
        }
        if task.tags.is_empty() {
            task.fill = task.fill.max(before.fill);
            task.tags = before.tags.iter().map(|&tag| tags[tag]).collect();
        }
    }
    project.incompatible.extend(earlier.incompatible.iter().map(|pair| pair.map(|tag| tag.map(|tag| tags[tag]))));
    follow_rules(project);
    keep_places_without_rules(project, |task| places[earlier.tasks[earlier_ids[task]?].workspace?]);
}

/// A task whose words no rule knows any more, as when its heading was renamed, stays in its `old_place`. That is not so
/// if its words now lead to another place.
fn keep_places_without_rules(project: &mut Project, old_place: impl Fn(TaskId) -> Option<WorkspaceId>) {
    for group in groups(project).into_iter().filter(|group| group.status != MatchStatus::Settled) {
        let stays = |&task: &TaskId| {
            let place = old_place(task)?;
            group.workspace.is_none_or(|proposed| proposed == place).then_some((task, place))
        };
        let staying: Vec<(TaskId, WorkspaceId)> = group.tasks.iter().filter_map(stays).collect();
        let is_whole_group = 2 * staying.len() > group.tasks.len() && staying.iter().all(|(_, at)| *at == staying[0].1);
        if let Some(clue) = group.clue.filter(|clue| is_whole_group && clue.by == ClueKind::Outline) {
            project.setup.place_rules.push(PlaceRule { clue, workspace: Some(staying[0].1) });
            continue;
        }
        for (task, place) in staying {
            let clue = Clue { by: ClueKind::Task, text: project.tasks[task].id.clone() };
            project.setup.place_rules.push(PlaceRule { clue, workspace: Some(place) });
        }
    }
    follow_rules(project);
}

/// Names the tasks that had a place and have none now.
fn losses(
    project: &Project,
    earlier: &Project,
    earlier_ids: &IdVec<TaskId, Option<TaskId>>,
    doubts: &[[Vec<TaskId>; 2]],
) -> Vec<String> {
    let is_open = |task: TaskId| needs_place(&project.tasks[task]) && project.tasks[task].workspace.is_none();
    let had_place = |old: &TaskId| earlier.tasks[*old].workspace.is_some();
    let moved = earlier_ids.entries().filter(|(_, old)| old.as_ref().is_some_and(had_place)).map(|entry| entry.0);
    let in_doubt = doubts.iter().filter(|[old, _]| old.iter().any(had_place)).flat_map(|[_, new]| new).copied();
    let notice = |tasks: Vec<TaskId>, why: &str| {
        let named = tasks.into_iter().filter(|&task| is_open(task)).map(|task| &project.tasks[task]);
        let named: Vec<String> = named.map(|task| format!("{} ({})", quoted(task.label()), task.id)).collect();
        (!named.is_empty())
            .then(|| format!("These tasks have lost their locations, because {why}: {}.", named.join(", ")))
    };
    let notices = [
        notice(moved.collect(), "their words now name others"),
        notice(in_doubt.collect(), "nothing tells them from others of the same name"),
    ];
    notices.into_iter().flatten().collect()
}

/// Returns what became of the tasks, in sentences.
pub fn carry_over(project: &mut Project, earlier: &Project) -> Result<Vec<String>, Faults> {
    let has_site = earlier.has_shapes();
    if has_site {
        keep_locations_as_code(project);
    }
    let known: FxHashMap<String, _> =
        project.workspaces.entries().map(|(id, workspace)| (workspace.id.clone(), id)).collect();
    let new: Renumbering = earlier.workspaces.map(|workspace| {
        let is_added = has_site || !is_only_words(earlier, workspace);
        known.get(&workspace.id).copied().or_else(|| is_added.then(|| project.workspaces.push(Workspace::default())))
    });
    limits::WORKSPACES.check(project.workspaces.len())?;
    for (id, workspace) in earlier.workspaces.entries() {
        if let Some(place) = new[id] {
            project.workspaces[place] = renumbered(workspace, &new, &earlier.workspaces);
        }
    }
    let on_conventions = carry_conventions(&mut project.conventions, earlier.conventions);
    project.congestion = earlier.congestion;
    project.travel = earlier.travel;
    project.starts = earlier.starts;
    project.criteria.clone_from(&earlier.criteria);
    project.tolerance = earlier.tolerance;
    if project.timescale.is_dated() == earlier.timescale.is_dated() {
        project.travel_allowance = earlier.travel_allowance;
        project.deadline = project.deadline.or(earlier.deadline);
    }
    project.distance = earlier.distance.clone();
    renumber_distance(&mut project.distance, &new);
    project.setup = earlier.setup.clone();
    for rule in &mut project.setup.place_rules {
        rule.workspace = rule.workspace.and_then(|place| new[place]);
    }

    let same = SameTasks::new(earlier, project);
    let [gone, added] = same.unpaired();
    let by_name = same.grouped([&gone, &added], |_, task| task.label());
    // A list with no lasting ids may have several rows that any of its old ones could have become.
    let doubts: Vec<_> =
        by_name.filter(|[old, new]| project.is_from_list() && !old.is_empty() && !new.is_empty()).collect();
    let unsure: usize = doubts.iter().map(|[old, new]| old.len().min(new.len())).sum();
    let mut left_behind = left_behind(project, earlier);
    if gone.len() > unsure {
        let in_doubt: FxHashSet<_> = doubts.iter().flat_map(|[old, _]| old).collect();
        let names = gone.iter().filter(|task| !in_doubt.contains(task)).map(|&task| earlier.tasks[task].label());
        left_behind
            .extend(Some(name_list(names)).filter(|names| !names.is_empty()).map(|names| format!("Gone: {names}.")));
    }
    let earlier_ids = same.earlier;
    if has_site {
        carry_tasks(project, earlier, &earlier_ids, &new);
    }
    let rounding = carry_crews(project, earlier, &new)?;
    if matches!(project.distance, Distance::Route(_)) {
        routes::assume_missing_ways(project);
    }

    let (placed, open): (Vec<_>, Vec<_>) =
        project.tasks.iter().filter(|task| needs_place(task)).partition(|task| task.workspace.is_some());
    let [placed, open, added, gone] = [placed.len(), open.len(), added.len() - unsure, gone.len() - unsure]
        .map(|count| limits::with_commas(count as u64));
    let carried = if has_site {
        format!(
            "The site, the location rules and the crews were carried over. Tasks in a location: {placed}; in none: {open}."
        )
    } else {
        "The crews and the settings were carried over.".into()
    };
    let summary = format!("{carried} New tasks: {added}; gone: {gone}.");
    let losses = losses(project, earlier, &earlier_ids, &doubts);
    Ok([summary].into_iter().chain(losses).chain(left_behind).chain(rounding).chain(on_conventions).collect())
}

/// The updated schedule brings its own dates and progress. This says where those take the place of the user's.
fn left_behind(project: &Project, earlier: &Project) -> Vec<String> {
    let date = |date| instant_text(earlier.timescale, date, End::First);
    let mut notices = Vec::new();
    if earlier.data_date > project.data_date
        && let Some(was) = earlier.data_date
        && earlier.tasks.iter().any(|task| task.planning.actuals.is_some())
    {
        notices.push(format!(
            "The file's progress is older than yours, which went up to {}. Undo brings yours back.",
            date(was)
        ));
    }
    if let (Some(until), None) = (earlier.frozen_until, project.frozen_until) {
        notices.push(format!("The freeze before {} was not carried over.", date(until)));
    }
    let pins = |project: &Project| {
        project.tasks.iter().filter(|task| task.pinned.is_some() && !task.planning.is_frozen).count()
    };
    if pins(earlier) > 0 && pins(project) == 0 {
        notices.push(format!("The pins of {} were not carried over.", limits::counted(pins(earlier), "task")));
    }
    notices
}

/// Whether the user has set anything up that an updated schedule would lack.
pub fn has_something_to_carry_over(project: &Project) -> bool {
    let Conventions { is_out_of_sequence_given, fixed_dates, .. } = project.conventions;
    let has_crews = project.resources.iter().any(|crew| crew.is_limit_given || crew.trade.is_some());
    project.has_shapes() || has_crews || is_out_of_sequence_given || fixed_dates == FixedDates::Move
}

/// Returns a notice if the two have different rules for work out of sequence.
fn carry_conventions(conventions: &mut Conventions, earlier: Conventions) -> Option<String> {
    if earlier.fixed_dates == FixedDates::Move {
        conventions.fixed_dates = FixedDates::Move;
    }
    let [was, stated] = [earlier, *conventions].map(|own| quoted(&keyword_text(own.out_of_sequence)));
    if !earlier.is_out_of_sequence_given || conventions.is_out_of_sequence_given {
        return (was != stated).then(|| format!("The rule for work out of sequence is now {stated}. It was {was}."));
    }
    conventions.out_of_sequence = earlier.out_of_sequence;
    conventions.is_out_of_sequence_given = true;
    (was != stated).then(|| format!("Your rule for work out of sequence, {was}, was kept. The file has {stated}."))
}

/// Returns a notice if some needs had to be rounded up.
fn carry_crews(project: &mut Project, earlier: &Project, places: &Renumbering) -> Result<Option<String>, Faults> {
    for source in earlier.setup.crews_from.clone() {
        make_crews(project, source)?;
    }
    let before: FxHashMap<&str, &Resource> =
        earlier.resources.iter().map(|resource| (&*resource.id, resource)).collect();
    let old = project.resources.map(|resource| before.get(&*resource.id).copied());
    let has_parts = has_part_units(project);
    let is_rounded: IdVec<ResourceId, bool> =
        old.entries().map(|(crew, old)| old.is_some_and(Resource::travels) && has_parts[crew]).collect();
    round_up(project, &is_rounded);
    let largest = project.largest_needs();
    for (crew, old) in old.entries().filter_map(|(crew, old)| Some((crew, (*old)?))) {
        let resource = &mut project.resources[crew];
        if old.is_limit_given || !old.depots.is_empty() {
            resource.set_limit(old.capacity.max(largest[crew]));
        }
        resource.unit_volume = old.unit_volume;
        resource.unit_area = old.unit_area;
        resource.trade = old.trade.clone();
        set_speed(resource, old.speeds.first().copied().unwrap_or(0.0));
        resource.speeds = old.speeds.clone();
        resource.setup = old.setup;
        resource.distance = old.distance.clone();
        let depot = |depot: &Depot| Some(Depot { workspace: places[depot.workspace]?, ..*depot });
        // Depots must hold the whole crew, so they are kept only if its size is the same.
        resource.depots.clear();
        if resource.capacity == old.capacity {
            resource.depots.extend(old.depots.iter().filter_map(depot));
        }
        if let Some(distance) = &mut resource.distance {
            renumber_distance(distance, places);
        }
    }
    let rounded = name_list(
        project.resources.entries().filter(|&(crew, _)| is_rounded[crew]).map(|(_, resource)| resource.label()),
    );
    Ok((!rounded.is_empty())
        .then(|| format!("These crews walk, so their needs were rounded up to whole workers: {rounded}.")))
}
