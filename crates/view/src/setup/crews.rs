//! The crews as the Set up tab lists them, and what is still to be done about them.

use edit::crews::{
    SourceOffer, crew_sources, has_part_units, is_blank, kept_apart, lacks_crew, own_peaks, presets, suggested_trade,
};
use model::*;
use serde::{Deserialize, Serialize};

const MOST_LISTED: usize = 300;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct CrewFacts {
    pub id: String,
    pub name: String,
    pub trade: Option<String>,
    pub is_blank: bool,
    /// The name of the preset that it would get.
    pub suggestion: Option<String>,
    pub area: f64,
    pub volume: f64,
    pub speed: f64,
    pub setup: f64,
    pub has_part_units: bool,
    pub limit: f64,
    pub largest_need: f64,
    /// The most that the unlevelled dates use at once.
    pub peak: f64,
}

impl CrewFacts {
    pub fn is_over_limit(&self) -> bool {
        self.peak > self.limit + 2.0 * TOLERANCE
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct CrewsReview {
    /// The crews, with those that some task needs first.
    pub listed: Vec<CrewFacts>,
    pub crewless_tasks: usize,
    pub sources: Vec<SourceOffer>,
    /// How many tasks have crews that want more floor than their place has.
    pub squeezed_tasks: usize,
    /// The pairs of crews that are kept apart, each by its id and name. `None` is any other work.
    pub apart: Vec<[Option<(String, String)>; 2]>,
    pub trades: Vec<Trade>,
}

impl CrewsReview {
    pub fn new(project: &Project) -> Self {
        let peaks = own_peaks(project).unwrap_or_else(|_| project.resources.map(|_| 0.0));
        let has_parts = has_part_units(project);
        let largest = project.largest_needs();
        let mut crews: Vec<_> =
            project.resources.entries().filter(|(_, resource)| resource.kind != ResourceKind::Material).collect();
        crews.sort_by_key(|&(crew, _)| largest[crew] == 0.0);
        let facts = |(crew, resource): (ResourceId, &Resource)| CrewFacts {
            id: resource.id.clone(),
            name: crate::words::clipped(resource.label(), 50),
            trade: resource.trade.clone(),
            is_blank: is_blank(resource),
            suggestion: if is_blank(resource) {
                suggested_trade(resource).map(|preset| preset.name.into())
            } else {
                None
            },
            area: resource.unit_area,
            volume: resource.unit_volume,
            speed: resource.speeds.first().copied().unwrap_or(0.0),
            setup: resource.setup.0 as f64,
            has_part_units: has_parts[crew],
            limit: resource.capacity,
            largest_need: largest[crew],
            peak: peaks[crew],
        };
        let named = |crew: ResourceId| (project.resources[crew].id.clone(), project.resources[crew].label().into());
        Self {
            listed: crews.into_iter().take(MOST_LISTED).map(facts).collect(),
            crewless_tasks: project.tasks.iter().filter(|task| lacks_crew(project, task)).count(),
            sources: crew_sources(project),
            squeezed_tasks: project.tasks.iter().filter(|task| project.squeeze(task) < 1.0).count(),
            apart: kept_apart(project).into_iter().map(|pair| pair.map(|crew| crew.map(named))).collect(),
            trades: presets().map(|preset| preset.in_force(project)).collect(),
        }
    }

    pub fn count(&self, test: impl Fn(&CrewFacts) -> bool) -> usize {
        self.listed.iter().filter(|crew| test(crew)).count()
    }
}
