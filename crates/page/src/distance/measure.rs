//! The choice of a measure, and its fields.

use super::Distances;
use crate::controls::{button, number, picker, toggle};
use geometry::curves::cell_counts;
use leptos::prelude::*;
use model::*;
use view::measures::Measure;
use view::site::drawn_curve;
use view::words;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Inherited,
    Norm(Norm),
    Curve,
    AsInFile,
}

impl Kind {
    fn of(measure: Measure) -> Self {
        match measure {
            Measure::Inherited => Self::Inherited,
            Measure::Norm { norm, .. } => Self::Norm(norm),
            Measure::Curve(_) => Self::Curve,
            Measure::Table | Measure::Routes => Self::AsInFile,
        }
    }
}

impl Distances {
    /// The curve in force, or else the last chosen or the file's, or else one with a cell the size of a usual
    /// workspace.
    pub(super) fn curve_to_start_from(self) -> CurveChoice {
        let outline = &self.state.board().outline;
        match (self.measure(), self.last_curve.get(), outline.measures.in_force(self.crew.get())) {
            (Measure::Curve(curve), ..) | (_, Some(curve), _) | (.., Measure::Curve(curve)) => curve,
            _ => {
                CurveChoice { order: CurveOrder::Snake, orientation: Orientation::default(), cell: outline.usual_size }
            }
        }
    }

    fn measure_of_kind(self, kind: Kind) -> Measure {
        let crew = self.crew.get();
        let outline = &self.state.board().outline;
        match (kind, [self.measure(), outline.measures.in_force(crew)]) {
            (Kind::Inherited, _) => Measure::Inherited,
            (Kind::AsInFile, _) => outline.measures.own(crew),
            (Kind::Curve, _) => Measure::Curve(self.curve_to_start_from()),
            (Kind::Norm(norm), [Measure::Norm { anchor, scale, .. }, _] | [_, Measure::Norm { anchor, scale, .. }]) => {
                Measure::Norm { norm, anchor, scale }
            }
            (Kind::Norm(norm), _) => Measure::Norm { norm, anchor: Anchor::Center, scale: [1.0; 3] },
        }
    }
}

#[component]
pub fn MeasureFields(distances: Distances) -> impl IntoView {
    let own = Memo::new(move |_| distances.state.settings.read().measures.own(distances.crew.get()));
    let kind = Memo::new(move |_| Kind::of(own.get()));
    let kinds = Memo::new(move |_| {
        let crew = distances.crew.get();
        let listed = match distances.state.board().outline.measures.own(crew) {
            Measure::Table => Some((Kind::AsInFile, "The file's table".into())),
            Measure::Routes => Some((Kind::AsInFile, "Walking routes".into())),
            _ => None,
        };
        let has_site = distances.state.board().outline.site.volume() > 0.0;
        let curve = (has_site || kind.get() == Kind::Curve).then(|| (Kind::Curve, "Along a curve".into()));
        let inherited = crew.map(|_| (Kind::Inherited, "As for the project".into()));
        let norms = Norm::WORDS.iter().map(|&(_, norm)| (Kind::Norm(norm), words::norm_name(norm).into()));
        inherited.into_iter().chain(listed).chain(norms).chain(curve).collect::<Vec<_>>()
    });
    // The fields follow the kind of measure, so that stepping from one norm or curve to the next keeps them and the
    // focus.
    let group = Memo::new(move |_| (matches!(kind.get(), Kind::Norm(_)), kind.get() == Kind::Curve));
    view! {
        {picker("Measure", kinds.into(), kind.into(), move |kind| distances.set_measure(untrack(|| distances.measure_of_kind(kind))))}
        {move || match group.get() {
            (true, _) => Some(norm_fields(distances)),
            (_, true) => Some(curve_fields(distances)),
            _ => None,
        }}
    }
    .into_any()
}

fn triple(
    name: &'static str,
    hint: &'static str,
    least: f64,
    value: Signal<Point>,
    change: impl Fn(Point) + Copy + 'static,
) -> AnyView {
    let axis = move |axis: usize| {
        let letter = ["x", "y", "z"][axis];
        let input =
            number(format!("{name} {letter}"), least, Signal::derive(move || Some(value.get()[axis])), move |typed| {
                let mut point = value.get_untracked();
                point[axis] = typed;
                change(point);
            });
        view! { <i aria-hidden="true">{letter}</i>{input} }
    };
    view! { <div class="field" role="group" aria-label=name title=hint><span>{name}</span>{[0, 1, 2].map(axis)}</div> }
        .into_any()
}

fn norm_fields(distances: Distances) -> AnyView {
    let parts = Memo::new(move |_| match distances.measure() {
        Measure::Norm { norm, anchor, scale } => (norm, anchor, scale),
        _ => (Norm::Manhattan, Anchor::Center, [1.0; 3]),
    });
    let set =
        move |anchor, scale| distances.set_measure(Measure::Norm { norm: parts.get_untracked().0, anchor, scale });
    let anchors = vec![(Anchor::Center, "Centres".into()), (Anchor::Corner, "Lowest corners".into())];
    view! {
        {picker("Between", Signal::stored(anchors), Signal::derive(move || parts.get().1), move |anchor| set(anchor, parts.get_untracked().2))}
        {triple("Weights", "How much a metre counts along x, y and z", 0.0, Signal::derive(move || parts.get().2), move |scale| set(parts.get_untracked().1, scale))}
        <p class="muted">"A large z makes changing floors costly."</p>
    }
    .into_any()
}

fn curve_fields(distances: Distances) -> AnyView {
    let curve = Memo::new(move |_| distances.curve_to_start_from());
    let set = move |changed: CurveChoice| distances.set_measure(Measure::Curve(changed));
    let turn = move |orientation| set(CurveChoice { orientation, ..curve.get_untracked() });
    let step = move |by| turn(curve.get_untracked().orientation.step(by));
    let orders = CurveOrder::WORDS.iter().map(|&(_, order)| (order, words::order_name(order).into())).collect();
    let orientations = Orientation::all().map(|orientation| (orientation, orientation.to_string())).collect();
    let grid = move || {
        let site = distances.state.board().outline.site;
        let counts = cell_counts(site, curve.get().cell).map(|count| limits::with_commas(count as u64)).join(" × ");
        match drawn_curve(curve.get(), site).1 {
            1.0 => format!("In metres: {counts} cells. Crews walk along the curve."),
            coarser => format!("In metres: {counts} cells, drawn {coarser} times as large."),
        }
    };
    view! {
        {picker("Order", Signal::stored(orders), Signal::derive(move || curve.get().order), move |order| set(CurveChoice { order, ..curve.get_untracked() }))}
        <div class="row" title="The axis that the curve runs along first, second and third, each with its direction">
            {picker("Orientation", Signal::stored(orientations), Signal::derive(move || curve.get().orientation), turn)}
            <div class="segments">
                {button("‹", "Previous orientation", move || step(-1))}
                {button("›", "Next orientation", move || step(1))}
            </div>
        </div>
        {triple("Cell", "Its size in metres along x, y and z", 0.001, Signal::derive(move || curve.get().cell), move |cell| set(CurveChoice { cell, ..curve.get_untracked() }))}
        <div class="row layers">
            <p class="muted">{grid}</p>
            {toggle("Show curve", "Draw it through the site, with a dot at its start", distances.draws_curve.into(), move || distances.draws_curve.update(|draws| *draws ^= true))}
        </div>
    }
    .into_any()
}
