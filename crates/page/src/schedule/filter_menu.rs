//! The Filter menu: a kind of task, and conditions on any of the columns.

use super::Gantt;
use super::panel::Panel;
use crate::controls::picker;
use crate::memos::transient_memo;
use crate::state::State;
use edit::sheet::Field;
use leptos::prelude::*;
use model::Keyword;
use view::gantt::TaskFilter;
use view::table::{Condition, Test};

const ADD_A_CONDITION: &str = ".add select";

fn condition_row(state: State, gantt: Gantt, panel: Panel, nth: usize) -> AnyView {
    // A row that is being removed may run once more, after its condition has gone.
    let condition = move || gantt.filter.read().conditions.get(nth).cloned().unwrap_or(Condition::new(Field::Name));
    let change =
        move |change: &dyn Fn(&mut Condition)| gantt.filter.update(|filter| change(&mut filter.conditions[nth]));
    let field = transient_memo(move || condition().field);
    let heading = move || gantt.outline().heading(field.get()).to_string();
    let tests = Signal::derive(move || {
        Test::all_for(field.get()).iter().map(|&test| (test, test.label(field.get()).into())).collect()
    });
    let example = move || condition().example(gantt.outline().timescale);
    let is_unreadable = move || condition().is_unreadable(gantt.outline().timescale);
    let suggestions = move || {
        let values = Condition::suggestions(&state.board_untracked(), field.get());
        values.into_iter().map(|text| view! { <option value=text></option> }).collect_view()
    };
    let remove = move |_| {
        gantt.filter.write().conditions.remove(nth);
        panel.focus_soon(ADD_A_CONDITION.into());
    };
    view! {
        <div class="condition" role="group" aria-label=heading>
            <b title=heading><bdi>{heading}</bdi></b>
            {picker("Test", tests, Signal::derive(move || condition().test), move |test| change(&|own| own.test = test))}
            <input
                type="text" aria-label="Value" dir="auto" autocomplete="off" list=format!("condition-{nth}") placeholder=example
                aria-invalid=move || is_unreadable().to_string() hidden=move || !condition().test.takes_value()
                prop:value=move || condition().value on:input=move |event| change(&|own| own.value = event_target_value(&event))
            />
            <datalist id=format!("condition-{nth}")>{suggestions}</datalist>
            <button type="button" class="icon" aria-label="Remove this condition" title="Remove this condition" on:click=remove>"×"</button>
            <p role="status">{move || is_unreadable().then(|| format!("Not applied. Type a value such as {}.", example()))}</p>
        </div>
    }
    .into_any()
}

pub fn filter_menu(state: State, gantt: Gantt) -> AnyView {
    let panel = Panel::new();
    let has_update = Memo::new(move |_| state.board().plan.update.is_some());
    Effect::new(move || {
        if !has_update.get() && gantt.filter.read().only == TaskFilter::Due {
            gantt.filter.write().only = TaskFilter::All;
        }
    });
    let kinds = Signal::derive(move || {
        let all = TaskFilter::WORDS.iter().map(|word| word.1);
        all.filter(|&only| only != TaskFilter::Due || has_update.get())
            .map(|only| (only, only.label().into()))
            .collect()
    });
    let only = Signal::derive(move || gantt.filter.read().only);
    let count = Memo::new(move |_| gantt.filter.read().conditions.len());
    // The arrow keys change a closed list's choice at each step, so the condition is added by a button of its own.
    let next = RwSignal::new(Some(Field::Float));
    let columns =
        Signal::derive(move || gantt.offered.get().into_iter().map(|(field, name)| (Some(field), name)).collect());
    let add = move |_| {
        let offered = gantt.offered.get_untracked();
        let field = offered.iter().find(|column| Some(column.0) == next.get_untracked()).unwrap_or(&offered[0]).0;
        gantt.filter.write().conditions.push(Condition::new(field));
        panel.focus_soon(".condition:last-child input".into());
    };
    let controls = view! {
        {picker("Show", kinds, only, move |only| gantt.filter.write().only = only)}
        <div class="conditions">
            <For each=move || 0..count.get() key=|&nth| nth children=move |nth| condition_row(state, gantt, panel, nth) />
        </div>
        <hr />
        <div class="add">
            {picker("Column", columns, next.into(), move |field| next.set(field))}
            <button type="button" on:click=add>"Add a condition"</button>
        </div>
    };
    let is_on = move || count.get() > 0 || only.get() != TaskFilter::All;
    view! { <div class:filtering=is_on>{panel.menu("Filter", "filter-options", controls.into_any(), Vec::new())}</div> }
        .into_any()
}
