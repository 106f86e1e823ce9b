//! A picture as a list of marks in CSS pixels, which any surface can paint.

use model::{Id, ResourceId};

/// A colour by its purpose. The style sheet gives each its value, for light and for dark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ink {
    Paper,
    Header,
    DayOff,
    Grid,
    Border,
    Text,
    Muted,
    Link,
    Critical,
    Accent,
    Lit,
    /// This and the next three colour workspaces: finished, and along the scale of load.
    Done,
    Empty,
    Full,
    Overfull,
    /// A step of the heat map's scale, from 0 for nearly empty.
    Heat(u8),
    /// What two workspaces have in common.
    Common,
    Curve,
    /// The dates in the imported file.
    Baseline,
    /// The colour of a task with no crew.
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
            Self::Heat(step) => format!("--heat-{step}"),
            Self::DayOff => "--day-off".into(),
            other => format!("--{other:?}").to_lowercase(),
        }
    }

    /// The light theme's colour, whichever theme the screen has.
    pub fn on_paper(self) -> &'static str {
        const CREWS: [&str; Ink::CREW_COLOURS] = [
            "#2b7bba", "#e69f00", "#009e73", "#cc79a7", "#63bdea", "#5b4aa8", "#999933", "#8c5a3c", "#e8825a",
            "#3d5566",
        ];
        const HEAT: [&str; 4] = ["#fbe9a8", "#f6c35b", "#ec8a35", "#d6410f"];
        match self {
            Self::Paper => "#ffffff",
            Self::Header => "#f4f6f8",
            Self::DayOff => "#f3f4f7",
            Self::Grid => "#e3e7ec",
            Self::Border => "#cdd3db",
            Self::Text => "#1b2430",
            Self::Muted => "#5a6675",
            Self::Link => "#7b8797",
            Self::Critical => "#b4202c",
            Self::Accent | Self::Common => "#1f5fae",
            Self::Lit => "#e0ecfb",
            Self::Done => "#4f9a94",
            Self::Empty => "#f2c53d",
            Self::Full => "#d6410f",
            Self::Overfull => "#7a1070",
            Self::Curve => "#6b4fc8",
            Self::Baseline => "#d9c58f",
            Self::Plain => "#8a95a3",
            Self::Heat(step) => HEAT[usize::from(step) % HEAT.len()],
            Self::Crew(number) => CREWS[usize::from(number) % CREWS.len()],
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
    /// A heading is bold, and aligned to the left.
    Heading {
        text: String,
        at: [f64; 2],
        size: f64,
    },
}

#[derive(Default)]
pub struct Drawing {
    /// The marks in the order of painting, from back to front.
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

    pub fn heading(&mut self, ink: Ink, size: f64, at: [f64; 2], text: impl Into<String>) {
        self.marks.push((ink, Mark::Heading { text: text.into(), at, size }));
    }

    pub fn ring(&mut self, ink: Ink, [x, y]: [f64; 2], radius: f64) {
        let corners = (0..=12).map(|corner| (f64::from(corner) * std::f64::consts::TAU / 12.0).sin_cos());
        self.line(ink, 1.25, false, corners.map(|(sin, cos)| [x + radius * cos, y + radius * sin]).collect::<Vec<_>>());
    }

    pub fn label(&mut self, ink: Ink, align: Align, at: [f64; 2], text: impl Into<String>) {
        self.marks.push((ink, Mark::Text { text: text.into(), at, align, halo: true }));
    }
}

#[cfg(test)]
mod tests {
    use super::Ink::*;

    #[test]
    fn paper_has_the_colours_of_the_light_theme() {
        let light = include_str!("../../../www/styles/theme.css").split("@media").next().unwrap();
        let inks = [Paper, Header, DayOff, Grid, Border, Text, Muted, Link, Critical, Accent, Lit, Done, Empty, Full];
        let more = [Overfull, Common, Curve, Baseline, Plain];
        for ink in inks.into_iter().chain(more).chain((0..10).map(Crew)).chain((0..4).map(Heat)) {
            assert!(light.contains(&format!("{}: {};", ink.css_variable(), ink.on_paper())), "{ink:?}");
        }
    }
}
