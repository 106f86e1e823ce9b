//! Turns what a reader of models or of .mpp files says into events for the editor.

use crate::helper::{Helper, Loss};
use editor::{FileReader, ReaderEvent};
use formats::{Reading, Survey, read_ms_project_xml, read_project_file};
use host::file_reading::FromReader;
use model::*;

pub fn next_event(reader: FileReader, helper: &Helper) -> Option<ReaderEvent> {
    Some(match helper.try_receive() {
        Some(FromReader::Progress { done, of }) => ReaderEvent::Progress { done, of },
        Some(FromReader::Finished(outcome)) => {
            ReaderEvent::Finished(outcome.and_then(|(file, survey)| reading_of(&file, *survey)))
        }
        Some(FromReader::Converted(xml)) => ReaderEvent::Finished(xml.and_then(|xml| reading_of_xml(&xml))),
        None => ReaderEvent::Finished(Err(reader_lost(reader, helper.loss?).into())),
    })
}

fn reading_of(project_file: &[u8], survey: Survey) -> Result<Box<Reading>, Faults> {
    let mut reading = read_project_file(project_file)?;
    reading.document.survey = survey;
    Ok(Box::new(reading))
}

fn reading_of_xml(xml: &str) -> Result<Box<Reading>, Faults> {
    Ok(Box::new(read_ms_project_xml(xml, &mut |_, _| {})?))
}

fn reader_lost(reader: FileReader, loss: Loss) -> Fault {
    let (file, program, remedy) = match reader {
        FileReader::Ifc => (
            "The model",
            "The IFC reader",
            "Export only its spaces, doors and stairs, or convert it on the command line",
        ),
        FileReader::Mpp => {
            ("The file", "The .mpp reader", "Save it as XML Format in MS Project, or convert it on the command line")
        }
    };
    match loss {
        Loss::Died => {
            Fault::new(Code::Limit, file, "reading it took more memory than the browser allows, or failed", remedy)
        }
        Loss::NotLoaded => Fault::new(
            Code::Unreadable,
            program,
            "it could not be loaded",
            "Check the connection, and open the file again",
        ),
    }
}
