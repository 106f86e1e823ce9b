//! The form for repeating work: a sequence of trades, and the zones that they go through.

use super::SetUp;
use super::fields::{action, cell, choice, file_button, headings, submit, text, tick};
use crate::controls::button;
use crate::state::Change;
use edit::crews::{PRESETS, Preset};
use edit::{Edit, Pace, Repeat, Wagon};
use leptos::prelude::*;
use model::PlaceKind;
use protocol::Purpose;
use rustc_hash::FxHashSet;
use view::setup::{Place, Review};
use view::words::counted;

const USUAL_SEQUENCE: [&str; 5] = ["drywall", "electrical", "plastering", "painting", "flooring"];

/// What has been typed into the form so far. It is kept while the user looks at another step.
#[derive(Clone, Copy)]
pub struct RepeatForm {
    set_up: SetUp,
    pub is_open: RwSignal<bool>,
    wagons: RwSignal<Vec<Wagon>>,
    /// The zones that the user has unticked. Keeping these means that a zone that is drawn later starts ticked.
    left_out: RwSignal<FxHashSet<String>>,
    keeps_order: RwSignal<bool>,
}

impl RepeatForm {
    pub fn new(set_up: SetUp) -> Self {
        let wagons = USUAL_SEQUENCE.into_iter().filter_map(Preset::by_id).map(Wagon::of).collect();
        let is_open = set_up.state.signal_reset_by(Change::Opening);
        Self {
            set_up,
            is_open,
            wagons: RwSignal::new(wagons),
            left_out: RwSignal::default(),
            keeps_order: RwSignal::new(false),
        }
    }

    fn set_zones(self, zones: &[Place], is_on: bool) {
        self.left_out.update(|left_out| {
            for zone in zones {
                if is_on {
                    left_out.remove(&zone.id);
                } else {
                    left_out.insert(zone.id.clone());
                }
            }
        });
    }
}

/// Each storey's name and its zones; or its floors, if it is not divided.
fn zones_by_storey(review: &Review) -> Vec<(String, Vec<Place>)> {
    let names =
        (0..).map(Some).zip(review.storeys.iter().map(|storey| storey.1.clone())).chain([(None, "Elsewhere".into())]);
    let of_kind = |storey, kind| {
        review.places.iter().filter(|place| place.storey == storey && place.kind == kind).cloned().collect::<Vec<_>>()
    };
    let zones = |storey| {
        Some(of_kind(storey, PlaceKind::Space))
            .filter(|zones| !zones.is_empty())
            .unwrap_or_else(|| of_kind(storey, PlaceKind::Floor))
    };
    names.map(|(storey, name)| (name, zones(storey))).filter(|(_, zones)| !zones.is_empty()).collect()
}

pub fn view(form: RepeatForm, can_go_back: bool) -> AnyView {
    let state = form.set_up.state;
    let storeys = form.set_up.part(zones_by_storey);
    let zones = Memo::new(move |_| {
        let left_out = form.left_out.read();
        storeys
            .read()
            .iter()
            .flat_map(|storey| &storey.1)
            .map(|zone| zone.id.clone())
            .filter(|id| !left_out.contains(id))
            .collect::<Vec<_>>()
    });
    let count = Memo::new(move |_| form.wagons.read().len());
    let add = move || {
        state.edit(Edit::Repeat(Repeat {
            wagons: form.wagons.get_untracked(),
            zones: zones.get_untracked(),
            keeps_order: form.keeps_order.get_untracked(),
        }));
        form.is_open.set(false);
    };
    let unlisted = form.set_up.part(|review| review.place_count > review.places.len());
    let another = move || form.wagons.write().push(Wagon::of(&PRESETS[0]));
    view! {
        <div class="column">
            <div class="bar">
                {submit("Add the tasks", true, add)}
                <span>{move || format!("{} through {} make {}.", counted(count.get(), "trade"), counted(zones.read().len(), "location"), counted(count.get() * zones.read().len(), "task"))}</span>
                <span class="spacer"></span>
                {if can_go_back { action("Back to the groups", false, move || form.is_open.set(false)) } else { file_button("Add your own schedule…", "", move |file| state.open_file(file, Purpose::Update)) }}
            </div>
            <div class="sheet">
                <h3>"Repeating work"<span class="muted">"In each location, the trades follow each other in this order."</span></h3>
                <table class="entries">
                    {headings(&["Work", "Trade", "Workers", "Gangs", "Pace", "", ""])}
                    <tbody>{move || (0..count.get()).map(|nth| wagon_row(form, nth)).collect_view()}</tbody>
                </table>
                <p>{action("Add a trade", false, another)}</p>
                <h3>"Locations"<span class="muted">{move || unlisted.get().then_some("The site has more locations than can be listed here.")}</span></h3>
                {tick("Each trade takes the locations in this order. Otherwise Elbowroom finds the best way round.".into(), move || form.keeps_order.get(), move |is_on| form.keeps_order.set(is_on))}
                {move || storeys.get().into_iter().map(|(name, zones)| storey_row(form, name, zones)).collect_view()}
            </div>
        </div>
    }
    .into_any()
}

