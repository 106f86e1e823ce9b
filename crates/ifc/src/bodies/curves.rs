//! Curves and profiles as points, in the file's units.

use super::frame::{Frame, times};
use crate::plan::{Ring, flat, raised, wound};
use crate::step::{Entity, File};
use ifc_lite_core::IfcSchema;
use ifc_lite_core::IfcType::*;
use ifc_lite_geometry::{AnalyticCurveSegment, ProfileProcessor, TessellationQuality, extract_analytic_profile};
use manifold_rust::math::{cos, sin};
use model::*;
use std::f64::consts::TAU;

/// The number of chords in a full circle, which then keeps 99.93% of its area.
const CHORDS: u8 = 96;

pub struct Curves<'f> {
    file: &'f File<'f>,
    sampler: ProfileProcessor,
}

impl<'f> Curves<'f> {
    pub fn new(file: &'f File<'f>) -> Self {
        Self { file, sampler: ProfileProcessor::new(IfcSchema::new()) }
    }

    pub fn points(&self, curve: &Entity) -> Option<Vec<Point>> {
        let points =
            self.sampler.get_curve_points(curve, &mut self.file.decoder.borrow_mut(), TessellationQuality::Highest);
        // One that fails may have used up all that the library allows it.
        self.file.spend(points.as_ref().map_or(100_000, |points| 20 * points.len()))?;
        Some(points.ok()?.iter().map(|point| [point.x, point.y, point.z]).collect())
    }

    pub fn ring(&self, curve: &Entity) -> Option<Ring> {
        Some(self.points(curve)?.into_iter().map(flat).collect())
    }

    /// Its outline, anticlockwise, and then its holes, clockwise.
    pub fn profile(&self, profile: &Entity) -> Option<Vec<Ring>> {
        let is_drawn = profile.is(IfcArbitraryClosedProfileDef);
        let curves = if is_drawn { [vec![profile.entity(2)?], profile.entities(3)].concat() } else { Vec::new() };
        let has_arcs = curves.iter().any(|curve| curve.ifc_type != IfcPolyline);
        let exact = if has_arcs { self.exact(profile) } else { None };
        let rings = match exact {
            Some(rings) => rings,
            // The library's own outlines are thinned out for drawing, which costs a round room 2% of its area.
            None if is_drawn => curves.iter().map(|curve| self.ring(curve)).collect::<Option<_>>()?,
            None => by_sizes(profile).or_else(|| self.standard(profile))?,
        };
        self.file.spend(20 * rings.iter().map(Vec::len).sum::<usize>())?;
        Some(tidy(rings))
    }

    fn standard(&self, profile: &Entity) -> Option<Vec<Ring>> {
        let made =
            self.sampler.process(profile, &mut self.file.decoder.borrow_mut(), TessellationQuality::Highest).ok()?;
        let rings = [made.outer].into_iter().chain(made.holes);
        Some(rings.map(|ring| ring.iter().map(|point| [point.x, point.y]).collect()).collect())
    }

    fn exact(&self, profile: &Entity) -> Option<Vec<Ring>> {
        let exact = extract_analytic_profile(profile, &mut self.file.decoder.borrow_mut());

        let rings = exact.loops.iter().map(|ring| ring.segments.iter().flat_map(chords).map(flat).collect());
        (!exact.loops.is_empty()).then(|| rings.collect())
    }
}

pub fn oval([x, y]: [f64; 2]) -> Ring {
    let angles = (0..CHORDS).map(|nth| TAU * f64::from(nth) / f64::from(CHORDS));
    angles.map(|angle| [x * cos(angle), y * sin(angle)]).collect()
}

/// The profiles that the library lacks, or draws with too few corners.
fn by_sizes(profile: &Entity) -> Option<Vec<Ring>> {
    let size = |nth: usize| profile.number(3 + nth);
    let rings = match profile.ifc_type {
        IfcCircleProfileDef => vec![oval([size(0)?; 2])],
        IfcEllipseProfileDef => vec![oval([size(0)?, size(1)?])],
        IfcCircleHollowProfileDef => [size(0)?, size(0)? - size(1)?].map(|radius| oval([radius; 2])).to_vec(),
        IfcRoundedRectangleProfileDef => {
            let radius = size(2)?;
            let quarter = usize::from(CHORDS / 4);
            let ([x, y], circle) = ([size(0)? / 2.0 - radius, size(1)? / 2.0 - radius], oval([radius; 2]));
            let corner = |(nth, [x, y]): (usize, Corner)| {
                circle.iter().cycle().skip(nth * quarter).take(quarter + 1).map(move |[u, v]| [x + u, y + v])
            };
            vec![[[x, y], [-x, y], [-x, -y], [x, -y]].into_iter().enumerate().flat_map(corner).collect()]
        }
        IfcTrapeziumProfileDef => {
            let (right, far) = (size(0)? / 2.0, size(2)? / 2.0);
            let top_left = size(3)? - right;
            vec![vec![[-right, -far], [right, -far], [top_left + size(1)?, far], [top_left, far]]]
        }
        _ => return None,
    };
    let frame = Frame::at(profile, 2)?;
    let place = |corner: Corner| flat(plus(frame.origin, frame.turn(raised(corner, 0.0))));
    Some(rings.into_iter().map(|ring| ring.into_iter().map(place).collect()).collect())
}

/// The points at which the chords of a segment begin.
fn chords(segment: &AnalyticCurveSegment) -> Vec<Point> {
    match *segment {
        AnalyticCurveSegment::Line { start, .. } => vec![start],
        AnalyticCurveSegment::Arc { center, normal, x_axis, radius, start_angle, sweep_angle } => {
            let count = (sweep_angle.abs() / TAU * f64::from(CHORDS)).ceil().clamp(12.0, 200.0);
            let angles = (0..count as usize).map(|nth| start_angle + sweep_angle * nth as f64 / count);
            let way = |angle: f64| plus(times(x_axis, cos(angle)), times(cross(normal, x_axis), sin(angle)));
            angles.map(|angle| plus(center, times(way(angle), radius))).collect()
        }
    }
}

/// Drops repeated points, and makes the outline run anticlockwise and the holes clockwise.
pub fn tidy(rings: Vec<Ring>) -> Vec<Ring> {
    let tidy = |(nth, mut ring): (usize, Ring)| {
        ring.dedup();
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
        wound(ring, nth == 0)
    };
    rings.into_iter().enumerate().map(tidy).collect()
}
