//! A picture as a list of marks in CSS pixels, which any surface can paint.

use crate::model::{Id, ResourceId};

/// A colour by its purpose. The style sheet gives each its value, for light and for dark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ink {
    Paper,
    Header,
    DayOff,
    Grid,
    Text,
    Muted,
    Link,
    Critical,
    Accent,
    Lit,
    /// Workspaces: finished, and the ends of the scale of load.
    Done,
    Empty,
    Full,
    Overfull,
    /// What two workspaces have in common.
    Common,
    Curve,
    /// The dates in the imported file.
    Baseline,
    /// Of a task with no crew.
    Plain,
    Crew(u8),
}

impl Ink {
    const CREW_COLOURS: usize = 10;

    pub fn of_crew(crew: Option<ResourceId>) -> Self {
        crew.map_or(Self::Plain, |crew| Self::Crew((crew.index() % Self::CREW_COLOURS) as u8))
    }

    pub fn css_variable(self) -> String {
        match self {
            Self::Crew(number) => format!("--crew-{number}"),
            Self::DayOff => "--day-off".into(),
            other => format!("--{other:?}").to_lowercase(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub fn overlaps(&self, other: &Rect) -> bool {
        let crosses = |a: f64, a_size: f64, b: f64, b_size: f64| a < b + b_size && b < a + a_size;
        crosses(self.x, self.width, other.x, other.width) && crosses(self.y, self.height, other.y, other.height)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Center,
    Right,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Block(Rect),
    Polygon(Vec<[f64; 2]>),
    Line {
        points: Vec<[f64; 2]>,
        width: f64,
        dashed: bool,
    },
    /// `at` is level with the middle of the letters. A halo keeps them legible over other marks.
    Text {
        text: String,
        at: [f64; 2],
        align: Align,
        halo: bool,
    },
}

#[derive(Default)]
pub struct Drawing {
    /// Back to front.
    pub marks: Vec<(Ink, Mark)>,
}

impl Drawing {
    /// A generous guess at the width of a letter, for making room.
    pub const LETTER_WIDTH: f64 = 6.2;

    pub fn block(&mut self, ink: Ink, x: f64, y: f64, width: f64, height: f64) {
        self.marks.push((ink, Mark::Block(Rect { x, y, width, height })));
    }

    pub fn polygon(&mut self, ink: Ink, points: impl Into<Vec<[f64; 2]>>) {
        self.marks.push((ink, Mark::Polygon(points.into())));
    }

    pub fn line(&mut self, ink: Ink, width: f64, dashed: bool, points: impl Into<Vec<[f64; 2]>>) {
        self.marks.push((ink, Mark::Line { points: points.into(), width, dashed }));
    }

    pub fn text(&mut self, ink: Ink, align: Align, at: [f64; 2], text: impl Into<String>) {
        self.marks.push((ink, Mark::Text { text: text.into(), at, align, halo: false }));
    }

    pub fn label(&mut self, ink: Ink, align: Align, at: [f64; 2], text: impl Into<String>) {
        self.marks.push((ink, Mark::Text { text: text.into(), at, align, halo: true }));
    }
}
