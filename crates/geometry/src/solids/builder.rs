//! Makes the solids of shapes, each only once.

use super::fault::ShapeFault;
use super::motion::Motion;
use super::solid::{ShapeHash, Solid};
use model::*;
use rustc_hash::FxHashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

#[derive(Default)]
pub struct SolidBuilder {
    made: FxHashMap<ShapeHash, Arc<Solid>>,
    /// The solids of the workspaces that shapes may refer to.
    pub of_workspaces: FxHashMap<WorkspaceId, Arc<Solid>>,
}

impl SolidBuilder {
    pub fn reusing<'a>(solids: impl Iterator<Item = &'a Arc<Solid>>) -> Self {
        Self { made: solids.map(|solid| (solid.key, Arc::clone(solid))).collect(), ..Self::default() }
    }

    pub fn cuboid(bounds: Bounds) -> Arc<Solid> {
        Arc::new(Solid::cuboid(Self::default().key(&Shape::Box(bounds)), bounds))
    }

    /// Returns `None` if the shape is empty.
    pub fn make(&mut self, shape: &Shape) -> Result<Option<Arc<Solid>>, ShapeFault> {
        let key = self.key(shape);
        if let Some(known) = self.made.get(&key) {
            return Ok(Some(Arc::clone(known)));
        }
        let solid = match shape {
            &Shape::Box(bounds) => Some(Solid::cuboid(key, bounds)),
            &Shape::Round(round) => Some(Solid::round(key, round)),
            Shape::Prism { outline, holes, z, height } => Some(Solid::prism(key, outline, holes, *z, *height)?),
            Shape::Pyramid { outline, z, apex } => Some(Solid::pyramid(key, outline, *z, *apex)?),
            Shape::Mesh(mesh) => Some(Solid::polyhedron(key, mesh)?),
            Shape::Combined(operation, parts) => {
                let parts = parts.iter().map(|part| self.make(part)).collect::<Result<Vec<_>, _>>()?;
                let is_empty = match operation {
                    Operation::Union => parts.iter().all(Option::is_none),
                    Operation::Intersection => parts.is_empty() || parts.iter().any(Option::is_none),
                    Operation::Difference => parts.first().is_none_or(Option::is_none),
                };
                if is_empty { None } else { Solid::combined(key, *operation, parts.into_iter().flatten().collect())? }
            }
            Shape::Placed { shape, rotate, shift } => {
                self.make(shape)?.map(|solid| Solid::placed(key, solid, Motion::new(*rotate, *shift))).transpose()?
            }
            Shape::Workspace(id) => return Ok(self.of_workspaces.get(id).cloned()),
            Shape::Refused => None,
        };
        let solid = solid.filter(|solid| solid.extent.volume > 0.0 && solid.extent.bounds.volume() > 0.0).map(Arc::new);
        if let Some(solid) = &solid {
            self.made.insert(key, Arc::clone(solid));
        }
        Ok(solid)
    }

    /// A hash of the shape with its references written out, wide enough that no two shapes share one.
    fn key(&self, shape: &Shape) -> ShapeHash {
        let mut hasher = DefaultHasher::new();
        shape.walk(&mut |part| {
            std::mem::discriminant(part).hash(&mut hasher);
            let mut numbers = |lists: &[&[f64]]| {
                lists.iter().for_each(|&list| bytemuck::cast_slice::<_, u64>(list).hash(&mut hasher))
            };
            match part {
                Shape::Box(Bounds { min, max }) => numbers(&[min, max]),
                Shape::Round(Round { kind, at, radius, height }) => {
                    numbers(&[at, &[*radius, *height, f64::from(*kind as u8)]])
                }
                Shape::Prism { outline, holes, z, height } => {
                    numbers(&[outline.as_flattened(), &[*z, *height, holes.len() as f64]]);
                    for hole in holes.iter() {
                        numbers(&[hole.as_flattened()]);
                    }
                }
                Shape::Pyramid { outline, z, apex } => numbers(&[outline.as_flattened(), &[*z], apex]),
                Shape::Mesh(Mesh { vertices, triangles }) => {
                    numbers(&[vertices.as_flattened()]);
                    triangles.hash(&mut hasher);
                }
                Shape::Combined(operation, parts) => (operation, parts.len()).hash(&mut hasher),
                Shape::Placed { rotate, shift, .. } => numbers(&[rotate, shift]),
                Shape::Workspace(id) => self.of_workspaces.get(id).map(|solid| solid.key).hash(&mut hasher),
                Shape::Refused => {}
            }
        });
        let low = hasher.finish();
        hasher.write_u8(1);
        u128::from(hasher.finish()) << 64 | u128::from(low)
    }
}
