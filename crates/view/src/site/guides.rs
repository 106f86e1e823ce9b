//! The lines that explain distances: a curve through the site, and the way between two workspaces.

use super::SiteLayout;
use crate::Ink;
use geometry::curves::{Curve, cell_counts};
use model::*;

/// More cells than this would be a blur.
const MOST_CELLS: f64 = 2048.0;

/// A line with round ends; with both ends at one point, a dot.
pub struct Stroke {
    pub ends: [Point; 2],
    /// How far it is shifted sideways, in pixels like the radius.
    pub nudge: f32,
    pub radius: f32,
    pub ink: Ink,
    pub opacity: f32,
}

/// The centres of a curve's cells, and how many times larger than its own those had to be made.
pub fn drawn_curve(choice: CurveChoice, site: Bounds) -> (Vec<Point>, f64) {
    let mut coarser = 1.0;
    while cell_counts(site, choice.cell.map(|side| side * coarser)).iter().product::<f64>() > MOST_CELLS {
        coarser *= 2.0;
    }
    let curve = Curve::new(CurveChoice { cell: choice.cell.map(|side| side * coarser), ..choice }, site);
    (curve.stretch(0, curve.cell_count() - 1, usize::MAX).collect(), coarser)
}

impl SiteLayout<'_> {
    /// The steps of a line that are on the floor that is shown.
    pub(super) fn line(self, points: &[Point], radius: f32, ink: Ink, opacity: f32) -> impl Iterator<Item = Stroke> {
        let steps = points.windows(2).filter(move |step| step.iter().all(|&point| self.shows_point(point)));
        steps.map(move |step| Stroke {
            ends: [step[0], step[1]].map(|point| self.place_point(point)),
            nudge: 0.0,
            radius,
            ink,
            opacity,
        })
    }

    /// A curve has a dot where it starts, and a way has one at each end.
    pub(super) fn guides(self, curve: &[Point], way: &[Point]) -> Vec<Stroke> {
        let weight = (12.0 / (curve.len() as f32).sqrt()).clamp(0.5, 1.0);
        let mut strokes: Vec<Stroke> =
            self.line(curve, weight, Ink::Curve, if way.is_empty() { 0.85 } else { 0.4 }).collect();
        strokes.extend(self.line(way, 1.8, Ink::Accent, 1.0));
        for (point, ink) in [(curve.first(), Ink::Curve), (way.first(), Ink::Accent), (way.last(), Ink::Accent)] {
            if let Some(&point) = point {
                strokes.extend(self.line(&[point; 2], 4.0, ink, 1.0));
            }
        }
        strokes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fine_curve_is_drawn_with_larger_cells() {
        let site = Bounds { min: [0.0; 3], max: [64.0, 32.0, 1.0] };
        let drawn = |side| {
            let (points, coarser) = drawn_curve(
                CurveChoice { order: CurveOrder::Hilbert, orientation: Orientation::default(), cell: [side; 3] },
                site,
            );
            (points.len(), coarser)
        };
        assert_eq!([drawn(2.0), drawn(1.0 / 1024.0)], [(512, 1.0), (2048, 1024.0)]);
    }
}
