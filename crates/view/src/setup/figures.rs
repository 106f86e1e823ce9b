//! A zone's shape as the numbers that can be typed.

use super::PlanZone;
use crate::words::typed_number;
use edit::site::ZoneChange;
use model::*;

pub const FORMS: [&str; 6] = ["box", "prism", "cylinder", "cone", "sphere", "pyramid"];

pub fn form_of(zone: &PlanZone) -> &'static str {
    match &zone.shape {
        Some(Shape::Box(_)) => "box",
        Some(Shape::Prism { .. }) => "prism",
        Some(Shape::Round(round)) => round.kind.word(),
        Some(Shape::Pyramid { .. }) => "pyramid",
        _ => "combined or modelled",
    }
}

/// The zone as another of the [`FORMS`], in about the same place and size.
pub fn reformed(zone: &PlanZone, form: &str) -> Shape {
    let Bounds { min, max } = zone.bounds;
    let [x, y, middle] = zone.bounds.center();
    let size = zone.bounds.size();
    let outline = zone.rings.iter().max_by_key(|ring| ring.len()).cloned().unwrap_or_default();
    let radius = size[0].min(size[1]) / 2.0;
    match (form, RoundKind::parse(form)) {
        (_, Some(kind @ RoundKind::Sphere)) => {
            Shape::Round(Round { kind, at: [x, y, middle.max(min[2] + radius)], radius, height: 0.0 })
        }
        (_, Some(kind)) => Shape::Round(Round { kind, at: [x, y, min[2]], radius, height: size[2] }),
        ("prism", _) => Shape::Prism { outline, holes: Vec::new(), z: min[2], height: size[2] },
        ("pyramid", _) => Shape::Pyramid { outline, z: min[2], apex: [x, y, max[2]] },
        _ => Shape::Box(zone.bounds),
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    /// Along an axis: the centre of a round shape in plan, and otherwise the lowest corner.
    At(usize),
    Size(usize),
    Radius,
}

pub fn figures(form: &str) -> &'static [Figure] {
    use Figure::*;
    match form {
        "box" => &[At(0), Size(0), At(1), Size(1), At(2), Size(2)],
        "cylinder" | "cone" => &[At(0), At(1), At(2), Size(2), Radius],
        "sphere" => &[At(0), At(1), At(2), Radius],
        "prism" | "pyramid" => &[At(0), At(1), At(2), Size(2)],
        _ => &[At(0), At(1), At(2)],
    }
}

impl Figure {
    pub fn name(self) -> &'static str {
        match self {
            Self::At(axis) => ["x", "y", "z"][axis],
            Self::Size(axis) => ["Length", "Depth", "Height"][axis],
            Self::Radius => "Radius",
        }
    }

    pub fn is_size(self) -> bool {
        !matches!(self, Self::At(_))
    }

    pub fn of(self, zone: &PlanZone) -> f64 {
        match (self, &zone.shape) {
            (Self::At(axis @ 0..2), Some(Shape::Round(round))) => round.at[axis],
            (Self::At(axis), _) => zone.bounds.min[axis],
            (Self::Size(axis), _) => zone.bounds.size()[axis],
            (Self::Radius, _) => zone.bounds.size()[0] / 2.0,
        }
    }

    pub fn change(self, zone: &PlanZone, typed: f64) -> ZoneChange {
        let mut shape = zone.shape.clone().unwrap_or(Shape::Box(zone.bounds));
        match (self, &mut shape) {
            (Self::At(along), _) => {
                return ZoneChange::Move([0, 1, 2].map(|axis| if axis == along { typed - self.of(zone) } else { 0.0 }));
            }
            (Self::Size(axis), Shape::Box(bounds)) => bounds.max[axis] = bounds.min[axis] + typed,
            (Self::Size(_), Shape::Prism { height, .. } | Shape::Round(Round { height, .. })) => *height = typed,
            (Self::Size(_), Shape::Pyramid { z, apex, .. }) => apex[2] = *z + typed,
            (Self::Radius, Shape::Round(round)) => round.radius = typed,
            _ => {}
        }
        ZoneChange::Reshape(shape)
    }
}

pub fn corners_text(zone: &PlanZone) -> Option<String> {
    let (Shape::Prism { outline, .. } | Shape::Pyramid { outline, .. }) = zone.shape.as_ref()? else { return None };
    let short = |metres: f64| (metres * 1e4).round() / 1e4 + 0.0;
    Some(outline.iter().map(|&[x, y]| format!("{} {}\n", short(x), short(y))).collect())
}

/// The zone's shape with the corners that were typed or pasted; or what to tell the user.
pub fn with_corners(zone: &PlanZone, text: &str) -> Result<Shape, String> {
    let corner = |(number, line): (usize, &str)| {
        // A comma parts the two numbers only where nothing else does.
        let line =
            if line.trim().contains([' ', '\t', ';']) { line.replace(", ", " ") } else { line.replace(',', " ") };
        let numbers: Result<Vec<_>, _> = line
            .split([' ', '\t', ';'])
            .filter(|part| !part.is_empty())
            .map(|part| typed_number(part, -limits::MAGNITUDE))
            .collect();
        numbers
            .ok()
            .and_then(|numbers| Corner::try_from(numbers).ok())
            .ok_or(format!("Line {number} is not a corner. Give two numbers, such as 4.5 12."))
    };
    let corners = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty())
        .map(corner)
        .collect::<Result<Vec<_>, _>>()?;
    let mut shape = zone.shape.clone().unwrap_or(Shape::Refused);
    if let Shape::Prism { outline, .. } | Shape::Pyramid { outline, .. } = &mut shape {
        *outline = corners;
    }
    Ok(shape)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn corners_are_read_however_they_are_parted_and_a_bad_line_is_named() {
        let prism = |outline| Shape::Prism { outline, holes: Vec::new(), z: 0.0, height: 3.0 };
        let zone = PlanZone { shape: Some(prism(Vec::new())), ..PlanZone::default() };
        assert_eq!(
            with_corners(&zone, "0,0\n\n4.5, 0\r\n4,5;3\n-1\t3"),
            Ok(prism(vec![[0.0, 0.0], [4.5, 0.0], [4.5, 3.0], [-1.0, 3.0]]))
        );
        assert!(with_corners(&zone, "0 0\n1 2 3").unwrap_err().starts_with("Line 2 "));
    }
}
