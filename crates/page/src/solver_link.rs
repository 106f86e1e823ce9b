//! The transport to the worker: starts it, holds requests until it listens, and notices when it is lost.
//!
//! It knows nothing of the page's state. All that it learns goes to one listener, as a [`LinkEvent`].

use host::messages::{Reply, Request, encode};
use host::{locks, scripts};
use leptos::prelude::*;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

pub enum LinkEvent {
    /// The worker has loaded. The held requests are posted right after this event.
    Loaded,
    Reply(Reply),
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
    held: Vec<Request>,
    listener: Option<Rc<dyn Fn(LinkEvent)>>,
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

    /// Queues a request for the next [`Self::deliver`].
    pub fn hold(self, request: Request) {
        self.0.write_value().held.push(request);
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
            None => connection.worker.insert(self.start_worker()?),
        };
        if connection.has_loaded {
            for request in std::mem::take(&mut connection.held) {
                worker.post_message(&encode(&request)?.0)?;
            }
        }
        Ok(())
    }

    fn start_worker(self) -> Result<Worker, JsValue> {
        let worker = scripts::start_worker(scripts::SOLVER)?;
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
            match serde_wasm_bindgen::from_value(event.data()) {
                Ok(reply) => self.receive(reply),
                Err(_) => self.lose_worker(),
            }
        });
        worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        let on_error = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
            // Otherwise the error would go on to the window, as if the page's own program had failed.
            event.prevent_default();
            self.lose_worker();
        });
        worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
        Ok(worker)
    }

    fn receive(self, reply: Reply) {
        match reply {
            Reply::Listening => {
                self.0.write_value().has_loaded = true;
                self.emit(LinkEvent::Loaded);
                self.deliver();
            }
            Reply::Holding(lock) => {
                let holder = self.0.read_value().worker.clone();
                locks::when_free(&lock, move || {
                    if self.0.with_value(|connection| connection.worker == holder) {
                        self.lose_worker();
                    }
                });
            }
            reply => self.emit(LinkEvent::Reply(reply)),
        }
    }

    fn lose_worker(self) {
        let worker = self.0.write_value().worker.take();
        if let Some(worker) = worker {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
        let had_loaded = std::mem::take(&mut self.0.write_value().has_loaded);
        self.emit(LinkEvent::Lost { had_loaded });
    }

    fn emit(self, event: LinkEvent) {
        let listener = self.0.read_value().listener.clone();
        if let Some(listener) = listener {
            listener(event);
        }
    }
}
