//! Records the playback as a video, in browsers that have a `MediaRecorder`.

use crate::browser::{download_blob, property};
use crate::canvas::Palette;
use crate::paper::{file_name, paint_page};
use js_sys::{Array, Function, Reflect};
use leptos::prelude::*;
use view::Rect;
use view::paper::Page;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, HtmlCanvasElement};

/// The formats with their extensions. The first plays in the most programs, PowerPoint among them.
const FORMATS: [(&str, &str); 3] = [("video/mp4;codecs=avc1", "mp4"), ("video/webm", "webm"), ("video/mp4", "mp4")];
/// A video is about this many pixels along its longer side, whatever the size of the view.
const LONGER_SIDE: f64 = 1600.0;

pub struct Film {
    canvas: HtmlCanvasElement,
    recorder: JsValue,
}

fn invoke(object: &JsValue, method: &str, arguments: &[JsValue]) -> Result<JsValue, JsValue> {
    property(object, &[method]).dyn_into::<Function>()?.apply(object, &arguments.iter().collect())
}

fn format() -> Option<(&'static str, &'static str)> {
    let class = property(&window(), &["MediaRecorder"]);
    let is_supported = |name: &str| invoke(&class, "isTypeSupported", &[name.into()]).is_ok_and(|it| it.is_truthy());
    FORMATS.into_iter().find(|(name, _)| is_supported(name))
}

impl Film {
    pub fn is_possible() -> bool {
        format().is_some() && property(&window(), &["HTMLCanvasElement", "prototype", "captureStream"]).is_function()
    }

    /// The pixels of the video to each of a picture's of this size.
    pub fn sharpness([width, height]: [f64; 2]) -> f64 {
        LONGER_SIDE / width.max(height)
    }

    /// Starts a video in the shape of this page. It is downloaded when the film is dropped.
    pub fn start(page: &Page, on_fault: impl Fn() + Copy + 'static) -> Result<Self, JsValue> {
        let (media_type, extension) = format().ok_or(JsValue::NULL)?;
        let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
        // Encoders want even sides.
        let [width, height] = page.size.map(|side| 2 * (side * Self::sharpness(page.size) / 2.0) as u32);
        canvas.set_width(width);
        canvas.set_height(height);
        // Firefox captures only a canvas that already has a context.
        canvas.get_context("2d")?;
        let stream = invoke(&canvas, "captureStream", &[30.into()])?;
        let options =
            js_sys::JSON::parse(&format!(r#"{{"mimeType": "{media_type}", "videoBitsPerSecond": 5000000}}"#))?;
        let class: Function = property(&window(), &["MediaRecorder"]).dyn_into()?;
        let recorder = Reflect::construct(&class, &Array::of2(&stream, &options))?;
        let name = file_name(&page.title, extension);
        let save = Closure::<dyn Fn(JsValue)>::new(move |event: JsValue| {
            let video = property(&event, &["data"]).dyn_into::<Blob>().ok().filter(|video| video.size() > 0.0);
            if video.is_none_or(|video| download_blob(&name, &video).is_err()) {
                on_fault();
            }
        });
        Reflect::set(&recorder, &"ondataavailable".into(), &save.into_js_value())?;
        invoke(&recorder, "start", &[])?;
        Ok(Self { canvas, recorder })
    }

    /// A page of another shape than the first, as after a change of the window's size, is fitted into the frame.
    pub fn add_frame(
        &self,
        page: &Page,
        picture: (&HtmlCanvasElement, Rect),
        palette: &mut Palette,
    ) -> Result<(), JsValue> {
        let [across, down] = [self.canvas.width(), self.canvas.height()].map(f64::from);
        paint_page(&self.canvas, page, Some(picture), (across / page.size[0]).min(down / page.size[1]), palette)
    }
}

impl Drop for Film {
    fn drop(&mut self) {
        // A recorder that has failed has already stopped, and said so with an empty video.
        _ = invoke(&self.recorder, "stop", &[]);
    }
}
