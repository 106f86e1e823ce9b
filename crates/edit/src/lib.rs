//! Every change to a project, as a command that needs no browser. Uses `model`, `geometry`, `planning` and `solver`.
//!
//! An edit works on a copy, so one that fails leaves the project as it was. It names workspaces and crews by
//! their ids, which stay right while other edits are on their way.

pub mod crews;
mod delta;
mod freezing;
mod history;
mod mapping;
pub mod places;
mod renumber;
mod repeat;
pub mod reschedule;
pub mod routes;
mod settle;
pub mod sheet;
pub mod site;
#[cfg(test)]
mod tests;
mod update;

pub use history::{Direction, History, Version};
pub use repeat::{Pace, Repeat, Wagon};
pub use update::is_same_schedule;

use crews::CrewChange;
use geometry::Geometry;
use model::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use site::{Building, ZoneChange};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Edit {
    Build(Building),
    /// With each floor's area in m².
    Schematic(f64),
    Draw {
        kind: PlaceKind,
        z: f64,
        outline: Vec<Corner>,
    },
    Zone(String, ZoneChange),
    CopyFloor {
        z: f64,
        copies: u32,
    },
    /// Joins all places that touch, whatever was closed and whatever walls a model has.
    JoinAdjacent,
    Connect(Vec<[String; 2]>),
    /// A passage, by the ids of its ends.
    Close([String; 2]),
    AcceptProposals,
    /// Groups and single tasks go to a workspace, or to none.
    Place {
        groups: Vec<Clue>,
        tasks: Vec<TaskId>,
        workspace: Option<String>,
    },
    /// Each group goes where it is proposed to.
    Accept(Vec<Clue>),
    /// Gives presets to the crews that there are, and crews to the tasks that have none.
    UsePresets(Option<CrewSource>),
    Crew(String, CrewChange),
    Trade(Trade),
    LetAllWalk,
    FitLimits,
    /// Two crews, or one and all other work; and whether they are now to be kept apart.
    KeepApart(String, Option<String>, bool),
    Repeat(Repeat),
    /// These two bring another file's project, and so never come as a message.
    #[serde(skip)]
    Model(Box<Project>),
    #[serde(skip)]
    CarryOver(Box<Project>),
}

pub struct Edited {
    pub project: Project,
    pub geometry: Geometry,
    /// For the Undo button.
    pub label: String,
    /// What the user should know of it.
    pub notices: Vec<String>,
    /// The id of the workspace that it drew.
    pub drawn: Option<String>,
}

impl Edited {
    fn copy_of(project: &Project) -> Self {
        Self {
            project: project.clone(),
            geometry: Geometry::default(),
            label: String::new(),
            notices: Vec::new(),
            drawn: None,
        }
    }
}

fn refusal(item: &str, cause: &str, remedy: &str) -> Fault {
    Fault::new(Code::Value, item, cause, remedy)
}

fn gone(item: &str) -> Fault {
    Fault::new(Code::UnknownId, item, "it is no longer in the project", "Pick it again")
}

fn workspaces_by_id(project: &Project, ids: &[String]) -> Result<Vec<WorkspaceId>, Fault> {
    let known: FxHashMap<_, _> = project.workspaces.entries().map(|(id, workspace)| (&workspace.id, id)).collect();
    ids.iter().map(|id| known.get(id).copied().ok_or_else(|| gone(&format!("Workspace {}", quoted(id))))).collect()
}

fn workspace_by_id(project: &Project, id: &str) -> Result<WorkspaceId, Fault> {
    Ok(workspaces_by_id(project, &[id.into()])?[0])
}

fn crew_by_id(project: &Project, id: &str) -> Result<ResourceId, Fault> {
    let found = project.resources.iter().position(|resource| resource.id == id);
    found.map(ResourceId::new).ok_or_else(|| gone(&format!("Crew {}", quoted(id))))
}

impl Edit {
    /// Takes the site from a model, or from a project file with all that was set up in it.
    pub fn site_from(document: formats::Document, notices: &mut Vec<String>) -> Result<Self, Fault> {
        if !document.is_model() && document.project.workspaces.iter().all(|workspace| workspace.shape.is_none()) {
            return Err(refusal(
                "The file for the site",
                "it has no workspaces with a shape",
                "Give an IFC model, or a project file that has a site",
            ));
        }
        if !document.is_model() {
            return Ok(Self::CarryOver(Box::new(document.project)));
        }
        let notes = document.project.import.iter().flat_map(|import| &import.notes);
        notices.extend(notes.filter(|_| document.project.tasks.is_empty()).map(Note::to_string));
        if !document.project.tasks.is_empty() {
            notices.extend(document.warnings);
            notices.push("The model's own tasks were left out. To schedule those, open it on its own.".into());
        }
        Ok(Self::Model(Box::new(document.project)))
    }

