in vec3 from_edges;
in float facing;
flat in vec4 fill_colour;
flat in vec4 edge_colour;
flat in float edge_width;
out vec4 pixel;

void main() {
    vec3 slopes = fwidth(from_edges);
    vec3 to_edges = mix(vec3(1e9), from_edges / max(slopes, 1e-12), greaterThan(slopes, vec3(0.0)));
    // Near its outline, a round surface turns to the viewer as the root of the distance from it.
    float to_outline = abs(facing) / max(2.0 * fwidth(facing), 1e-12);
    float pixels = min(min(to_edges.x, to_edges.y), min(to_edges.z, to_outline));
    pixel = mix(fill_colour, edge_colour, clamp(edge_width + 0.5 - pixels, 0.0, 1.0));
}
