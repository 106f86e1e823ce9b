//! Draws all the solids that are not boxes in one call. Their triangles stay on the graphics card,
//! and each frame sends only where each solid stands and its colours.

use model::Id;
use three_d::core::{
    Context, Interpolation, Mat4, Program, RenderStates, Texture2D, Vec3, Vec4, VertexBuffer, Viewport, Wrapping,
};
use view::site::{Camera, SkinId, Vertex};

/// The most texels in a row of the texture. Every WebGL 2 allows this many.
const WIDEST: usize = 2048;

pub struct Skins {
    places: VertexBuffer<Vec4>,
    normals: VertexBuffer<Vec4>,
    solids: Texture2D,
}

impl Skins {
    pub fn program(context: &Context) -> Option<Program> {
        Program::from_source(context, include_str!("skin.vert"), include_str!("skin.frag")).ok()
    }

    /// Returns `None` if there is nothing to draw.
    pub fn new(context: &Context, vertices: &[Vertex]) -> Option<Self> {
        let texels = 4 * (vertices.last()?.skin as usize + 1);
        let buffer = |column: fn(&Vertex) -> Vec4| {
            VertexBuffer::new_with_data(context, &vertices.iter().map(column).collect::<Vec<_>>())
        };
        let [width, height] = [texels.min(WIDEST), texels.div_ceil(WIDEST)].map(|texels| texels as u32);
        let exact = Interpolation::Nearest;
        let clamped = Wrapping::ClampToEdge;
        Some(Self {
            places: buffer(|vertex| Vec3::from(vertex.share).extend(vertex.skin)),
            normals: buffer(|vertex| Vec3::from(vertex.normal).extend(vertex.edge)),
            solids: Texture2D::new_empty::<[f32; 4]>(context, width, height, exact, exact, None, clamped, clamped),
        })
    }

    /// Draws the solids. A skin that is not among them shrinks to a point.
    pub fn draw(
        &self,
        program: &Program,
        states: RenderStates,
        viewport: Viewport,
        camera: &Camera,
        solids: &[(SkinId, [Vec4; 4])],
    ) {
        let mut texels = vec![[0.0f32; 4]; (self.solids.width() * self.solids.height()) as usize];
        for (skin, data) in solids {
            for (texel, &datum) in texels.iter_mut().skip(4 * skin.index()).zip(data) {
                *texel = datum.into();
            }
        }
        self.solids.fill(&texels);
        program.use_uniform("projection", Mat4::from(camera.matrix()));
        program.use_uniform("toward_viewer", Vec3::from(camera.toward_viewer().map(|part| part as f32)));
        program.use_texture("solids", &self.solids);
        program.use_vertex_attribute("place", &self.places);
        program.use_vertex_attribute("normal", &self.normals);
        program.draw_arrays(states, viewport, self.places.vertex_count());
    }
}