    pub fn applied(self, before: &Project, geometry: &Geometry) -> Result<Edited, Faults> {
        let mut edited = Edited::copy_of(before);
        let routing = settle::Routing::after(&self, before, geometry);
        edited.label = self.apply(&mut edited, geometry)?;
        settle::settle(&mut edited, geometry, routing)?;
        Ok(edited)
    }

    /// Returns its label.
    fn apply(self, Edited { project, notices, drawn, .. }: &mut Edited, geometry: &Geometry) -> Result<String, Faults> {
        let placed = |count| format!("Place {}", limits::counted(count, "task"));
        Ok(match self {
            Self::Build(building) => {
                notices.extend(building.build(project)?);
                "Make a building".into()
            }
            Self::Schematic(area) => {
                notices.extend(site::build_schematic(project, area)?);
                "Make a schematic site".into()
            }
            Self::Draw { kind, z, outline } => {
                let new = site::draw(project, kind, z, outline)?;
                format!("Draw {}", drawn.insert(project.workspaces[new].id.clone()))
            }
            Self::Zone(id, change) => {
                let id = workspace_by_id(project, &id)?;
                let label = format!("{} {}", change.verb(), project.workspaces[id].label());
                notices.extend(site::change_zone(project, geometry, id, change)?);
                label
            }
            Self::CopyFloor { z, copies } => {
                site::copy_floor(project, z, copies).map(|()| "Copy a floor upward".into())?
            }
            Self::JoinAdjacent => "Join the places that touch".into(),
            Self::Connect(pairs) => {
                for pair in workspaces_by_id(project, pairs.as_flattened())?.chunks(2).filter(|pair| pair[0] != pair[1])
                {
                    routes::connect(project, [pair[0], pair[1]]);
                }
                "Connect places".into()
            }
            Self::Close(ends) => {
                routes::close(project, &ends).then(|| "Close a passage".into()).ok_or_else(|| gone("The passage"))?
            }
            Self::AcceptProposals => placed(places::accept_proposals(project, |_| true)),
            Self::Accept(clues) => {
                let clues: rustc_hash::FxHashSet<_> = clues.into_iter().collect();
                placed(places::accept_proposals(project, |clue| clues.contains(clue)))
            }
            Self::Place { groups, tasks, workspace } => {
                let workspace = workspace.map(|id| workspace_by_id(project, &id)).transpose()?;
                if tasks.iter().any(|task| task.index() >= project.tasks.len()) {
                    return Err(gone("A picked task").into());
                }
                placed(places::send(project, &groups, &tasks, workspace))
            }
            Self::UsePresets(source) => {
                crews::use_presets(project);
                source.map(|source| crews::make_crews(project, source)).transpose()?;
                "Use the trades' presets".into()
            }
            Self::Crew(id, change) => {
                let crew = crew_by_id(project, &id)?;
                crews::change_crew(project, crew, change)
                    .map(|()| format!("Change {}", project.resources[crew].label()))?
            }
            Self::Trade(trade) => crews::change_trade(project, trade).map(|()| "Change a preset".into())?,
            Self::LetAllWalk => {
                crews::let_all_walk(project);
                "Round the crews up".into()
            }
            Self::FitLimits => crews::fit_limits(project, |_| true).map(|()| "Raise the limits".into())?,
            Self::KeepApart(first, second, is_on) => {
                let pair = [Some(crew_by_id(project, &first)?), second.map(|id| crew_by_id(project, &id)).transpose()?];
                crews::keep_apart(project, pair, is_on);
                if is_on { "Keep trades apart" } else { "Let trades share" }.into()
            }
            Self::Repeat(repeat) => repeat.add_to(project).map(|()| "Add repeating work".into())?,
            Self::Model(model) => {
                notices.extend(site::attach_model(project, *model)?);
                "Add the model".into()
            }
            Self::CarryOver(earlier) => {
                notices.extend(update::carry_over(project, &earlier)?);
                "Carry the site over".into()
            }
        })
    }
}
