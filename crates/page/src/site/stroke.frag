in vec2 on_stroke;
flat in vec2 length_and_radius;
flat in vec4 ink;
out vec4 pixel;

void main() {
    float from_axis = distance(on_stroke, vec2(clamp(on_stroke.x, 0.0, length_and_radius.x), 0.0));
    pixel = vec4(ink.rgb, ink.a * clamp(length_and_radius.y + 0.5 - from_axis, 0.0, 1.0));
}
