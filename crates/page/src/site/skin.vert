uniform mat4 projection;
uniform vec3 toward_viewer;
// Four texels for each skin, as a box has them: low, high, fill and edge. Rows count from the top.
uniform highp sampler2D solids;
// xyz: the place within the solid's box; w: the skin.
in vec4 place;
// w: which corner this is, from 1, if the side across from it is an edge.
in vec4 normal;
// Each is 0 along an edge; or 0 throughout, for a side that is none.
out vec3 from_edges;
out float facing;
out vec4 fill_colour;
flat out vec4 edge_colour;
flat out float edge_width;

vec4 datum(int column) {
    ivec2 size = textureSize(solids, 0);
    int at = 4 * int(place.w) + column;
    return texelFetch(solids, ivec2(at % size.x, size.y - 1 - at / size.x), 0);
}

void main() {
    vec4 low = datum(0);
    vec4 fill = datum(2);
    from_edges = vec3(equal(vec3(normal.w), vec3(1.0, 2.0, 3.0)));
    facing = dot(normal.xyz, toward_viewer);
    // It is lit like a box.
    fill_colour = vec4(fill.rgb * dot(normal.xyz * normal.xyz, vec3(0.76, 0.88, 1.0)), fill.a);
    edge_colour = datum(3);
    edge_width = low.w;
    gl_Position = projection * vec4(mix(low.xyz, datum(1).xyz, place.xyz), 1.0);
}
