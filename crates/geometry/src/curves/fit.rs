//! Finds the curves that come closest to distances that are known.

use super::curve::Curve;
use crate::metric::Metric;
use model::*;

/// At most this many pairs are taken from a table or from routes. More would hardly change the ranking.
const MOST_SAMPLED: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct KnownDistance {
    /// Both workspaces must have a shape.
    pub between: [WorkspaceId; 2],
    pub metres: f64,
}

/// All the distances that a measure gives between workspaces with a shape, or an even sample of them.
pub fn sample_distances(project: &Project, metric: &Metric) -> Vec<KnownDistance> {
    let is_placed = |&id: &WorkspaceId| project.workspaces[id].extent.is_some() && metric.locate(id).is_some();
    let places: Vec<WorkspaceId> = project.workspaces.ids().filter(is_placed).collect();
    let count = places.len() as u64;
    let picks = (count * count).min(MOST_SAMPLED as u64);
    // Multiples of the golden ratio spread evenly, and fall in step with no pattern of rooms.
    let partner = |pick: u64| ((pick as f64 * 0.618_033_988_749_895).fract() * count as f64) as u64;
    let pair = |pick| [pick * count / picks, if picks == count * count { pick % count } else { partner(pick) }];
    let pairs = (0..picks).map(|pick| pair(pick).map(|at| places[at as usize])).filter(|[from, to]| from != to);
    pairs
        .filter_map(|[from, to]| Some(KnownDistance { between: [from, to], metres: metric.distance(from, to)? }))
        .collect()
}

/// The root of the mean squared error, in metres.
pub fn misfit(known: &[KnownDistance], estimate: impl Fn([WorkspaceId; 2]) -> f64) -> f64 {
    let errors = known.iter().map(|known| estimate(known.between) - known.metres);
    (errors.map(|error| error * error).sum::<f64>() / known.len().max(1) as f64).sqrt()
}

/// Returns the best orientation of each order with its misfit, sorted so that the best order comes first.
pub fn best_curves(project: &Project, cell: Point, known: &[KnownDistance]) -> Vec<(CurveChoice, f64)> {
    let site = project.site_bounds();
    let judge = |choice: CurveChoice| {
        let curve = Curve::new(choice, site);
        let along = |id: WorkspaceId| curve.place(project.workspaces[id].bounds().unwrap_or_default().center()).along;
        (choice, misfit(known, |[from, to]| (along(from) - along(to)).abs()))
    };
    // Misfits are compared to the millimetre, so that rounding does not decide between mirror images.
    let rank = |&(_, misfit): &(CurveChoice, f64)| (misfit * 1e3).round().to_bits();
    let best_of =
        |order| Orientation::all().map(|orientation| judge(CurveChoice { order, orientation, cell })).min_by_key(rank);
    let mut best: Vec<_> = CurveOrder::WORDS.iter().filter_map(|&(_, order)| best_of(order)).collect();
    best.sort_by_key(rank);
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Geometry, Metrics};

    #[test]
    fn it_finds_the_curve_that_the_distances_came_from() {
        let room = |n: u32| {
            let min = [n % 7 * 4, n / 7 % 5 * 6, n / 35 * 3].map(f64::from);
            Workspace {
                shape: Some(Shape::Box(Bounds { min, max: plus(min, [4.0, 6.0, 3.0]) })),
                ..Workspace::default()
            }
        };
        let orientation = Orientation::parse("-y+z+x").unwrap();
        for (_, order) in CurveOrder::WORDS {
            let distance = Distance::Curve(CurveChoice { order: *order, orientation, cell: [4.0, 6.0, 3.0] });
            let mut project = Project { workspaces: (0..140).map(room).collect(), distance, ..Project::default() };
            Geometry::anew(&mut project, &Geometry::default()).unwrap();
            let known = sample_distances(&project, Metrics::new(&project).of_project());
            let best = best_curves(&project, [4.0, 6.0, 3.0], &known);
            assert_eq!((best[0].0.order, best[0].0.orientation.axes().map(|axis| axis.0)), (*order, [1, 2, 0]));
            assert!(best[0].1 < 1e-9 && best[1].1 > 1.0, "{best:?}");
        }
    }
}
