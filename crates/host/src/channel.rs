//! Sending and receiving messages.
//!
//! A worker drops the messages that come before its program has loaded. So each worker first tells the page that it
//! listens, with a message that holds nothing. A helper is then sent the port that leads to the editor's worker.

use js_sys::{Array, Function, Object, Promise, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

#[wasm_bindgen]
extern "C" {
    /// A `MessagePort`. A worker and its global scope have the same two members, and may be cast to this.
    #[wasm_bindgen(js_name = MessagePort)]
    #[derive(Clone)]
    pub type Port;

    #[wasm_bindgen(method, catch, js_name = postMessage)]
    pub fn post_message(this: &Port, message: &JsValue, transferred: &Array) -> Result<(), JsValue>;

    #[wasm_bindgen(method, setter)]
    fn set_onmessage(this: &Port, listener: &JsValue);

    type MessageChannel;

    #[wasm_bindgen(constructor)]
    fn new() -> MessageChannel;

    #[wasm_bindgen(method, getter)]
    fn port1(this: &MessageChannel) -> Port;

    #[wasm_bindgen(method, getter)]
    fn port2(this: &MessageChannel) -> Port;
}

/// Makes two ports that lead to each other. Messages wait in a port until it is listened to.
pub fn port_pair() -> (Port, Port) {
    let channel = MessageChannel::new();
    (channel.port1(), channel.port2())
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// Lets a worker wait for a message on any of the channels that share this.
#[derive(Clone, Default)]
pub struct Wakeup(Rc<Cell<Option<Function>>>);

impl Wakeup {
    fn wake(&self) {
        if let Some(resolve) = self.0.take() {
            resolve.call0(&JsValue::NULL).unwrap_throw();
        }
    }

    /// Waits until a message comes, or the seconds have passed.
    pub async fn wait(&self, seconds: Option<f64>) {
        let mut timer = None;
        let woken = Promise::new(&mut |resolve, _| {
            timer = seconds.map(|seconds| start_timer(&resolve, seconds));
            self.0.set(Some(resolve));
        });
        JsFuture::from(woken).await.unwrap_throw();
        if let Some(timer) = timer {
            scope().clear_timeout_with_handle(timer);
        }
    }
}

fn start_timer(on_due: &Function, seconds: f64) -> i32 {
    let milliseconds = (seconds * 1e3).ceil() as i32;
    scope().set_timeout_with_callback_and_timeout_and_arguments_0(on_due, milliseconds).unwrap_throw()
}

/// Lets a worker receive the messages that were sent while it was busy.
pub async fn yield_now() {
    // The first timer may fire before messages that came during a long pass. The second does not.
    for _ in 0..2 {
        JsFuture::from(Promise::new(&mut |resolve, _| _ = start_timer(&resolve, 0.0))).await.unwrap_throw();
    }
}

/// A worker's end of a line to the page or to another worker.
pub struct Channel {
    port: Port,
    received: Rc<RefCell<VecDeque<JsValue>>>,
    wakeup: Wakeup,
    _listener: Closure<dyn Fn(MessageEvent)>,
}

impl Channel {
    pub fn new(port: Port, wakeup: Wakeup) -> Self {
        let received = Rc::new(RefCell::new(VecDeque::new()));
        let listener = {
            let received = Rc::clone(&received);
            let wakeup = wakeup.clone();
            Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
                received.borrow_mut().push_back(event.data());
                wakeup.wake();
            })
        };
        port.set_onmessage(listener.as_ref());
        Self { port, received, wakeup, _listener: listener }
    }

    /// Starts to listen to the page, and tells it so.
    pub fn to_page() -> Self {
        let channel = Self::new(scope().unchecked_into(), Wakeup::default());
        channel.port.post_message(&JsValue::NULL, &Array::new()).unwrap_throw();
        channel
    }

    pub fn wakeup(&self) -> &Wakeup {
        &self.wakeup
    }

    /// Waits for the page's first message. If that is a port, this worker is a helper, and gets its line to the editor.
    pub async fn to_editor(&self) -> Option<Self> {
        while self.received.borrow().is_empty() {
            self.wakeup.wait(None).await;
        }
        let port = self.received.borrow_mut().pop_front_if(|first| first.is_instance_of::<Port>())?;
        Some(Self::new(port.unchecked_into(), self.wakeup.clone()))
    }

    /// Hands the byte arrays in the message over, so that they are not copied again.
    pub fn send(&self, message: &impl Serialize) -> Result<(), JsValue> {
        let message = serde_wasm_bindgen::to_value(message)?;
        let buffers = Array::new();
        gather_buffers(&message, &buffers);
        self.port.post_message(&message, &buffers)
    }

    pub fn send_with_port(&self, message: &impl Serialize, port: Port) -> Result<(), JsValue> {
        self.port.post_message(&serde_wasm_bindgen::to_value(message)?, &Array::of1(&port))
    }

    /// Throws if the message is not a `T`. The page then hears of an error in this worker.
    pub fn try_receive<T: DeserializeOwned>(&self) -> Option<T> {
        let message = self.received.borrow_mut().pop_front()?;
        Some(serde_wasm_bindgen::from_value(message).unwrap_throw())
    }

    pub async fn receive<T: DeserializeOwned>(&self) -> T {
        loop {
            if let Some(message) = self.try_receive() {
                return message;
            }
            self.wakeup.wait(None).await;
        }
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        self.port.set_onmessage(&JsValue::NULL);
    }
}

fn gather_buffers(value: &JsValue, buffers: &Array) {
    if let Some(bytes) = value.dyn_ref::<Uint8Array>() {
        buffers.push(&bytes.buffer());
    } else if let Some(object) = value.dyn_ref::<Object>() {
        for inner in Object::values(object).iter() {
            gather_buffers(&inner, buffers);
        }
    }
}
