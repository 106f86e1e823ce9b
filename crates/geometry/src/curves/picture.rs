//! Draws `docs/curves.svg` from the curves themselves. Run the test with `REDRAW=1` to write it.

use super::curve::Curve;
use model::*;

const TILE: [f64; 2] = [300.0, 175.0];

/// One curve, coloured from blue at its start to orange at its end.
fn strokes(order: CurveOrder, max: Point, to_page: impl Fn(Point) -> [f64; 2]) -> String {
    let choice = CurveChoice { order, orientation: Orientation::default(), cell: [1.0; 3] };
    let curve = Curve::new(choice, Bounds { min: [0.0; 3], max });
    let points: Vec<_> = curve.stretch(0, curve.cell_count() - 1, usize::MAX).map(to_page).collect();
    let runs = ["#1f4e9e", "#2b9bba", "#6aa84f", "#e6860a"].into_iter().enumerate().map(|(quarter, colour)| {
        let run = &points[(quarter * points.len() / 4).saturating_sub(1)..(quarter + 1) * points.len() / 4];
        let run: Vec<String> = run.iter().map(|[x, y]| format!("{x},{y}")).collect();
        format!("<polyline stroke=\"{colour}\" points=\"{}\"/>\n", run.join(" "))
    });
    let [x, y] = points[0];
    runs.collect::<String>() + &format!("<circle cx=\"{x:.0}\" cy=\"{y:.0}\" r=\"4\" fill=\"#1f4e9e\"/>\n")
}

fn picture() -> String {
    let tiles = (0u32..).zip(CurveOrder::WORDS).map(|(nth, &(word, order))| {
        let flat = strokes(order, [8.0, 8.0, 1.0], |[x, y, _]| [8.0 + 15.0 * x, 160.0 - 15.0 * y]);
        let cube = strokes(order, [4.0; 3], |[x, y, z]| [124.0 + 30.0 * x + 11.0 * y, 177.0 - 6.0 * y - 34.0 * z]);
        let [x, y] = [f64::from(nth % 3) * TILE[0], f64::from(nth / 3) * TILE[1]];
        format!("<g transform=\"translate({x} {y})\">\n<text x=\"14\" y=\"28\" fill=\"#1b2430\">{word}</text>\n{flat}{cube}</g>\n")
    });
    let [width, height] = TILE.map(|side| 3.0 * side);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" \
         font-size=\"16\" fill=\"none\" stroke-width=\"1.6\" stroke-linejoin=\"round\">\n\
         <title>The nine orders, each on 8 × 8 × 1 and on 4 × 4 × 4 cells</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n{}</svg>\n",
        tiles.collect::<String>()
    )
}

#[test]
fn the_manual_shows_the_curves_as_they_are() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/curves.svg");
    if std::env::var_os("REDRAW").is_some() {
        std::fs::write(path, picture()).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == picture(), "run this test with REDRAW=1");
}
