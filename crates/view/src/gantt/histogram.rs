//! Units at work over time, on the Gantt chart's time axis.

use super::{Viewport, ruler};
use crate::{Align, Board, Drawing, Ink, words};
use model::*;
use planning::Usage;

/// The width of a column in pixels.
const COLUMN: f64 = 2.0;
/// With more crews than this, the rest are stacked as one.
const MOST_STACKED: usize = Ink::CREW_COLOURS;
/// Pixels kept free above the tallest column.
const HEADROOM: f64 = 20.0;

/// One crew's peak in each column against its capacity, or with none chosen, all crews stacked.
pub fn histogram(
    board: &Board,
    view: &Viewport,
    crew: Option<ResourceId>,
    height: f64,
    shows_baseline: bool,
) -> Drawing {
    let mut drawing = Drawing::default();
    let capacities = &board.plan.capacities;
    ruler::backdrop(&mut drawing, board, view, 0.0, height);
    let edges: Vec<Instant> = (0..=(view.size[0] / COLUMN).ceil() as usize)
        .map(|column| Instant(view.moment_at(column as f64 * COLUMN).floor() as i64))
        .collect();
    let mut layers: Vec<(Ink, Vec<f64>)> = Vec::new();
    for id in board.outline.crews.iter().copied().filter(|&id| crew.is_none_or(|crew| crew == id)) {
        // Peaks of different crews fall at different times, so a stack takes the mean.
        let measure = |edges: &[Instant]| match crew {
            Some(_) => peak(&board.plan.usage[id], edges[0], edges[1]),
            None => mean(&board.usage_over_nights()[id], edges[0], edges[1]),
        };
        let columns = edges.windows(2).map(measure);
        if layers.len() <= MOST_STACKED {
            let ink = if layers.len() < MOST_STACKED { Ink::of_crew(Some(id)) } else { Ink::Plain };
            layers.push((ink, layers.last().map_or_else(|| vec![0.0; edges.len() - 1], |(_, below)| below.clone())));
        }
        let top = layers.len() - 1;
        for (total, units) in layers[top].1.iter_mut().zip(columns) {
            *total += units;
        }
    }
    let tracking = &board.outline.tracking;
    let capacity = crew.map(|crew| capacities[crew]).filter(|&capacity| capacity < Resource::UNLIMITED);
    let differs_from_file = tracking.baseline.is_some() && board.plan.figures.moved_tasks > 0;
    let in_file = if shows_baseline && differs_from_file { crew } else { None };
    let baseline: Option<Vec<f64>> = in_file
        .map(|crew| edges.windows(2).map(|edges| peak(&tracking.baseline_usage[crew], edges[0], edges[1])).collect());
    let most = |columns: &Vec<f64>| columns.iter().copied().fold(0.0, f64::max);
    let tallest = layers.last().map_or(0.0, |(_, totals)| most(totals));
    let limit = capacity.unwrap_or(tallest);
    let top = baseline.iter().map(most).fold(tallest.max(limit), f64::max).max(f64::MIN_POSITIVE);
    let y = |units: f64| (height - units / top * (height - HEADROOM)).round();
    let outline = |columns: &[f64], ceiling: f64| {
        let mut points = vec![[0.0, height]];
        let mut x = 0.0;
        for run in columns.chunk_by(|a, b| a == b) {
            points.extend([x, x + run.len() as f64 * COLUMN].map(|x| [x, y(run[0].min(ceiling))]));
            x += run.len() as f64 * COLUMN;
        }
        points.push([x, height]);
        points
    };
    if let Some(baseline) = &baseline {
        drawing.polygon(Ink::Baseline, outline(baseline, f64::INFINITY));
    }
    let ticks = if tallest.max(limit) > 0.0 { axis_ticks(top, height - HEADROOM) } else { Vec::new() };
    for &units in &ticks {
        drawing.block(Ink::Grid, 0.0, y(units), view.size[0], 1.0);
    }
    for (ink, totals) in layers.iter().rev() {
        if tallest > limit + TOLERANCE {
            drawing.polygon(Ink::Critical, outline(totals, f64::INFINITY));
        }
        drawing.polygon(*ink, outline(totals, limit));
    }
    // The top of a stack of means changes with the zoom, so it must not be shown as a peak.
    if limit > 0.0 && crew.is_some() {
        drawing.line(Ink::Muted, 1.0, true, [[0.0, y(limit) - 0.5], [view.size[0], y(limit) - 0.5]]);
        let caption = format!("{} {}", words::units(limit), if capacity.is_some() { "available" } else { "at work" });
        drawing.label(Ink::Text, Align::Right, [view.size[0] - 6.0, y(limit) - 8.0], caption);
    }
    for &units in &ticks {
        drawing.label(Ink::Muted, Align::Left, [4.0, y(units) + 1.0], words::units(units));
    }
    let behind = baseline.map(|baseline| format!(" · baseline behind, up to {}", words::units(most(&baseline))));
    drawing.label(Ink::Muted, Align::Left, [4.0, 8.0], format!("Units at work{}", behind.unwrap_or_default()));
    drawing
}

