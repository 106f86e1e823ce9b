//! The Overview tab: the finish against the required date, the labour, the worst locations, how the file was read, and
//! what to do next.

use crate::controls::button;
use crate::import::{dates_switch, limits_button, report_button};
use crate::state::{Change, State, Tab};
use leptos::prelude::*;
use model::limits::with_commas;
use model::{TaskId, WorkTime};
use protocol::Method;
use view::overview::Labour;
use view::{Board, Selection, WorstLocation, words};

const LABOUR_BARS: usize = 60;
const WORST_LISTED: usize = 5;
const TASKS_AT_A_TIME: usize = 30;

#[component]
pub fn OverviewView() -> impl IntoView {
    let state = State::get();
    let is_open = Memo::new(move |_| state.tab.get() == Tab::Overview);
    let more_tasks = state.signal_reset_by::<usize>(Change::Opening);
    // The switch stands apart from what each schedule redraws, so that it keeps the focus.
    let content = move || {
        view! {
            <div class="answers">
                <section aria-label="Finish">{move || finish(&state.board(), is_levelled(state))}<Show when=move || state.report().is_some()>{dates_switch(state)}</Show></section>
                <section aria-label="Peak labour">{move || labour(&state.board())}</section>
                <section aria-label="Next step" class="next-step"><h2>"Next step"</h2>{move || next_step(state)}</section>
            </div>
            {move || missed_deadlines(state)}
            <div class="answers">
                <section aria-label="Worst locations"><h2>"Worst locations"</h2>{move || locations(state)}</section>
                {move || reading(state)}
            </div>
            <section aria-label="Coming up" class="coming">{move || tasks_to_come(state, more_tasks)}</section>
        }
        .into_any()
    };
    view! { <div class="overview" hidden=move || !is_open.get()>{move || is_open.get().then(|| untrack(content))}</div> }.into_any()
}

fn is_levelled(state: State) -> bool {
    state.schedule().settings.method != Method::Unlevelled
}

fn fact(name: &'static str, value: String) -> AnyView {
    view! { <dt>{name}</dt><dd>{value}</dd> }.into_any()
}

fn finish(board: &Board, is_levelled: bool) -> AnyView {
    let timescale = board.outline.timescale;
    let figures = &board.plan.figures;
    let is_sound =
        is_levelled && figures.broken_rules == 0 || figures.overloaded_crews + figures.clashes == 0 && !is_levelled;
    let is_good = board.meets_its_dates() && is_sound && !figures.is_out_of_date;
    let verdict = match board.margin() {
        _ if figures.is_out_of_date => view! { <p class="worse">"These dates are out of date."</p> }.into_any(),
        Some(margin) => {
            let text = format!("{}, the required finish", words::capitalised(&margin.in_words(timescale)));
            view! { <p class:worse=!margin.is_met() class:better=is_good>{text}</p> }.into_any()
        }
        None if figures.late_tasks > 0 => {
            let missed = words::counted(figures.late_tasks, "deadline");
            let text = format!("{missed} missed, by {} in all", timescale.work_in_words(figures.lateness));
            view! { <p class="worse">{text}</p> }.into_any()
        }
        None if board.meets_its_dates() => {
            view! { <p class:better=is_good>"Every task's deadline is met"</p> }.into_any()
        }
        None => {
            view! { <p class="muted">"No finish is required. Set a deadline under Project > Settings."</p> }.into_any()
        }
    };
    let baseline = board.outline.tracking.baseline.map(|baseline| {
        let date = words::date(timescale, baseline.finish);
        match board.clock.between(baseline.finish, figures.finish) {
            WorkTime::ZERO => fact("Baseline", format!("{date}, the same")),
            slip => fact("Baseline", format!("{date}; now {}", words::slip(timescale, slip))),
        }
    });
    let missed =
        format!("{}, by {} in all", with_commas(figures.late_tasks as u64), timescale.work_in_words(figures.lateness));
    view! {
        <h2>"Forecast finish"</h2>
        <p class="headline">{words::date(timescale, figures.finish)}</p>
        {verdict}
        <dl>
            {fact("Start", words::date(timescale, figures.start))}
            {fact("Length", format!("{}, {}", timescale.work_in_words(figures.length), words::counted(board.outline.tasks.len(), "task")))}
            {baseline}
            {(figures.late_tasks > 0 && board.margin().is_some()).then(|| fact("Deadlines missed", missed))}
        </dl>
    }
    .into_any()
}

