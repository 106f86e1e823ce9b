//! The details of a task and of a summary.

use super::facts::{MOST_LISTED, facts, headed, sentence};
use super::relations::{chain, relations};
use crate::state::State;
use leptos::prelude::*;
use model::*;
use view::{Board, Track};
use view::{plain, words};

pub fn summary_details(state: State, board: &Board, summary: SummaryId) -> AnyView {
    let outline = &board.outline;
    let span = board.plan.summary_spans[summary];
    let under = outline.tasks.ids().filter(|&task| outline.tracking.ancestors(task).any(|above| above == summary));
    let end = |date, task: Option<TaskId>| {
        let with = task.into_iter().flat_map(|task| [plain(", with "), board.task_piece(task)]);
        [plain(words::date_and_time(outline.timescale, date))].into_iter().chain(with).collect()
    };
    let rows = vec![
        ("Start", end(span.start, under.clone().min_by_key(|&task| board.whole_span(task).start))),
        ("Finish", end(span.finish, under.clone().max_by_key(|&task| board.plan.spans[task].finish))),
        ("Under it", vec![plain(words::counted(under.count(), "task"))]),
    ];
    view! { <h2><bdi>{board.summary_piece(summary).0}</bdi></h2>{facts(state, rows)} }.into_any()
}

pub fn task_details(state: State, board: &Board, task: TaskId) -> AnyView {
    let outline = &board.outline;
    let timescale = board.outline.timescale;
    let about = &outline.tasks[task];
    let span = board.plan.spans[task];
    let analysis = &board.plan.analyses[task];
    let when = |instant| words::date_and_time(timescale, instant);
    let critical = if analysis.is_critical() { ", on the critical path" } else { "" };
    let track = outline.tracking.of(task);
    let whole = board.whole_span(task);
    let length = if track.is_some_and(|track| track.stretches() || track.worked().is_some()) {
        String::new()
    } else if track.is_some_and(Track::is_elapsed) {
        format!(", after {} elapsed days", words::elapsed_days(about.duration))
    } else {
        format!(", after {}", timescale.work_in_words(about.duration))
    };
    let mut rows = vec![(
        if track.and_then(Track::worked).is_some() { "Started" } else { "Start" },
        vec![plain(when(whole.start))],
    )];
    if span.start > whole.start {
        rows.push(("Goes on", vec![plain(when(span.start))]));
    }
    rows.push((
        if track.is_some_and(Track::is_finished) { "Finished" } else { "Finish" },
        vec![plain(when(span.finish) + &length)],
    ));
    rows.extend(analysis.slack().map(|float| ("Total float", vec![plain(timescale.work_in_words(float) + critical)])));
    if analysis.slack() > Some(WorkTime::ZERO) {
        rows.push(("Free float", vec![plain(timescale.work_in_words(analysis.free_float))]));
    }
    if let Some(baseline) = track.and_then(Track::baseline).filter(|&baseline| !board.clock.agrees(baseline, whole)) {
        let slip = board.slip(task).unwrap_or_default();
        let [start, finish] = [baseline.start, baseline.finish].map(|date| words::date(timescale, date));
        let change = format!("; it now ends {}", words::slip(timescale, slip));
        rows.push((
            "Baseline",
            vec![plain(format!("{start} to {finish}{}", if slip == WorkTime::ZERO { "" } else { &change }))],
        ));
    }
    if about.deadline != Instant::NEVER {
        rows.push((
            "Deadline",
            vec![plain(when(about.deadline) + if span.finish > about.deadline { ", missed" } else { "" })],
        ));
    }
    rows.extend(about.workspace.get().map(|workspace| ("Location", vec![board.workspace_piece(workspace)])));
    let arrivals = board.plan.moves_of[task].iter().copied().filter(|&leg| board.plan.moves[leg].to == task);
    let resident = outline.needs[task]
        .iter()
        .filter(|need| !arrivals.clone().any(|leg| board.plan.moves[leg].resource == need.resource));
    let resident = resident
        .map(|need| vec![plain(format!("{} × {}", words::units(need.units), outline.crew_names.of(need.resource)))]);
    let crews = arrivals.clone().map(|leg| board.arrival(leg)).chain(resident).take(MOST_LISTED);
    rows.extend(headed("Crews", crews));
    let remarks: Vec<_> = outline.tracking.remarks(task).map(|(term, text)| (term, vec![plain(text)])).collect();
    let name = board.task_piece(task).0;
    let id = words::clipped(outline.task_ids.of(task), 60);
    let id = (id != name).then_some(id);
    view! {
        <h2><bdi>{name}</bdi> <span class="muted"><bdi>{id}</bdi></span></h2>
        <p class="reason">{sentence(state, board.reason(task))}</p>
        {facts(state, rows)}
        {relations(state, board, task)}
        {chain(state, task)}
        {(!remarks.is_empty()).then(|| view! { <h3>"More"</h3>{facts(state, remarks)} })}
    }
    .into_any()
}
