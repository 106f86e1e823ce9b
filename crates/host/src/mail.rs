//! The worker's messages, in and out.

use crate::messages::{Progress, Query, Reply, Request, Stage, encode};
use js_sys::{Function, Promise};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// A failure is thrown, which the page hears of as the worker's error.
pub fn send(reply: &Reply) {
    encode(reply).and_then(|(message, buffers)| scope().post_message_with_transfer(&message, &buffers)).unwrap_throw();
}

/// In seconds since 1970, so that workers agree on it.
pub fn now() -> f64 {
    js_sys::Date::now() / 1e3
}

/// Tells the page of each further hundredth of a stage.
pub fn reporter(stage: Stage) -> impl FnMut(usize, usize) {
    let mut next = 0;
    move |done, of| {
        if done >= next {
            next = done + of / 100 + 1;
            send(&Reply::Progress(Progress { stage, done, of }));
        }
    }
}

#[derive(Default)]
pub struct Inbox {
    requests: RefCell<VecDeque<Request>>,
    wake: RefCell<Option<Function>>,
}

impl Inbox {
    pub fn open() -> Rc<Self> {
        let inbox = Rc::new(Self::default());
        let shared = Rc::clone(&inbox);
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
            shared.requests.borrow_mut().push_back(serde_wasm_bindgen::from_value(event.data()).unwrap_throw());
            shared.wake();
        });
        scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        send(&Reply::Listening);
        inbox
    }

    pub async fn next(&self) -> Request {
        loop {
            if let Some(request) = self.requests.borrow_mut().pop_front() {
                return request;
            }
            self.doze(None).await;
        }
    }

    pub fn wake(&self) {
        if let Some(wake) = self.wake.take() {
            wake.call0(&JsValue::NULL).unwrap_throw();
        }
    }

    /// Until it is woken, or the seconds have passed.
    pub async fn doze(&self, seconds: Option<f64>) {
        let mut timer = None;
        let woken = Promise::new(&mut |resolve, _| {
            let start = |seconds: f64| {
                scope()
                    .set_timeout_with_callback_and_timeout_and_arguments_0(&resolve, (seconds * 1e3).ceil() as i32)
                    .unwrap_throw()
            };
            timer = seconds.map(start);
            *self.wake.borrow_mut() = Some(resolve);
        });
        JsFuture::from(woken).await.unwrap_throw();
        timer.into_iter().for_each(|timer| scope().clear_timeout_with_handle(timer));
    }

    /// Whether other settings are already waiting to take the place of those in hand.
    pub fn has_newer_settings(&self) -> bool {
        self.requests.borrow().iter().any(|request| matches!(request, Request::Solve(_)))
    }

    /// `None` if none is waiting.
    pub fn is_next_quick(&self) -> Option<bool> {
        let is_quick = |request: &Request| {
            matches!(request, Request::Query(_) | Request::Edit(_) | Request::Change(_) | Request::Go(_))
        };
        self.requests.borrow().front().map(is_quick)
    }

    /// Whether any request but a query is waiting.
    pub fn has_order(&self) -> bool {
        self.requests.borrow().iter().any(|request| !matches!(request, Request::Query(_)))
    }

    /// Lets waiting messages in. Queries are run on the spot; any other request ends the work in hand.
    pub async fn is_interrupted(&self, run: impl FnMut(Query)) -> bool {
        // The first timer may be due before messages that came during a long pass; the second is not.
        for _ in 0..2 {
            let timer = Promise::new(&mut |resolve, _| _ = scope().set_timeout_with_callback(&resolve).unwrap_throw());
            JsFuture::from(timer).await.unwrap_throw();
        }
        self.has_request(run)
    }

    /// As [`Self::is_interrupted`], for the messages that are already in.
    pub fn has_request(&self, mut run: impl FnMut(Query)) -> bool {
        let mut requests = self.requests.borrow_mut();
        while let Some(Request::Query(query)) = requests.pop_front_if(|request| matches!(request, Request::Query(_))) {
            run(query);
        }
        !requests.is_empty()
    }
}
