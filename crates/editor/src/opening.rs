//! Opens a file: on its own, as the site of the open project, or as that project's update.

use crate::connection::Connection;
use crate::host::Host;
use crate::project::{Content, OpenProject};
use crate::projects::Projects;
use crate::reading::Input;
use edit::scenarios::for_update;
use edit::{Edit, has_something_to_carry_over, is_same_schedule};
use engine::open::{Overrides, complete};
use formats::{Document, Survey};
use geometry::Geometry;
use model::*;
use protocol::{ChangeInfo, Failure, Opening, Purpose, Stage};
use rustc_hash::FxHashSet;

/// After a failure, or if the user cancels, the projects are as they were.
pub async fn open<H: Host>(
    opening: Opening<H::File>,
    projects: &mut Projects,
    page: &mut Connection<H>,
) -> Result<(), Failure> {
    let Opening { project_number, view_state, source, choices, mut overrides, purpose } = opening;
    let is_again = purpose == Purpose::Again;
    let first_purpose = projects.current.as_ref().and_then(|current| current.opened_as).map(|(purpose, _)| purpose);
    let purpose = if is_again { first_purpose.unwrap_or(Purpose::Guess) } else { purpose };
    let (input, link_view_state) = Input::of(source).map_err(|fault| Failure::new("The link was not opened", fault))?;
    let name = input.name();
    let example = input.example();
    let metadata = input.metadata();
    // A project that was stored or shared opens even if it had no schedule then.
    overrides.is_to_mend |= metadata.is_some();

    let reading =
        input.read(&choices, purpose, page).await.map_err(|faults| refusal(&name, &overrides, None, faults))?;
    let Some(reading) = reading else { return Ok(()) };
    let survey = reading.document.survey.clone();
    let refused = |faults| refusal(&name, &overrides, Some(&survey), faults);
    // What is known of shapes and overlaps is kept, so a revised file opens quickly.
    let no_geometry = Geometry::default();
    let known = projects.current.as_ref().map_or(&no_geometry, |current| &current.content.document.geometry);
    let mut document = complete(reading, &overrides, known, &mut page.progress(Stage::Shapes)).map_err(refused)?;

    let is_guess = purpose == Purpose::Guess;
    let mut notices = Vec::new();
    let base = base_of(projects, is_again);
    let settled = base.map_or(Purpose::Alone, |base| settled_purpose(purpose, base, &document));
    let opened_as = base.filter(|base| survey.is_import && has_something_to_carry_over(&base.content.document.project));
    let opened_as = opened_as.map(|base| (purpose, base.content.revision.project_number));
    if let (Purpose::Update, Some(base)) = (settled, base) {
        notices = carry_over(&base.content, &mut document).map_err(refused)?;
    } else if let (Purpose::Site, Some(current)) = (settled, &mut projects.current) {
        if is_guess {
            notices.push(format!("{} is now the site of the open schedule.", quoted(&name)));
        }
        let edit = Edit::site_from(document, &mut notices).map_err(|fault| refused(fault.into()))?;
        return current.edit(edit, ChangeInfo { notices, is_guess, ..ChangeInfo::default() }, page);
    }
    let is_carried_over = !notices.is_empty();
    // A model with no tasks opens on the Set up tab, away from its import report.
    if document.is_model() && document.project.tasks.is_empty() {
        notices = document.warnings.iter().map(|warning| without_options(warning)).collect();
    }
    if let Some(example) = example {
        document.schedule = Some(example.schedule(&document.project).map_err(refused)?);
    }

    let mut opened = OpenProject::new(document, &name, project_number);
    opened.content.example = example;
    opened.opened_as = opened_as;
    opened.has_work = is_carried_over;
    if let Some(metadata) = metadata {
        opened.apply_metadata(metadata);
    }
    let change = ChangeInfo {
        notices,
        is_guess: is_guess && is_carried_over,
        view_state: view_state.or(link_view_state),
        is_example: example.is_some(),
        ..ChangeInfo::default()
    };
    opened.show_first(change, overrides.is_to_mend, page).await.map_err(refused)?;
    projects.replace_current(opened);
    Ok(())
}

/// The project that a file is opened over. A first reading may have lost what a better one would keep, so another reading
/// goes back to the project before it, unless the user has set more up since.
fn base_of(projects: &Projects, is_again: bool) -> Option<&OpenProject> {
    let current = projects.current.as_ref()?;
    let has_own_set_up = current.content.is_edited && has_something_to_carry_over(&current.content.document.project);
    if is_again && !has_own_set_up { projects.opened_over().or(Some(current)) } else { Some(current) }
}

fn refusal(name: &str, overrides: &Overrides, survey: Option<&Survey>, faults: Faults) -> Failure {
    Failure {
        is_of_opening: *overrides == Overrides::default(),
        survey: survey.filter(|survey| survey.preview.is_some()).cloned().map(Box::new),
        ..Failure::new(format!("{} was not opened", quoted(name)), faults)
    }
}

/// Gives an updated schedule the site, the set-up and the scenarios of the `old` project. Returns the notices.
fn carry_over(old: &Content, update: &mut Document) -> Result<Vec<String>, Faults> {
    let edited =
        Edit::CarryOver(Box::new(old.document.project.clone())).applied(&update.project, &old.document.geometry)?;
    update.project = edited.project;
    update.geometry = edited.geometry;
    update.schedule = None;
    let scenarios = old.document.scenarios.iter();
    update.scenarios =
        scenarios.map(|scenario| for_update(scenario, &old.document.project, &update.project).into()).collect();
    let mut notices = edited.notices;
    if !update.scenarios.is_empty() {
        notices.push("The scenarios are from before this update. Using one applies its changes to the update.".into());
    }
    Ok(notices)
}

/// Unless the user has said, a model goes with a schedule that is waiting for one, and a schedule with its own site.
fn settled_purpose(asked: Purpose, current: &OpenProject, new: &Document) -> Purpose {
    let old = &current.content.document.project;
    let is_model = new.is_model();
    let is_set_up = has_something_to_carry_over(old);
    let waits_for_site = !old.tasks.is_empty()
        && old.workspaces.iter().all(|workspace| workspace.shape.is_none() || workspace.origin == Origin::Schematic);
    let is_revised_model = || {
        let known: FxHashSet<_> = old.workspaces.iter().map(|workspace| &workspace.id).collect();
        current.has_work && new.project.workspaces.iter().any(|workspace| known.contains(&workspace.id))
    };
    match asked {
        Purpose::Update if is_set_up && !new.project.tasks.is_empty() => Purpose::Update,
        Purpose::Update if is_model => Purpose::Site,
        Purpose::Site => Purpose::Site,
        Purpose::Guess if current.content.example.is_some() || !new.survey.is_import => Purpose::Alone,
        Purpose::Guess if is_model && (waits_for_site && new.project.tasks.is_empty() || is_revised_model()) => {
            Purpose::Site
        }
        Purpose::Guess if !is_model && is_set_up && (old.tasks.is_empty() || is_same_schedule(old, &new.project)) => {
            Purpose::Update
        }
        Purpose::Guess | Purpose::Update | Purpose::Alone | Purpose::Again => Purpose::Alone,
    }
}
