//! Draws a [`Scene`] with three-d, in a few calls however large the site is.

use super::skins::Skins;
use crate::canvas::{Palette, resize};
use model::Point;
use std::sync::Arc;
use three_d::core::{
    Blend, ClearState, Context, Cull, DepthTest, InstanceBuffer, Mat4, Program, RenderStates, RenderTarget, Vec2, Vec3,
    Vec4, VertexBuffer, Viewport, WriteMask,
};
use view::site::{Camera, Scene, Solid, Stroke, Tint};
use view::{Findings, Ink, Outline};
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

/// The two triangles of a square.
const SQUARE: [[f32; 2]; 6] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

/// How a list of solids is drawn.
#[derive(Clone, Copy, PartialEq)]
enum Finish {
    Opaque,
    /// It is faint, and shows through whatever is in front of it.
    Ghost,
    /// It is see-through, and hidden by what is opaque.
    Glass,
    /// It is see-through, and never hidden.
    Overlay,
}

impl Finish {
    fn states(self) -> RenderStates {
        RenderStates {
            write_mask: if self == Self::Opaque { WriteMask::COLOR_AND_DEPTH } else { WriteMask::COLOR },
            depth_test: if matches!(self, Self::Opaque | Self::Glass) {
                DepthTest::LessOrEqual
            } else {
                DepthTest::Always
            },
            blend: if self == Self::Opaque { Blend::Disabled } else { Blend::STANDARD_TRANSPARENCY },
            cull: Cull::None,
        }
    }
}

/// One shape, drawn many times with four vectors of data each.
struct Batch {
    program: Program,
    corners: VertexBuffer<Vec4>,
    data: [InstanceBuffer<Vec4>; 4],
}

impl Batch {
    fn new(context: &Context, vertex_shader: &str, fragment_shader: &str, corners: &[Vec4]) -> Option<Self> {
        Some(Self {
            program: Program::from_source(context, vertex_shader, fragment_shader).ok()?,
            corners: VertexBuffer::new_with_data(context, corners),
            data: std::array::from_fn(|_| InstanceBuffer::new(context)),
        })
    }

    fn draw(&mut self, finish: Finish, viewport: Viewport, names: [&str; 4], instances: &[[Vec4; 4]]) {
        if instances.is_empty() {
            return;
        }
        for (column, (buffer, name)) in self.data.iter_mut().zip(names).enumerate() {
            buffer.fill(&instances.iter().map(|instance| instance[column]).collect::<Vec<_>>());
            self.program.use_instance_attribute(name, buffer);
        }
        self.program.use_vertex_attribute("corner", &self.corners);
        self.program.draw_arrays_instanced(
            finish.states(),
            viewport,
            self.corners.vertex_count(),
            instances.len() as u32,
        );
    }
}

pub struct Renderer {
    context: Context,
    boxes: Batch,
    strokes: Batch,
    skin_program: Program,
    /// The triangles on the graphics card, each with the value that they were made from.
    workspaces: (Arc<Outline>, Option<Skins>),
    common: (Arc<Findings>, Option<Skins>),
}

impl Renderer {
    /// Whether the canvas has lost its context. It must have had a renderer, since asking would create a context.
    pub fn is_lost(canvas: &HtmlCanvasElement) -> bool {
        let context = canvas.get_context("webgl2").ok().flatten();
        context.is_some_and(|context| context.unchecked_into::<web_sys::WebGl2RenderingContext>().is_context_lost())
    }

