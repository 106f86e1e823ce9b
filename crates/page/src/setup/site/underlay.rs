//! A picture of a floor to draw over. It is a tracing aid, and stays in the page.

use super::builder::{SiteBuilder, Underlay};
use crate::controls::number;
use crate::setup::fields::{action, file_button};
use leptos::prelude::*;
use model::{Code, Corner, Fault, quoted};
use view::setup::Tool;
use wasm_bindgen::prelude::*;
use web_sys::{HtmlImageElement, Url};

impl SiteBuilder {
    fn is_here(self, underlay: &Underlay) -> bool {
        (underlay.z - self.floor_plan.read().z).abs() < 1.0
    }

    pub(super) fn underlay(self) -> Option<Underlay> {
        self.underlays.read().iter().find(|underlay| self.is_here(underlay)).cloned()
    }

    pub(super) fn change_underlay(self, change: impl Fn(&mut Underlay)) {
        untrack(|| {
            for underlay in self.underlays.write().iter_mut().filter(|underlay| self.is_here(underlay)) {
                change(underlay);
            }
        });
    }

    fn remove_underlay(self) {
        untrack(|| {
            self.underlays
                .write()
                .retain(|underlay| !self.is_here(underlay) || Url::revoke_object_url(&underlay.url).is_err())
        });
        self.measured.set(None);
    }

    /// Loads a picture so that it fills the view, and asks the user for its scale.
    fn load_underlay(self, file: &web_sys::File) -> Result<(), JsValue> {
        let image = HtmlImageElement::new()?;
        let url = Url::create_object_url_with_blob(file)?;
        let name = file.name();
        image.set_src(&url);
        wasm_bindgen_futures::spawn_local(async move {
            if wasm_bindgen_futures::JsFuture::from(image.decode()).await.is_err() || image.natural_width() == 0 {
                let fault = Fault::new(
                    Code::Unreadable,
                    "The file",
                    "it is not a picture that the browser can show",
                    "Save the plan as PNG or JPEG; of a PDF, take a screenshot",
                );
                return self.set_up.state.fail(format!("{} was not opened", quoted(&name)), fault);
            }
            let frame = self.frame.get_untracked();
            let pixels = [image.natural_width(), image.natural_height()].map(f64::from);
            let scale = 0.9 * (frame.size[0] / pixels[0]).min(frame.size[1] / pixels[1]) / frame.pixels_per_metre;
            let size = pixels.map(|pixels| pixels * scale);
            let z = self.floor_plan.read_untracked().z;
            let corner = [frame.centre[0] - size[0] / 2.0, frame.centre[1] + size[1] / 2.0];
            self.remove_underlay();
            self.underlays.write().push(Underlay { z, url, corner, size });
            self.is_fitted.set(false);
            self.drafting.write().choose_tool(Tool::ScaleImage);
        });
        Ok(())
    }

    /// The first point stays where it is, and the picture stays as large on the screen.
    fn scale_underlay(self, [from, to]: [Corner; 2], metres: f64) {
        let factor = metres / (to[0] - from[0]).hypot(to[1] - from[1]);
        self.change_underlay(|underlay| {
            underlay.corner = [0, 1].map(|axis| from[axis] + (underlay.corner[axis] - from[axis]) * factor);
            underlay.size = underlay.size.map(|side| side * factor);
        });
        self.frame.update(|frame| frame.zoom_about(frame.pixel_of(from), factor.recip()));
        self.measured.set(None);
    }
}

pub fn fields(builder: SiteBuilder) -> AnyView {
    let has_one = Memo::new(move |_| builder.underlay().is_some());
    let tool = move |label, tool| action(label, false, move || builder.drafting.write().choose_tool(tool));
    view! {
        {file_button("Lay a picture under it…", "image/*", move |file| builder.load_underlay(&file).unwrap_throw())}
        {move || has_one.get().then(|| view! {
            <div class="segments">{tool("Scale", Tool::ScaleImage)}{tool("Move", Tool::MoveImage)}{action("Remove", false, move || builder.remove_underlay())}</div>
        })}
    }
    .into_any()
}

/// Asks how far apart the two points are.
pub fn question(builder: SiteBuilder, points: [Corner; 2]) -> AnyView {
    const NAME: &str = "Distance between the two points";
    request_animation_frame(|| {
        let input = document().query_selector(&format!("[aria-label='{NAME}']")).ok().flatten();
        if let Some(input) = input {
            _ = input.unchecked_into::<web_sys::HtmlElement>().focus();
        }
    });
    view! { <div class="field amount">"How far apart are the two points?"{number(NAME.into(), 0.01, Signal::stored(None), move |metres| builder.scale_underlay(points, metres))}"m, then Enter"</div> }.into_any()
}
