//! The walking network, found from geometry alone, since many models have no space boundaries or wrong ones.

mod barriers;
mod doors;
mod floors;
mod index;
mod meetings;
mod network;
mod rooms;
mod shafts;
mod stairs;
mod surfaces;
mod walks;

use super::places::Places;
use crate::ifc_model::Model;
use barriers::Barriers;
use formats::importer::Importer;
use geometry::Progress;
use ifc_lite_core::IfcType::IfcBuilding;
use model::*;
use network::Network;
use surfaces::Surfaces;

/// The workspaces must have been measured.
pub fn read(model: &Model, places: &mut Places, Importer { project, notes, .. }: &mut Importer, progress: Progress) {
    let spaces = || project.workspaces.entries().filter(|(_, workspace)| workspace.kind == PlaceKind::Space);
    let (route, reached) = find(model, Network::new(&project.workspaces, &mut places.ids), notes, progress).finish();
    if reached.len() < 2 {
        if spaces().count() > 1 {
            let text =
                "The model has no door, opening or stair between two spaces, so distances are measured along the axes";
            notes.add(NoteKind::Assumed, text);
        }
        return;
    }
    for (_, space) in spaces().filter(|(id, _)| reached.binary_search(id).is_err()) {
        let text = "These spaces cannot be reached from the rest by any door, opening, stair or lift in the model";
        notes.about(NoteKind::LeftOut, text, space.label());
    }
    project.distance = Distance::Route(route);
}

fn find<'p>(model: &Model, mut network: Network<'p>, notes: &mut Notes, progress: Progress) -> Network<'p> {
    let (rooms, envelopes) = rooms::read(network.workspaces);
    if rooms.len() < 2 {
        return network;
    }
    let barriers = Barriers::read(model, &mut |done, all| progress(done, 2 * all));
    let mut surfaces = Surfaces::new(rooms, barriers);
    progress(6, 10);
    doors::add(model, &mut surfaces, &mut network);
    progress(7, 10);
    let treads = stairs::add(model, &mut surfaces, &mut network, notes);
    if meetings::add(&mut surfaces, &mut network) && !surfaces.barriers.has_walls() {
        notes.add(NoteKind::Assumed, "The model has no walls, so one can walk between any spaces that touch");
    }
    progress(8, 10);

    let datum = model.file.all(IfcBuilding).find_map(|building| Some(model.bodies.frame(&building)?.origin[2]));
    surfaces.find_ground(datum.unwrap_or(0.0));
    shafts::add(model, &treads, &mut surfaces, &mut network, notes);
    floors::add(&mut surfaces, &mut network);
    for [envelope, room] in envelopes.into_iter().map(|pair| pair.map(PassageEnd::Workspace)) {
        network.join(envelope, room, None);
    }
    network
}
