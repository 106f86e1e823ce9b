//! Bends a tour to the pins in it. A pin says when the trades must pass its location, and the other locations fill the
//! time between.

use super::site::{LocationId, Site};

/// `time` is how long the whole tour takes.
pub fn in_order_of_pins(site: &Site, tour: &[LocationId], time: f64) -> Vec<LocationId> {
    let pace = time / tour.iter().map(|&location| site.loads[location]).sum::<f64>();
    let mut pinned: Vec<(f64, LocationId)> =
        tour.iter().filter_map(|&location| Some((site.pinned_times[location]?, location))).collect();
    pinned.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut free: Vec<LocationId> =
        tour.iter().copied().filter(|&location| site.pinned_times[location].is_none()).collect();
    let mut ordered: Vec<LocationId> = Vec::with_capacity(tour.len());
    let mut load = 0.0;
    for (due, next) in pinned {
        // The stretch before a pin is drawn backward from it, unless it goes on from another.
        let first = ordered.len();
        let mut from = ordered.last().copied().unwrap_or(next);
        while let Some(at) =
            nearest(site, &free, from, next).filter(|&at| (load + site.loads[free[at]] / 2.0) * pace < due)
        {
            from = free.remove(at);
            load += site.loads[from];
            ordered.push(from);
        }
        if first == 0 {
            ordered.reverse();
        }
        load += site.loads[next];
        ordered.push(next);
    }
    while let Some(at) = ordered.last().and_then(|&last| nearest(site, &free, last, last)) {
        ordered.push(free.remove(at));
    }
    ordered.extend(free);
    ordered
}

/// The place in `free` of the location that is nearest to `from`, with some regard for the way on to `next`.
fn nearest(site: &Site, free: &[LocationId], from: LocationId, next: LocationId) -> Option<usize> {
    let way = |&at: &usize| site.distance(from, free[at]) + 0.1 * site.distance(free[at], next);
    (0..free.len()).min_by(|a, b| way(a).total_cmp(&way(b)))
}
