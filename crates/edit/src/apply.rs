//! Carries out an [`Edit`].

use crate::command::Edit;
use crate::edited::Edited;
use crate::faults::{crew_by_id, gone, refusal, workspace_by_id, workspaces_by_id};
use crate::unused_distances::{put_aside_as_in, with_listed_distances};
use crate::{crews, places, routes, settle, site, update};
use geometry::Geometry;
use model::*;

impl Edit {
    /// Takes the site from a model, or from a project file with all that was set up in it.
    pub fn site_from(document: formats::Document, notices: &mut Vec<String>) -> Result<Self, Fault> {
        if !document.is_model() && document.project.workspaces.iter().all(|workspace| workspace.shape.is_none()) {
            return Err(refusal(
                "The file for the site",
                "it has no locations with a shape",
                "Give an IFC model, or a project file that has a site",
            ));
        }
        if !document.is_model() {
            return Ok(Self::CarryOver(Box::new(document.project)));
        }
        if document.project.tasks.is_empty() {
            let notes = document.project.import.iter().flat_map(|import| &import.notes);
            notices.extend(notes.map(|note| without_options(&note.to_string())));
        } else {
            notices.extend(document.warnings.iter().map(|warning| without_options(warning)));
            notices.push("The model's own tasks were left out. To schedule those, open it on its own.".into());
        }
        Ok(Self::Model(Box::new(document.project)))
    }

    pub fn applied(self, before: &Project, geometry: &Geometry) -> Result<Edited, Faults> {
        let carried_over = if let Self::CarryOver(earlier) = &self { Some(earlier.clone()) } else { None };
        let listed = with_listed_distances(before);
        let mut edited = Edited::copy_of(&listed);
        let routing = settle::Routing::after(&self, &listed, geometry);
        edited.label = self.apply(&mut edited, geometry)?;
        settle::settle(&mut edited, geometry, routing)?;
        put_aside_as_in(carried_over.as_deref().unwrap_or(before), &mut edited.project);
        Ok(edited)
    }

    /// Returns the edit's label for the Undo button.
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
                site::copy_floor(project, z, copies)?;
                "Copy a floor upward".into()
            }
            Self::JoinAdjacent => "Join the locations that touch".into(),
            Self::Connect(pairs) => {
                for pair in workspaces_by_id(project, pairs.as_flattened())?.chunks(2).filter(|pair| pair[0] != pair[1])
                {
                    routes::connect(project, [pair[0], pair[1]]);
                }
                "Connect locations".into()
            }
            Self::Close(ends) => {
                if !routes::close(project, &ends) {
                    return Err(gone("The passage").into());
                }
                "Close a passage".into()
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
                if let Some(source) = source {
                    crews::make_crews(project, source)?;
                }
                "Use the trades' presets".into()
            }
            Self::Crew(id, change) => {
                let crew = crew_by_id(project, &id)?;
                crews::change_crew(project, crew, change)?;
                format!("Change {}", project.resources[crew].label())
            }
            Self::Trade(trade) => {
                crews::change_trade(project, trade)?;
                "Change a preset".into()
            }
            Self::LetAllWalk => {
                crews::let_all_walk(project);
                "Round the crews up".into()
            }
            Self::FitLimits => {
                crews::fit_limits(project, |_| true)?;
                "Raise the limits".into()
            }
            Self::KeepApart(first, second, is_on) => {
                let pair = [Some(crew_by_id(project, &first)?), second.map(|id| crew_by_id(project, &id)).transpose()?];
                crews::keep_apart(project, pair, is_on);
                if is_on { "Keep trades apart" } else { "Let trades share" }.into()
            }
            Self::Repeat(repeat) => {
                repeat.add_to(project)?;
                "Add repeating work".into()
            }
            Self::Model(model) => {
                notices.extend(site::attach_model(project, *model)?);
                "Add the model".into()
            }
            Self::CarryOver(earlier) => {
                notices.extend(update::carry_over(project, &with_listed_distances(&earlier))?);
                "Carry the site over".into()
            }
        })
    }
}
