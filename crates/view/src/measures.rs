//! The ways of measuring distance as the page offers them, and how well each fits distances that are known.

use geometry::Metric;
use geometry::curves::{KnownDistance, best_curves, misfit, sample_distances};
use model::*;
use serde::{Deserialize, Serialize};

const CURVES_SUGGESTED: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Measure {
    /// A crew that measures as the project does.
    #[default]
    Inherited,
    Norm {
        norm: Norm,
        anchor: Anchor,
        scale: Point,
    },
    Curve(CurveChoice),
    /// The file's table of distances, which stays with the worker.
    Table,
    Routes,
}

impl Measure {
    fn of(distance: Option<&Distance>) -> Self {
        match distance {
            None => Self::Inherited,
            Some(&Distance::Norm { norm, anchor, scale }) => Self::Norm { norm, anchor, scale },
            Some(&Distance::Curve(choice)) => Self::Curve(choice),
            Some(Distance::Table { .. }) => Self::Table,
            Some(Distance::Route(_)) => Self::Routes,
        }
    }

    pub fn is_listed(self) -> bool {
        matches!(self, Self::Table | Self::Routes)
    }
}

/// The project's measure, and then each crew's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measures(Vec<Measure>);

fn position(crew: Option<ResourceId>) -> usize {
    crew.map_or(0, |crew| crew.index() + 1)
}

fn distances(project: &Project) -> impl Iterator<Item = Option<&Distance>> {
    [Some(&project.distance)].into_iter().chain(project.resources.iter().map(|resource| resource.distance.as_ref()))
}

impl Measures {
    pub fn of(project: &Project) -> Self {
        Self(distances(project).map(Measure::of).collect())
    }

    /// The measure that a crew has set for itself, or the project's if there is no crew.
    pub fn own(&self, crew: Option<ResourceId>) -> Measure {
        self.0.get(position(crew)).copied().unwrap_or_default()
    }

    pub fn in_force(&self, crew: Option<ResourceId>) -> Measure {
        Some(self.own(crew)).filter(|&own| own != Measure::Inherited).unwrap_or(self.own(None))
    }

    pub fn set(&mut self, crew: Option<ResourceId>, measure: Measure) {
        if let Some(own) = self.0.get_mut(position(crew)) {
            *own = measure;
        }
    }
}

/// The table or routes of the project and then of each crew, whether they are in use or not.
fn listed_distances(project: &Project) -> impl Iterator<Item = Option<&Distance>> {
    let unused =
        [&project.unused_distance].into_iter().chain(project.resources.iter().map(|crew| &crew.unused_distance));
    distances(project).zip(unused).map(|(own, unused)| own.filter(|own| own.is_listed()).or(unused.as_ref()))
}

impl Measure {
    /// Makes this the measure `in_use`. A table or routes that it takes the place of become the `unused` ones.
    fn apply(self, in_use: Option<Distance>, unused: &mut Option<Distance>) -> Option<Distance> {
        *unused = in_use.filter(Distance::is_listed).or(unused.take());
        match self {
            Self::Inherited => None,
            Self::Norm { norm, anchor, scale } => Some(Distance::Norm { norm, anchor, scale }),
            Self::Curve(choice) => Some(Distance::Curve(choice)),
            Self::Table | Self::Routes => unused.take(),
        }
    }
}

impl Measures {
    pub fn apply(&self, project: &mut Project) {
        let Some((own, of_crews)) = self.0.split_first() else { return };
        let in_use = Some(std::mem::take(&mut project.distance));
        project.distance = own.apply(in_use, &mut project.unused_distance).unwrap_or_default();
        for (crew, measure) in project.resources.iter_mut().zip(of_crews) {
            crew.distance = measure.apply(crew.distance.take(), &mut crew.unused_distance);
        }
    }

    /// The measures that the project has when all its tables and routes are in use.
    pub fn listed_in(project: &Project) -> Self {
        Self(
            listed_distances(project)
                .zip(distances(project))
                .map(|(listed, own)| Measure::of(listed.or(own)))
                .collect(),
        )
    }
}

impl Fit {
    pub fn new(project: &Project, wish: &FitWish) -> Self {
        let has_shape =
            |id: &WorkspaceId| project.workspaces.get(id.index()).is_some_and(|workspace| workspace.extent.is_some());
        let listed = [wish.crew, None].into_iter().find_map(|crew| listed_distances(project).nth(position(crew))?);
        let known = match (&wish.known, listed) {
            (None, Some(listed)) => sample_distances(project, &Metric::new(listed, project)),
            (known, _) => known.iter().flatten().copied().filter(|known| known.between.iter().all(has_shape)).collect(),
        };
        let by_norm = |&(_, norm): &(&str, Norm)| {
            let distance = Distance::Norm { norm, anchor: Anchor::Center, scale: [1.0; 3] };
            let metric = Metric::new(&distance, project);
            (
                Measure::Norm { norm, anchor: Anchor::Center, scale: [1.0; 3] },
                misfit(&known, |[from, to]| metric.distance(from, to).unwrap_or(0.0)),
            )
        };
        let curves = best_curves(project, wish.cell, &known).into_iter().take(CURVES_SUGGESTED);
        let mut suggestions: Vec<_> = curves.map(|(curve, misfit)| (Measure::Curve(curve), misfit)).collect();
        suggestions.extend(Norm::WORDS.iter().map(by_norm).min_by(|a, b| a.1.total_cmp(&b.1)));
        suggestions.sort_by_key(|&(_, misfit)| (misfit * 1e3).round().to_bits());
        Self { pairs: known.len(), suggestions }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FitWish {
    pub crew: Option<ResourceId>,
    pub cell: Point,
    /// The distances to match. With `None`, they are the table or routes that the file has for the crew, or else for
    /// the project.
    pub known: Option<Vec<KnownDistance>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fit {
    pub pairs: usize,
    /// Some curves and the best plain norm, each with its typical error in metres, the best first.
    pub suggestions: Vec<(Measure, f64)>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;
    use test_support::opened;

    #[test]
    fn a_table_is_matched_by_a_curve_and_comes_back_after_it() {
        let room =
            |id, x: u32, y: u32| json!({"id": id, "shape": {"box": {"min": [x, y, 0], "max": [x + 5, y + 5, 3]}}});
        let rows = [[0, 5, 10, 15], [5, 0, 5, 10], [10, 5, 0, 5], [15, 10, 5, 0]];
        let given = opened(json!({
            "tasks": [],
            "workspaces": [room("a", 0, 0), room("b", 0, 5), room("c", 5, 5), room("d", 5, 0)],
            "distance": {"by": "table", "workspaces": ["a", "b", "c", "d"], "rows": rows},
        }));
        let mut project = given.project.clone();
        let fit = Fit::new(&project, &FitWish { crew: None, cell: [5.0, 5.0, 3.0], known: None });
        let (Measure::Curve(best), error) = fit.suggestions[0] else { panic!("{fit:?}") };
        assert_eq!(
            (fit.pairs, best.order, best.orientation.to_string(), error),
            (12, CurveOrder::Snake, "+y+x+z".into(), 0.0)
        );
        assert!(fit.suggestions.iter().any(|&(measure, error)| matches!(measure, Measure::Norm { .. }) && error > 4.0));

        Measures(vec![Measure::Curve(best)]).apply(&mut project);
        assert_eq!(project.distance, Distance::Curve(best));
        Measures::of(&given.project).apply(&mut project);
        assert_eq!(project, given.project);
    }
}
