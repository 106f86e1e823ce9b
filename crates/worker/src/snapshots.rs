//! Gives the page the project as it is: to store, whenever the user pauses, and to share.

use crate::blob_writer::json_blob;
use crate::editor::Editor;
use edit::Direction;
use formats::stream_project;
use host::js::measured;
use host::mail::{Inbox, now, send};
use host::messages::{Mark, Reply, Request, Shared, Snapshot};
use model::Project;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use storage::Metadata;
use storage::link::{Content, Link};
use view::measures::Measures;
use wasm_bindgen::UnwrapThrowExt;

/// In seconds: the pause that is waited for, and how long edits with no pause may go unsaved.
const PAUSE: f64 = 0.25;
const LONGEST_UNSAVED: f64 = 5.0;

#[derive(Default)]
pub struct Snapshots {
    sent: Option<Mark>,
    unsaved_since: Option<f64>,
    /// What the last one took. A large project waits for a longer pause.
    seconds: f64,
}

impl Snapshots {
    /// The next request. What has changed is sent first, unless a quick one comes soon.
    pub async fn next_request(&mut self, editor: Option<&Editor>, inbox: &Inbox) -> Request {
        if let Some(editor) = editor.filter(|editor| Some(editor.mark) != self.sent) {
            let since = *self.unsaved_since.get_or_insert(now());
            if inbox.is_next_quick().is_none() {
                inbox.doze(Some(PAUSE.max(2.0 * self.seconds))).await;
            }
            if inbox.is_next_quick() != Some(true) || now() - since > LONGEST_UNSAVED {
                let began = now();
                send(&Reply::Snapshot(measured("snapshot", || editor.snapshot())));
                *self = Self { sent: Some(editor.mark), unsaved_since: None, seconds: now() - began };
            }
        }
        inbox.next().await
    }
}

impl Editor {
    /// With the schedule on show, and the scenarios.
    fn write_file(&self, project: &Project, out: impl io::Write) -> io::Result<()> {
        let shown = self.shown.borrow();
        stream_project(project, Some(&*shown).filter(|_| !self.shows_unlevelled()), &self.document.scenarios, out)
    }

    pub fn file_of(&self, project: &Project) -> Vec<u8> {
        let mut file = Vec::new();
        self.write_file(project, &mut file).unwrap_throw();
        file
    }

    fn metadata(&self, tried: Option<Measures>) -> Metadata {
        Metadata { stem: self.stem.clone(), unlevelled: self.shows_unlevelled(), tried }
    }

    fn snapshot(&self) -> Snapshot {
        let tried = self.listings.tried_in(&self.document.project);
        let restored = tried.is_some().then(|| self.with_listings());
        let project = restored.as_ref().unwrap_or(&self.document.project);
        let (metadata, mut hasher) = (self.metadata(tried).text(), (self.mark.changes == 0).then(DefaultHasher::new));
        hasher.iter_mut().for_each(|hasher| metadata.hash(hasher));
        let file = json_blob(hasher.as_mut(), |out| self.write_file(project, out));
        Snapshot {
            mark: self.mark,
            name: project.name.clone().unwrap_or_else(|| self.stem.clone()),
            tasks: project.tasks.len(),
            step: self.history.next(Direction::Undo).unwrap_or("As opened").into(),
            example: self.example.filter(|_| self.mark.changes == 0),
            fingerprint: hasher.map(|hasher| format!("{:016x}", hasher.finish())),
            metadata,
            file,
        }
    }

    pub fn shared(&self, view_state: String) -> Shared {
        // A search that is under way is not yet a step.
        let is_untouched =
            self.history.next(Direction::Undo).is_none() && self.saved.as_deref() == Some(&self.shown.borrow());
        let content = match self.example.filter(|_| is_untouched) {
            Some(example) => Content::Example(example),
            None => Content::Project(self.metadata(None), self.file_of(&self.document.project)),
        };
        let unpacked_bytes = match &content {
            Content::Example(_) => 0,
            Content::Project(metadata, file) => metadata.text().len() + view_state.len() + file.len() + 2,
        };
        Shared { fragment: Link { content, view_state }.text(), unpacked_bytes, stem: self.stem.clone() }
    }
}
