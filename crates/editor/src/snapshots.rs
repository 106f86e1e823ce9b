//! Gives the page the project to store, whenever it has changed and the user pauses.

use crate::connection::Connection;
use crate::host::Host;
use crate::project::{Content, OpenProject, Shown};
use edit::Direction;
use formats::stream_project;
use model::{ImportFormat, Project};
use protocol::{Request, Revision, Snapshot};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufWriter, Write};
use storage::Metadata;

/// How long the user must pause.
const PAUSE_SECONDS: f64 = 0.25;
/// How long edits with no pause between them may go unsaved.
const LONGEST_UNSAVED_SECONDS: f64 = 5.0;
/// The file goes to the host in parts of this size, so that the editor's memory need not hold it whole.
const PART_BYTES: usize = 32 << 10;

#[derive(Default)]
pub struct SnapshotTimer {
    sent: Option<Revision>,
    unsaved_since: Option<f64>,
    /// What the last snapshot took to write. A large project waits for a longer pause.
    writing_seconds: f64,
}

impl SnapshotTimer {
    /// Sends a snapshot of a project that has changed, unless a quick request comes soon and can be served first.
    pub async fn send_if_due<H: Host>(&mut self, project: &OpenProject, page: &mut Connection<H>) {
        let revision = Some(project.content.revision);
        if revision == self.sent {
            return;
        }
        let unsaved_since = *self.unsaved_since.get_or_insert(page.host.now());
        if page.waiting().next().is_none() {
            page.host.wait(Some(PAUSE_SECONDS.max(2.0 * self.writing_seconds))).await;
        }
        let is_next_quick = page.waiting().next().is_some_and(is_quick);
        let began = page.host.now();
        if is_next_quick && began - unsaved_since <= LONGEST_UNSAVED_SECONDS {
            return;
        }
        let snapshot = page.measured("snapshot", |page| snapshot(project, &mut page.host));
        page.host.send_snapshot(snapshot);
        *self = Self { sent: revision, unsaved_since: None, writing_seconds: page.host.now() - began };
    }
}

fn is_quick<File>(request: &Request<File>) -> bool {
    matches!(request, Request::Query(_) | Request::Edit(_) | Request::EditSheet(_) | Request::UndoOrRedo(_))
}

fn finish(project: &Project, shown: &Shown) -> Option<String> {
    let finish = shown.schedule.spans.iter().map(|span| span.finish).max()?;
    Some(view::words::date(project.timescale, finish))
}

fn origin(content: &Content) -> Option<String> {
    let tool = match content.document.project.import.as_ref().map(|import| import.format) {
        Some(ImportFormat::Xer | ImportFormat::P6Xml) => "P6 file",
        Some(ImportFormat::MsProject) => "MS Project file",
        Some(ImportFormat::List) => "task list",
        Some(ImportFormat::Ifc) => "IFC model",
        None => return content.example.map(|_| "an example".into()),
    };
    Some(format!("the {tool} {}", content.stem))
}

fn snapshot<H: Host>(OpenProject { content, shown, .. }: &OpenProject, host: &mut H) -> Snapshot<H::File> {
    let project = &content.document.project;
    let metadata = Metadata { stem: content.stem.clone(), unlevelled: shown.is_unlevelled(), ..Metadata::default() };

    let is_as_opened = content.revision.changes == 0;
    let mut hasher = None;
    if is_as_opened {
        metadata.text().hash(hasher.insert(DefaultHasher::new()));
    }
    let file = host.write_file(|out| {
        let mut out = BufWriter::with_capacity(PART_BYTES, HashingWriter { out, hasher: hasher.as_mut() });
        stream_project(project, shown.attachments(content), &mut out)
            .and_then(|()| out.flush())
            .expect("writing to a host's file never fails");
    });
    Snapshot {
        revision: content.revision,
        name: content.name(),
        tasks: project.tasks.len(),
        step: content.history.next(Direction::Undo).unwrap_or("As opened").into(),
        example: if is_as_opened { content.example } else { None },
        fingerprint: hasher.map(|hasher| format!("{:016x}", hasher.finish())),
        metadata: Metadata { finish: finish(project, shown), origin: origin(content), ..metadata }.text(),
        file,
    }
}

struct HashingWriter<'a> {
    out: &'a mut dyn Write,
    hasher: Option<&'a mut DefaultHasher>,
}

impl Write for HashingWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(bytes)?;
        if let Some(hasher) = &mut self.hasher {
            hasher.write(bytes);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
