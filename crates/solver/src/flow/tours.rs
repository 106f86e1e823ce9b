//! Draws one tour through all the locations, as a planner would: always on to the nearest one that can be begun.

use super::FlowModel;
use super::parts::Clusters;
use super::site::{LocationId, Site, nearest};
use super::work::Role;
use crate::problem::{Fleet, Problem, ROOT};
use model::*;

/// A reversal is tried between each location and this many of its nearest.
const NEIGHBOURS: u32 = 6;
const MOST_SWEEPS: usize = 8;

/// The ways in which a tour can be drawn.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Style {
    /// It starts in the east and not in the west, always as low as it can.
    pub starts_east: bool,
    /// It finishes a set of linked locations, such as a building, before it goes on to another.
    pub keeps_to_clusters: bool,
    /// It takes the locations in the order of their deadlines.
    pub follows_dues: bool,
}

/// The links between locations. The nodes are the locations, and then the tasks that are in none.
pub struct Precedence {
    followers: Grouped<LocationId, LocationId>,
    predecessors: IdVec<LocationId, u32>,
    /// The locations by their early starts, for where links run in a circle among them.
    by_early_start: Vec<LocationId>,
    clusters: Grouped<LocationId, LocationId>,
    cluster_of: IdVec<LocationId, LocationId>,
    /// Whether some location has to wait for another.
    pub binds: bool,
    pub cluster_count: usize,
}

impl Precedence {
    pub fn new(problem: &Problem, FlowModel { work, site }: &FlowModel) -> Self {
        let count = site.loads.len();
        let node =
            |task: TaskId| if site.is_located[task] { site.location_of[task] } else { Id::new(count + task.index()) };
        let is_core = |task: TaskId| work.tasks[task].role == Role::Core;
        let links = problem.timing.links.iter().filter(|link| is_core(link.from) && is_core(link.to));
        let edges = links.map(|link| (node(link.from), node(link.to))).filter(|(from, to)| from != to);
        let nodes = count + work.tasks.len();
        let mut predecessors = IdVec::filled(nodes, 0u32);
        let mut linked = Clusters::new(nodes);
        for (from, to) in edges.clone() {
            predecessors[to] += 1;
            linked.join(from.index(), to.index());
        }
        let mut by_early_start: Vec<LocationId> = site.early_starts.ids().collect();
        by_early_start.sort_by_key(|&location| site.early_starts[location]);
        let cluster_of: IdVec<LocationId, LocationId> =
            (0..count).map(|location| Id::new(linked.first_of(location))).collect();
        Self {
            followers: Grouped::new(nodes, edges),
            binds: predecessors.iter().take(count).any(|&count| count > 0),
            predecessors,
            by_early_start,
            clusters: Grouped::new(count, cluster_of.entries().map(|(location, &cluster)| (cluster, location))),
            cluster_count: cluster_of.entries().filter(|&(location, &cluster)| location == cluster).count(),
            cluster_of,
        }
    }
}

/// A set of locations that can be searched by place.
struct Open<'a> {
    places: &'a Fleet,
    is_in: IdVec<LocationId, bool>,
    /// The number of them under each node of the tree.
    counts: Vec<u32>,
}

impl<'a> Open<'a> {
    fn new(places: &'a Fleet) -> Self {
        Self { places, is_in: places.stops.map(|_| false), counts: vec![0; places.regions.len()] }
    }

    fn set(&mut self, location: LocationId, is_in: bool) {
        if std::mem::replace(&mut self.is_in[location], is_in) == is_in {
            return;
        }
        let mut node = self.places.leaf_of(location);
        while node >= ROOT {
            self.counts[node] = if is_in { self.counts[node] + 1 } else { self.counts[node] - 1 };
            node /= 2;
        }
    }

    fn nearest_to(&self, from: LocationId) -> Option<LocationId> {
        let found =
            nearest(self.places, &self.places.stops[from], 1, |node| self.counts[node] > 0, |id| self.is_in[id]);
        found.first().map(|near| near.stop)
    }
}

struct Walk<'a> {
    precedence: &'a Precedence,
    site: &'a Site,
    /// For each node, the nodes before it that are still to be visited. A location also waits for its deadline's turn.
    waiting: IdVec<LocationId, u32>,
    is_visited: IdVec<LocationId, bool>,
    open: Open<'a>,
    open_in_cluster: Open<'a>,
    cluster: Option<LocationId>,
}

