//! The cells of workspaces.

use super::names::NameIndex;
use super::typing::{CellEditor, name_for};
use super::values::{self, Typed, no, optional};
use super::{Field, plain};
use crate::site::{ZoneChange, change_zone};
use formats::fields::WORKSPACE;
use formats::loose;
use model::*;

impl CellEditor<'_> {
    /// Until the project has a site, a name that is not known makes a new workspace.
    pub fn place_named(&mut self, name: &str) -> Typed<WorkspaceId> {
        let project = &mut *self.project;
        let all = || NameIndex::new(project.workspaces.entries().map(|(id, place)| (id, &*place.id, place.label())));
        let names = self.places.get_or_insert_with(all);
        match names.find(name)? {
            Some(place) => Ok(place),
            None if project.has_shapes() => Err(format!(
                "names {}, which is not on the site; add it in the Project tab or draw it in the Site tab",
                quoted(name)
            )),
            None => {
                let place = project.workspaces.push(Workspace { id: name.into(), ..Workspace::default() });
                names.add(place, name, name);
                self.new_places.push(place);
                Ok(place)
            }
        }
    }

    pub fn set_place(&mut self, id: WorkspaceId, field: Field, text: &str) -> Typed<()> {
        let place = &mut self.project.workspaces[id];
        match field {
            Field::Name => place.name = name_for(&place.id, text),
            Field::Room if place.shape.is_some() => {
                return Err("cannot be given to a location whose shape says its volume".into());
            }
            Field::Room => {
                (place.volume, place.floor_area) =
                    (optional(text, values::number)?.filter(|&volume| volume > 0.0), None)
            }
            Field::PlaceKind => {
                self.change(id, ZoneChange::Kind(optional(text, values::keyword)?.unwrap_or_default()))?
            }
            Field::Box if place.kind.holds_others() => {
                return Err("cannot be given to a floor or a group, which is the union of its locations".into());
            }
            Field::Box => {
                self.change(id, ZoneChange::Reshape(Shape::Box(corners(text).map_or_else(|| no("two corners"), Ok)?)))?
            }
            _ => plain::enter(&WORKSPACE, place, field, text, self.project.timescale)?,
        }
        Ok(())
    }

    fn change(&mut self, id: WorkspaceId, change: ZoneChange) -> Typed<()> {
        change_zone(self.project, self.geometry, id, change)
            .map(drop)
            .map_err(|fault| format!("was not taken: {}", fault.cause))
    }
}

fn corners(text: &str) -> Option<Bounds> {
    let numbers =
        text.split([' ', ';']).map(|part| part.trim_end_matches(',')).filter(|part| !matches!(*part, "" | "to"));
    let numbers = numbers.map(|part| loose::number(part).filter(|metres| metres.abs() <= limits::MAGNITUDE));
    let [x, y, z, u, v, w] = numbers.collect::<Option<Vec<f64>>>()?.try_into().ok()?;
    Bounds::of([[x, y, z], [u, v, w]])
}
