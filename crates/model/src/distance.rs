//! The ways of measuring between workspaces, as data.

use crate::{Keyword, Point, WorkspaceId};
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Norm {
    Euclidean,
    Manhattan,
    Chebyshev,
}

impl Keyword for Norm {
    const WORDS: &'static [(&'static str, Self)] =
        &[("euclidean", Self::Euclidean), ("manhattan", Self::Manhattan), ("chebyshev", Self::Chebyshev)];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Anchor {
    #[default]
    Center,
    Corner,
}

impl Keyword for Anchor {
    const WORDS: &'static [(&'static str, Self)] = &[("center", Self::Center), ("corner", Self::Corner)];
}

/// The order in which a space-filling curve visits the cells of a grid. `docs/developers/distances.md` defines each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CurveOrder {
    Row,
    Snake,
    Morton,
    Hilbert,
    Cantor,
    Spiral,
    Gray,
    DoubleGray,
    U,
}

impl Keyword for CurveOrder {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("row", Self::Row),
        ("snake", Self::Snake),
        ("morton", Self::Morton),
        ("hilbert", Self::Hilbert),
        ("cantor", Self::Cantor),
        ("spiral", Self::Spiral),
        ("gray", Self::Gray),
        ("double-gray", Self::DoubleGray),
        ("u", Self::U),
    ];
}

/// Which of the site's axes are a curve's first, second and third, and which way each runs: `+x-z+y`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Orientation(u8);

impl Orientation {
    const COUNT: u8 = 48;
    const AXES: [[usize; 3]; 6] = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Self::COUNT).map(Self)
    }

    pub fn parse(text: &str) -> Option<Self> {
        let text: String = text.replace(['−', '–'], "-").split_whitespace().collect();
        Self::all().find(|known| known.to_string().eq_ignore_ascii_case(&text))
    }

    /// The orientation that is `by` places further in the list of all, which wraps round.
    pub fn step(self, by: i8) -> Self {
        Self((i16::from(self.0) + i16::from(by)).rem_euclid(Self::COUNT.into()) as u8)
    }

    /// For each of the curve's axes: the site's, and whether it runs backward.
    pub fn axes(self) -> [(usize, bool); 3] {
        std::array::from_fn(|at| (Self::AXES[usize::from(self.0 / 8)][at], self.0 >> at & 1 == 1))
    }
}

impl fmt::Display for Orientation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let sign = |is_backward| if is_backward { '-' } else { '+' };
        self.axes()
            .iter()
            .try_for_each(|&(axis, is_backward)| write!(out, "{}{}", sign(is_backward), ['x', 'y', 'z'][axis]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CurveChoice {
    pub order: CurveOrder,
    pub orientation: Orientation,
    /// The size of one cell of the grid, along the site's axes.
    pub cell: Point,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Junction {
    pub id: String,
    /// The position may be left out when every passage to the junction has a length.
    pub at: Option<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum PassageEnd {
    Workspace(WorkspaceId),
    /// A position in [`Route::junctions`].
    Junction(usize),
}

/// Who made a passage, which says whether an edit of the site makes it anew.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum PassageKind {
    /// The user or a building model gave it.
    #[default]
    Given,
    /// It joins drawn zones that touch.
    Adjacent,
    /// It leads to a place that has no way in, so that work there can still be scheduled.
    Assumed,
}

impl Keyword for PassageKind {
    const WORDS: &'static [(&'static str, Self)] =
        &[("given", Self::Given), ("adjacent", Self::Adjacent), ("assumed", Self::Assumed)];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Passage {
    pub between: [PassageEnd; 2],
    /// The length in metres. If it is left out, the straight line counts.
    pub length: Option<f64>,
    pub kind: PassageKind,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    pub junctions: Vec<Junction>,
    pub passages: Vec<Passage>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Distance {
    Norm {
        norm: Norm,
        anchor: Anchor,
        scale: Point,
    },
    /// `rows` is square, one row after another.
    Table {
        workspaces: Vec<WorkspaceId>,
        rows: Vec<f64>,
    },
    Curve(CurveChoice),
    Route(Route),
}

impl Default for Distance {
    fn default() -> Self {
        Self::Norm { norm: Norm::Manhattan, anchor: Anchor::Center, scale: [1.0; 3] }
    }
}

impl Distance {
    /// Whether it lists its distances or its ways, so that it could not be made again from a few settings.
    pub fn is_listed(&self) -> bool {
        matches!(self, Self::Table { .. } | Self::Route(_))
    }
}
