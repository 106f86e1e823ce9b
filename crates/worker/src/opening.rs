//! Opens a file: on its own, as the model of the open project, or as that project's update.

use crate::editor::Editor;
use crate::model_reader::read_model;
use edit::{Edit, is_same_schedule};
use engine::open::{Overrides, blank, complete};
use formats::{Document, Found, Reading, Survey, expect_model, look_at, read_project_file};
use geometry::Geometry;
use host::js::{blob_of, measured};
use host::mail::{Inbox, reporter};
use host::messages::{Failure, News, Opening, Purpose, Source, Stage};
use model::*;
use std::rc::Rc;
use storage::Metadata;
use storage::link::{Content, Link};
use wasm_bindgen::UnwrapThrowExt;
use wasm_bindgen_futures::JsFuture;

/// After a failure, or if the user cancels, the editor is as it was.
pub async fn open(mut opening: Opening, editor: &mut Option<Editor>, inbox: &Rc<Inbox>) -> Result<(), Failure> {
    follow_link(&mut opening).map_err(|fault| Failure::new("The link was not opened", fault))?;
    let metadata = if let Source::Kept { metadata, .. } = &opening.source {
        Some(Metadata::read(metadata.as_bytes()))
    } else {
        None
    };
    opening.overrides.is_to_mend |= metadata.is_some();
    let name = match &opening.source {
        Source::Example(example) => example.title().to_lowercase().replace(' ', "-"),
        Source::File(file) => file.name(),
        _ => metadata.as_ref().map_or("New project".into(), |metadata| metadata.stem.clone()),
    };
    let refused = |faults, survey: Option<&Survey>| Failure {
        headline: format!("{} was not opened", quoted(&name)),
        faults,
        is_of_opening: opening.overrides == Overrides::default(),
        survey: survey.filter(|survey| survey.preview.is_some()).cloned().map(Box::new),
        spot: None,
    };
    let Some(reading) = read(&opening, inbox).await.map_err(|faults| refused(faults, None))? else { return Ok(()) };
    let survey = reading.document.survey.clone();
    let refused = |faults| refused(faults, Some(&survey));
    // What is known of shapes and overlaps is kept, so a revised file opens quickly.
    let nothing = Geometry::default();
    let earlier = editor.as_ref().map_or(&nothing, |editor| &editor.document.geometry);
    let mut document = complete(reading, &opening.overrides, earlier, &mut reporter(Stage::Shapes)).map_err(refused)?;

    let (mut notices, is_guess) = (Vec::new(), opening.purpose == Purpose::Guess);
    match (editor.as_ref().map(|editor| purpose(&opening, editor, &document)), &mut *editor) {
        (Some(Purpose::Site), Some(editor)) => {
            notices.extend(is_guess.then(|| format!("{} is now the site of the open schedule.", quoted(&name))));
            let edit = Edit::site_from(document, &mut notices).map_err(|fault| refused(fault.into()))?;
            return editor.edit(edit, News { notices, is_guess, ..News::default() });
        }
        (Some(Purpose::Update), Some(editor)) => {
            let edited = Edit::CarryOver(Box::new(editor.with_listings()))
                .applied(&document.project, &editor.document.geometry)
                .map_err(refused)?;
            document.scenarios.clone_from(&editor.document.scenarios);
            (document.project, document.geometry, document.schedule, notices) =
                (edited.project, edited.geometry, None, edited.notices);
            let warning =
                "The scenarios are still of the schedule before this update. Using one takes the update back.";
            notices.extend(document.scenarios.first().map(|_| warning.into()));
        }
        _ => {}
    }
    let is_carried_over = !notices.is_empty();
    // A model with no tasks opens on the Set up tab, away from its import report.
    if document.is_model() && document.project.tasks.is_empty() {
        notices.clone_from(&document.warnings);
    }
    let example = if let Source::Example(example) = opening.source { Some(example) } else { None };
    if let Some(example) = example {
        document.schedule = Some(example.schedule(&document.project).map_err(refused)?);
    }
    let mut opened = Editor::new(document, &name, opening.editor);
    (opened.example, opened.has_work) = (example, is_carried_over);
    metadata.into_iter().for_each(|metadata| opened.unwrap(metadata));
    let news = News {
        notices,
        is_guess: is_guess && is_carried_over,
        view_state: opening.view_state.clone(),
        is_example: example.is_some(),
        ..News::default()
    };
    opened.show_first(news, opening.overrides.is_to_mend, inbox).await.map_err(refused)?;
    opened.earlier = editor.take().and_then(Editor::work_to_keep);
    *editor = Some(opened);
    Ok(())
}

