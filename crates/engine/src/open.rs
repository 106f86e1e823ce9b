//! Opens a file for the command line, the page and the library alike.

use crate::engine::Engine;
use formats::{Choices, Document, Found, Reading, option_as_deadline, option_as_duration};
use geometry::{Geometry, Progress, check_grids};
use model::*;
use planning::Report;
use serde::{Deserialize, Serialize};

/// Settings that take the place of a project's own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Overrides {
    pub congestion: Option<Congestion>,
    pub travel: Option<Travel>,
    /// This and the deadline are spelt as in a project file, since their meaning depends on the project's timescale.
    pub travel_allowance: Option<String>,
    pub starts: Option<Starts>,
    pub criteria: Option<Vec<Criterion>>,
    pub tolerance: Option<f64>,
    pub deadline: Option<String>,
    pub fixed_dates: Option<FixedDates>,
    pub out_of_sequence: Option<OutOfSequence>,
    /// Resources by their ids or names.
    pub limits: Vec<(String, f64)>,
    /// Faults that only keep it from being scheduled are left for the user to mend.
    pub is_to_mend: bool,
}

impl Overrides {
    pub fn apply(&self, project: &mut Project, faults: &mut Faults) {
        project.congestion = self.congestion.unwrap_or(project.congestion);
        project.travel = self.travel.unwrap_or(project.travel);
        project.starts = self.starts.unwrap_or(project.starts);
        project.tolerance = self.tolerance.unwrap_or(project.tolerance);
        if let Some(criteria) = &self.criteria {
            project.criteria.clone_from(criteria);
        }
        if let Some(text) = &self.travel_allowance {
            project.travel_allowance =
                option_as_duration("--travel-allowance", text, project.timescale, faults).unwrap_or_default();
        }
        if let Some(text) = &self.deadline {
            project.deadline = option_as_deadline("--deadline", text, project.timescale, faults);
        }
        let conventions = &mut project.conventions;
        conventions.fixed_dates = self.fixed_dates.unwrap_or(conventions.fixed_dates);
        if let Some(rule) = self.out_of_sequence {
            conventions.is_out_of_sequence_given |= rule != conventions.out_of_sequence;
            conventions.out_of_sequence = rule;
        }
        for (name, limit) in &self.limits {
            let find = |fits: &dyn Fn(&Resource) -> bool| project.resources.iter().position(fits).map(ResourceId::new);
            match find(&|resource| resource.id == *name)
                .or(find(&|resource| resource.label().to_lowercase() == name.to_lowercase()))
            {
                Some(resource) => project.resources[resource].set_limit(*limit),
                None => {
                    let known = name_list(project.resources.iter().map(|resource| resource.id.as_str()));
                    let remedy = if known.is_empty() {
                        "Leave it out: the project has no resources".into()
                    } else {
                        format!("Name one of {known}")
                    };
                    faults.add(
                        Code::UnknownId,
                        format!("The limit for {}", quoted(name)),
                        "the project has no such resource",
                        remedy,
                    );
                }
            }
        }
    }
}

/// `ifc::read`. The caller brings it, so that programs which read no models are built without it.
pub type ModelReader = fn(&[u8], &Choices, Progress) -> Result<Reading, Fault>;

/// Opens a file in any format, which is recognised by its content.
pub fn open(
    bytes: &[u8],
    choices: &Choices,
    overrides: &Overrides,
    read_model: ModelReader,
) -> Result<Document, Faults> {
    let mut reading = match formats::look_at(bytes, choices, &mut |_, _| {})? {
        Found::Project(reading) => *reading,
        Found::Model(model) => read_model(&model, choices, &mut |_, _| {})?,
        Found::Mpp(file) => formats::read_ms_project_xml(&mpp::to_xml(&file)?, &mut |_, _| {})?,
    };
    let tried = std::mem::take(&mut reading.document.geometry);
    complete(reading, overrides, &tried, &mut |_, _| {})
}

/// Makes the solids of a project that has been read, taking from `earlier` those that it knows.
/// A faulty file is also searched for the faults that only solving would meet, so that one round of mending is enough.
pub fn complete(
    reading: Reading,
    overrides: &Overrides,
    earlier: &Geometry,
    progress: Progress,
) -> Result<Document, Faults> {
    let Reading { mut document, mut faults } = reading;
    overrides.apply(&mut document.project, &mut faults);
    if !overrides.is_to_mend {
        faults.append(validate(&document.project));
    }
    document.geometry = Geometry::new(&mut document.project, earlier, &mut faults, progress)?;
    check_grids(&document.project, &mut faults);
    if faults.is_empty() {
        if document.survey.is_import && !overrides.is_to_mend {
            document
                .warnings
                .extend(Report::new(&document.project)?.iter().flat_map(|report| report.warnings(&document.project)));
        }
        return Ok(document);
    }
    if let Err(mut further) = Engine::new(&document.project, &document.geometry) {
        // A calendar with no working time puts each of its tasks past the horizon.
        further.listed.retain(|fault| {
            (fault.code != Code::Limit || !faults.has(Code::Calendar))
                && (fault.code != Code::Cycle || !faults.has(Code::Cycle))
        });
        faults.append(further);
    }
    Err(faults)
}

/// A project with nothing in it, which starts on the Monday after `today`.
pub fn blank(today: Option<Day>) -> Reading {
    let day = today.map_or(planning::STAND_IN_START, |today| Day(today.0 + 7 - today.weekday() as i64));
    let timescale = Timescale::Dated { start: day.at(8 * 60), hours_per_day: 8.0 };
    let project = Project { timescale, travel_allowance: Project::USUAL_ALLOWANCE, ..Project::default() };
    Reading { document: Document { project, ..Document::default() }, faults: Faults::default() }
}
