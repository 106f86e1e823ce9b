//! The worker's messages, in and out.

use crate::ui::messages::{Errand, Progress, Reply, Request, Stage, encode};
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
            if let Some(wake) = shared.wake.take() {
                wake.call0(&JsValue::NULL).unwrap_throw();
            }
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
            JsFuture::from(Promise::new(&mut |resolve, _| *self.wake.borrow_mut() = Some(resolve)))
                .await
                .unwrap_throw();
        }
    }

    /// Whether other settings are already waiting to take the place of those in hand.
    pub fn has_newer_settings(&self) -> bool {
        self.requests.borrow().iter().any(|request| matches!(request, Request::Solve(_)))
    }

    /// Lets waiting messages in. Errands are run on the spot; any other request ends the work in hand.
    pub async fn is_interrupted(&self, mut run: impl FnMut(Errand)) -> bool {
        // The first timer may be due before messages that came during a long pass; the second is not.
        for _ in 0..2 {
            let timer = Promise::new(&mut |resolve, _| _ = scope().set_timeout_with_callback(&resolve).unwrap_throw());
            JsFuture::from(timer).await.unwrap_throw();
        }
        let mut requests = self.requests.borrow_mut();
        while let Some(Request::Errand(errand)) = requests.pop_front_if(|request| matches!(request, Request::Errand(_)))
        {
            run(errand);
        }
        !requests.is_empty()
    }
}
