//! The transport to the editor's worker: starts it, holds requests until it listens, and notices when it is lost.
//! It also starts and ends the helpers that the worker asks for.
//!
//! It knows nothing of the page's state. All that it learns goes to one listener, as a [`LinkEvent`].

use host::channel::Port;
use host::{File, locks, scripts};
use js_sys::Array;
use leptos::prelude::*;
use protocol::{FromEditor, HelperId, Reply, Request, RequestId, Snapshot, ToEditor};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

pub enum LinkEvent {
    /// The worker has loaded. The held requests are posted right after this event.
    Loaded,
    Reply(RequestId, Reply),
    Snapshot(Snapshot<File>),
    /// The worker has died, or could not be loaded. The requests that it was not given yet are still held.
    Lost {
        had_loaded: bool,
    },
}

#[derive(Default)]
struct Connection {
    /// `None` until the worker is started, and after it has died.
    worker: Option<Worker>,
    has_loaded: bool,
    /// A worker drops the messages that come before it has loaded, so they wait here.
    held: Vec<ToEditor<File>>,
    requests_made: u32,
    helpers: Vec<Helper>,
    listener: Option<Rc<dyn Fn(LinkEvent)>>,
}

struct Helper {
    id: HelperId,
    worker: Worker,
    /// The port that leads to the editor's worker. It is handed over when the helper has loaded.
    port: Option<JsValue>,
}

impl Drop for Helper {
    /// Ending a worker that is still loading has frozen Chromium, so such a one is ended when it has loaded.
    fn drop(&mut self) {
        if self.port.is_none() {
            end_worker(&self.worker);
        }
    }
}

#[derive(Clone, Copy)]
pub struct SolverLink(StoredValue<Connection, LocalStorage>);

impl SolverLink {
    pub fn new() -> Self {
        Self(StoredValue::new_local(Connection::default()))
    }

    pub fn listen(self, listener: impl Fn(LinkEvent) + 'static) {
        self.0.write_value().listener = Some(Rc::new(listener));
    }

    pub fn has_loaded(self) -> bool {
        self.0.read_value().has_loaded
    }

    /// Queues a request for the next [`Self::deliver`], and gives the id that its replies will carry.
    pub fn hold(self, request: Request<File>) -> RequestId {
        let connection = &mut *self.0.write_value();
        connection.requests_made += 1;
        let id = RequestId(connection.requests_made);
        connection.held.push(ToEditor::Request(id, request));
        id
    }

    pub fn discard_held(self) {
        self.0.write_value().held.clear();
    }

    /// Starts the worker if there is none, and posts the held requests if it has loaded.
    pub fn deliver(self) {
        if self.try_deliver().is_err() {
            self.lose_worker();
        }
    }

    fn try_deliver(self) -> Result<(), JsValue> {
        let connection = &mut *self.0.write_value();
        let worker = match &connection.worker {
            Some(worker) => worker,
            None => connection
                .worker
                .insert(self.start_worker(scripts::SOLVER, Self::receive, |link, _| link.lose_worker())?),
        };
        if connection.has_loaded {
            for message in std::mem::take(&mut connection.held) {
                worker.post_message(&serde_wasm_bindgen::to_value(&message)?)?;
            }
        }
        Ok(())
    }

    fn start_worker(
        self,
        program: &str,
        on_message: fn(Self, &Worker, MessageEvent),
        on_error: fn(Self, &Worker),
    ) -> Result<Worker, JsValue> {
        let worker = scripts::start_worker(program)?;
        let source = worker.clone();
        let listener = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
            if event.type_() == "message" {
                on_message(self, &source, event.unchecked_into());
            } else {
                // Otherwise the error would go on to the window, as if the page's own program had failed.
                event.prevent_default();
                on_error(self, &source);
            }
        });
        let listener = listener.into_js_value();
        worker.set_onmessage(Some(listener.unchecked_ref()));
        worker.set_onerror(Some(listener.unchecked_ref()));
        Ok(worker)
    }

    fn receive(self, worker: &Worker, event: MessageEvent) {
        // A worker's first message only says that it listens.
        if !self.has_loaded() {
            self.0.write_value().has_loaded = true;
            self.emit(LinkEvent::Loaded);
            return self.deliver();
        }
        match serde_wasm_bindgen::from_value(event.data()) {
            Ok(FromEditor::Reply(id, reply)) => self.emit(LinkEvent::Reply(id, reply)),
            Ok(FromEditor::Snapshot(snapshot)) => self.emit(LinkEvent::Snapshot(snapshot)),
            Ok(FromEditor::Holding(lock)) => self.watch_lock(&lock, worker.clone()),
            Ok(FromEditor::StartHelper { helper, program }) => {
                self.start_helper(helper, &program, event.ports().get(0))
            }
            Ok(FromEditor::EndHelper(id)) => self.0.write_value().helpers.retain(|helper| helper.id != id),
            Err(_) => self.lose_worker(),
        }
    }

    /// A worker that the browser ends says nothing, but its lock comes free.
    fn watch_lock(self, lock: &str, holder: Worker) {
        locks::when_free(lock, move || {
            if self.0.with_value(|connection| connection.worker == Some(holder)) {
                self.lose_worker();
            }
        });
    }

    fn lose_worker(self) {
        let had_loaded = {
            let connection = &mut *self.0.write_value();
            if let Some(worker) = connection.worker.take() {
                end_worker(&worker);
            }
            connection.helpers.clear();
            std::mem::take(&mut connection.has_loaded)
        };
        self.emit(LinkEvent::Lost { had_loaded });
    }

    fn start_helper(self, id: HelperId, program: &str, port: JsValue) {
        match self.start_worker(program, Self::connect_helper, Self::lose_helper) {
            Ok(worker) => self.0.write_value().helpers.push(Helper { id, worker, port: Some(port) }),
            Err(_) => self.report_lost_helper(id, false),
        }
    }

    /// A helper's only message to the page says that it has loaded. It gets its port, unless it is no longer wanted.
    fn connect_helper(self, worker: &Worker, _: MessageEvent) {
        let port = {
            let helpers = &mut self.0.write_value().helpers;
            helpers.iter_mut().find(|helper| helper.worker == *worker).and_then(|helper| helper.port.take())
        };
        let Some(port) = port else { return end_worker(worker) };
        if worker.unchecked_ref::<Port>().post_message(&port, &Array::of1(&port)).is_err() {
            self.lose_helper(worker);
        }
    }

    fn lose_helper(self, worker: &Worker) {
        end_worker(worker);
        let lost = self.0.with_value(|connection| {
            let helper = connection.helpers.iter().find(|helper| helper.worker == *worker)?;
            Some((helper.id, helper.port.is_none()))
        });
        if let Some((id, had_loaded)) = lost {
            self.report_lost_helper(id, had_loaded);
        }
    }

    fn report_lost_helper(self, helper: HelperId, had_loaded: bool) {
        self.0.write_value().held.push(ToEditor::HelperLost { helper, had_loaded });
        self.deliver();
    }

    fn emit(self, event: LinkEvent) {
        let listener = self.0.read_value().listener.clone();
        if let Some(listener) = listener {
            listener(event);
        }
    }
}

fn end_worker(worker: &Worker) {
    worker.set_onmessage(None);
    worker.set_onerror(None);
    worker.terminate();
}