fn labour(board: &Board) -> AnyView {
    let timescale = board.outline.timescale;
    let figures = &board.plan.figures;
    let Some(Labour { peak, peak_at, profile }) = board.labour(LABOUR_BARS) else {
        return view! { <h2>"Peak labour"</h2><p class="muted">"No task that is still to do has a crew of people."</p> }.into_any();
    };
    let bars: String =
        profile.iter().enumerate().map(|(nth, units)| format!("M{nth} 1v{:.3}h.8V1z", -units / peak)).collect();
    let walking =
        (!board.plan.moves.is_empty()).then(|| format!(" Crews walk {} in all.", words::length(figures.distance)));
    view! {
        <h2>"Peak labour"</h2>
        <p class="headline">{words::units(if peak > 10.0 { peak.round() } else { peak })}<span>" at work"</span></p>
        <p class="muted">{format!("First on {}.", words::date(timescale, peak_at))}{walking}</p>
        <svg class="labour" viewBox=format!("0 0 {LABOUR_BARS} 1") preserveAspectRatio="none" role="img" aria-label="People at work from the start to the finish"><path d=bars /></svg>
        <p class="ends muted">{[figures.start, figures.finish].map(|date| view! { <span>{words::short_date(timescale, date)}</span> })}</p>
    }
    .into_any()
}

fn next_step(state: State) -> AnyView {
    let board = state.board();
    let figures = &board.plan.figures;
    let default_limits = state.report().map_or(0, |report| report.default_limits.len());
    let level = move || state.change_settings(|settings| settings.method = Method::Search);
    let primary = |label: &'static str, act: Box<dyn Fn()>| {
        view! { <button type="button" class="primary" on:click=move |_| act()>{label}</button> }.into_any()
    };
    let go_to = |label, tab| primary(label, Box::new(move || state.tab.set(tab)));
    let has_overloads = figures.overloaded_crews + figures.clashes > 0;
    let (text, action) = if figures.is_out_of_date || figures.broken_rules > 0 {
        (
            "Mend what the notice above lists. Until then these dates cannot be relied on.".into(),
            go_to("See the schedule", Tab::Schedule),
        )
    } else if !is_levelled(state) && has_overloads {
        let mut text = format!("These dates have {} over the limit", words::counted(figures.overloaded_crews, "crew"));
        if figures.clashes > 0 {
            text += &format!(", and {}", words::clashes(figures.clashes));
        }
        text += ". Levelling delays work until it has its crew and its room.";
        if default_limits > 0 {
            text += &format!(
                " You are first asked about {} that nobody seems to have set.",
                words::counted(default_limits, "limit")
            );
        }
        (text, primary("Level the schedule", Box::new(level)))
    } else if let Some(text) = is_levelled(state).then(|| busiest_crew(&board)).flatten() {
        (text, go_to("See the crews", Tab::Crews))
    } else if figures.late_tasks > 0 || board.margin().is_some_and(|margin| !margin.is_met()) {
        let text = if is_levelled(state) {
            "A date is missed. Optimise searches for a better order, and What would help tries more crews or more room."
        } else {
            "A date is missed even before levelling. Pick a late task, and follow its driving links to the work that holds it."
        };
        (text.into(), go_to("See the schedule", Tab::Schedule))
    } else if !board.outline.has_site() {
        (
            "Say where the work happens, to find the trades that would get in each other's way.".into(),
            go_to("Set up the site", Tab::SetUp),
        )
    } else {
        (
            "Watch the work go through the site, and then share or export the schedule.".into(),
            go_to("Open the 3D view", Tab::ThreeD),
        )
    };
    let limits = (state.report().is_some() && !board.outline.crews.is_empty()).then(|| limits_button(state));
    view! { <p>{text}</p><p class="actions">{action}{limits}</p> }.into_any()
}

/// If levelling made the project longer, and one crew has work for most of it.
fn busiest_crew(board: &Board) -> Option<String> {
    board.outline.tracking.baseline.filter(|baseline| baseline.finish.day() < board.plan.figures.finish.day())?;
    let (crew, share) = board.busiest_crew().filter(|&(_, share)| share >= 0.5)?;
    Some(format!(
        "{} is the busiest crew: its work fills {:.0}% of the schedule at its limit of {}. If you have more, raise that limit.",
        words::clipped(board.outline.crew_names.of(crew), 40),
        100.0 * share.min(1.0),
        words::units(board.plan.capacities[crew])
    ))
}

