//! Draws the plan in SVG. Its paths are measured from a nearby origin, as browsers draw in single precision.

use super::SiteBuilder;
use leptos::prelude::*;
use model::{Corner, Keyword};
use view::setup::{PlanZone, Tool};
use view::words;

fn path<'a>(origin: Corner, lines: impl IntoIterator<Item = &'a [Corner]>, ending: &str) -> String {
    let step = |(nth, [x, y]): (usize, &Corner)| {
        format!("{}{:.3} {:.3}", if nth == 0 { 'M' } else { 'L' }, x - origin[0], origin[1] - y)
    };
    lines.into_iter().flat_map(|line| line.iter().enumerate().map(step).chain([ending.into()])).collect()
}

fn rings(origin: Corner, rings: &[Vec<Corner>]) -> String {
    path(origin, rings.iter().map(Vec::as_slice), "Z")
}

pub fn picture(builder: SiteBuilder) -> AnyView {
    let plan = builder.floor_plan;
    let frame = builder.frame;
    let drafting = builder.drafting;
    let origin = Memo::new(move |_| {
        plan.read().bounds().map_or([0.0; 2], |around| [around.min[0].round(), around.min[1].round()])
    });
    let scale = Memo::new(move |_| frame.read().pixels_per_metre);
    let selected = Memo::new(move |_| drafting.read().selected.clone());
    let transform = move || {
        let [x, y] = frame.read().pixel_of(origin.get());
        format!("translate({x} {y}) scale({})", scale.get())
    };
    let image = move || {
        let underlay = builder.underlay()?;
        let origin = origin.get();
        Some(
            view! { <image href=underlay.url x=underlay.corner[0] - origin[0] y=origin[1] - underlay.corner[1] width=underlay.size[0] height=underlay.size[1] /> },
        )
    };
    let zones = move || {
        let zone = |zone: &PlanZone| {
            let class = format!("zone {}{}", zone.kind.word(), if zone.is_unreached { " unreached" } else { "" });
            view! { <path class=class d=rings(origin.get(), &zone.rings)><title>{zone.name.clone()}</title></path> }
        };
        plan.read().zones.iter().map(zone).collect_view()
    };
    let passages = move |is_assumed: bool| {
        move || {
            path(
                origin.get(),
                plan.read()
                    .passages
                    .iter()
                    .filter(|passage| passage.is_assumed == is_assumed)
                    .map(|passage| &passage.line[..]),
                "",
            )
        }
    };
    let chosen = move || {
        selected
            .read()
            .as_ref()
            .and_then(|id| plan.read().zone(id).map(|zone| rings(origin.get(), &zone.rings)))
            .unwrap_or_default()
    };
    let sketch = move || {
        drafting.with(|drafting| {
            path(
                origin.get(),
                drafting.sketch(&plan.read()).iter().map(Vec::as_slice),
                if drafting.tool == Tool::Outline { "" } else { "Z" },
            )
        })
    };
    let handles =
        move || path(origin.get(), drafting.read().handles(&plan.read()).iter().map(std::slice::from_ref), "h0");
    let measured = move || path(origin.get(), builder.measured.read().iter().map(|points| &points[..]), "");
    view! {
        <svg aria-hidden="true">
            <path class="grid" d=move || grid(builder) />
            <g transform=transform>
                {image}
                <path class="below" d=move || rings(origin.get(), &plan.read().below) />
                {zones}
                <path class="passages" d=passages(false) />
                <path class="passages assumed" d=passages(true) />
                <path class="chosen" d=chosen />
                <path class="sketch" d=sketch />
                <path class="sketch" d=measured />
                <path class="handles" d=handles />
            </g>
            {move || labels(builder)}
        </svg>
    }
    .into_any()
}

const GRID_PIXELS: f64 = 24.0;
/// A letter's width in pixels, wide enough for the capitals that are common in models.
const LETTER_WIDTH: f64 = 7.2;

fn grid(builder: SiteBuilder) -> String {
    let frame = builder.frame.get();
    let step = frame.step(GRID_PIXELS);
    let [left, top] = frame.point_at([0.0; 2]);
    let first = frame.pixel_of([(left / step).ceil() * step, (top / step).floor() * step]);
    let lines = |axis: usize| {
        (0..)
            .map(move |nth| first[axis] + f64::from(nth) * step * frame.pixels_per_metre)
            .take_while(move |&at| at < frame.size[axis])
            .take(500)
    };
    lines(0)
        .map(|x| format!("M{x:.1} 0V{}", frame.size[1]))
        .chain(lines(1).map(|y| format!("M0 {y:.1}H{}", frame.size[0])))
        .collect()
}

/// The names that fit in their zones, and the scale.
fn labels(builder: SiteBuilder) -> AnyView {
    let plan = builder.floor_plan.get();
    let frame = builder.frame.get();
    let label = |zone: &PlanZone| {
        let [width, height, _] = zone.bounds.size().map(|metres| metres * frame.pixels_per_metre);
        let letters = (width / LETTER_WIDTH) as usize;
        let centre = [zone.bounds.center()[0], zone.bounds.center()[1]];
        let [x, y] = frame.pixel_of(centre);
        let is_in_view = (0.0..frame.size[0]).contains(&x) && (0.0..frame.size[1]).contains(&y);
        // A room's number alone says more than half of its name.
        let number =
            zone.short_name.split(' ').next().filter(|first| first.contains(|letter: char| letter.is_ascii_digit()));
        let name = [&*zone.short_name]
            .into_iter()
            .chain(number)
            .find(|name| name.chars().count() <= letters)
            .map(String::from);
        let name = name.or((letters >= 8).then(|| words::clipped(&zone.short_name, letters - 1)))?;
        (height >= 16.0 && is_in_view && zone.contains(centre))
            .then(|| view! { <text x=x y=y - (height / 4.0).min(12.0)>{name}</text> })
    };
    let sketch = builder.drafting.read().sketch(&plan);
    let around = model::Bounds::of(sketch.iter().flatten().map(|&[x, y]| [x, y, 0.0]));
    let scale = match around {
        Some(around) if builder.drafting.read().tool != Tool::ScaleImage => {
            format!("{} × {} m", words::units(around.size()[0]), words::units(around.size()[1]))
        }
        _ => format!("Grid {} m", words::units(frame.step(GRID_PIXELS))),
    };
    view! { {plan.zones.iter().filter_map(label).collect_view()}<text class="scale" x="8" y=frame.size[1] - 10.0>{scale}</text> }.into_any()
}
