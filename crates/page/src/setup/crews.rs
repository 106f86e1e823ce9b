//! The Crews step: the room, speed and set-up time of each crew.

use super::fields::{action, cell, choice, headings};
use super::{SetUp, trades};
use edit::Edit;
use edit::crews::{CrewChange, SourceOffer, presets};
use leptos::prelude::*;
use model::{CrewSource, Resource};
use view::setup::CrewFacts;
use view::words::{clipped, counted, units};

pub fn step(set_up: SetUp) -> AnyView {
    let ids = set_up.part(|review| review.crews.listed.iter().map(|crew| crew.id.clone()).collect::<Vec<_>>());
    let is_dated = set_up.state.board_untracked().outline.timescale.is_dated();
    let is_early = set_up.part(|review| review.placed_tasks == 0 && review.crews.listed.is_empty());
    let [speed, setup] = if is_dated { ["Speed, m/min", "Set-up, min"] } else { ["Speed, m/period", "Set-up"] };
    view! {
        <div class="sheet">
            {move || is_early.get().then(|| view! { <p class="advice">"Tasks get their crews here once they have locations."</p> })}
            {offer(set_up)}
            {advice(set_up)}
            <div hidden=move || ids.read().is_empty()>
                <h3>"Crews"<span class="muted">"A crew with no speed takes room, but its walks are not counted."</span></h3>
                <table class="entries">
                    {headings(&["Crew", "Preset", "Room for one", "", speed, setup, "Limit", "Your dates use"])}
                    <tbody><For each=move || ids.get() key=String::clone children=move |id| row(set_up, id) /></tbody>
                </table>
                {trades::apart(set_up)}
            </div>
            {trades::presets_table(set_up)}
        </div>
    }
    .into_any()
}

/// Offers the presets, which are all that most schedules need in this step.
fn offer(set_up: SetUp) -> AnyView {
    let facts = set_up.part(|review| {
        (
            review.crews.count(|crew| crew.suggestion.is_some()),
            review.crews.crewless_tasks,
            review.crews.sources.clone(),
        )
    });
    let view = move || {
        let (blank, crewless, sources) =
            Some(facts.get()).filter(|(blank, _, sources)| *blank > 0 || !sources.is_empty())?;
        let has_trades = sources.first().is_some_and(SourceOffer::speaks_of_trades);
        let chosen = RwSignal::new(if has_trades { 0 } else { sources.len() });
        let label = |SourceOffer { source, tasks: count, .. }: &SourceOffer| match source {
            CrewSource::Names => format!("the trades that they name ({})", counted(*count, "task")),
            CrewSource::Labourers => format!("labourers, a gang for each ({})", counted(*count, "task")),
            CrewSource::Code(code) => format!("the code {} ({})", clipped(code, 30), counted(*count, "task")),
        };
        let options: Vec<_> = (0usize..)
            .map(|nth| nth.to_string())
            .zip(sources.iter().map(label).chain(["nothing: leave them without".into()]))
            .collect();
        let makes = (!sources.is_empty()).then(|| view! {
            <p class="field">
                {format!("Placed with no crew: {}. Make crews from", counted(crewless, "task"))}
                {choice("Make crews from".into(), move || options.clone(), move || chosen.get().to_string(), move |key| chosen.set(key.parse().unwrap_or(0usize)))}
            </p>
        });
        let none = sources.len();
        let apply = move || {
            set_up.state.edit(Edit::UsePresets(sources.get(chosen.get_untracked()).map(|offer| offer.source.clone())))
        };
        Some(view! {
            <div class="offer">
                {(blank > 0).then(|| view! { <p>{format!("With no room or speed yet: {}. The table shows the preset that each name suggests.", counted(blank, "crew"))}</p> })}
                {makes}
                <button type="button" class:primary=blank != 0 || has_trades disabled=move || blank == 0 && chosen.get() == none on:click=move |_| apply()>"Use the presets"</button>
            </div>
        })
    };
    view.into_any()
}

