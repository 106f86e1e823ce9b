//! Hands pages to the printer, or to a file.

use crate::browser::{download, download_blob};
use crate::canvas::{Palette, paint_marks};
use leptos::prelude::*;
use view::paper::{DIGIT_WIDTH, FONT, Layout, Options, Page};
use view::{Ink, Rect};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, CanvasRenderingContext2d, HtmlCanvasElement};

/// While this element is there, the style sheet prints nothing else.
const PRINTED: &str = "printed";

/// Makes a name that any file system takes, such as `Hotel refit - Flowline.png`.
pub fn file_name(title: &str, extension: &str) -> String {
    let title = title.replace(": ", " - ").replace(['\u{2068}', '\u{2069}'], "");
    format!("{}.{extension}", title.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "_").trim())
}

pub fn save_text(title: &str, extension: &str, text: &str) -> Result<(), String> {
    download(&file_name(title, extension), text.as_bytes()).map_err(|_| "The browser refused the download.".into())
}

pub fn lay_out_for_printer(layout: &Layout, options: Options) -> Result<(), JsValue> {
    clear_printer();
    let [width, height] = options.millimetres();
    let mut pages = format!("<style>@page {{ size: {width}mm {height}mm; margin: 0 }}</style>");
    pages.extend((0..layout.page_count()).map(|number| format!("<div>{}</div>", layout.page(number).svg())));
    let holder = document().create_element("div")?;
    holder.set_id(PRINTED);
    holder.set_inner_html(&pages);
    document().body().ok_or(JsValue::NULL)?.append_child(&holder).map(drop)
}

pub fn clear_printer() {
    if let Some(holder) = document().get_element_by_id(PRINTED) {
        holder.remove();
    }
}

/// Downloads a page as a PNG, with `picture` under its frames. A browser that has no room for it says so only later.
pub fn save_png(page: &Page, picture: Option<(&HtmlCanvasElement, Rect)>, on_fault: impl Fn(String) + Copy + 'static) {
    let refused =
        move || on_fault("The browser could not make a picture this large. Save it as SVG, or show fewer rows.".into());
    let name = file_name(&page.title, "png");
    let save = Closure::once_into_js(move |blob: Option<Blob>| {
        blob.and_then(|blob| download_blob(&name, &blob).ok()).unwrap_or_else(refused);
    });
    match page.png_scale() {
        Ok(scale) => painted(page, picture, scale)
            .and_then(|canvas| canvas.to_blob(save.unchecked_ref()))
            .unwrap_or_else(|_| refused()),
        Err(advice) => on_fault(advice),
    }
}

fn painted(page: &Page, picture: Option<(&HtmlCanvasElement, Rect)>, scale: f64) -> Result<HtmlCanvasElement, JsValue> {
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width((page.size[0] * scale) as u32);
    canvas.set_height((page.size[1] * scale) as u32);
    paint_page(&canvas, page, picture, scale, &mut Palette::of_paper())?;
    Ok(canvas)
}

pub fn paint_page(
    canvas: &HtmlCanvasElement,
    page: &Page,
    picture: Option<(&HtmlCanvasElement, Rect)>,
    scale: f64,
    palette: &mut Palette,
) -> Result<(), JsValue> {
    let pen: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    pen.set_transform(scale, 0.0, 0.0, scale, 0.0, 0.0)?;
    pen.set_fill_style_str(palette.css(Ink::Paper));
    pen.fill_rect(0.0, 0.0, f64::from(canvas.width()) / scale, f64::from(canvas.height()) / scale);
    if let Some((picture, Rect { x, y, width, height })) = picture {
        pen.draw_image_with_html_canvas_element_and_dw_and_dh(picture, x, y, width, height)?;
    }
    pen.set_font(&format!("100px {FONT}"));
    let type_scale = 100.0 * DIGIT_WIDTH / pen.measure_text("0")?.width();
    for (frame, drawing) in &page.frames {
        pen.save();
        pen.translate(frame.x, frame.y)?;
        pen.begin_path();
        pen.rect(0.0, 0.0, frame.width, frame.height);
        pen.clip();
        paint_marks(&pen, FONT, type_scale, drawing, palette)?;
        pen.restore();
    }
    Ok(())
}
