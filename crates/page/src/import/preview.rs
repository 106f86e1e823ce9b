//! The first rows of a task list, with what was detected about them, to be corrected.

use super::choices::{Reread, encoding_picker, menu, offer_picker, warning_on_edits};
use crate::controls::button;
use crate::state::State;
use formats::{Choices, Column, DateOrder, Preview, UnusedColumn, typed_day};
use leptos::prelude::*;
use model::{Keyword, quoted};
use view::words;

const SEPARATORS: [(char, &str); 4] = [(',', "Comma"), (';', "Semicolon"), ('\t', "Tab"), ('|', "Bar")];
const ORDERS: [(DateOrder, &str); 2] = [(DateOrder::DayFirst, "Day first"), (DateOrder::MonthFirst, "Month first")];
const MOST_HEADER_ROWS: usize = 30;

#[component]
pub fn ListPreview() -> impl IntoView {
    let state = State::get();
    let reread = move |change: &dyn Fn(&mut Choices)| state.try_again(change, Default::default());
    move || {
        let survey = state.list_preview.get()?;
        let preview = survey.preview.as_ref()?;
        let is_open = state.failure.read().is_none();
        let has = |column| preview.columns.contains(&column);
        let lacks_durations =
            !(has(Column::Duration) || has(Column::Remaining) || has(Column::Start) && has(Column::Finish));
        Some(view! {
            <section class="preview" aria-label="Preview of the task list">
                <div class="bar">
                    <b>"Check the list"</b>
                    {offer_picker(&survey, reread)}
                    {encoding_picker(&survey, reread)}
                    {layout_pickers(preview, reread)}
                    {date_pickers(preview, reread)}
                    <button type="button" class:primary=is_open on:click=move |_| state.list_preview.set(None)>{if is_open { "Looks right" } else { "Close" }}</button>
                </div>
                {is_open.then(|| warning_on_edits(state))}
                {lacks_durations.then(|| view! { <p class="worse">"No column gives durations, or both starts and finishes, so each task takes one day."</p> })}
                {preview.unused.first().map(|unused| column_question(preview, unused, reread))}
                <div class="cells" tabindex="0">{table(preview, reread)}</div>
            </section>
        })
    }
}

fn layout_pickers(preview: &Preview, reread: impl Reread) -> AnyView {
    let separator = preview.separator.map(|current| {
        let chosen = SEPARATORS.iter().position(|known| known.0 == current).unwrap_or(0);
        menu("Separator", SEPARATORS.iter().map(|known| known.1.into()), chosen, move |nth| {
            reread(&|choices| {
                choices.separator = Some(SEPARATORS[nth].0);
                choices.header_row = None;
                choices.columns = None;
            });
        })
    });
    let rows = (0..=MOST_HEADER_ROWS.max(preview.header_row.min(1000)))
        .map(|row| if row == 0 { "None".into() } else { format!("Row {row}") });
    let header = menu("Headings", rows, preview.header_row, move |row| {
        reread(&|choices| {
            choices.header_row = Some(row);
            choices.columns = None;
        })
    });
    (separator, header).into_any()
}

fn date_pickers(preview: &Preview, reread: impl Reread) -> AnyView {
    let order = preview.date_order.map(|current| {
        menu("Dates", ORDERS.iter().map(|order| order.1.into()), current as usize, move |nth| {
            reread(&|choices| choices.date_order = Some(ORDERS[nth].0))
        })
    });
    // While a year is being typed, the box reports years such as 0002.
    let set_start = move |event| {
        if let Ok(day) = typed_day(&event_target_value(&event))
            && day.0 > 0
        {
            reread(&|choices| choices.start = Some(day));
        }
    };
    let start = preview.assumed_start.map(|day| {
        view! { <label class="field"><span>"Starts on"</span><input type="date" value=day.date().to_string() on:change=set_start /></label> }
    });
    (order, start).into_any()
}

