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
    /// This and the next two colour the 3D view's floors, and its rooms before and after their work.
    Slab,
    Room,
    Finished,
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
    pub const CREW_COLOURS: usize = 20;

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
            "#2b7bba", "#e69f00", "#009e73", "#cc79a7", "#63bdea", "#5b4aa8", "#999933", "#8c5a3c", "#80146f",
            "#1a5f6e", "#30c8ab", "#decf24", "#8c91ea", "#0a5e14", "#eca19b", "#7fe780", "#965487", "#b8bc88",
            "#eea2eb", "#b6866d",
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
            Self::Critical => "#c81e2b",
            Self::Accent | Self::Common => "#1f5fae",
            Self::Lit => "#e0ecfb",
            Self::Done => "#4f9a94",
            Self::Empty => "#f2c53d",
            Self::Full => "#d6410f",
            Self::Overfull => "#7a1070",
            Self::Slab => "#d5dae1",
            Self::Room => "#f7f8fa",
            Self::Finished => "#b4bfcc",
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
        let more = [Overfull, Common, Curve, Baseline, Plain, Slab, Room, Finished];
        for ink in inks.into_iter().chain(more).chain((0..20).map(Crew)).chain((0..4).map(Heat)) {
            assert!(light.contains(&format!("{}: {};", ink.css_variable(), ink.on_paper())), "{ink:?}");
        }
    }

    /// A colour in the Oklab space, in which equal distances look about equally different.
    fn oklab(hex: &str) -> [f64; 3] {
        let part = |at: usize| f64::from(u8::from_str_radix(&hex[at..at + 2], 16).unwrap()) / 255.0;
        let rgb =
            [0, 2, 4].map(part).map(|it| if it < 0.04045 { it / 12.92 } else { ((it + 0.055) / 1.055).powf(2.4) });
        let cones = [[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.63]];
        let cones = cones.map(|row| model::dot(row, rgb).cbrt());
        [[0.2105, 0.7936, -0.0041], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]
            .map(|row| model::dot(row, cones))
    }

    #[test]
    fn twenty_trades_and_the_critical_red_are_far_apart_in_both_themes() {
        let (light, dark) = include_str!("../../../www/styles/theme.css").split_once("@media").unwrap();
        let inks: Vec<_> = (0..20).map(Crew).chain([Critical]).collect();
        for theme in [light, dark] {
            let colour = |ink: super::Ink| oklab(theme.split_once(&format!("{}: #", ink.css_variable())).unwrap().1);
            for (position, &ink) in inks.iter().enumerate() {
                for &other in &inks[..position] {
                    let difference = model::minus(colour(ink), colour(other));
                    assert!(model::dot(difference, difference).sqrt() > 0.1, "{ink:?} and {other:?}");
                }
            }
        }
    }
}