/// Puts what a link holds in its place.
fn follow_link(opening: &mut Opening) -> Result<(), Fault> {
    let Source::Link(fragment, most_bytes) = &opening.source else { return Ok(()) };
    let Link { content, view_state } = Link::read(fragment, (*most_bytes).into())?;
    opening.view_state.get_or_insert(view_state);
    opening.source = match content {
        Content::Example(example) => Source::Example(example),
        Content::Project(metadata, file) => {
            Source::Kept { metadata: metadata.text(), file: blob_of(&file, "application/json").unwrap_throw() }
        }
    };
    Ok(())
}

/// Unless the user has said, a model goes with a schedule that is waiting for one, and a schedule with its own site.
fn purpose(opening: &Opening, editor: &Editor, new: &Document) -> Purpose {
    let (old, is_model) = (&editor.document.project, new.is_model());
    let has_site = old.has_shapes();
    let is_waiting = !old.tasks.is_empty()
        && old.workspaces.iter().all(|workspace| workspace.shape.is_none() || workspace.origin == Origin::Schematic);
    let is_revision = || {
        let known: rustc_hash::FxHashSet<_> = old.workspaces.iter().map(|workspace| &workspace.id).collect();
        editor.has_work && new.project.workspaces.iter().any(|workspace| known.contains(&workspace.id))
    };
    match opening.purpose {
        Purpose::Update if !has_site || new.project.tasks.is_empty() => {
            if is_model {
                Purpose::Site
            } else {
                Purpose::Alone
            }
        }
        Purpose::Guess if editor.example.is_some() || !new.survey.is_import => Purpose::Alone,
        Purpose::Guess if is_model && (is_waiting && new.project.tasks.is_empty() || is_revision()) => Purpose::Site,
        Purpose::Guess if !is_model && has_site && (old.tasks.is_empty() || is_same_schedule(old, &new.project)) => {
            Purpose::Update
        }
        purpose => purpose,
    }
}

/// `None` if the user cancels.
async fn read(
    Opening { source, choices, purpose, .. }: &Opening,
    inbox: &Rc<Inbox>,
) -> Result<Option<Reading>, Faults> {
    let file = match source {
        Source::Example(example) => return Ok(Some(example.read()?)),
        Source::Blank | Source::Link(..) => return Ok(Some(blank(choices.today))),
        Source::Kept { file, .. } => {
            let bytes = bytes_of(file).await?;
            make_room(bytes.len());
            return Ok(Some(read_project_file(&bytes)?));
        }
        Source::File(file) => file,
    };
    let bytes = bytes_of(file).await?;
    let is_named = |endings: &[&str]| endings.iter().any(|ending| file.name().to_lowercase().ends_with(ending));
    if is_named(&[".ifc", ".ifczip"]) || *purpose == Purpose::Site && !is_named(&[".json"]) {
        expect_model(&bytes)?;
    }
    let found = measured("read", || {
        make_room(bytes.len());
        look_at(&bytes, choices, &mut reporter(Stage::Reading))
    });
    match found? {
        Found::Model(model) => read_model(model.into_owned(), choices, inbox).await,
        Found::Project(reading) => Ok(Some(*reading)),
    }
}

/// Grows the memory once, to about what solving a file of this size takes. Left to itself the
/// allocator grows it 64 KiB at a time, and each step is slow. If there is no such room, it still will.
fn make_room(file_bytes: usize) {
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(file_bytes.saturating_mul(8).min(1 << 30)).ok();
    std::hint::black_box(room);
}

async fn bytes_of(file: &web_sys::Blob) -> Result<Vec<u8>, Faults> {
    limits::check_file_size(file.size() as u64)?;
    let unreadable = |_| {
        Fault::new(
            Code::Unreadable,
            "The file",
            "the browser could not read it",
            "Pick a file, not a folder, and try again",
        )
    };
    Ok(js_sys::Uint8Array::new(&JsFuture::from(file.array_buffer()).await.map_err(unreadable)?).to_vec())
}
