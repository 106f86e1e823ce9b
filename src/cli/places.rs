//! The options that make a schedule spatial, and what `elbowroom places` prints.

use super::args::Source;
use super::files;
use edit::places::{Group, MatchStatus, groups};
use edit::site::schematic_area;
use edit::{Edit, crews};
use engine::open::{Overrides, open};
use formats::{Choices, Document, Stream, object, to_lines};
use model::*;

fn edit(document: &mut Document, edit: Edit) -> Result<(), Faults> {
    let edited = edit.applied(&document.project, &document.geometry)?;
    document.project = edited.project;
    document.geometry = edited.geometry;
    document.schedule = None;
    document.warnings.extend(edited.notices);
    Ok(())
}

impl Source {
    pub fn asks_for_set_up(&self) -> bool {
        !self.site.is_empty() || self.auto_place || self.crew_presets
    }
    /// Applies the options for the site, places and crews. If `proposes` is set, a project without a site gets a
    /// schematic one even without `--auto-place`, so that places can be proposed.
    pub fn set_up(&self, document: &mut Document, proposes: bool) -> Result<(), Faults> {
        for path in &self.site {
            let bytes = files::read_project(path)?;
            let site = open(&bytes, &Choices::default(), &Overrides::default(), ifc::read)?;
            let taken = Edit::site_from(site, &mut document.warnings)?;
            edit(document, taken)?;
        }
        let project = &document.project;
        if (proposes || self.auto_place) && project.workspaces.iter().all(|workspace| workspace.shape.is_none()) {
            match schematic_area(project) {
                ([0, _], _) => document.warnings.push(
                    "No code, WBS or name speaks of a floor, a zone or a room, so there is no site. Give one (--site)."
                        .into(),
                ),
                ([floors, _], area) => {
                    edit(document, Edit::Schematic(area))?;
                    document.warnings.push(format!(
                        "The site is schematic: {} of {area} m² each.",
                        limits::counted(floors, "floor")
                    ));
                }
            }
        }
        if self.auto_place {
            edit(document, Edit::AcceptProposals)?;
            let groups = groups(&document.project);
            let need_none = groups
                .iter()
                .filter(|group| group.status == MatchStatus::Settled && group.workspace.is_none())
                .map(|group| group.tasks.len())
                .sum::<usize>();
            let open = tasks_that_are(&groups, MatchStatus::Open);
            if open + need_none > 0 {
                document.warnings.push(format!("With no location: {open} left open, and {need_none} taken to need none. \"elbowroom places\" says why."));
            }
        }
        if self.crew_presets {
            let source = crews::crew_sources(&document.project)
                .into_iter()
                .find(crews::SourceOffer::speaks_of_trades)
                .map(|offer| offer.source);
            edit(document, Edit::UsePresets(source))?;
        }
        let mut faults = Faults::default();
        if self.asks_for_set_up() {
            self.overrides().apply(&mut document.project, &mut faults);
            faults.append(validate(&document.project));
        }
        faults.or(())
    }
}

fn tasks_that_are(groups: &[Group], status: MatchStatus) -> usize {
    groups.iter().filter(|group| group.status == status).map(|group| group.tasks.len()).sum()
}

pub fn report(project: &Project, as_json: bool) -> Vec<u8> {
    let mut groups = groups(project);
    groups.sort_by_key(|group| (group.status, group.workspace));
    let id = |place: &WorkspaceId| &project.workspaces[*place].id;
    if as_json {
        return to_lines(&object! {
            groups: Stream(groups.iter().map(|group| object! {
                name: group.title(),
                status: group.status.word(),
                workspace: group.workspace.as_ref().map(id),
                candidates: Stream(group.candidates.iter().map(id)),
                evidence: group.evidence(project),
                #[optional] remark: group.remark,
                tasks: Stream(group.tasks.iter().map(|&task| &project.tasks[task].id)),
            })),
        });
    }
    let line = |group: &Group| {
        let place = group.workspace.map(|place| format!(" → {}", quoted(project.workspaces[place].label())));
        let place = place.unwrap_or(if group.status == MatchStatus::Open { "" } else { " → no location" }.into());
        let why: Vec<_> = group.remark.map(String::from).into_iter().chain(group.evidence(project)).collect();
        format!("{:>7}  {}{place}  {}\n", group.tasks.len(), quoted(&group.title()), why.join("; "))
    };
    let section = |alike: &[Group]| {
        let title = format!(
            "{}: {}\n",
            alike[0].status.title(),
            limits::counted(tasks_that_are(alike, alike[0].status), "task")
        );
        [title].into_iter().chain(alike.iter().map(line)).collect::<String>()
    };
    groups.chunk_by(|a, b| a.status == b.status).map(section).collect::<Vec<_>>().join("\n").into()
}
