//! Draws a [`Scene`] with three-d, in a few calls however large the site is.

use super::skins::{BLENDED, Skins};
use crate::canvas::{Palette, resize};
use model::Point;
use std::sync::Arc;
use three_d::core::{
    ClearState, Context, InstanceBuffer, Mat4, Program, RenderTarget, Vec2, Vec3, Vec4, VertexBuffer, Viewport,
};
use view::site::{Camera, Scene, Solid, Stroke, Tint};
use view::{Findings, Ink, Outline};
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

/// The two triangles of a square.
const SQUARE: [[f32; 2]; 6] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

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

    fn draw(&mut self, viewport: Viewport, names: [&str; 4], instances: &[[Vec4; 4]]) {
        if instances.is_empty() {
            return;
        }
        for (column, (buffer, name)) in self.data.iter_mut().zip(names).enumerate() {
            buffer.fill(&instances.iter().map(|instance| instance[column]).collect::<Vec<_>>());
            self.program.use_instance_attribute(name, buffer);
        }
        self.program.use_vertex_attribute("corner", &self.corners);
        self.program.draw_arrays_instanced(BLENDED, viewport, self.corners.vertex_count(), instances.len() as u32);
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
        // The shaders smooth their own edges. The picture is kept, so that it can be saved or copied.
        let options = js_sys::JSON::parse(
            r#"{"alpha": false, "antialias": false, "depth": false, "preserveDrawingBuffer": true}"#,
        )
        .ok()?;
        let webgl = canvas.get_context_with_context_options("webgl2", &options).ok()??.dyn_into().ok()?;
        #[expect(clippy::arc_with_non_send_sync, reason = "three-d asks for an Arc")]
        let context = Context::from_gl_context(Arc::new(three_d::context::Context::from_webgl2_context(webgl))).ok()?;
        let faces =
            (0..6u8).flat_map(|face| SQUARE.map(|[u, v]| Vec4::new(u, v, f32::from(face % 2), f32::from(face / 2))));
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
            .clear(ClearState::color(red, green, blue, 1.0));
        for program in [&self.boxes.program, &self.strokes.program] {
            program.use_uniform("projection", Mat4::from(camera.matrix()));
        }
        self.strokes.program.use_uniform("half_screen", Vec2::new(viewport.width as f32, viewport.height as f32) / 2.0);
        // The more boxes lie behind each other, the fainter each idle one must be.
        let faintness = (12.0 / (scene.solids.len() as f32).sqrt()).clamp(0.25, 1.8);
        let mut data = |solid: &Solid| solid_data(solid, faintness, ratio, palette);
        let boxes: Vec<_> = scene.solids.iter().filter(|solid| solid.skin.is_none()).map(&mut data).collect();
        let [workspaces, common] = [&scene.solids[..], scene.common.as_slice()]
            .map(|solids| solids.iter().filter_map(|solid| Some((solid.skin?, data(solid)))).collect::<Vec<_>>());
        let [ground, lines, dots] = [&scene.ground, &scene.lines, &scene.dots]
            .map(|strokes| strokes.iter().map(|stroke| stroke_data(stroke, ratio, palette)).collect::<Vec<_>>());
        const STROKE: [&str; 4] = ["tail", "head", "colour", "size"];
        self.strokes.draw(viewport, STROKE, &ground);
        self.boxes.draw(viewport, ["low", "high", "fill", "edge"], &boxes);
        for (skins, solids) in [(&self.workspaces.1, workspaces), (&self.common.1, common)] {
            if let Some(skins) = skins {
                skins.draw(&self.skin_program, viewport, camera, &solids);
            }
        }
        self.strokes.draw(viewport, STROKE, &[lines, dots].concat());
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

fn solid_data(solid: &Solid, faintness: f32, ratio: f32, palette: &mut Palette) -> [Vec4; 4] {
    let mut rgb = |ink| Vec3::from(palette.rgb(ink));
    let (fill, edge, width) = match solid.tint {
        Tint::Waiting => (rgb(Ink::Link).extend(0.015 * faintness), rgb(Ink::Link).extend(0.26 * faintness), 0.6),
        Tint::Done => (rgb(Ink::Done).extend(0.13 * faintness.min(1.0)), rgb(Ink::Done).extend(0.45 * faintness), 0.6),
        Tint::Common => (rgb(Ink::Common).extend(0.5), rgb(Ink::Common).extend(1.0), 1.2),
        Tint::Load(load) if load > 1.0 + 1e-4 => (rgb(Ink::Overfull).extend(0.55), rgb(Ink::Text).extend(0.9), 1.2),
        Tint::Load(load) => {
            let colour = rgb(Ink::Empty) + (rgb(Ink::Full) - rgb(Ink::Empty)) * load;
            (colour.extend(0.07 + 0.28 * load), colour.extend(0.9), 0.9)
        }
    };
    let (edge, width) = if solid.is_lit {
        (rgb(Ink::Accent).extend(1.0), if solid.skin.is_some() { 1.0 } else { 1.6 })
    } else {
        (edge, width)
    };
    [place(solid.bounds.min, width * ratio), place(solid.bounds.max, 0.0), fill, edge]
}
