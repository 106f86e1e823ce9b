in vec3 from_edges;
in float facing;
in vec4 fill_colour;
flat in vec4 edge_colour;
flat in float edge_width;
out vec4 pixel;

void main() {
    vec3 across = dFdx(from_edges), up = dFdy(from_edges);
    vec3 slopes = sqrt(across * across + up * up);
    vec3 to_edges = mix(vec3(1e9), from_edges / max(slopes, 1e-12), greaterThan(slopes, vec3(0.0)));
    // Near its outline, a round surface turns to the viewer as the root of the distance from it.
    float to_outline = abs(facing) / max(2.0 * fwidth(facing), 1e-12);
    float pixels = min(min(to_edges.x, to_edges.y), min(to_edges.z, to_outline));
    // Fading toward the edge too stands in for the half of the line that lies outside the triangle.
    pixel = mix(fill_colour, edge_colour, clamp(min(edge_width + 0.7 - pixels, 0.35 + 1.3 * pixels), 0.0, 1.0));
}
