//! Reads IFC in a worker of its own. Its program is large, and so is fetched only when a model is opened.

use crate::helper_link::HelperLink;
use formats::{Choices, Reading, read_project_file};
use host::mail::{Inbox, send};
use host::messages::{Progress, Reply, Request, Stage};
use model::*;
use std::rc::Rc;

/// `None` if the page sends another request meanwhile, which ends the reader at once.
pub async fn read_model(bytes: Vec<u8>, choices: &Choices, inbox: &Rc<Inbox>) -> Result<Option<Reading>, Faults> {
    send(&Reply::Progress(Progress { stage: Stage::Model, done: 0, of: 0 }));
    let (reader, mut bytes) =
        (HelperLink::start(host::scripts::MODEL_READER, inbox).map_err(|_| lost(false))?, Some(bytes));
    while !inbox.has_order() {
        let reply = reader.unread.borrow_mut().pop_front();
        match reply {
            None => inbox.doze(None).await,
            Some(Ok(Reply::Listening)) => {
                let request = Request::ReadModel(bytes.take().unwrap_or_default().into(), Box::new(choices.clone()));
                reader.send(&request).map_err(|_| lost(true))?;
            }
            Some(Ok(Reply::Model(outcome))) => {
                let (file, survey) = outcome?;
                let mut reading = read_project_file(&file)?;
                reading.document.survey = *survey;
                return Ok(Some(reading));
            }
            Some(Ok(progress)) => send(&progress),
            Some(Err(())) => return Err(lost(bytes.is_none()).into()),
        }
    }
    Ok(None)
}

fn lost(has_loaded: bool) -> Fault {
    match has_loaded {
        true => Fault::new(
            Code::Limit,
            "The model",
            "reading it took more memory than the browser allows, or failed",
            "Export only its spaces, doors and stairs, or convert it on the command line",
        ),
        false => Fault::new(
            Code::Unreadable,
            "The IFC reader",
            "it could not be loaded",
            "Check the connection, and open the file again",
        ),
    }
}
