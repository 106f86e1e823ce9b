//! The Places step: the proposals by group, to accept or to change.

use super::fields::{action, choice, file_button, headings, place_options};
use super::repeat;
use super::tab_state::{SetUp, SetUpStep};
use crate::state::{Picked, State};
use edit::Edit;
use edit::places::MatchStatus;
use leptos::prelude::*;
use model::{Id, TaskId};
use protocol::Purpose;
use view::Selection;
use view::setup::{GroupFacts, Place};
use view::words::{clipped, counted};

/// Each section shows this many rows until the user asks for more.
const ROWS_AT_FIRST: usize = 100;
const MOST_TASKS_LISTED: usize = 200;

const SECTIONS: [(MatchStatus, &str); 3] = [
    (MatchStatus::Proposed, "Nothing is placed until you accept it."),
    (MatchStatus::Open, "These are scheduled with no location. Tick some and choose one, or click it in 3D."),
    (MatchStatus::Settled, "Kept as rules, which place the schedule's next update too."),
];

pub fn step(set_up: SetUp, form: repeat::RepeatForm) -> AnyView {
    let has_tasks = set_up.part(|review| review.task_counts.iter().sum::<usize>() > 0);
    let has_places = set_up.part(|review| review.place_count > 0);
    let view = move || {
        if !has_places.get() {
            view! {
            <div class="sheet"><p>"Tasks can be placed once there is a site."</p><p>{action("Make a site", true, move || set_up.step.set(SetUpStep::Site))}</p></div>
        }.into_any()
        } else if form.is_open.get() || !has_tasks.get() {
            untrack(|| repeat::view(form, has_tasks.get()))
        } else {
            untrack(|| proposals(set_up, form))
        }
    };
    view.into_any()
}

fn proposals(set_up: SetUp, form: repeat::RepeatForm) -> AnyView {
    let state = set_up.state;
    let filter = RwSignal::new(String::new());
    let proposed = set_up.part(|review| review.task_counts[MatchStatus::Proposed as usize]);
    let accept_all = move || {
        (proposed.get() > 0).then(|| action("Accept all proposals", true, move || state.edit(Edit::AcceptProposals)))
    };
    view! {
        <div class="column">
            <div class="bar">
                {accept_all}
                <input type="search" placeholder="Find a group" aria-label="Find a group" on:input=move |event| filter.set(event_target_value(&event).to_lowercase()) />
                <span class="spacer"></span>
                {action("Repeating work…", false, move || form.is_open.set(true))}
                {file_button("Update the schedule…", "", move |file| state.open_file(file, Purpose::Update))}
            </div>
            <div class="sheet">{SECTIONS.map(|section_of| section(set_up, section_of, filter))}</div>
            {picked_bar(set_up)}
        </div>
    }
    .into_any()
}

fn picked_bar(set_up: SetUp) -> AnyView {
    let state = set_up.state;
    let places = set_up.part(|review| review.places.clone());
    let count = Memo::new(move |_| state.picked.read().count());
    let has_proposal = move || {
        let is_picked =
            |group: &GroupFacts| group.clue.as_ref().is_some_and(|clue| state.picked.read().groups.contains_key(clue));
        set_up
            .review
            .read()
            .iter()
            .flat_map(|review| &review.groups)
            .any(|group| group.status == MatchStatus::Proposed && is_picked(group))
    };
    let accept = move || state.edit(Edit::Accept(state.picked.get_untracked().groups.into_keys().collect()));
    let chosen = RwSignal::new(String::new());
    let is_shown = Memo::new(move |_| count.get() > 0);
    let bar = move || {
        is_shown.get().then(|| view! {
        <div class="bar picked">
            <b>{move || format!("{} picked", counted(count.get(), "task"))}</b>
            {move || has_proposal().then(|| action("Accept", true, accept))}
            {choice("Location for the picked tasks".into(), move || place_options("Choose a location", &*places.read()), move || chosen.get(), move |id| chosen.set(id))}
            <button type="button" disabled=move || chosen.read().is_empty() on:click=move |_| state.place_picked(Some(chosen.get_untracked()))>"Put them there"</button>
            {action("No location", false, move || state.place_picked(None))}
            <span class="muted">"or click a location in 3D"</span>
        </div>
    })
    };
    bar.into_any()
}

