//! Divides a tour of the whole site among territories.

use super::site::{LocationId, Site};
use crate::problem::Walking;

pub type Tours = Vec<Vec<LocationId>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Division {
    /// Stretches of the tour that take equally long.
    Even,
    /// Stretches that end at long steps, such as those between buildings. An end may move by this share of a stretch.
    AtLongSteps(f64),
    /// Strips of the ground plan, which all go up the building together.
    Strips,
}

/// There must be at least `count` locations.
pub fn divide(site: &Site, tour: &[LocationId], count: usize, division: Division) -> Tours {
    let mut tours = match division {
        Division::Even => even(site, tour, count),
        Division::AtLongSteps(leeway) => at_long_steps(site, tour, count, leeway),
        Division::Strips => strips(site, tour.to_vec(), count),
    };
    tours.retain(|tour| !tour.is_empty());
    tours
}

/// The longest stretch is as short as it can be, with the walking included.
fn even(site: &Site, tour: &[LocationId], count: usize) -> Tours {
    let walk = |pair: &[LocationId]| {
        let Some(places) = &site.places else { return 0.0 };
        places.trip(pair[0], pair[1], site.distance(pair[0], pair[1]), Walking::Timed).least_time().0 as f64
    };
    let walks: Vec<f64> = tour.windows(2).map(walk).collect();
    let firsts_within = |most: f64| {
        let mut firsts = Vec::new();
        let mut time = f64::INFINITY;
        for (at, &location) in tour.iter().enumerate() {
            let work = site.loads[location] * count as f64;
            time += work + at.checked_sub(1).map_or(0.0, |step| walks[step]);
            if time > most {
                firsts.push(at);
                time = work;
            }
        }
        firsts
    };
    let (mut too_short, mut enough) =
        (0.0, 1.0 + walks.iter().sum::<f64>() + site.loads.iter().sum::<f64>() * count as f64);
    while enough - too_short > (enough * 1e-12).max(0.01) {
        let middle = f64::midpoint(too_short, enough);
        if firsts_within(middle).len() > count { too_short = middle } else { enough = middle }
    }
    cut(tour, firsts_within(enough))
}

fn at_long_steps(site: &Site, tour: &[LocationId], count: usize, leeway: f64) -> Tours {
    let before: Vec<f64> =
        tour.iter().scan(0.0, |sum, &location| Some(std::mem::replace(sum, *sum + site.loads[location]))).collect();
    let whole: f64 = site.loads.iter().sum();
    let mut firsts = vec![0];
    for left in (2..=count).rev() {
        let last = firsts[firsts.len() - 1];
        let share = (whole - before[last]) / left as f64;
        let ideal = before[last] + share;
        let from = before.partition_point(|&load| load < ideal - leeway * share).max(last + 1);
        let within = (from..tour.len()).take_while(|&at| at == from || before[at] <= ideal + leeway * share);
        // Of about equally long steps, the one nearest to the ideal place wins.
        let merit =
            |&at: &usize| site.distance(tour[at - 1], tour[at]) * (1.0 - 0.2 * (before[at] - ideal).abs() / share);
        firsts.extend(within.max_by(|a, b| merit(a).total_cmp(&merit(b))));
    }
    cut(tour, firsts)
}

fn cut(tour: &[LocationId], firsts: Vec<usize>) -> Tours {
    let ends = firsts.iter().skip(1).copied().chain([tour.len()]);
    firsts.iter().zip(ends).map(|(&first, end)| tour[first..end].to_vec()).collect()
}

/// Halves the plan along its longer side, again and again. Each strip keeps the order of the tour.
fn strips(site: &Site, tour: Vec<LocationId>, count: usize) -> Tours {
    let Some(places) = site.places.as_ref().filter(|_| count > 1) else { return vec![tour] };
    let point = |location: LocationId| places.stops[location].location.embedded;
    let regions = tour.iter().map(|&location| places.stops[location].region());
    let size = regions.reduce(model::Bounds::union).unwrap_or_default().size();
    let (along, across) = if size[0] >= size[1] { (0, 1) } else { (1, 0) };
    let mut sorted: Vec<usize> = (0..tour.len()).collect();
    let order = |a: usize, b: usize, axis: usize| point(tour[a])[axis].total_cmp(&point(tour[b])[axis]);
    sorted.sort_by(|&a, &b| order(a, b, along).then(order(a, b, across)));
    let mut wanted = tour.iter().map(|&location| site.loads[location]).sum::<f64>() * (count / 2) as f64 / count as f64;
    let mut sides = vec![1; tour.len()];
    for at in sorted {
        let load = site.loads[tour[at]];
        if wanted > load / 2.0 {
            sides[at] = 0;
        }
        wanted -= load;
    }
    let side = |side| tour.iter().zip(&sides).filter(|(_, own)| **own == side).map(|(&location, _)| location).collect();
    [strips(site, side(0), count / 2), strips(site, side(1), count - count / 2)].concat()
}
