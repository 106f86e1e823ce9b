uniform mat4 projection;
uniform vec2 half_screen;
// xy: a corner of the rectangle around the stroke.
in vec4 corner;
in vec4 tail;
in vec4 head;
in vec4 colour;
// x: the radius; y: a nudge to the right. Both in pixels.
in vec4 size;
// Pixels along and across the stroke, from its tail.
out vec2 on_stroke;
flat out vec2 length_and_radius;
flat out vec4 ink;

void main() {
    vec2 from = (projection * tail).xy * half_screen;
    vec2 way = (projection * head).xy * half_screen - from;
    float span = length(way);
    vec2 along = span > 0.001 ? way / span : vec2(1.0, 0.0);
    float margin = size.x + 1.0;
    on_stroke = mix(vec2(-margin), vec2(span + margin, margin), corner.xy);
    length_and_radius = vec2(span, size.x);
    ink = colour;
    vec2 position = from + vec2(size.y, 0.0) + along * on_stroke.x + vec2(-along.y, along.x) * on_stroke.y;
    gl_Position = vec4(position / half_screen, 0.0, 1.0);
}