fn section(set_up: SetUp, (status, hint): (MatchStatus, &'static str), filter: RwSignal<String>) -> AnyView {
    let state = set_up.state;
    let title = status.title();
    let most = RwSignal::new(ROWS_AT_FIRST);
    let counts = set_up.part(move |review| (review.group_counts[status as usize], review.task_counts[status as usize]));
    let groups = set_up.part(move |review| {
        let wanted = filter.read();
        let fits = |group: &&GroupFacts| {
            group
                .evidence
                .iter()
                .chain([&group.title])
                .chain(group.place.as_ref().map(|place| &place.label))
                .any(|text| text.to_lowercase().contains(&*wanted))
        };
        review.groups.iter().filter(|group| group.status == status).filter(fits).cloned().collect::<Vec<_>>()
    });
    let table = move || {
        let (groups_in_all, tasks) = Some(counts.get()).filter(|counts| counts.0 > 0)?;
        let rows = groups.read().iter().take(most.get()).map(|group| row(state, group)).collect_view();
        let more = (groups.read().len() > most.get())
            .then(|| action("Show more", false, move || most.update(|most| *most *= 3)));
        let pick_all = move |event| {
            state.picked.update(|picked| {
                for group in groups.read_untracked().iter() {
                    pick(picked, group, event_target_checked(&event));
                }
            })
        };
        let are_all_picked = move || {
            state.picked.with(|picked| picked.count() > 0 && groups.read().iter().all(|group| is_picked(picked, group)))
        };
        Some(view! {
            <section aria-label=title>
                <h3>
                    <input type="checkbox" aria-label=format!("Pick all: {title}") prop:checked=are_all_picked on:change=pick_all />
                    {title}
                    <span class="muted">{format!("{} in {}. {hint}", counted(tasks, "task"), counted(groups_in_all, "group"))}</span>
                </h3>
                <table class="groups">{headings(&["", "Group", "Tasks", "Location", "Evidence"])}<tbody>{rows}</tbody></table>
                {more}
            </section>
        })
    };
    table.into_any()
}

fn pick(picked: &mut Picked, group: &GroupFacts, is_on: bool) {
    picked.set_tasks(&group.tasks, is_on && group.clue.is_none());
    match &group.clue {
        Some(clue) if is_on => _ = picked.groups.insert(clue.clone(), group.tasks.len()),
        Some(clue) => _ = picked.groups.remove(clue),
        None => {}
    }
}

fn is_picked(picked: &Picked, group: &GroupFacts) -> bool {
    group.clue.as_ref().map_or_else(
        || group.tasks.iter().all(|task| picked.tasks.contains(task)),
        |clue| picked.groups.contains_key(clue),
    )
}

/// A link that shows the place in 3D when it is clicked.
pub fn place_link(state: State, place: &Place) -> AnyView {
    let id = place.id.clone();
    let show = move |event: leptos::ev::MouseEvent| {
        event.prevent_default();
        state.selection.set(Selection::of(state.board_untracked().outline.workspace_by_id(&id), None));
    };
    view! { <a href="#" on:click=show>{place.label.clone()}</a> }.into_any()
}

fn row(state: State, group: &GroupFacts) -> AnyView {
    let kept = StoredValue::new(group.clone());
    let is_unfolded = RwSignal::new(false);
    let candidate = |place: &Place| {
        let edit = Edit::Place {
            groups: group.clue.iter().cloned().collect(),
            tasks: Vec::new(),
            workspace: Some(place.id.clone()),
        };
        action(place.label.clone(), false, move || state.edit(edit.clone()))
    };
    let place = match &group.place {
        Some(place) => place_link(state, place),
        None if group.status == MatchStatus::Open => group.candidates.iter().map(candidate).collect_view().into_any(),
        None => "No location".into_any(),
    };
    let title = clipped(&group.title, 90);
    let tasks = move || is_unfolded.get().then(|| kept.with_value(|group| task_rows(state, group)));
    view! {
        <tr>
            <td><input type="checkbox" aria-label=format!("Pick {title}")
                prop:checked=move || kept.try_with_value(|group| is_picked(&state.picked.read(), group)).unwrap_or_default()
                on:change=move |event| kept.with_value(|group| pick(&mut state.picked.write(), group, event_target_checked(&event))) /></td>
            <th scope="row"><button type="button" class="unfold" aria-expanded=move || is_unfolded.get().to_string() on:click=move |_| is_unfolded.update(|is| *is ^= true)>{title.clone()}</button></th>
            <td class="count">{group.tasks.len()}</td>
            <td class="candidates">{place}</td>
            <td class="muted">{group.remark.as_ref().map(|remark| view! { <b>{format!("{remark}. ")}</b> })}{group.evidence.join(" · ")}</td>
        </tr>
        {tasks}
    }
    .into_any()
}

fn task_rows(state: State, group: &GroupFacts) -> AnyView {
    let outline = std::sync::Arc::clone(&state.board_untracked().outline);
    let entry = |&task: &TaskId| {
        let label = format!("{} {}", clipped(outline.task_ids.of(task), 24), clipped(outline.task_names.of(task), 90));
        super::fields::tick(
            label,
            move || state.picked.read().tasks.contains(&task),
            move |is_on| state.picked.write().set_tasks(&[task], is_on),
        )
    };
    let listed = group
        .tasks
        .iter()
        .filter(|task| task.index() < outline.tasks.len())
        .take(MOST_TASKS_LISTED)
        .map(entry)
        .collect_view();
    let rest = group
        .tasks
        .len()
        .checked_sub(MOST_TASKS_LISTED)
        .filter(|&rest| rest > 0)
        .map(|rest| format!("and {rest} more"));
    view! { <tr><td></td><td colspan="4" class="members">{listed}{rest}</td></tr> }.into_any()
}
