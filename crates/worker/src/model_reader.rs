//! Turns what the reader of models says into events for the editor.

use crate::helper::{Helper, Loss};
use editor::ModelEvent;
use formats::{Reading, Survey, read_project_file};
use host::model_reading::FromModelReader;
use model::*;

pub fn next_event(reader: &Helper) -> Option<ModelEvent> {
    Some(match reader.try_receive() {
        Some(FromModelReader::Progress { done, of }) => ModelEvent::Progress { done, of },
        Some(FromModelReader::Finished(outcome)) => {
            ModelEvent::Finished(outcome.and_then(|(file, survey)| reading_of(&file, *survey)))
        }
        None => ModelEvent::Finished(Err(reader_lost(reader.loss?).into())),
    })
}

fn reading_of(project_file: &[u8], survey: Survey) -> Result<Box<Reading>, Faults> {
    let mut reading = read_project_file(project_file)?;
    reading.document.survey = survey;
    Ok(Box::new(reading))
}

fn reader_lost(loss: Loss) -> Fault {
    match loss {
        Loss::Died => Fault::new(
            Code::Limit,
            "The model",
            "reading it took more memory than the browser allows, or failed",
            "Export only its spaces, doors and stairs, or convert it on the command line",
        ),
        Loss::NotLoaded => Fault::new(
            Code::Unreadable,
            "The IFC reader",
            "it could not be loaded",
            "Check the connection, and open the file again",
        ),
    }
}
