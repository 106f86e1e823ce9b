//! The legend at the foot of a page.

use crate::lettering::{fitted, width};
use crate::{Align, Board, Drawing, Ink};
use model::ResourceId;
use std::collections::BTreeSet;

pub const LINE: f64 = 16.0;
const SAMPLE: f64 = 16.0;
const MOST_LINES: usize = 6;

#[derive(Clone, Copy)]
pub enum Sample {
    Bar,
    ThinBar,
    /// A bar with a dark core.
    Done,
    Line,
    Dashes,
    Diamond,
    Pin,
    Ring,
    Frame,
}

pub struct Key(pub Sample, pub Ink, pub String);

impl Key {
    pub fn of_crews(board: &Board, sample: Sample, crews: impl Iterator<Item = Option<ResourceId>>) -> Vec<Self> {
        let crews: BTreeSet<_> = crews.collect();
        crews.into_iter().map(|crew| Self(sample, Ink::of_crew(crew), fitted(board.trade_name(crew), 150.0))).collect()
    }
}

/// Draws the legend, and returns its height too. Keys that do not fit are only counted.
pub fn legend(keys: &[Key], room: f64) -> (Drawing, f64) {
    let mut drawing = Drawing::default();
    let mut x = 0.0;
    let mut line = 0;
    for (position, Key(sample, ink, name)) in keys.iter().enumerate() {
        let needed = SAMPLE + width(name) + 18.0;
        let is_last_line = line + 1 == MOST_LINES;
        if is_last_line && x + needed > room - 80.0 {
            let more = format!("and {} more", keys.len() - position);
            drawing.text(Ink::Muted, Align::Left, [x, (line as f64 + 0.5) * LINE], more);
            break;
        }
        if x + needed > room {
            x = 0.0;
            line += 1;
        }
        let y = (line as f64 + 0.5) * LINE;
        let middle = x + SAMPLE / 2.0;
        match sample {
            Sample::Bar => drawing.block(*ink, x, y - 4.5, SAMPLE, 9.0),
            Sample::ThinBar => drawing.block(*ink, x, y - 1.5, SAMPLE, 3.0),
            Sample::Done => {
                drawing.block(*ink, x, y - 4.5, SAMPLE, 9.0);
                drawing.block(Ink::Text, x, y - 2.0, SAMPLE, 4.0);
            }
            Sample::Line => drawing.line(*ink, 1.0, false, [[x, y], [x + SAMPLE, y]]),
            Sample::Dashes => drawing.line(*ink, 1.5, true, [[x, y], [x + SAMPLE, y]]),
            Sample::Diamond => {
                drawing.polygon(*ink, [[middle - 5.0, y], [middle, y - 5.0], [middle + 5.0, y], [middle, y + 5.0]]);
            }
            Sample::Pin => {
                drawing.block(*ink, middle - 1.0, y - 4.0, 2.0, 10.0);
                drawing.block(*ink, middle - 3.0, y - 6.0, 6.0, 4.0);
            }
            Sample::Frame => {
                drawing.block(*ink, x, y - 4.5, SAMPLE, 9.0);
                drawing.block(Ink::Paper, x + 2.0, y - 2.5, SAMPLE - 4.0, 5.0);
            }
            Sample::Ring => drawing.ring(*ink, [middle, y], 3.5),
        }
        drawing.text(Ink::Text, Align::Left, [x + SAMPLE + 4.0, y], name);
        x += needed;
    }
    (drawing, (line + 1) as f64 * LINE)
}