    /// Returns `None` if the browser has no WebGL 2.
    pub fn new(canvas: &HtmlCanvasElement) -> Option<Self> {
        // The picture is kept, so that it can be saved or copied.
        let options =
            js_sys::JSON::parse(r#"{"alpha": false, "antialias": true, "depth": true, "preserveDrawingBuffer": true}"#)
                .ok()?;
        let webgl = canvas.get_context_with_context_options("webgl2", &options).ok()??.dyn_into().ok()?;
        #[expect(clippy::arc_with_non_send_sync, reason = "three-d asks for an Arc")]
        let context = Context::from_gl_context(Arc::new(three_d::context::Context::from_webgl2_context(webgl))).ok()?;
        let faces = (0..3u8).flat_map(|axis| SQUARE.map(|[u, v]| Vec4::new(u, v, 0.0, f32::from(axis))));
        let square = SQUARE.map(|[u, v]| Vec4::new(u, v, 0.0, 0.0));
        Some(Self {
            boxes: Batch::new(
                &context,
                include_str!("box.vert"),
                include_str!("box.frag"),
                &faces.collect::<Vec<_>>(),
            )?,
            strokes: Batch::new(&context, include_str!("stroke.vert"), include_str!("stroke.frag"), &square)?,
            skin_program: Skins::program(&context)?,
            workspaces: Default::default(),
            common: Default::default(),
            context,
        })
    }

    /// Sends triangles to the graphics card, unless they are there.
    pub fn load(&mut self, outline: &Arc<Outline>, findings: &Arc<Findings>) {
        if !Arc::ptr_eq(&self.workspaces.0, outline) {
            self.workspaces = (Arc::clone(outline), Skins::new(&self.context, outline.skins.items()));
        }
        if !Arc::ptr_eq(&self.common.0, findings) {
            self.common = (Arc::clone(findings), Skins::new(&self.context, &findings.skin));
        }
    }

    pub fn draw(
        &mut self,
        canvas: &HtmlCanvasElement,
        scene: &Scene,
        camera: &Camera,
        ratio: f64,
        palette: &mut Palette,
    ) {
        resize(canvas, camera.size, ratio);
        let ratio = ratio as f32;
        let viewport = Viewport::new_at_origo(canvas.width(), canvas.height());
        let [red, green, blue] = palette.rgb(Ink::Paper);
        RenderTarget::screen(&self.context, viewport.width, viewport.height)
            .clear(ClearState::color_and_depth(red, green, blue, 1.0, 1.0));
        for program in [&self.boxes.program, &self.strokes.program] {
            program.use_uniform("projection", Mat4::from(camera.matrix()));
        }
        self.strokes.program.use_uniform("half_screen", Vec2::new(viewport.width as f32, viewport.height as f32) / 2.0);
        self.boxes.program.use_uniform("toward_viewer", Vec3::from(camera.toward_viewer().map(|part| part as f32)));
        let [ground, lines, dots] = [&scene.ground, &scene.lines, &scene.dots]
            .map(|strokes| strokes.iter().map(|stroke| stroke_data(stroke, ratio, palette)).collect::<Vec<_>>());
        const STROKE: [&str; 4] = ["tail", "head", "colour", "size"];
        self.strokes.draw(Finish::Overlay, viewport, STROKE, &ground);
        let solids = &scene.solids;
        // The more glass lies in one line of sight, the fainter each idle piece must be.
        let glassiness = (12.0 / (solids.glass.len() as f32).sqrt()).clamp(0.25, 1.8);
        // Much hidden work would blur into one stain, so it fades as the site gets busy. From above, it is all hidden.
        let presence = if camera.is_plan() { 1.0 } else { ((20.0 - solids.work.len() as f32) / 12.0).clamp(0.0, 1.0) };
        let ghosts: Vec<Solid> = solids.work.iter().copied().filter(|it| presence > 0.0 || it.is_overfull).collect();
        let passes = [
            (Finish::Opaque, &solids.fabric[..], &self.workspaces.1),
            (Finish::Ghost, &ghosts, &self.workspaces.1),
            (Finish::Opaque, &solids.work, &self.workspaces.1),
            (Finish::Glass, &solids.glass, &self.workspaces.1),
            (Finish::Overlay, &solids.selected, &self.workspaces.1),
            (Finish::Overlay, scene.common.as_slice(), &self.common.1),
        ];
        for (finish, solids, skins) in passes {
            let mut boxes = Vec::with_capacity(solids.len());
            let mut skinned = Vec::new();
            for solid in solids {
                let strength = match finish {
                    Finish::Ghost if solid.is_overfull => 1.0,
                    Finish::Ghost => presence,
                    _ => glassiness,
                };
                let data = solid_data(solid, finish, strength, ratio, palette);
                match solid.skin {
                    Some(skin) => skinned.push((skin, data)),
                    None => boxes.push(data),
                }
            }
            self.boxes.draw(finish, viewport, ["low", "high", "fill", "edge"], &boxes);
            if let Some(skins) = skins
                && !skinned.is_empty()
            {
                skins.draw(&self.skin_program, finish.states(), viewport, camera, &skinned);
            }
        }
        self.strokes.draw(Finish::Overlay, viewport, STROKE, &[lines, dots].concat());
    }
}

fn place(point: Point, extra: f32) -> Vec4 {
    Vec3::from(point.map(|metres| metres as f32)).extend(extra)
}

fn stroke_data(stroke: &Stroke, ratio: f32, palette: &mut Palette) -> [Vec4; 4] {
    let colour = Vec3::from(palette.rgb(stroke.ink)).extend(stroke.opacity);
    [
        place(stroke.ends[0], 1.0),
        place(stroke.ends[1], 1.0),
        colour,
        Vec4::new(stroke.radius, stroke.nudge, 0.0, 0.0) * ratio,
    ]
}

/// `strength` scales the opacity of ghosts and of idle glass.
fn solid_data(solid: &Solid, finish: Finish, strength: f32, ratio: f32, palette: &mut Palette) -> [Vec4; 4] {
    let mut rgb = |ink| Vec3::from(palette.rgb(ink));
    let mixed = |from: Vec3, to: Vec3, share: f32| from + (to - from) * share;
    let colour = match solid.tint {
        Tint::Slab => rgb(Ink::Slab),
        Tint::Waiting => rgb(Ink::Room),
        Tint::Done => rgb(Ink::Finished),
        Tint::Trade(ink) => rgb(ink),
        Tint::Load(_) if solid.is_overfull => rgb(Ink::Overfull),
        Tint::Load(load) => mixed(rgb(Ink::Empty), rgb(Ink::Full), load),
        Tint::Selected => rgb(Ink::Accent),
        Tint::Common => rgb(Ink::Common),
    };
    let (fill, edge, width) = match (finish, solid.tint) {
        (_, Tint::Selected) => (colour.extend(0.12), colour.extend(1.0), 1.4),
        (_, Tint::Common) => (colour.extend(0.5), colour.extend(1.0), 1.2),
        (Finish::Ghost, _) => (colour.extend(0.25 * strength), colour.extend(0.7 * strength), 0.4),
        (Finish::Opaque, Tint::Slab | Tint::Waiting | Tint::Done) => {
            (colour.extend(1.0), mixed(colour, rgb(Ink::Link), 0.7).extend(1.0), 0.3)
        }
        (Finish::Opaque, _) => (colour.extend(1.0), (0.6 * colour).extend(1.0), 0.4),
        (_, Tint::Waiting) => (rgb(Ink::Link).extend(0.03 * strength), rgb(Ink::Link).extend(0.3 * strength), 0.6),
        (_, Tint::Done) => (colour.extend(0.3 * strength.min(1.0)), rgb(Ink::Link).extend(0.4 * strength), 0.6),
        // A skin is seen through both its near and its far side.
        _ if solid.skin.is_some() => (colour.extend(0.22), colour.extend(1.0), 0.9),
        _ => (colour.extend(0.42), colour.extend(1.0), 0.9),
    };
    let (edge, width) = match solid.tint {
        Tint::Trade(_) if solid.is_overfull => (rgb(Ink::Critical).extend(edge.w), 2.0),
        Tint::Load(_) if solid.is_overfull => (rgb(Ink::Text).extend(edge.w), 1.2),
        _ => (edge, width),
    };
    [place(solid.bounds.min, width * ratio), place(solid.bounds.max, 0.0), fill, edge]
}
