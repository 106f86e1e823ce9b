//! What the worker works out about the selected workspaces: their overlaps, and the way between them.

use crate::site::{SkinId, Vertex, skin};
use geometry::{Geometry, Metrics};
use model::*;
use serde::{Deserialize, Serialize};

const MOST_LISTED: usize = 12;
/// Of the workspaces whose boxes meet the selected one's, this many with the most in common are measured.
const MOST_MEASURED: usize = 200;
const MOST_STEPS: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub workspace: WorkspaceId,
    pub other: Option<WorkspaceId>,
    /// The crew whose way is wanted, or `None` for the project's.
    pub crew: Option<ResourceId>,
}

#[derive(Serialize, Deserialize)]
pub struct Trip {
    pub crew: ResourceId,
    pub metres: f64,
    /// The time that one unit takes.
    pub time: WorkTime,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Findings {
    /// The overlapping workspaces with the volume in common, the largest first.
    pub overlaps: Vec<(WorkspaceId, f64)>,
    /// The surface of the solid that a pair has in common. `skin_bounds` is the box around it.
    #[serde(with = "model::packed")]
    pub skin: Vec<Vertex>,
    pub skin_bounds: Option<Bounds>,
    /// The distance between a pair, if the measure gives one.
    pub metres: Option<f64>,
    #[serde(with = "model::packed")]
    pub way: Vec<Point>,
    pub trips: Vec<Trip>,
}

impl Question {
    /// Whether its ids exist in this project. It may have been asked of the project that was open before.
    pub fn suits(&self, project: &Project) -> bool {
        [self.workspace].into_iter().chain(self.other).all(|id| id.index() < project.workspaces.len())
            && self.crew.is_none_or(|crew| crew.index() < project.resources.len())
    }

    pub fn answer(&self, project: &Project, geometry: &Geometry) -> Result<Findings, Fault> {
        let mut findings = Findings::default();
        for other in self.other.map_or_else(|| self.near(project), |other| vec![other]) {
            let volume = geometry.common_volume(project, [self.workspace, other])?;
            if volume > 0.0 {
                findings.overlaps.push((other, volume));
            }
        }
        findings.overlaps.sort_by(|a, b| b.1.total_cmp(&a.1));
        findings.overlaps.truncate(MOST_LISTED);
        let Some(other) = self.other else { return Ok(findings) };

        let origin = project.site_bounds().min;
        if !findings.overlaps.is_empty() {
            let mesh = geometry.common_mesh(project, [self.workspace, other])?;
            let bounds = Bounds::of(mesh.vertices.iter().copied());
            findings.skin = skin(&mesh, bounds.unwrap_or_default(), SkinId::default());
            findings.skin_bounds = bounds.map(|bounds| bounds.measured_from(origin));
        }
        let metrics = Metrics::new(project);
        let metric = self.crew.map_or(metrics.of_project(), |crew| metrics.of(crew));
        findings.metres = metric.distance(self.workspace, other);
        if findings.metres.is_some() {
            findings.way =
                metric.path(self.workspace, other, MOST_STEPS).into_iter().map(|point| minus(point, origin)).collect();
        }
        let crews = project
            .resources
            .entries()
            .filter(|&(id, resource)| resource.travels() && self.crew.is_none_or(|crew| crew == id));
        let trips = crews.filter_map(|(crew, resource)| {
            let metres = metrics.of(crew).distance(self.workspace, other)?;
            Some(Trip { crew, metres, time: resource.move_time(metres, 1) })
        });
        findings.trips = trips.take(MOST_LISTED).collect();
        Ok(findings)
    }

    fn near(&self, project: &Project) -> Vec<WorkspaceId> {
        let own = project.workspaces[self.workspace].bounds();
        let others = project.workspaces.entries().filter(|&(id, _)| id != self.workspace);
        let shared = others.filter_map(|(id, other)| Some((id, other.bounds()?.intersection(own?).volume())));
        let mut near: Vec<_> = shared.filter(|&(_, volume)| volume > 0.0).collect();
        near.sort_by(|a, b| b.1.total_cmp(&a.1));
        near.into_iter().take(MOST_MEASURED).map(|(id, _)| id).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;
    use test_support::opened;

    #[test]
    fn a_pair_has_its_overlap_as_a_solid_and_each_crew_its_time() {
        let document = opened(json!({
            "tasks": [],
            "workspaces": [
                {"id": "hall", "shape": {"box": {"min": [100, 0, 0], "max": [110, 8, 4]}}},
                {"id": "tank", "shape": {"cylinder": {"base": [110, 4, 0], "radius": 2, "height": 10}}},
            ],
            "resources": [{"id": "crane", "capacity": 1}, {"id": "crew", "capacity": 1, "speed": 3, "setup": 10}],
        }));
        let [hall, tank] = [0, 1].map(WorkspaceId::new);
        let ask = |other| {
            Question { workspace: hall, other, crew: None }.answer(&document.project, &document.geometry).unwrap()
        };
        let alone = ask(None);
        let pair = ask(Some(tank));
        assert_eq!(alone.overlaps, pair.overlaps);
        assert!((pair.overlaps[0].1 - 8.0 * std::f64::consts::PI).abs() < 1e-9);
        assert_eq!(pair.skin_bounds.unwrap().center().map(f64::round), [9.0, 4.0, 2.0]);
        assert_eq!(
            (pair.metres, pair.way[0], pair.trips.len(), pair.trips[0].time),
            (Some(8.0), [5.0, 4.0, 2.0], 1, WorkTime(13))
        );
    }
}
