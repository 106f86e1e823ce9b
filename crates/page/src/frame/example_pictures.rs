//! A small drawing of each example's site, for the first page.

use examples::Example;
use leptos::prelude::*;

/// A box's lowest corner and size, and the crew whose colour it has.
type Block = ([f64; 3], [f64; 3], Option<usize>);

/// The blocks that are further back come first.
fn blocks(example: Example) -> Vec<Block> {
    let grid = |counts: [usize; 3], pitch: [f64; 3], size: [f64; 3], crew: &dyn Fn([usize; 3]) -> Option<usize>| {
        let cells =
            (0..counts[2]).flat_map(|z| (0..counts[1]).flat_map(move |y| (0..counts[0]).map(move |x| [x, y, z])));
        cells.map(|cell| ([0, 1, 2].map(|axis| cell[axis] as f64 * pitch[axis]), size, crew(cell))).collect()
    };
    match example {
        Example::FiveWorkers => grid([2, 2, 1], [26.0; 3], [23.0, 23.0, 12.0], &|[x, y, _]| (x != y).then_some(0)),
        Example::Campus | Example::CampusByMinutes => {
            grid([3, 2, 5], [26.0, 30.0, 5.0], [14.0, 14.0, 4.2], &|[x, y, z]| {
                (z + x + 2 * y).checked_sub(3).filter(|&crew| crew < 4)
            })
        }
        Example::Industrial | Example::IndustrialByMinutes => vec![
            ([0.0, 0.0, 0.0], [16.0, 16.0, 16.0], None),
            ([22.0, 0.0, 0.0], [16.0, 16.0, 16.0], Some(2)),
            ([44.0, 0.0, 0.0], [16.0, 16.0, 10.0], None),
            ([0.0, 24.0, 4.0], [62.0, 6.0, 4.0], Some(0)),
            ([28.0, 38.0, 0.0], [2.5, 2.5, 34.0], Some(1)),
            ([16.0, 38.0, 34.0], [44.0, 2.5, 2.0], Some(1)),
        ],
        Example::Hotel | Example::HotelByMinutes => {
            grid([7, 2, 2], [10.0, 16.0, 14.0], [9.0, 11.0, 7.0], &|[x, y, z]| (y == 1 && x == 4 - 2 * z).then_some(z))
        }
    }
}

pub fn picture(example: Example) -> AnyView {
    let block = |(corner, size, crew): Block| {
        let point = |unit: [f64; 3]| {
            let [x, y, z] = [0, 1, 2].map(|axis| corner[axis] + unit[axis] * size[axis]);
            format!("{:.1},{:.1} ", (x - y) * 0.87, (x + y) * 0.35 - z)
        };
        let top = [[0.0, 0.0, 1.0], [1.0, 0.0, 1.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0]];
        let left = [[0.0, 1.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0]];
        let right = [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0], [1.0, 0.0, 1.0]];
        let colour = crew.map(|crew| format!("--block: var(--crew-{crew})"));
        view! { <g style=colour>{[top, left, right].map(|face| view! { <polygon points=face.map(point).concat() /> })}</g> }
    };
    view! { <svg class="site-picture" viewBox="-60 -32 140 76" aria-hidden="true">{blocks(example).into_iter().map(block).collect_view()}</svg> }.into_any()
}
