//! Storeys: which there are, what they are called, and the shape of one that has no rooms.

use crate::bodies::{hull_prism, points_of};
use crate::ifc_model::Model;
use crate::plan::{flat, hull, raised};
use crate::relations::reached;
use crate::spaces::USUAL_HEIGHT;
use crate::step::{Entity, Key};
use ifc_lite_core::IfcType::*;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Storey<'f> {
    pub entity: Entity<'f>,
    pub name: String,
    pub level: f64,
    /// The level of the next one up in its building.
    next_level: Option<f64>,
    building: Option<Key>,
}

/// The storeys, building by building and from the bottom up.
pub fn read<'f>(Model { file, relations, bodies }: &Model<'f>) -> Vec<Storey<'f>> {
    let mut entities: Vec<Entity> = file.all(IfcBuildingStorey).collect();
    if entities.is_empty() {
        // A bridge or a bare site has its elements in other parts.
        let holds_elements = |part: &Entity| !part.is(IfcSpace) && !relations.contents.members(part.id).is_empty();
        entities.extend(file.all(IfcSpatialStructureElement).filter(holds_elements));
    }
    let buildings: FxHashMap<Key, Option<String>> =
        file.all(IfcBuilding).map(|building| (building.id, building.text(2).or(building.text(7)))).collect();
    let placed = |entity: &Entity| Some(bodies.frame(entity)?.origin[2]);
    // Some writers place every storey at the origin.
    let are_placed = entities.len() < 2 || entities.windows(2).any(|pair| placed(&pair[0]) != placed(&pair[1]));
    let storey = |entity: Entity<'f>| {
        let building = relations.upward(entity.id).skip(1).find(|key| buildings.contains_key(key));
        let own = entity.text(2).or(entity.text(7)).unwrap_or_else(|| entity.global_id());
        let prefix = match building {
            Some(key) if buildings.len() > 1 => buildings[&key].as_ref(),
            _ => None,
        };
        let stated = entity.number(9).map(|elevation| elevation * bodies.metres).filter(|level| level.abs() < 1e6);
        let level = match placed(&entity) {
            Some(level) if are_placed => level,
            _ => stated.unwrap_or(0.0),
        };
        let name = prefix.map(|prefix| format!("{prefix} {own}")).unwrap_or(own);
        Storey { entity, name, level, next_level: None, building }
    };
    let mut storeys: Vec<Storey> = entities.iter().cloned().map(storey).collect();
    storeys.sort_by(|a, b| a.building.cmp(&b.building).then(a.level.total_cmp(&b.level)));
    for building in storeys.chunk_by_mut(|a, b| a.building == b.building) {
        for nth in 0..building.len() {
            let above = building.partition_point(|other| other.level < building[nth].level + 0.5);
            building[nth].next_level = building.get(above).map(|other| other.level);
        }
    }
    storeys
}

impl Storey<'_> {
    /// A prism around its elements, up to the next storey. Pipes and furniture count only if there is no fabric.
    pub fn shape_by_elements(&self, model: &Model, fabric: &FxHashSet<Key>) -> Option<Shape> {
        let Model { file, relations, bodies } = model;
        let contents = relations.contents.members(self.entity.id).iter();
        let elements = contents.flat_map(|&element| reached(file, element, |whole| relations.parts.members(whole)));
        let (built, others): (Vec<Key>, Vec<Key>) = elements.partition(|key| fabric.contains(key));
        let around = |key: Key| {
            let element = file.get(key).filter(|element| element.is(IfcElement))?;
            let points: Vec<Point> = bodies.rough(&element).iter().flat_map(points_of).collect();
            let Bounds { min, max } = Bounds::of(points.iter().copied())?;
            let outline = hull(points.into_iter().map(flat)).into_iter();
            Some(outline.flat_map(move |corner| [raised(corner, min[2]), raised(corner, max[2])]))
        };
        [built, others].into_iter().find_map(|elements| {
            let points: Vec<Point> = elements.into_iter().filter_map(around).flatten().collect();
            let Bounds { min: [.., lowest], max: [.., highest] } = Bounds::of(points.iter().copied())?;
            let is_near = (lowest - USUAL_HEIGHT..highest + USUAL_HEIGHT).contains(&self.level);
            let floor = if is_near { self.level } else { lowest };
            let mut top = highest.max(floor + USUAL_HEIGHT);
            if is_near && let Some(next_level) = self.next_level {
                top = top.min(next_level);
            }
            hull_prism(&points, [floor, top])
        })
    }
}