fn storey_row(form: RepeatForm, name: String, zones: Vec<Place>) -> AnyView {
    let entry = |label: String, zones: Vec<Place>| {
        let ticked = zones.clone();
        tick(
            label,
            move || ticked.iter().all(|zone| !form.left_out.read().contains(&zone.id)),
            move |is_on| form.set_zones(&zones, is_on),
        )
    };
    let short = |zone: &Place| {
        zone.label.trim_start_matches(&format!("{name}, ")).trim_end_matches(&format!(", {name}")).to_string()
    };
    let each = zones
        .iter()
        .filter(|zone| zone.label != name)
        .map(|zone| entry(short(zone), vec![zone.clone()]))
        .collect_view();
    view! { <div class="zones" role="group" aria-label=name.clone()>{entry(name.clone(), zones.clone())}<div>{each}</div></div> }.into_any()
}

fn wagon_row(form: RepeatForm, nth: usize) -> AnyView {
    let wagon = Memo::new(move |_| form.wagons.read().get(nth).cloned().unwrap_or_else(|| Wagon::of(&PRESETS[0])));
    let change = move |change: &dyn Fn(&mut Wagon)| {
        if let Some(wagon) = form.wagons.write().get_mut(nth) {
            change(wagon);
        }
    };
    let name = |what: &str| format!("{what} {}", nth + 1);
    let trades = || PRESETS.iter().map(|preset| (preset.id.into(), preset.name.into())).collect();
    let set_trade = move |id: String| {
        change(&|wagon| {
            if let Some(preset) = Preset::by_id(&id) {
                *wagon = Wagon::of(preset);
            }
        })
    };
    let is_dated = form.set_up.state.board_untracked().outline.timescale.is_dated();
    let paces = move || {
        let [fixed, by_rate] = if is_dated {
            ["days in each location", "m² a day, each worker"]
        } else {
            ["periods in each location", "m² a period, each worker"]
        };
        vec![("rate".into(), by_rate.into()), ("days".into(), fixed.into())]
    };
    let set_pace = move |key: String| {
        change(&|wagon| {
            wagon.pace = match Preset::by_id(&wagon.trade) {
                Some(preset) if key == "rate" => Pace::Rate(preset.rate),
                _ => Pace::Days(2.0),
            }
        })
    };
    let pace = move || {
        let (Pace::Days(amount) | Pace::Rate(amount)) = wagon.read().pace;
        amount
    };
    let set_amount = move |typed| {
        change(&|wagon| {
            let (Pace::Days(amount) | Pace::Rate(amount)) = &mut wagon.pace;
            *amount = typed;
        })
    };
    view! {
        <tr>
            <td class="wide">{text(name("Work"), move || wagon.get().name, move |typed| change(&|wagon| wagon.name = typed.clone()))}</td>
            <td>{choice(name("Trade"), trades, move || wagon.get().trade, set_trade)}</td>
            <td>{cell(name("Workers"), 1.0, move || wagon.read().workers.into(), move |typed| change(&|wagon| wagon.workers = typed.round() as u32))}</td>
            <td>{cell(name("Gangs"), 1.0, move || wagon.read().gangs.into(), move |typed| change(&|wagon| wagon.gangs = typed.round() as u32))}</td>
            <td>{cell(name("Pace"), 0.001, pace, set_amount)}</td>
            <td>{choice(name("Kind of pace"), paces, move || if matches!(wagon.read().pace, Pace::Rate(_)) { "rate" } else { "days" }.into(), set_pace)}</td>
            <td><div class="segments">
                {button("↑", "Do this trade earlier", move || form.wagons.write().swap(nth.saturating_sub(1), nth))}
                {button("×", "Take this trade out", move || _ = form.wagons.write().remove(nth))}
            </div></td>
        </tr>
    }
    .into_any()
}