fn missed_deadlines(state: State) -> Option<AnyView> {
    let board = state.board();
    let timescale = board.outline.timescale;
    let line = |(task, by): (TaskId, WorkTime)| {
        let deadline = words::last_day(timescale, board.outline.tasks[task].deadline);
        view! {
            <li><button type="button" on:click=move |_| show_task(state, task)>
                <bdi>{words::clipped(board.outline.task_names.of(task), 120)}</bdi>
                <span class="worse">{format!("{} after {deadline}", timescale.work_in_words(by))}</span>
            </button></li>
        }
    };
    let lines: Vec<_> = board.missed_deadlines().into_iter().take(WORST_LISTED).map(line).collect();
    (!lines.is_empty()).then(|| view! { <section aria-label="Missed deadlines"><h2>"Deadlines missed by most"</h2><ol>{lines}</ol></section> }.into_any())
}

fn show_task(state: State, task: TaskId) {
    state.tab.set(Tab::Schedule);
    state.selection.set(Selection::Task(task));
}

fn locations(state: State) -> AnyView {
    let board = state.board();
    if board.outline.boxes.is_empty() {
        let add = button("Add locations…", "Say where the work happens", move || state.tab.set(Tab::SetUp));
        return view! { <p class="muted">"The tasks have no locations yet, so no clash can be found."</p><p class="actions">{add}</p> }.into_any();
    }
    let line = |WorstLocation { id, name, why, clashes }| {
        let show = move |_| {
            state.tab.set(Tab::Site);
            state.selection.set(Selection::Workspace(id));
            state.spotlight.set(Some(id));
        };
        let class = if clashes > 0 { "worse" } else { "muted" };
        view! { <li><button type="button" on:click=show><bdi>{words::clipped(&name, 60)}</bdi><span class=class>{why}</span></button></li> }
    };
    let worst = board.worst_locations(WORST_LISTED);
    if worst.is_empty() {
        return view! { <p class="muted">"No work takes up room in any location."</p> }.into_any();
    }
    view! { <ol>{worst.into_iter().map(line).collect_view()}</ol> }.into_any()
}

fn reading(state: State) -> Option<AnyView> {
    let report = state.report()?;
    let survey = &state.board().outline.survey;
    let choice = survey.offers.get(survey.chosen).map(|offer| words::clipped(&offer.id, 40));
    let choice = match survey.offers.len() {
        0 | 1 => None,
        count => choice.map(|id| view! { <p>{format!("This is {id}, one of {count} in the file.")}</p> }),
    };
    let before = match (report.has_edited_dates, report.compared > 0 && is_levelled(state)) {
        (true, _) => "With your edits, before levelling: ",
        (false, true) => "Before levelling: ",
        (false, false) => "",
    };
    let differs = report.agreeing < report.compared && !report.has_edited_dates;
    let notes = format!("{} on what was assumed or left out.", words::counted(report.notes.len(), "note"));
    let view = view! {
        <section aria-label="How the file was read" data-testid="import">
            <h2>"How the file was read"</h2>
            <p>{before}<b class:worse=differs>{report.verdict()}</b></p>
            {choice}
            <p class="muted" hidden=report.notes.is_empty()>{notes}</p>
            <p class="actions">{report_button(state)}</p>
        </section>
    };
    Some(view.into_any())
}

fn tasks_to_come(state: State, more: RwSignal<usize>) -> AnyView {
    let board = state.board();
    let tasks = board.tasks_to_come();
    let shown = TASKS_AT_A_TIME + more.get();
    let line = |&task: &TaskId| {
        let span = board.whole_span(task);
        let [start, finish] = [span.start, span.finish].map(|date| words::short_date(board.outline.timescale, date));
        let dates = if start == finish { start } else { format!("{start} – {finish}") };
        let facts = &board.outline.tasks[task];
        let location = facts.workspace.get().map(|location| board.outline.workspace_names.of(location));
        let crew = facts.crew.get().map(|crew| board.outline.crew_names.of(crew));
        let about = [location, crew].into_iter().flatten().map(|name| words::clipped(name, 40)).collect::<Vec<_>>();
        view! {
            <li><button type="button" on:click=move |_| show_task(state, task)>
                <bdi>{words::clipped(board.outline.task_names.of(task), 120)}</bdi>
                <bdi class="muted">{about.join(" · ")}</bdi>
                <span>{dates}</span>
            </button></li>
        }
    };
    let rest = (tasks.len() > shown)
        .then(|| button("Show more", "The tasks after these", move || *more.write() += 3 * TASKS_AT_A_TIME));
    view! { <h2>"Coming up"</h2><ol>{tasks.iter().take(shown).map(line).collect_view()}</ol><p class="actions">{rest}</p> }.into_any()
}
