//! What two solids have in common, each pair worked out only once.

use super::fault::ShapeFault;
use super::motion::{Motion, local_origin};
use super::round::Resolution;
use super::solid::{Construction, Form, ShapeHash, Solid, TOUCHING, combine, drawn, refined};
use model::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct OverlapCache {
    volumes: FxHashMap<[ShapeHash; 2], f64>,
    /// Counts the pairs that were not in the cache.
    #[cfg(test)]
    pub misses: usize,
}

impl OverlapCache {
    /// Copies the entries whose two solids are both still there.
    pub fn restricted_to(&self, is_there: impl Fn(&ShapeHash) -> bool) -> Self {
        let mut cache = Self::default();
        cache.volumes.extend(self.volumes.iter().filter(|(pair, _)| pair.iter().all(&is_there)));
        cache
    }

    /// The volume that two solids share. It is 0 if they only touch.
    pub fn common_volume(&mut self, a: &Arc<Solid>, b: &Arc<Solid>) -> Result<f64, ShapeFault> {
        // The pair is put in a fixed order, so that the answer is the same to the last bit either way round.
        let (a, b) = if a.extent.volume.total_cmp(&b.extent.volume).then_with(|| corner_order(a, b)).is_le() {
            (a, b)
        } else {
            (b, a)
        };
        let within = a.extent.bounds.intersection(b.extent.bounds);
        if within.volume() <= TOUCHING {
            return Ok(0.0);
        }
        if let Some(&known) = self.volumes.get(&[a.key, b.key]) {
            return Ok(known);
        }
        let volume = self.work_out(a, b, within)?.min(a.extent.volume);
        let volume = if volume > TOUCHING { volume } else { 0.0 };
        self.volumes.insert([a.key, b.key], volume);
        #[cfg(test)]
        {
            self.misses += 1;
        }
        Ok(volume)
    }

    fn work_out(&mut self, small: &Arc<Solid>, large: &Arc<Solid>, within: Bounds) -> Result<f64, ShapeFault> {
        if small.key == large.key || large.is_box() && large.extent.bounds.contains(small.extent.bounds) {
            return Ok(small.extent.volume);
        }
        if let (Form::Round(a), Form::Round(b)) = (&small.form, &large.form)
            && let Some(lens) = a.common_volume_with(&b.moved(Motion::by(minus(large.origin, small.origin))))
        {
            return Ok(lens);
        }
        for (whole, other) in [(large, small), (small, large)] {
            let Construction::Combined(operation, parts) = &whole.construction else { continue };
            match (operation, parts.iter().rposition(|part| part.key == other.key)) {
                (Operation::Union, Some(_)) => return Ok(other.extent.volume),
                (Operation::Intersection, Some(_)) | (Operation::Difference, Some(0)) => {
                    return Ok(whole.extent.volume);
                }
                (Operation::Difference, Some(_)) => return Ok(0.0),
                // In a union of disjoint parts, such as a storey of rooms, only the few that the other solid reaches
                // need any work.
                (Operation::Union, None) if are_disjoint(whole, parts) => {
                    return parts.iter().map(|part| self.common_volume(part, other)).sum();
                }
                _ => {}
            }
        }
        let pair = [Arc::clone(small), Arc::clone(large)];
        let common = refined(small.facet_error.max(large.facet_error), |facets| {
            combine(Operation::Intersection, &pair, local_origin(within), facets, Some(within))
        })?;
        Ok(common.map_or(0.0, |common| common.volume()))
    }
}

/// Orders two solids by their bounds. Hashes differ between platforms, so they only break ties.
fn corner_order(a: &Solid, b: &Solid) -> std::cmp::Ordering {
    let rank = |solid: &Solid| (solid.extent.bounds.min, solid.extent.bounds.max, solid.key);
    rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal)
}

fn are_disjoint(union: &Solid, parts: &[Arc<Solid>]) -> bool {
    let shared = parts.iter().map(|part| part.extent.volume).sum::<f64>() - union.extent.volume;
    shared.abs() <= 1e-11 * union.extent.volume
}

impl Solid {
    /// The solid that two have in common, for drawing.
    pub fn common_mesh(pair: &[Arc<Self>; 2]) -> Result<Mesh, ShapeFault> {
        let within = pair[0].extent.bounds.intersection(pair[1].extent.bounds);
        let origin = local_origin(within);
        drawn(origin, Resolution::Drawn, |facets| combine(Operation::Intersection, pair, origin, facets, Some(within)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solids::builder::SolidBuilder;
    use crate::solids::operand::Operand;
    use manifold_rust::manifold::Manifold;
    use manifold_rust::types::Error;

    #[test]
    fn a_boolean_that_fails_is_a_fault_and_not_an_empty_overlap() {
        let shape = Shape::Pyramid { outline: vec![[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]], z: 0.0, apex: [1.0, 1.0, 3.0] };
        let pyramid = SolidBuilder::default().make(&shape).unwrap().unwrap();
        let mut damaged = Arc::into_inner(pyramid).unwrap();
        damaged.form = Form::Flat(Operand::Mesh(Box::new(Manifold::make_empty(Error::NotManifold))));
        let cube = SolidBuilder::cuboid(Bounds { min: [0.0; 3], max: [2.0; 3] });
        let fault = OverlapCache::default().common_volume(&Arc::new(damaged), &cube).unwrap_err();
        assert_eq!(fault.cause.to_string(), "a boolean operation on its solids failed (not manifold)");
    }
}
