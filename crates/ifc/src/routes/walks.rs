//! The walks between stops within one outline: straight where they can be, and else round its inner corners.
//!
//! Each point is tried against the nearest that it sees in each direction (a Yao graph), and a line is kept
//! only if it is a real short cut (a greedy spanner). So there are few more lines than points.

use crate::plan::{Area, ahead, apart, heading, turn};
use model::Corner;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// A line is left out if the way round is at most so many times as long.
const DETOUR: f64 = 1.12;
const DIRECTIONS: usize = 16;
const MOST_TRIED_IN_A_DIRECTION: usize = 24;
/// Past these, only points that are near in one order are compared, and unused lines are kept.
const MOST_COMPARED: usize = 1000;
const MOST_STOPS_PRUNED_FOR: usize = 300;

pub struct Walks {
    /// The stops, and then corners.
    pub points: Vec<Corner>,
    pub lines: Vec<[usize; 2]>,
}

impl Walks {
    pub fn within(area: &Area, stops: &[Corner]) -> Self {
        let points: Vec<Corner> = stops.iter().copied().chain(inner_corners(area)).collect();
        let mut graph = Graph {
            neighbours: vec![Vec::new(); points.len()],
            points: &points,
            reached: vec![None; points.len()],
            touched: Vec::new(),
        };
        let mut lines = sight_lines(area, &points);
        lines.retain(|&[a, b]| {
            graph.search(a, DETOUR * apart(points[a], points[b]));
            let is_short_cut = graph.reached[b].is_none();
            if is_short_cut {
                graph.neighbours[a].push(b);
                graph.neighbours[b].push(a);
            }
            is_short_cut
        });
        if stops.len() <= MOST_STOPS_PRUNED_FOR {
            let mut used = BTreeSet::new();
            for from in 0..stops.len() {
                graph.search(from, f64::INFINITY);
                for mut here in from + 1..stops.len() {
                    while here != from
                        && let Some(before) = graph.reached[here]
                    {
                        used.insert([before.min(here), before.max(here)]);
                        here = before;
                    }
                }
            }
            lines = used.into_iter().collect();
        }
        Self { points, lines }
    }
}

/// A little way into the room from each corner that juts into it.
fn inner_corners(area: &Area) -> impl Iterator<Item = Corner> {
    let corners =
        area.0.iter().flat_map(|ring| (0..ring.len()).map(|at| [0, 1, 2].map(|on| ring[(at + on) % ring.len()])));
    corners.filter(|&[before, corner, after]| turn(before, corner, after) < 0.0).filter_map(
        |[before, corner, after]| {
            let inward = heading(heading(corner, after), heading(before, corner));
            let has_room = |&metres: &f64| {
                let far = ahead(corner, inward, 2.0 * metres);
                area.contains(far) && !area.is_crossed(ahead(corner, inward, 0.005), far)
            };
            [0.4, 0.2, 0.08, 0.02].into_iter().find(has_room).map(|metres| ahead(corner, inward, metres))
        },
    )
}

/// The straight lines between points that see each other, the shortest first.
fn sight_lines(area: &Area, points: &[Corner]) -> Vec<[usize; 2]> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| (points[a][0] + points[a][1]).total_cmp(&(points[b][0] + points[b][1])));
    let mut lines = Vec::new();
    for (rank, &own) in order.iter().enumerate() {
        let mut others = order[rank.saturating_sub(MOST_COMPARED)..order.len().min(rank + MOST_COMPARED)].to_vec();
        others.sort_by_cached_key(|&other| apart(points[own], points[other]).to_bits());
        let mut tries_left = [MOST_TRIED_IN_A_DIRECTION; DIRECTIONS];
        for other in others.into_iter().filter(|&other| other != own) {
            let tries = &mut tries_left[direction(points[own], points[other])];
            if *tries > 0 && !area.is_crossed(points[own], points[other]) {
                lines.push([own.min(other), own.max(other)]);
                *tries = 0;
            }
            *tries = tries.saturating_sub(1);
        }
    }
    lines.sort_by_cached_key(|&[a, b]| (apart(points[a], points[b]).to_bits(), a, b));
    lines.dedup();
    lines
}

fn direction(from: Corner, to: Corner) -> usize {
    let [x, y] = heading(from, to);
    let in_quadrant = [0.38, 0.71, 0.92].iter().filter(|&&sine| y.abs() > sine).count();
    4 * (usize::from(x < 0.0) + 2 * usize::from(y < 0.0)) + in_quadrant
}

struct Graph<'p> {
    points: &'p [Corner],
    neighbours: Vec<Vec<usize>>,
    /// For each point, the one from which the last search reached it.
    reached: Vec<Option<usize>>,
    touched: Vec<usize>,
}

impl Graph<'_> {
    fn search(&mut self, from: usize, farthest: f64) {
        for point in self.touched.drain(..) {
            self.reached[point] = None;
        }
        let mut queue = BinaryHeap::from([Reverse((0f64.to_bits(), from, from))]);
        while let Some(Reverse((walked, here, before))) = queue.pop() {
            if self.reached[here].is_some() {
                continue;
            }
            self.reached[here] = Some(before);
            self.touched.push(here);
            let onward = self.neighbours[here]
                .iter()
                .map(|&next| (f64::from_bits(walked) + apart(self.points[here], self.points[next]), next));
            queue.extend(
                onward
                    .filter(|&(walked, _)| walked <= farthest)
                    .map(|(walked, next)| Reverse((walked.to_bits(), next, here))),
            );
        }
    }
}
