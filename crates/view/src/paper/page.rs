//! A page as drawings in frames, and its SVG.

use crate::lettering::{legible, width};
use crate::{Align, Drawing, Ink, Mark, Rect};
use std::fmt::{Result, Write};

/// These typefaces have the same widths, and nearly every system has one of them.
pub const FONT: &str = "Arial, Helvetica, 'Liberation Sans', sans-serif";
/// A digit's width in those typefaces, as a share of the size of type. Any other face is scaled to match, or names
/// would outrun their columns.
pub const DIGIT_WIDTH: f64 = 0.556;

pub struct Page {
    pub size: [f64; 2],
    pub title: String,
    /// Each drawing is measured from its frame's corner, and cut off at its edges.
    pub frames: Vec<(Rect, Drawing)>,
}

fn escaped(text: &str) -> String {
    legible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn short(number: f64) -> f64 {
    (number * 100.0).round() / 100.0
}

impl Page {
    pub fn svg(&self) -> String {
        let mut svg = String::new();
        // Writing to a string cannot fail.
        _ = self.write(&mut svg);
        svg
    }

    fn write(&self, svg: &mut String) -> Result {
        let [width, height] = self.size.map(short);
        write!(svg, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        write!(svg, r#"viewBox="0 0 {width} {height}" font-family="{FONT}" font-size="11" "#)?;
        writeln!(svg, r#"style="font-size-adjust: ch-width {DIGIT_WIDTH}" stroke-linejoin="round">"#)?;
        writeln!(svg, "<title>{}</title>", escaped(&self.title))?;
        writeln!(svg, r#"<rect width="{width}" height="{height}" fill="{}"/>"#, Ink::Paper.on_paper())?;
        for (frame, drawing) in &self.frames {
            writeln!(svg, "<svg {}>", placed(frame))?;
            drawing.marks.iter().try_for_each(|(ink, mark)| write_mark(svg, ink.on_paper(), mark))?;
            writeln!(svg, "</svg>")?;
        }
        writeln!(svg, "</svg>")
    }
}

/// Writes a rectangle's attributes. Its sizes may be negative, which a canvas takes and SVG does not.
fn placed(&Rect { x, y, width, height }: &Rect) -> String {
    let [x, y, width, height] = [x.min(x + width), y.min(y + height), width.abs(), height.abs()].map(short);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

fn write_mark(svg: &mut String, colour: &str, mark: &Mark) -> Result {
    let listed = |points: &[[f64; 2]]| {
        points.iter().map(|&[x, y]| format!("{},{}", short(x), short(y))).collect::<Vec<_>>().join(" ")
    };
    // Not every program that reads SVG knows `dominant-baseline`.
    let baseline = |[x, y]: [f64; 2], size: f64| format!(r#"x="{}" y="{}""#, short(x), short(y + 0.32 * size));
    match mark {
        Mark::Block(rect) => writeln!(svg, r#"<rect {} fill="{colour}"/>"#, placed(rect)),
        Mark::Polygon(points) => writeln!(svg, r#"<polygon points="{}" fill="{colour}"/>"#, listed(points)),
        Mark::Line { points, width, dashed } => {
            let points = listed(points);
            let dashes = if *dashed { r#" stroke-dasharray="3 2""# } else { "" };
            writeln!(
                svg,
                r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>"#
            )
        }
        Mark::Text { text, at, align, halo } => {
            let (anchor, share_before) = match align {
                Align::Left => ("", 0.0),
                Align::Center => (r#" text-anchor="middle""#, 0.5),
                Align::Right => (r#" text-anchor="end""#, 1.0),
            };
            // A patch of paper. Outlined letters print slowly, and some programs paint the outline over them.
            if *halo {
                let width = 0.95 * width(text);
                let patch =
                    Rect { x: at[0] - share_before * width - 1.0, y: at[1] - 5.5, width: width + 2.0, height: 11.0 };
                write_mark(svg, Ink::Paper.on_paper(), &Mark::Block(patch))?;
            }
            writeln!(svg, r#"<text {} fill="{colour}"{anchor}>{}</text>"#, baseline(*at, 11.0), escaped(text))
        }
        Mark::Heading { text, at, size } => {
            let at = baseline(*at, *size);
            let text = escaped(text);
            writeln!(svg, r#"<text {at} fill="{colour}" font-size="{size}" font-weight="bold">{text}</text>"#)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_control_characters_stay_text() {
        let mut drawing = Drawing::default();
        let name = "</text><script>\"&\u{1}\u{ffff}Стена";
        drawing.text(Ink::Text, Align::Left, [0.0; 2], name);
        let frames = vec![(Rect { x: 0.0, y: 0.0, width: 9.0, height: 9.0 }, drawing)];
        let svg = Page { size: [9.0; 2], title: name.into(), frames }.svg();
        assert_eq!(svg.matches(">&lt;/text&gt;&lt;script&gt;\"&amp;  Стена</").count(), 2);
        assert!(!svg.contains("<script"));
    }
}
