//! Paints a [`Drawing`] on a canvas, in the style sheet's colours.

use leptos::prelude::{document, window};
use rustc_hash::FxHashMap;
use view::lettering::legible;
use view::{Align, Drawing, Ink, Mark};
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// The colours of one theme, each read from the style sheet once.
#[derive(Default)]
pub struct Palette {
    is_dark: bool,
    is_for_paper: bool,
    colours: FxHashMap<Ink, String>,
    numbers: FxHashMap<Ink, [f32; 3]>,
}

impl Palette {
    pub fn of_paper() -> Self {
        Self { is_for_paper: true, ..Self::default() }
    }

    pub fn follow(&mut self, is_dark: bool) -> &mut Self {
        if std::mem::replace(&mut self.is_dark, is_dark) != is_dark {
            self.colours.clear();
            self.numbers.clear();
        }
        self
    }

    pub fn css(&mut self, ink: Ink) -> &str {
        if self.is_for_paper {
            return ink.on_paper();
        }
        self.colours.entry(ink).or_insert_with(|| {
            let style = document().document_element().and_then(|root| window().get_computed_style(&root).ok()?);
            style.and_then(|style| style.get_property_value(&ink.css_variable()).ok()).unwrap_or_default().trim().into()
        })
    }

    /// The style sheet gives these colours as `#rrggbb`.
    pub fn rgb(&mut self, ink: Ink) -> [f32; 3] {
        if let Some(&known) = self.numbers.get(&ink) {
            return known;
        }
        let [_, red, green, blue] =
            u32::from_str_radix(self.css(ink).trim_start_matches('#'), 16).unwrap_or(0).to_be_bytes();
        *self.numbers.entry(ink).or_insert([red, green, blue].map(|part| f32::from(part) / 255.0))
    }
}

/// Gives a canvas one pixel for each of the screen's, and returns how many those are to a CSS pixel.
pub fn fit_to_screen(canvas: &HtmlCanvasElement, size: [f64; 2]) -> f64 {
    let ratio = window().device_pixel_ratio();
    resize(canvas, size, ratio);
    ratio
}

pub fn resize(canvas: &HtmlCanvasElement, size: [f64; 2], ratio: f64) {
    let [width, height] = size.map(|pixels| (pixels * ratio).round() as u32);
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
}

pub fn paint(canvas: &HtmlCanvasElement, size: [f64; 2], drawing: &Drawing, palette: &mut Palette) {
    let ratio = fit_to_screen(canvas, size);
    if let Ok(Some(context)) = canvas.get_context("2d") {
        let pen: CanvasRenderingContext2d = context.unchecked_into();
        pen.set_transform(ratio, 0.0, 0.0, ratio, 0.0, 0.0).unwrap_throw();
        pen.clear_rect(0.0, 0.0, size[0], size[1]);
        paint_marks(&pen, "system-ui, sans-serif", 1.0, drawing, palette).unwrap_throw();
    }
}

pub fn paint_marks(
    pen: &CanvasRenderingContext2d,
    font: &str,
    type_scale: f64,
    drawing: &Drawing,
    palette: &mut Palette,
) -> Result<(), JsValue> {
    let usual_font = format!("{}px {font}", 11.0 * type_scale);
    pen.set_font(&usual_font);
    pen.set_text_baseline("middle");
    pen.set_line_join("round");
    let solid = js_sys::Array::new();
    let dashes = js_sys::Array::of2(&3.into(), &2.into());
    let trace = |points: &[[f64; 2]]| {
        pen.begin_path();
        for &[x, y] in points {
            pen.line_to(x, y);
        }
    };
    // Changing a style costs far more than a line does.
    let mut stroking = None;
    let mut stroke_with = |palette: &mut Palette, ink: Ink, width: f64, dashed: bool| {
        if stroking.replace((ink, width, dashed)) == Some((ink, width, dashed)) {
            return Ok(());
        }
        pen.set_stroke_style_str(palette.css(ink));
        pen.set_line_width(width);
        pen.set_line_dash(if dashed { &dashes } else { &solid })
    };
    let mut filling = None;
    for (ink, mark) in &drawing.marks {
        if !matches!(mark, Mark::Line { .. }) && filling.replace(*ink) != Some(*ink) {
            pen.set_fill_style_str(palette.css(*ink));
        }
        match mark {
            Mark::Block(rect) => pen.fill_rect(rect.x, rect.y, rect.width, rect.height),
            Mark::Polygon(points) => {
                trace(points);
                pen.fill();
            }
            Mark::Line { points, width, dashed } => {
                stroke_with(palette, *ink, *width, *dashed)?;
                trace(points);
                pen.stroke();
            }
            Mark::Text { text, at: [x, y], align, halo } => {
                let text = &legible(text);
                let (word, before) = match align {
                    Align::Left => ("left", 0.0),
                    Align::Center => ("center", 0.5),
                    Align::Right => ("right", 1.0),
                };
                pen.set_text_align(word);
                if *halo {
                    // The halo is a block, which costs far less to paint than the letters' outlines do.
                    let width = pen.measure_text(text)?.width();
                    pen.set_fill_style_str(palette.css(Ink::Paper));
                    pen.fill_rect(x - width * before - 2.0, y - 7.0, width + 4.0, 13.0);
                    pen.set_fill_style_str(palette.css(*ink));
                }
                pen.fill_text(text, *x, *y)?;
            }
            Mark::Heading { text, at: [x, y], size } => {
                pen.set_text_align("left");
                pen.set_font(&format!("bold {}px {font}", size * type_scale));
                pen.fill_text(&legible(text), *x, *y)?;
                pen.set_font(&usual_font);
            }
        }
    }
    Ok(())
}
