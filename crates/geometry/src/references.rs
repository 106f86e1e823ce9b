//! Workspaces that are defined through others: an order to make them in, and what prevents one.

use model::*;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    OnTrail,
    /// The workspace is sound. `depth` is how deep its references go, and `faces` counts its triangles and theirs.
    Sound {
        depth: usize,
        faces: usize,
    },
    Faulty,
}

struct ReferenceWalk<'a> {
    workspaces: &'a IdVec<WorkspaceId, Workspace>,
    marks: IdVec<WorkspaceId, Mark>,
    trail: Vec<WorkspaceId>,
    order: Vec<WorkspaceId>,
    faces_held: usize,
    faults: &'a mut Faults,
}

/// Lists the workspaces that are more than a box, each after those that it refers to. A workspace is left out if it is
/// faulty, or refers to one that is.
pub fn build_order(workspaces: &IdVec<WorkspaceId, Workspace>, faults: &mut Faults) -> Result<Vec<WorkspaceId>, Fault> {
    let marks = IdVec::filled(workspaces.len(), Mark::New);
    let mut walk = ReferenceWalk { workspaces, marks, trail: Vec::new(), order: Vec::new(), faces_held: 0, faults };
    for (id, workspace) in workspaces.entries() {
        if !matches!(workspace.shape, None | Some(Shape::Box(_))) {
            walk.visit(id)?;
        }
    }
    Ok(walk.order)
}

impl ReferenceWalk<'_> {
    fn visit(&mut self, id: WorkspaceId) -> Result<Mark, Fault> {
        let workspaces = self.workspaces;
        let user = self.trail.last().copied().unwrap_or(id);
        let name = |id: WorkspaceId| Message::item(ItemKind::Workspace, &workspaces[id].id);
        let Some(shape) = &workspaces[id].shape else {
            let cause = message!["its shape refers to ", name(id), ", which has none"];
            self.faults.add(
                Code::Shape,
                workspaces[user].subject(),
                cause,
                "Give that location a shape, or leave it out",
            );
            return Ok(Mark::Faulty);
        };
        match self.marks[id] {
            Mark::New if self.trail.len() > limits::NESTING => return Err(self.too_deep(self.trail[0])),
            Mark::New => {}
            Mark::OnTrail => {
                let mut cause = Message::from("its shape is defined through itself: ");
                for &other in self.trail.iter().skip_while(|&&other| other != id) {
                    cause += message![name(other), " → "];
                }
                cause += name(id);
                self.faults.add(Code::Cycle, workspaces[id].subject(), cause, "Give one of these a shape of its own");
                return Ok(Mark::Faulty);
            }
            known => return Ok(known),
        }
        let mut references = Vec::new();
        let mut faces = 0usize;
        let mut depth = 0;
        let mut is_sound = true;
        shape.walk(&mut |part| match part {
            Shape::Workspace(other) => references.push(*other),
            Shape::Refused => is_sound = false,
            _ => faces += own_faces(part),
        });
        self.marks[id] = Mark::OnTrail;
        self.trail.push(id);
        for other in references {
            match self.visit(other)? {
                Mark::Sound { depth: below, faces: more } => {
                    depth = depth.max(below + 1);
                    faces = faces.saturating_add(more);
                }
                _ => is_sound = false,
            }
        }
        self.trail.pop();
        if depth > limits::NESTING {
            return Err(self.too_deep(id));
        }
        self.faces_held = self.faces_held.saturating_add(if holds_facets(shape) { faces } else { 0 });
        limits::FACES.check(self.faces_held)?;
        if is_sound {
            self.order.push(id);
        }
        self.marks[id] = if is_sound { Mark::Sound { depth, faces } } else { Mark::Faulty };
        Ok(self.marks[id])
    }

    fn too_deep(&self, id: WorkspaceId) -> Fault {
        let cause = format!("its references to other locations nest deeper than the limit of {}", limits::NESTING);
        Fault::new(Code::Limit, self.workspaces[id].subject(), cause, "Refer to the innermost ones directly")
    }
}

fn own_faces(shape: &Shape) -> usize {
    match shape {
        Shape::Box(_) => 12,
        Shape::Round(round) if round.kind == RoundKind::Sphere => 2048,
        Shape::Round(_) => 512,
        Shape::Prism { outline, holes, .. } => {
            4 * holes.iter().fold(outline.len(), |corners, hole| corners + hole.len())
        }
        Shape::Pyramid { outline, .. } => 2 * outline.len(),
        Shape::Mesh(mesh) => mesh.triangles.len(),
        _ => 0,
    }
}

/// Whether the shape's solid stores triangles. A round primitive is kept as a few numbers, and a plain reference shares
/// the other workspace's solid.
fn holds_facets(shape: &Shape) -> bool {
    match shape {
        Shape::Round(_) | Shape::Workspace(_) => false,
        Shape::Placed { shape, .. } => !matches!(**shape, Shape::Round(_)),
        _ => true,
    }
}
