in vec2 on_face;
flat in vec4 fill_colour;
flat in vec4 edge_colour;
flat in float edge_width;
out vec4 pixel;

void main() {
    vec2 pixels_to_edge = min(on_face, 1.0 - on_face) / max(fwidth(on_face), 1e-9);
    float on_edge = clamp(edge_width + 0.5 - min(pixels_to_edge.x, pixels_to_edge.y), 0.0, 1.0);
    pixel = mix(fill_colour, edge_colour, on_edge);
}
