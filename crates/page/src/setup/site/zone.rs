//! The panel of the selected zone.

use super::selected::Selected;
use super::{SiteBuilder, shape};
use crate::controls::button;
use crate::setup::fields::{action, amount, choice, fold, submit, text};
use edit::Edit;
use edit::site::ZoneChange;
use leptos::prelude::*;
use model::{Keyword, Operation, PlaceKind, limits};
use view::setup::Drafting;
use view::words::{capitalised, clipped};

pub fn panel(builder: SiteBuilder) -> AnyView {
    let plan = builder.floor_plan;
    let id = Memo::new(move |_| builder.drafting.read().selected.clone().unwrap_or_default());
    let selected =
        Selected { builder, zone: Memo::new(move |_| plan.read().zone(&id.read()).cloned().unwrap_or_default()) };
    let is_there = Memo::new(move |_| !selected.zone.read().id.is_empty());
    let zones = move || {
        let mut zones: Vec<_> =
            plan.read().zones.iter().map(|zone| (zone.id.clone(), clipped(&zone.short_name, 40))).collect();
        zones.sort_by(|a, b| a.1.cmp(&b.1));
        zones
    };
    let add = move || {
        let corner = plan.read_untracked().bounds().map_or([0.0; 2], |around| [around.max[0], around.min[1]]);
        builder.remake(Edit::Draw {
            kind: PlaceKind::Space,
            z: plan.read_untracked().z,
            outline: Drafting::usual_outline(PlaceKind::Space, corner),
        });
    };
    let with_prompt =
        move |prompt: &'static str| move || [(String::new(), prompt.into())].into_iter().chain(zones()).collect();
    let body = view! {
        <div class="row">
            {choice("Selected location".into(), with_prompt("Pick one in the plan"), move || selected.zone.read().id.clone(), move |id| builder.drafting.write().selected = Some(id))}
            {button("New", "Add a location, to type its numbers", add)}
        </div>
        {move || is_there.get().then(|| untrack(|| fields(selected, with_prompt("Another location"))))}
    };
    fold("Location", true, body.into_any())
}

fn fields(selected: Selected, others: impl Fn() -> Vec<(String, String)> + Send + Sync + 'static) -> AnyView {
    let zone = selected.zone;
    let other = RwSignal::new(String::new());
    let degrees = RwSignal::new(90.0);
    let kinds = move || {
        let offered = PlaceKind::WORDS
            .iter()
            .filter(|(_, kind)| *kind == zone.read().kind || !kind.holds_others() && !zone.read().kind.holds_others());
        offered
            .map(|(word, kind)| {
                (word.to_string(), if *kind == PlaceKind::Space { "Part of a floor".into() } else { capitalised(word) })
            })
            .collect()
    };
    let set_kind = move |word: String| {
        if let Some(kind) = PlaceKind::parse(&word) {
            selected.change(ZoneChange::Kind(kind));
        }
    };
    let combine = move |(label, hint, operation): (&'static str, &'static str, Operation)| {
        view! {
            <button type="button" title=hint disabled=move || other.read().is_empty() on:click=move |_| selected.change(ZoneChange::Combine(operation, other.get_untracked()))>{label}</button>
        }
    };
    let operations = [
        ("Merge", "Make one location of the two", Operation::Union),
        ("Cut out", "Take the other's shape out of this one", Operation::Difference),
        ("Overlap", "Keep only what both have", Operation::Intersection),
    ];
    view! {
        {text("Name of the location".into(), move || zone.read().name.clone(), move |name| selected.change(ZoneChange::Rename(name)))}
        <div class="row">
            {choice("Kind of location".into(), kinds, move || zone.read().kind.word().into(), set_kind)}
            <span class="muted">{move || format!("{:.1} m²", zone.read().area)}</span>
            {action("Delete", false, move || selected.change(ZoneChange::Delete))}
        </div>
        {shape::fields(selected)}
        <div class="row">
            {amount("Angle", "°", -limits::MAGNITUDE, move || degrees.get(), move |typed| degrees.set(typed))}
            {submit("Turn", false, move || selected.change(ZoneChange::Turn(degrees.get_untracked())))}
        </div>
        {choice("Location to combine with".into(), move || others().into_iter().filter(|(id, _)| *id != zone.read().id).collect(), move || other.get(), move |id| other.set(id))}
        <div class="segments">{operations.map(combine)}</div>
    }
    .into_any()
}
