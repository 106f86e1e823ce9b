//! Regions in plan: the outlines of prisms and pyramids, and their booleans through i_overlay.

use super::fault::ShapeFault;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::overlay::FloatOverlay;
use model::*;

/// Rings that do not cross: anticlockwise around the region, and clockwise around its holes.
#[derive(Clone, Debug, Default)]
pub struct Region(pub Vec<Vec<Corner>>);

impl Region {
    /// Makes a region from an outline, which may be wound clockwise or repeat points. `name` is what a fault calls the
    /// outline. The region is measured from `origin`.
    pub fn within(outline: &[Corner], origin: Point, name: &str) -> Result<Self, ShapeFault> {
        let mut given = Self(vec![outline.iter().map(|[x, y]| [x - origin[0], y - origin[1]]).collect()]);
        if given.area() < 0.0 {
            given.0[0].reverse();
        }
        let [covered, once] = [FillRule::NonZero, FillRule::Positive]
            .map(|rule| given.overlay(&Self::default(), OverlayRule::Subject, rule));
        let slack = 1e-12 * given.perimeter().powi(2);
        if covered.area() <= slack {
            return Err(ShapeFault::new(
                format!("{name} encloses no area"),
                "Give it three or more corners that are not in line",
            ));
        }
        // The three areas agree only if the outline goes round each part of its area once, and in one direction.
        if [&covered, &once].iter().all(|region| (region.area() - given.area()).abs() <= slack) {
            return Ok(covered);
        }
        let is_given = |[x, y]: &Corner| given.corners().any(|[u, v]| (x - u).abs() + (y - v).abs() < 1e-9);
        let crossing = covered.corners().take(10_000).find(|corner| !is_given(corner));
        let at = crossing.map_or(String::new(), |[x, y]| format!(" at [{:.2}, {:.2}]", x + origin[0], y + origin[1]));
        Err(ShapeFault::new(format!("{name} crosses itself{at}"), "List its corners in order, once around"))
    }

    /// The outline of a box or a prism. Returns `None` for any other shape.
    pub fn of_upright(shape: &Shape) -> Option<Self> {
        match shape {
            &Shape::Box(Bounds { min: [x, y, _], max: [u, v, _] }) => {
                Some(Self(vec![vec![[x, y], [u, y], [u, v], [x, v]]]))
            }
            Shape::Prism { outline, holes, .. } => {
                let within = |ring: &Vec<Corner>| Self::within(ring, [0.0; 3], "").ok();
                let outer = within(outline)?;
                Some(if holes.is_empty() {
                    outer
                } else {
                    outer.difference(&Self::union(holes.iter().filter_map(within)))
                })
            }
            _ => None,
        }
    }

    /// What a solid covers, seen from above.
    pub fn under(mesh: &Mesh) -> Self {
        let tops = mesh.triangles.iter().filter(|&&triangle| mesh.normal(triangle)[2] > 1e-6);
        Self::union(tops.map(|&triangle| Self(vec![mesh.corners(triangle).map(|[x, y, _]| [x, y]).into()])))
    }

    pub fn contains(&self, [x, y]: Corner) -> bool {
        let crosses = |(a, b): &(Corner, Corner)| {
            (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
        };
        self.sides().filter(crosses).count() % 2 == 1
    }

    pub fn corners(&self) -> impl Iterator<Item = Corner> {
        self.0.iter().flatten().copied()
    }

    pub fn sides(&self) -> impl Iterator<Item = (Corner, Corner)> {
        self.0.iter().flat_map(|ring| ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)))
    }

    pub fn area(&self) -> f64 {
        let base = self.corners().next().unwrap_or_default()[1];
        self.sides().map(|(a, b)| (a[0] - b[0]) * (a[1] - base + (b[1] - base))).sum::<f64>() / 2.0
    }

    pub fn perimeter(&self) -> f64 {
        self.sides().map(|(a, b)| ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()).sum()
    }

    pub fn map(&self, convert: impl Fn(Corner) -> Corner) -> Self {
        Self(self.0.iter().map(|ring| ring.iter().copied().map(&convert).collect()).collect())
    }

    pub fn union(regions: impl IntoIterator<Item = Self>) -> Self {
        let all = Self(regions.into_iter().flat_map(|region| region.0).collect());
        all.overlay(&Self::default(), OverlayRule::Subject, FillRule::NonZero)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.overlay(other, OverlayRule::Intersect, FillRule::NonZero)
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.overlay(other, OverlayRule::Difference, FillRule::NonZero)
    }

    fn overlay(&self, other: &Self, rule: OverlayRule, fill: FillRule) -> Self {
        // On the usual 32-bit grid, two rooms with a slanted wall between them would overlap.
        let mut overlay = FloatOverlay::<Corner, i64>::from_subj_and_clip(&self.0, &other.0);
        Self(overlay.overlay(rule, fill).into_iter().flatten().collect())
    }
}
