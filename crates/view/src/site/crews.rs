//! Where the crews are at a moment: at work, waiting, or on their way.

use super::SiteLayout;
use crate::plan::MoveFacts;
use model::*;

/// Seconds of playback for which a finished move keeps its trail.
const TRAIL_SECONDS: f64 = 5.0;
const MOST_TRAILS: usize = 60;
/// A walk along a curve may have hundreds, and a few dozen of those would bury the site.
const MOST_TRAIL_STEPS: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PartyStatus {
    Working,
    Waiting,
    Moving,
}

#[derive(Clone, Copy, Debug)]
pub struct Party {
    pub resource: ResourceId,
    pub units: f64,
    pub at: Point,
    pub status: PartyStatus,
    pub workspace: Option<WorkspaceId>,
}

pub struct Trail {
    pub resource: ResourceId,
    pub points: Vec<Point>,
    /// This is 1 while the move lasts, and then falls to 0.
    pub freshness: f64,
}

/// `glide` is the least working time that a move is shown to take. A walk of minutes would
/// otherwise fall between two frames of a playback that runs at days a second.
pub fn crews(layout: SiteLayout, moment: f64, glide: f64) -> (Vec<Party>, Vec<Trail>) {
    let board = layout.board;
    let now = Instant(moment.floor() as i64);
    let last_gliding = Instant(board.advanced(moment, glide).floor() as i64);
    let mut present = Vec::new();
    let mut parties = Vec::new();
    let mut trails = Vec::new();
    let mut stand = |workspace: WorkspaceId, resource: ResourceId, units: f64, work: Span| {
        present.push(((workspace, resource), units, now < work.finish));
    };
    for stay in layout.site_index.stays.at(now).map(|id| &board.plan.stays[id]) {
        stand(stay.workspace, stay.resource, stay.units, stay.work);
    }
    for leg in layout.site_index.moves.at(now).map(|id| &board.plan.moves[id]) {
        let may_have_left = leg.under_way.start <= now || leg.under_way.finish <= last_gliding;
        let path = if may_have_left { board.plan.path_of(leg) } else { &[] };
        let progress = if path.len() > 1 { progress(layout, leg, moment, glide) } else { 0.0 };
        if progress <= 0.0 {
            if let Some(place) = leg.from_workspace.get() {
                stand(place, leg.resource, leg.units.into(), leg.source);
            }
        } else {
            let points = first_part(path, progress);
            let at = points[points.len() - 1];
            if layout.shows_point(at) {
                let resource = leg.resource;
                let units = leg.units.into();
                parties.push(Party {
                    resource,
                    units,
                    at: layout.place_point(at),
                    status: PartyStatus::Moving,
                    workspace: None,
                });
            }
            trails.push(Trail { resource: leg.resource, points, freshness: 1.0 });
        }
    }
    present.sort_unstable_by_key(|&(who, ..)| who);
    for together in present.chunk_by(|a, b| a.0 == b.0) {
        let (workspace, resource) = together[0].0;
        let units = together.iter().map(|&(_, units, _)| units).sum();
        let status = if together.iter().any(|&(.., is_working)| is_working) {
            PartyStatus::Working
        } else {
            PartyStatus::Waiting
        };
        let centre = layout.place(workspace).map(|_| layout.place_point(board.outline.boxes[workspace].center()));
        parties.extend(centre.map(|at| Party { resource, units, at, status, workspace: Some(workspace) }));
    }
    trails.extend(fading_trails(layout, moment));
    let steps = trails.iter().scan(0, |steps, trail| Some(std::mem::replace(steps, *steps + trail.points.len())));
    trails.truncate(steps.take(MOST_TRAILS).take_while(|&before| before < MOST_TRAIL_STEPS).count());
    (parties, trails)
}