impl Walk<'_> {
    /// Counts off one of the things that a node waits for. A task outside the locations is done as soon as it can be.
    fn release(&mut self, node: LocationId) {
        let mut released = vec![node];
        while let Some(node) = released.pop() {
            self.waiting[node] -= 1;
            if self.waiting[node] > 0 {
                continue;
            }
            if node.index() >= self.site.loads.len() {
                released.extend(&self.precedence.followers[node]);
            } else if !self.is_visited[node] {
                self.open.set(node, true);
                self.open_in_cluster.set(node, self.cluster == Some(self.precedence.cluster_of[node]));
            }
        }
    }

    fn visit(&mut self, location: LocationId, keeps_to_clusters: bool) {
        self.is_visited[location] = true;
        self.open.set(location, false);
        self.open_in_cluster.set(location, false);
        let precedence = self.precedence;
        let cluster = precedence.cluster_of[location];
        if keeps_to_clusters && self.cluster.replace(cluster) != Some(cluster) {
            for &member in &precedence.clusters[cluster] {
                self.open_in_cluster.set(member, self.open.is_in[member]);
            }
        }
        precedence.followers[location].iter().for_each(|&next| self.release(next));
    }

    fn lowest_corner(&self, starts_east: bool) -> Option<LocationId> {
        let corner = |&location: &LocationId| {
            let [x, y, z] = self.open.places.stops[location].location.embedded;
            [z, y, if starts_east { -x } else { x }]
        };
        let open = self.open.is_in.ids().filter(|&location| self.open.is_in[location]);
        open.min_by(|a, b| corner(a).partial_cmp(&corner(b)).unwrap_or(std::cmp::Ordering::Equal))
    }
}

pub fn draw(site: &Site, precedence: &Precedence, style: Style) -> Vec<LocationId> {
    let Some(places) = &site.places else { return vec![LocationId::default()] };
    let count = site.loads.len();
    let mut walk = Walk {
        precedence,
        site,
        waiting: precedence.predecessors.map(|count| count + 1),
        is_visited: site.loads.map(|_| false),
        open: Open::new(places),
        open_in_cluster: Open::new(places),
        cluster: None,
    };
    walk.waiting.ids().skip(count).for_each(|task| walk.release(task));
    let due = |location: LocationId| if style.follows_dues { site.dues[location] } else { Instant::NEVER };
    let mut by_due: Vec<LocationId> = site.loads.ids().collect();
    by_due.sort_by_key(|&location| due(location));
    let mut batches = by_due.chunk_by(|&a, &b| due(a) == due(b));
    let mut by_early_start = precedence.by_early_start.iter().copied();
    let mut tour: Vec<LocationId> = Vec::with_capacity(count);
    while tour.len() < count {
        let next = match tour.last() {
            Some(&last) => walk.open_in_cluster.nearest_to(last).or_else(|| walk.open.nearest_to(last)),
            None => walk.lowest_corner(style.starts_east),
        };
        if next.is_none()
            && let Some(batch) = batches.next()
        {
            batch.iter().for_each(|&location| walk.release(location));
            continue;
        }
        let next = next.map(|next| site.storeys.lowest_open(next, |lower| walk.open.is_in[lower]));
        let Some(next) = next.or_else(|| by_early_start.find(|&location| !walk.is_visited[location])) else { break };
        walk.visit(next, style.keeps_to_clusters);
        tour.push(next);
    }
    if !precedence.binds && !style.follows_dues && !style.keeps_to_clusters {
        uncross(site, places, &mut tour);
    }
    tour
}

/// Reverses stretches of a tour for as long as that shortens it, which is the 2-opt move. The first location stays.
fn uncross(site: &Site, places: &Fleet, tour: &mut [LocationId]) {
    let near = |stop| nearest(places, stop, NEIGHBOURS + 1, |_| true, |_| true).into_iter().map(|near| near.stop);
    let neighbours: Grouped<LocationId, LocationId> = places.stops.iter().map(near).collect();
    let mut position = places.stops.map(|_| 0usize);
    (0..).zip(tour.iter()).for_each(|(at, &location)| position[location] = at);
    for _ in 0..MOST_SWEEPS {
        let mut has_changed = false;
        for location in places.stops.ids() {
            for &other in &neighbours[location] {
                let (low, high) = (position[location].min(position[other]), position[location].max(position[other]));
                // The two become neighbours if either the steps out of them or the steps into them are replaced.
                let stretches = [(low + 1, high), (low, high.saturating_sub(1))];
                let may_reverse = |&(first, last): &(usize, usize)| {
                    let is_in = |location: LocationId| (first..=last).contains(&position[location]);
                    pays_to_reverse(site, tour, first, last) && !site.storeys.has_stack(&tour[first..=last], is_in)
                };
                let Some((first, last)) = stretches.into_iter().find(may_reverse) else { continue };
                tour[first..=last].reverse();
                (first..=last).for_each(|at| position[tour[at]] = at);
                has_changed = true;
            }
        }
        if !has_changed {
            break;
        }
    }
}

fn pays_to_reverse(site: &Site, tour: &[LocationId], first: usize, last: usize) -> bool {
    if first == 0 || first >= last {
        return false;
    }
    let onward = |from: usize| tour.get(last + 1).map_or(0.0, |&next| site.distance(tour[from], next));
    let into = |to: usize| site.distance(tour[first - 1], tour[to]);
    into(last) + onward(first) < into(first) + onward(last) - 1e-6
}
