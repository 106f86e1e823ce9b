//! Reads what the page asks to open, whatever its source.

use crate::connection::Connection;
use crate::host::{FileReader, Host, ReaderEvent};
use engine::open::blank;
use examples::Example;
use formats::{Choices, Found, Reading, expect_model, look_at, read_project_file};
use model::*;
use protocol::{Progress, Purpose, Reply, Request, Source, Stage};
use storage::Metadata;
use storage::link::{Content, Link};

/// A [`Source`] whose link, if it is one, has been unpacked.
pub enum Input<File> {
    File { name: String, file: File },
    Example(Example),
    Blank,
    Stored(Metadata, File),
    Linked(Metadata, Vec<u8>),
}

impl<File> Input<File> {
    /// Also gives the text of the view state that a link holds.
    pub fn of(source: Source<File>) -> Result<(Self, Option<String>), Fault> {
        let input = match source {
            Source::File { name, file } => Self::File { name, file },
            Source::Example(example) => Self::Example(example),
            Source::Blank => Self::Blank,
            Source::Stored { metadata, file } => Self::Stored(Metadata::read(metadata.as_bytes()), file),
            Source::Link(fragment, most_bytes) => {
                let Link { content, view_state } = Link::read(&fragment, most_bytes.into())?;
                let input = match content {
                    Content::Example(example) => Self::Example(example),
                    Content::Project(metadata, file) => Self::Linked(metadata, file),
                };
                return Ok((input, Some(view_state)));
            }
        };
        Ok((input, None))
    }

    pub fn name(&self) -> String {
        match self {
            Self::File { name, .. } => name.clone(),
            Self::Example(example) => example.title().to_lowercase().replace(' ', "-"),
            Self::Blank => "New project".into(),
            Self::Stored(metadata, _) | Self::Linked(metadata, _) => metadata.stem.clone(),
        }
    }

    pub fn metadata(&self) -> Option<Metadata> {
        match self {
            Self::Stored(metadata, _) | Self::Linked(metadata, _) => Some(metadata.clone()),
            _ => None,
        }
    }

    pub fn example(&self) -> Option<Example> {
        if let Self::Example(example) = self { Some(*example) } else { None }
    }

    /// Gives `None` if the user cancels.
    pub async fn read(
        self,
        choices: &Choices,
        purpose: Purpose,
        page: &mut Connection<impl Host<File = File>>,
    ) -> Result<Option<Reading>, Faults> {
        let project_file = match self {
            Self::Example(example) => return Ok(Some(example.read()?)),
            Self::Blank => return Ok(Some(blank(choices.today))),
            Self::File { name, file } => {
                let bytes = page.host.read_file(&file).await?;
                return read_any_format(&name, &bytes, choices, purpose, page).await;
            }
            Self::Stored(_, file) => page.host.read_file(&file).await?,
            Self::Linked(_, bytes) => {
                limits::check_file_size(bytes.len() as u64)?;
                bytes
            }
        };
        page.host.reserve_memory(project_file.len());
        Ok(Some(read_project_file(&project_file)?))
    }
}

async fn read_any_format(
    name: &str,
    bytes: &[u8],
    choices: &Choices,
    purpose: Purpose,
    page: &mut Connection<impl Host>,
) -> Result<Option<Reading>, Faults> {
    let name = name.to_lowercase();
    if name.ends_with(".ifc") || name.ends_with(".ifczip") || purpose == Purpose::Site && !name.ends_with(".json") {
        expect_model(bytes)?;
    }
    let found = page.measured("read", |page| {
        page.host.reserve_memory(bytes.len());
        look_at(bytes, choices, &mut page.progress(Stage::Reading))
    })?;
    let (reader, stage, file) = match found {
        Found::Project(reading) => return Ok(Some(*reading)),
        Found::Model(file) => (FileReader::Ifc, Stage::Model, file),
        Found::Mpp(file) => (FileReader::Mpp, Stage::Reading, file),
    };
    page.reply(Reply::Progress(Progress { stage, done: 0, of: 0 }));
    page.host.start_reader(reader, file.into_owned(), choices);
    let outcome = wait_for_reader(stage, page).await;
    page.host.stop_reader();
    outcome
}

/// Any request but a query cancels the reading. Queries wait, because they may be about the project that is coming.
async fn wait_for_reader(stage: Stage, page: &mut Connection<impl Host>) -> Result<Option<Reading>, Faults> {
    while page.waiting().all(|request| matches!(request, Request::Query(_))) {
        match page.host.next_reader_event() {
            None => page.host.wait(None).await,
            Some(ReaderEvent::Progress { done, of }) => {
                page.reply(Reply::Progress(Progress { stage, done, of }));
            }
            Some(ReaderEvent::Finished(outcome)) => return Ok(Some(*outcome?)),
        }
    }
    Ok(None)
}