fn advice(set_up: SetUp) -> AnyView {
    let counts = set_up.part(|review| {
        let crews = &review.crews;
        [
            crews.count(|crew| crew.has_part_units && !crew.is_blank),
            crews.count(CrewFacts::is_over_limit),
            crews.squeezed_tasks,
        ]
    });
    let line = move |count: usize, text: String, remedy: Option<(&'static str, Edit)>| {
        let remedy = remedy.map(|(label, edit)| action(label, false, move || set_up.state.edit(edit.clone())));
        (count > 0).then(|| view! { <p class="advice"><span>{text}</span>{remedy}</p> })
    };
    let view = move || {
        let [parts, over, squeezed] = counts.get();
        [
            line(
                parts,
                format!("Booked in parts of a worker, and so unable to walk: {}.", counted(parts, "crew")),
                Some(("Round up to whole workers", Edit::LetAllWalk)),
            ),
            line(
                over,
                format!(
                    "Over the limit in your own dates: {}. Levelling will delay that work too, not only what clashes.",
                    counted(over, "crew")
                ),
                Some(("Raise the limits to fit", Edit::FitLimits)),
            ),
            line(
                squeezed,
                format!(
                    "With more workers than their location has room for: {}. Each gets the location to itself.",
                    counted(squeezed, "task")
                ),
                None,
            ),
        ]
    };
    view.into_any()
}

fn row(set_up: SetUp, id: String) -> AnyView {
    let own = id.clone();
    let crew =
        set_up.part(move |review| review.crews.listed.iter().find(|crew| crew.id == own).cloned().unwrap_or_default());
    let id = StoredValue::new(id);
    let change = move |change| set_up.state.edit(Edit::Crew(id.get_value(), change));
    let name = |what: &str| format!("{what} of {}", crew.read_untracked().name);
    let trades = move || {
        let CrewFacts { suggestion, is_blank, trade, .. } = crew.get();
        let own = (!is_blank && trade.is_none()).then(|| ("own".into(), "Own figures".into()));
        let none = (String::new(), suggestion.map_or("None".into(), |name| format!("None yet ({name}?)")));
        [none].into_iter().chain(own).chain(presets().map(|preset| (preset.id.into(), preset.name.into()))).collect()
    };
    let trade = move || crew.with(|crew| crew.trade.clone().unwrap_or(if crew.is_blank { "" } else { "own" }.into()));
    let is_volume = RwSignal::new(false);
    Effect::new(move || {
        let CrewFacts { area, volume, .. } = *crew.read();
        if area + volume > 0.0 {
            is_volume.set(area == 0.0);
        }
    });
    let room = move || crew.with(|crew| if crew.area > 0.0 { crew.area } else { crew.volume });
    let set_room = move |amount| {
        change(if is_volume.get_untracked() { CrewChange::Volume(amount) } else { CrewChange::Area(amount) })
    };
    let set_unit = move |unit: String| {
        is_volume.set(unit == "m³");
        let amount = untrack(room);
        if amount > 0.0 {
            set_room(amount);
        }
    };
    let limit = Memo::new(move |_| {
        Some(crew.read().limit)
            .filter(|&limit| limit < Resource::UNLIMITED)
            .map(|limit| (limit * 100.0).round() / 100.0)
    });
    let set_limit = move |typed: f64| {
        let need = crew.read_untracked().largest_need;
        // The need is shown rounded, so the rounded number must be accepted.
        change(CrewChange::Limit(if (need - typed).abs() < 0.01 { need.max(typed) } else { typed }));
    };
    view! {
        <tr>
            <th scope="row">{move || crew.get().name}</th>
            <td>{choice(name("Preset"), trades, trade, move |key| change(CrewChange::Trade(Some(key))))}</td>
            <td>{cell(name("Room"), 0.0, room, set_room)}</td>
            <td>{choice(name("Unit of room"), || ["m²", "m³"].map(|unit| (unit.into(), unit.into())).into(), move || if is_volume.get() { "m³" } else { "m²" }.into(), set_unit)}</td>
            <td>{cell(name("Speed"), 0.0, move || crew.read().speed, move |speed| change(CrewChange::Speed(speed)))}</td>
            <td>{cell(name("Set-up"), 0.0, move || crew.read().setup, move |minutes| change(CrewChange::Setup(minutes)))}</td>
            <td>{crate::controls::number(name("Limit"), 0.0, limit.into(), set_limit)}</td>
            <td class:worse=move || crew.with(CrewFacts::is_over_limit)>{move || units(crew.read().peak)}</td>
        </tr>
    }
    .into_any()
}
