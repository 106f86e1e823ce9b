//! The editor's end of the line to a helper, which is a worker that the page starts and ends on request.

use host::File;
use host::channel::{Channel, port_pair};
use protocol::{FromEditor, HelperId};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

/// Dropping it ends the helper.
pub struct Helper {
    pub id: HelperId,
    pub loss: Option<Loss>,
    page: Rc<Channel>,
    channel: Channel,
}

#[derive(Clone, Copy)]
pub enum Loss {
    NotLoaded,
    Died,
}

impl Helper {
    /// Messages can be sent to the helper at once. They wait in its port until it has loaded.
    pub fn start(id: HelperId, program: &str, page: &Rc<Channel>) -> Self {
        let (own_port, helper_port) = port_pair();
        let request = FromEditor::<File>::StartHelper { helper: id, program: program.into() };
        page.send_with_port(&request, helper_port).unwrap_throw();
        Self { id, page: Rc::clone(page), channel: Channel::new(own_port, page.wakeup().clone()), loss: None }
    }

    /// A helper that cannot be sent its message, for lack of memory, counts as lost.
    pub fn send(&mut self, message: &impl Serialize) {
        if self.channel.send(message).is_err() {
            self.loss = Some(Loss::Died);
        }
    }

    pub fn try_receive<T: DeserializeOwned>(&self) -> Option<T> {
        self.channel.try_receive()
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        self.page.send(&FromEditor::<File>::EndHelper(self.id)).unwrap_throw();
    }
}
