uniform mat4 projection;
uniform vec3 toward_viewer;
// xy: the place on a face; w: the axis that it faces along. Only the three faces that turn to the viewer are drawn.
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
    vec3 normal = vec3(equal(vec3(corner.w), vec3(0.0, 1.0, 2.0)));
    vec3 place = vec3(corner.xy, step(0.0, dot(normal, toward_viewer)));
    vec3 share = corner.w < 0.5 ? place.zxy : corner.w < 1.5 ? place.xzy : place.xyz;
    on_face = corner.xy;
    // The light comes from above, so the top has the very colour of the legend.
    fill_colour = vec4(fill.rgb * dot(normal, vec3(0.76, 0.88, 1.0)), fill.a);
    edge_colour = edge;
    edge_width = low.w;
    gl_Position = projection * vec4(mix(low.xyz, high.xyz, share), 1.0);
}