/// Round values from above 0 up to `top`, far enough apart to be read on an axis this many pixels high.
fn axis_ticks(top: f64, pixels: f64) -> Vec<f64> {
    let wanted = (top * 20.0 / pixels.max(20.0)).max(top.min(1.0));
    let decade = 10f64.powf(wanted.log10().floor());
    let step = decade * [1.0, 2.0, 5.0].into_iter().find(|step| step * decade >= wanted).unwrap_or(10.0);
    (1..=(top / step + 1e-9) as u32).map(|nth| f64::from(nth) * step).collect()
}

/// The most units in use at `first` or from then until `end`.
pub fn peak(steps: &[Usage], first: Instant, end: Instant) -> f64 {
    let (before, after) = steps.split_at(steps.partition_point(|step| step.from <= first));
    before
        .last()
        .into_iter()
        .chain(after.iter().take_while(|step| step.from < end))
        .map(|step| step.units)
        .fold(0.0, f64::max)
}

/// The mean units in use from `first` until `end`, or at `first` if that is no time.
fn mean(steps: &[Usage], first: Instant, end: Instant) -> f64 {
    let (before, after) = steps.split_at(steps.partition_point(|step| step.from <= first));
    let mut units = before.last().map_or(0.0, |step| step.units);
    let changes = after.iter().take_while(|step| step.from < end);
    changes.fold(units, |mean, step| {
        let change = step.units - std::mem::replace(&mut units, step.units);
        mean + change * (end.0 - step.from.0) as f64 / (end.0 - first.0) as f64
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use examples::Example;

    #[test]
    fn the_stack_has_no_dip_in_the_nights_between_two_tasks() {
        let board = Board::example(Example::Hotel);
        for &crew in &board.outline.crews {
            let steps = &board.plan.usage[crew];
            let (first, end) = (steps[0].from, steps[steps.len() - 1].from);
            assert!(mean(steps, first, end) < board.plan.peaks[crew]);
            assert_eq!(mean(&board.usage_over_nights()[crew], first, end), board.plan.peaks[crew]);
        }
    }

    #[test]
    fn the_axis_has_round_values_and_no_parts_of_a_worker() {
        assert_eq!(axis_ticks(128.0, 80.0), [50.0, 100.0]);
        assert_eq!(axis_ticks(3.0, 400.0), [1.0, 2.0, 3.0]);
        assert_eq!(axis_ticks(0.5, 80.0), [0.5]);
    }

    #[test]
    fn a_column_shows_the_peak_or_the_mean_within_it() {
        let board = Board::example(Example::FiveWorkers);
        let peaks = [(0, 5), (5, 6), (5, 13), (11, 18), (23, 30)]
            .map(|(first, end)| peak(&board.plan.usage[ResourceId::new(0)], Instant(first), Instant(end)));
        assert_eq!(peaks, [5.0, 0.0, 4.0, 3.0, 0.0]);
        assert_eq!(mean(&board.plan.usage[ResourceId::new(0)], Instant(3), Instant(7)), (5.0 + 5.0 + 0.0 + 4.0) / 4.0);
    }
}
