//! The main worker's end of the line to another that it has started.

use formats::read_schedule;
use host::mail::Inbox;
use host::messages::{Reply, Request, encode};
use host::scripts;
use model::*;
use solver::search::Report;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

/// What a worker has said and has not yet been read; `Err` if it has died.
type Unread = Rc<RefCell<VecDeque<Result<Reply, ()>>>>;

pub struct HelperLink {
    worker: Worker,
    pub unread: Unread,
    has_loaded: Rc<Cell<bool>>,
    _listeners: [Closure<dyn Fn(JsValue)>; 2],
}

impl HelperLink {
    pub fn start(program: &str, inbox: &Rc<Inbox>) -> Result<Self, JsValue> {
        let (worker, unread, has_loaded) =
            (scripts::start_worker(program)?, Unread::default(), Rc::new(Cell::new(false)));
        let listeners = [true, false].map(|is_message| {
            let (unread, has_loaded, inbox) = (Rc::clone(&unread), Rc::clone(&has_loaded), Rc::clone(inbox));
            Closure::<dyn Fn(JsValue)>::new(move |event: JsValue| {
                let event = event.unchecked_into::<MessageEvent>();
                // Or a helper's error would go on to the page, as this worker's own.
                event.prevent_default();
                let reply = is_message.then(|| serde_wasm_bindgen::from_value(event.data()).ok()).flatten();
                unread.borrow_mut().push_back(reply.ok_or(()));
                has_loaded.set(true);
                inbox.wake();
            })
        });
        worker.set_onmessage(Some(listeners[0].as_ref().unchecked_ref()));
        worker.set_onerror(Some(listeners[1].as_ref().unchecked_ref()));
        Ok(Self { worker, unread, has_loaded, _listeners: listeners })
    }

    pub fn next_report(&self, project: &Project) -> Result<Report<Schedule>, Fault> {
        let Some(Ok(Reply::RoundDone { report, .. })) = self.unread.borrow_mut().pop_front() else {
            return Err(lost(()));
        };
        let found = report.found.map(|found| read_schedule(&found, project)).transpose().map_err(lost)?;
        Ok(Report { passes: report.passes, ideal: report.ideal, found })
    }

    pub fn send(&self, request: &Request) -> Result<(), JsValue> {
        encode(request).and_then(|(message, buffers)| self.worker.post_message_with_transfer(&message, &buffers))
    }
}

impl Drop for HelperLink {
    fn drop(&mut self) {
        if self.has_loaded.get() {
            return dismiss(&self.worker);
        }
        // In Chromium, ending a worker that is still loading can freeze this one for good.
        let worker = self.worker.clone();
        let once_loaded = Closure::once_into_js(move |event: web_sys::Event| {
            event.prevent_default();
            dismiss(&worker);
        });
        self.worker.set_onmessage(Some(once_loaded.unchecked_ref()));
        self.worker.set_onerror(Some(once_loaded.unchecked_ref()));
    }
}

fn dismiss(worker: &Worker) {
    worker.set_onmessage(None);
    worker.set_onerror(None);
    worker.terminate();
}

pub fn lost(_: impl Sized) -> Fault {
    let cause = "a worker could not be started, or ran out of memory; the best schedule so far is kept";
    Fault::new(Code::Limit, "The search", cause, "Optimise with fewer threads")
}
