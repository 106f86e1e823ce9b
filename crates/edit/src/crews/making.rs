//! Gives crews to the tasks that have none.

use super::capacity::fit_limits;
use super::changes::{apply_trade, is_blank};
use super::trades::{GENERAL, Preset};
use crate::places::needs_place;
use model::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// Whether a task is at a place with nobody to do it.
pub fn lacks_crew(project: &Project, task: &Task) -> bool {
    let is_labour = |need: &Need| {
        let crew = &project.resources[need.resource];
        crew.kind == ResourceKind::Labour && !(is_blank(crew) && Preset::is_staff(crew.label()))
    };
    needs_place(task) && task.workspace.is_some() && !task.needs.iter().any(is_labour)
}

/// The name and the trade of the crew that `source` gives to each task that lacks one.
fn crews_offered<'p>(project: &'p Project, source: &CrewSource) -> Vec<(TaskId, &'p str, &'static Preset)> {
    let by_outline = project.summaries.map(|summary| Preset::named_in(summary.label()));
    let by_code = project.codes.map(|code| {
        let name = code.name.as_deref().unwrap_or(&code.value);
        let is_asked = matches!(source, CrewSource::Code(asked) if *asked == project.code_types[code.of_type]);
        if is_asked { Some((name, Preset::named_in(name).or(Preset::by_id(GENERAL))?)) } else { None }
    });
    let offer = |(id, task): (TaskId, &'p Task)| {
        let (name, preset) = match source {
            CrewSource::Names => {
                let preset = Preset::named_in(task.label()).or_else(|| by_outline[task.planning.parent?])?;
                (preset.name, preset)
            }
            CrewSource::Labourers => Preset::by_id(GENERAL).map(|preset| (preset.name, preset))?,
            CrewSource::Code(_) => task.planning.codes.iter().find_map(|&code| by_code[code])?,
        };
        Some((id, name, preset))
    };
    project.tasks.entries().filter(|(_, task)| lacks_crew(project, task)).filter_map(offer).collect()
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SourceOffer {
    pub source: CrewSource,
    /// The number of tasks that the source gives a crew to.
    pub tasks: usize,
    /// The number of those for which it names a known trade.
    pub with_trade: usize,
}

impl SourceOffer {
    /// Whether it names trades for most tasks. A code for bills or phases does not, and is used only if the user asks.
    pub fn speaks_of_trades(&self) -> bool {
        2 * self.with_trade >= self.tasks
    }
}

/// The sources that could give crews to tasks, with the best first.
pub fn crew_sources(project: &Project) -> Vec<SourceOffer> {
    const MOST_CODES: usize = 50;
    let offer = |source: CrewSource| {
        let offers = crews_offered(project, &source);
        let with_trade = offers.iter().filter(|offer| offer.2.id != GENERAL || source == CrewSource::Names).count();
        SourceOffer { source, tasks: offers.len(), with_trade }
    };
    let codes = project.code_types.iter().take(MOST_CODES).cloned().map(CrewSource::Code);
    let mut sources: Vec<_> =
        codes.chain([CrewSource::Names, CrewSource::Labourers]).map(offer).filter(|offer| offer.tasks > 0).collect();
    sources.sort_by_key(|offer| std::cmp::Reverse((offer.speaks_of_trades(), offer.with_trade)));
    sources
}

/// The labour with this name, or else a new crew of the trade that has no workers yet.
pub fn crew_named(project: &mut Project, name: &str, preset: &Preset) -> ResourceId {
    let is_it =
        |resource: &Resource| resource.kind == ResourceKind::Labour && resource.label().eq_ignore_ascii_case(name);
    project.resources.iter().position(is_it).map(ResourceId::new).unwrap_or_else(|| {
        let id = unused_id(name, |id| project.resources.iter().any(|resource| resource.id == id));
        let crew =
            project.resources.push(Resource { name: (id != name).then(|| name.into()), id, ..Resource::default() });
        apply_trade(project, crew, &preset.in_force(project), false);
        crew
    })
}

/// Each task gets one gang, and a new crew is as large as the schedule's own dates need.
pub fn make_crews(project: &mut Project, source: CrewSource) -> Result<(), Faults> {
    let offers: Vec<_> = crews_offered(project, &source)
        .into_iter()
        .map(|(task, name, preset)| (task, name.to_string(), preset))
        .collect();
    let first_new = project.resources.len();
    let mut crews = FxHashMap::default();
    for (task, name, preset) in &offers {
        let crew = *crews.entry(name).or_insert_with(|| crew_named(project, name, preset));
        let resource = &mut project.resources[crew];
        if resource.depots.is_empty() && (crew.index() >= first_new || resource.capacity < 1.0) {
            resource.set_limit(resource.capacity.max(preset.gang));
        }
        project.tasks[*task].needs.push(Need::new(crew, preset.gang.min(resource.capacity.floor())));
    }
    if !project.setup.crews_from.contains(&source) {
        project.setup.crews_from.push(source);
    }
    fit_limits(project, |crew| crew.index() >= first_new)?;
    for crew in project.resources.iter_mut().skip(first_new) {
        crew.is_limit_given = false;
    }
    Ok(())
}
