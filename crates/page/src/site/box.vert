uniform mat4 projection;
// xy: the place on a face; z: its low or high side; w: the axis that it faces along.
in vec4 corner;
// low.w is the width of the edges, in pixels.
in vec4 low;
in vec4 high;
in vec4 fill;
in vec4 edge;
out vec2 on_face;
flat out vec4 fill_colour;
flat out vec4 edge_colour;
flat out float edge_width;

void main() {
    vec3 share = corner.w < 0.5 ? corner.zxy : corner.w < 1.5 ? corner.xzy : corner.xyz;
    on_face = corner.xy;
    // Floors and ceilings are tinted most, which gives the box some depth.
    fill_colour = vec4(fill.rgb, fill.a * (0.6 + 0.2 * corner.w));
    edge_colour = edge;
    edge_width = low.w;
    gl_Position = projection * vec4(mix(low.xyz, high.xyz, share), 1.0);
}
