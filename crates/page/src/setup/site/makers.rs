//! The ways to get a whole site at once: from the schedule's words, from a model, or from a few numbers.

use super::SiteBuilder;
use crate::setup::fields::{action, amount, file_button, fold, submit, tick};
use edit::Edit;
use edit::site::Building;
use leptos::prelude::*;
use model::PlaceKind;
use protocol::Purpose;
use view::setup::Tool;
use view::words::counted;

pub fn cards(builder: SiteBuilder) -> AnyView {
    let card = |title: &'static str, body: AnyView| view! { <section class="stack" aria-label=title><h3>{title}</h3>{body}</section> };
    let has_words = builder.set_up.part(|review| review.schematic.0[0] > 0);
    let draw = move || {
        builder.is_drawing.set(true);
        builder.drafting.write().choose_tool(Tool::Rectangle(PlaceKind::Space));
    };
    let drawing = view! { <p>"Draw locations in a plan, over a picture of the floor if you have one, and copy the floor upward."</p>{action("Start drawing", false, draw)} };
    view! {
        <div class="sheet makers">
            {move || has_words.get().then(|| card("From the schedule's own words", schematic(builder, true)))}
            {card("From a building model", model(builder))}
            {card("From a few numbers", building(builder))}
            {card("By drawing", drawing.into_any())}
        </div>
    }
    .into_any()
}

/// The same ways to get a site, as panels beside the plan of an existing one.
pub fn panels(builder: SiteBuilder) -> AnyView {
    let is_schematic = builder.set_up.part(|review| review.is_schematic);
    view! {
        {move || is_schematic.get().then(|| fold("The schematic site", true, schematic(builder, false)))}
        {fold("Building model", false, model(builder))}
        {fold("Another building", false, building(builder))}
    }
    .into_any()
}

fn schematic(builder: SiteBuilder, is_first: bool) -> AnyView {
    let offer = builder.set_up.part(|review| review.schematic);
    let typed = RwSignal::new(None);
    let now = builder.set_up.part(|review| review.is_schematic.then(|| review.floor_area.round()));
    let area = move || typed.get().or(now.get()).unwrap_or(offer.get().1);
    let found = move || match offer.get().0 {
        [floors, 0] => counted(floors, "floor"),
        [floors, parts] => format!("{}, with {} on them", counted(floors, "floor"), counted(parts, "location")),
    };
    view! {
        <p>"Its codes, WBS and names speak of "<b>{found}</b>". Elbowroom stacks those as boxes, with a stair."{(!is_first).then_some(" Resizing stacks them anew.")}</p>
        {amount("Each floor", "m²", 1.0, area, move |area| typed.set(Some(area)))}
        {submit(if is_first { "Make a schematic site" } else { "Resize it" }, is_first, move || builder.remake(Edit::Schematic(untrack(area))))}
    }
    .into_any()
}

fn model(builder: SiteBuilder) -> AnyView {
    let has_model = builder.set_up.part(|review| review.has_model);
    let take = move |file| {
        builder.is_fitted.set(true);
        builder.set_up.state.open_file(file, Purpose::Site);
    };
    let view = move || {
        let (text, label) = if has_model.get() {
            (
                "A revised model takes this one's place. Tasks keep their locations, and the changes are listed.",
                "Replace the model…",
            )
        } else {
            (
                "An IFC file gives the real rooms and storeys, and walks through its doors and stairs. A project file gives its site and rules.",
                "Add a model…",
            )
        };
        view! { <p>{text}</p>{file_button(label, ".ifc,.ifczip,.zip,.json", take)} }
    };
    view.into_any()
}

fn building(builder: SiteBuilder) -> AnyView {
    let draft = builder.building;
    let count = move |name, least, part: fn(&mut Building) -> &mut u32| {
        amount(
            name,
            "",
            least,
            move || (*part(&mut draft.get())).into(),
            move |typed| *part(&mut draft.write()) = typed.round() as u32,
        )
    };
    let size = move |name, part: fn(&mut Building) -> &mut f64| {
        amount(name, "m", 0.1, move || *part(&mut draft.get()), move |typed| *part(&mut draft.write()) = typed)
    };
    view! {
        <div class="amounts">
            {count("Floors", 1.0, |building| &mut building.floors)}
            {count("Basements", 0.0, |building| &mut building.basements)}
            {count("Bays along", 1.0, |building| &mut building.bays[0])}
            {count("Bays across", 1.0, |building| &mut building.bays[1])}
            {size("Bay length", |building| &mut building.bay_size[0])}
            {size("Bay depth", |building| &mut building.bay_size[1])}
            {size("Floor height", |building| &mut building.floor_height)}
        </div>
        {tick("A ground floor comes before Level 1".into(), move || draft.read().has_ground_floor, move |is_on| draft.write().has_ground_floor = is_on)}
        {submit("Make the building", false, move || builder.remake(Edit::Build(draft.get_untracked())))}
    }
    .into_any()
}