/// The columns with the one at `position` given a meaning, which another column then loses unless both can have it.
fn with_meaning(columns: &[Column], position: usize, chosen: Column) -> Vec<Column> {
    let others = |&other: &Column| if other == chosen && !chosen.repeats() { Column::Skip } else { other };
    let mut columns: Vec<Column> = columns.iter().map(others).collect();
    columns[position] = chosen;
    columns
}

/// Asks what a column means that looks like links, dates or progress. An answer brings up the next such column.
fn column_question(preview: &Preview, unused: &UnusedColumn, reread: impl Reread) -> AnyView {
    let answer = |&column: &Column| {
        let columns = with_meaning(&preview.columns, unused.position, column);
        let label = if column == Column::Skip { "Leave it out".into() } else { format!("Use as {}", column.title()) };
        view! { <button type="button" on:click=move |_| reread(&|choices| choices.columns = Some(columns.clone()))>{label}</button> }
    };
    let text = format!(
        "The column {} looks like {}, but the schedule does not use it. What is it?",
        quoted(&unused.heading),
        unused.likeness.noun()
    );
    view! {
        <div class="question" role="group" aria-label="Unused column">
            <b class="worse">{text}</b>
            {unused.likeness.meanings().iter().chain(&[Column::Skip]).map(answer).collect_view()}
        </div>
    }
    .into_any()
}

fn table(preview: &Preview, reread: impl Reread) -> AnyView {
    let meaning = |(position, &current): (usize, &Column)| {
        let columns = preview.columns.clone();
        let choose = move |event| {
            let Some(chosen) = Column::parse(&event_target_value(&event)) else { return };
            let columns = with_meaning(&columns, position, chosen);
            reread(&|choices| choices.columns = Some(columns.clone()));
        };
        let option = |&(word, column): &(&'static str, Column)| view! { <option value=word prop:selected=column == current>{column.title()}</option> };
        view! {
            <th scope="col" class:skipped=current == Column::Skip>
                <select aria-label=format!("Column {}", position + 1) on:change=choose>{Column::WORDS.iter().map(option).collect_view()}</select>
            </th>
        }
    };
    let row = |(number, cells): &(usize, Vec<String>)| {
        let cell = |(text, &column): (&String, &Column)| view! { <td class:skipped=column == Column::Skip>{text.clone()}</td> };
        view! {
            <tr class:headings=*number == preview.header_row class:skipped={*number < preview.header_row}>
                <th scope="row">{*number}</th>
                {cells.iter().zip(&preview.columns).map(cell).collect_view()}
            </tr>
        }
    };
    view! {
        <table>
            <thead><tr><th scope="col">"Row"</th>{preview.columns.iter().enumerate().map(meaning).collect_view()}</tr></thead>
            <tbody>{preview.rows.iter().map(row).collect_view()}</tbody>
        </table>
    }
    .into_any()
}

/// Asks whether the day or the month comes first in this date.
pub fn date_question(state: State, date: &str) -> AnyView {
    let answer = |(order, label): (DateOrder, &str)| {
        let meant = formats::day_in_order(date, order).map(words::date_of_day).unwrap_or_default();
        let choose = move |_| state.try_again(&|choices| choices.date_order = Some(order), Default::default());
        view! { <button type="button" class="primary" on:click=choose>{format!("{label}: {meant}")}</button> }
    };
    let name = state.latest_file().map(|file| file.name()).unwrap_or_default();
    let question = NodeRef::<leptos::html::Div>::new();
    question.on_load(|question| request_animation_frame(move || _ = question.focus()));
    view! {
        <div class="notice question" role="alert" tabindex="-1" node_ref=question>
            <b>{format!("Does the day or the month come first in {}?", quoted(date))}</b>
            <span>{format!("Nothing in {} says which.", quoted(&name))}</span>
            {ORDERS.map(answer)}
            {button("Cancel", "Do not open the list", move || state.dismiss_failure())}
        </div>
    }
    .into_any()
}