/// The trails of the moves that have just ended, the latest first.
fn fading_trails(SiteLayout { board, site_index, .. }: SiteLayout, moment: f64) -> impl Iterator<Item = Trail> {
    let life = TRAIL_SECONDS * board.playback_rate();
    let [oldest, now] = [board.advanced(moment, -life), moment].map(|moment| Instant(moment.floor() as i64));
    let past = &site_index.arrivals[..site_index.arrivals.partition_point(|&(arrival, _)| arrival <= now)];
    past.iter().rev().take(MOST_TRAILS).take_while(move |&&(arrival, _)| arrival >= oldest).map(
        move |&(arrival, id)| {
            let leg = &board.plan.moves[id];
            let age = board.worked(moment) - board.worked(arrival.0 as f64);
            let freshness = (1.0 - age / life).clamp(0.0, 1.0);
            Trail { resource: leg.resource, points: first_part(board.plan.path_of(leg), 1.0), freshness }
        },
    )
}

/// The share of its way that a move has made.
fn progress(layout: SiteLayout, leg: &MoveFacts, moment: f64, glide: f64) -> f64 {
    let worked = |instant: Instant| layout.board.worked(instant.0 as f64);
    let arrival = worked(leg.under_way.finish);
    let halfway_through_source = worked(leg.source.start).midpoint(worked(leg.source.finish));
    let departure = worked(leg.under_way.start).min((arrival - glide).max(halfway_through_source));
    if departure < arrival { ((layout.board.worked(moment) - departure) / (arrival - departure)).min(1.0) } else { 0.0 }
}

/// The points of a path up to a share of its length.
fn first_part(path: &[[f32; 3]], share: f64) -> Vec<Point> {
    let path: Vec<Point> = path.iter().map(|point| point.map(f64::from)).collect();
    let length = |step: &[Point]| (0..3).map(|axis| (step[1][axis] - step[0][axis]).powi(2)).sum::<f64>().sqrt();
    let mut left = share * path.windows(2).map(length).sum::<f64>();
    let mut points = vec![path[0]];
    for step in path.windows(2) {
        let part = (left / length(step)).min(1.0);
        points.push(std::array::from_fn(|axis| step[0][axis] + (step[1][axis] - step[0][axis]) * part));
        left -= length(step);
        if left <= 0.0 {
            break;
        }
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Board;
    use crate::site::SiteIndex;
    use examples::Example;

    fn parties(board: &Board, moment: f64, glide: f64) -> Vec<Party> {
        crews(
            SiteLayout { board, site_index: &SiteIndex::new(board), floors_apart: false, only_floor: None },
            moment,
            glide,
        )
        .0
    }

    #[test]
    fn a_crew_is_halfway_when_half_its_move_has_passed() {
        let parties = parties(&Board::example(Example::FiveWorkers), 5.5, 0.0);
        let seen: Vec<_> = parties.iter().map(|party| (party.status, party.units, party.at[0])).collect();
        assert_eq!(seen, [(PartyStatus::Moving, 4.0, 9.0), (PartyStatus::Waiting, 1.0, 4.0)]);
    }

    #[test]
    fn a_finished_move_leaves_a_trail_that_fades() {
        let board = Board::example(Example::Hotel);
        let layout =
            SiteLayout { board: &board, site_index: &SiteIndex::new(&board), floors_apart: false, only_floor: None };
        let arrival = layout.site_index.arrivals[0].0.0 as f64;
        let life = TRAIL_SECONDS * board.playback_rate();
        let oldest = |moment| fading_trails(layout, moment).last().map(|trail| trail.freshness);
        assert_eq!([oldest(arrival - 1.0), oldest(arrival)], [None, Some(1.0)]);
        assert!(oldest(board.advanced(arrival, life / 2.0)).is_some_and(|freshness| (freshness - 0.5).abs() < 0.01));
    }

    #[test]
    fn nobody_appears_twice_or_goes_missing() {
        let board = Board::example(Example::Hotel);
        let (first, last) = board.extent();
        for (step, glide) in (0..=500).zip([0.0, 300.0].into_iter().cycle()) {
            let moment = first + (last - first) * f64::from(step) / 500.0;
            assert_eq!(parties(&board, moment, glide).iter().map(|party| party.units).sum::<f64>(), 5.0, "at {moment}");
        }
    }
}
