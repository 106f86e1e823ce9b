//! The crews' timeline: a row for each crew's units at work, and under an open one, a row for each gang.

use super::{CrewFigures, Itinerary, Stop};
use crate::gantt::{HEADER_HEIGHT, Viewport, peak, ruler};
use crate::lettering::{fitted, quoted};
use crate::{Align, Board, Drawing, Ink, Selection, words};
use model::*;
use std::sync::Arc;

/// With no more rows than this in all, every crew is open.
const FEW_ROWS: usize = 16;
const COLUMN: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CrewRow {
    /// A position in [`Roster::figures`].
    Crew(usize),
    Gang(ResourceId, usize),
}

#[derive(Default)]
pub struct Roster {
    pub board: Arc<Board>,
    /// The figures of the crews that have any task.
    pub figures: Vec<CrewFigures>,
    pub itineraries: IdVec<ResourceId, Itinerary>,
}

impl Roster {
    pub fn new(board: Arc<Board>) -> Self {
        let itineraries = Itinerary::all(&board);
        let mut figures = CrewFigures::all(&board);
        figures.retain(|figures| !itineraries[figures.crew].stops.is_empty());
        Self { board, figures, itineraries }
    }

    pub fn rows(&self, open: Option<ResourceId>) -> Vec<CrewRow> {
        let gangs = |figures: &CrewFigures| self.itineraries[figures.crew].gangs.len();
        let are_all_open = self.figures.iter().map(|figures| 1 + gangs(figures)).sum::<usize>() <= FEW_ROWS;
        let rows = self.figures.iter().enumerate().flat_map(|(position, figures)| {
            let shown = if are_all_open || open == Some(figures.crew) { gangs(figures) } else { 0 };
            [CrewRow::Crew(position)].into_iter().chain((0..shown).map(|gang| CrewRow::Gang(figures.crew, gang)))
        });
        rows.collect()
    }

    pub fn crew_of(&self, row: CrewRow) -> ResourceId {
        match row {
            CrewRow::Crew(position) => self.figures[position].crew,
            CrewRow::Gang(crew, _) => crew,
        }
    }

    /// The stops of a gang that reach into a stretch of time, counting the wait before each.
    fn stops(&self, crew: ResourceId, gang: usize, [first, last]: [f64; 2]) -> impl Iterator<Item = &Stop> {
        let Itinerary { stops, gangs } = &self.itineraries[crew];
        let past = gangs[gang].partition_point(|&stop| (stops[stop as usize].span.finish.0 as f64) < first);
        gangs[gang][past..].iter().map(|&stop| &stops[stop as usize]).take_while(move |it| it.since.0 as f64 <= last)
    }

    pub fn draw(&self, rows: &[CrewRow], view: &Viewport, selection: Selection) -> Drawing {
        let mut drawing = Drawing::default();
        ruler::backdrop(&mut drawing, &self.board, view, HEADER_HEIGHT, view.size[1]);
        ruler::date_lines(&mut drawing, &self.board, view);
        for (row, &shown) in view.visible_rows().filter_map(|row| Some((row, rows.get(row)?))) {
            let top = view.y(row).round();
            match shown {
                CrewRow::Crew(_) => {
                    if selection == Selection::Crew(self.crew_of(shown)) {
                        drawing.block(Ink::Lit, 0.0, top, view.size[0], view.row_height());
                    }
                    drawing.block(Ink::Border, 0.0, top, view.size[0], 1.0);
                    self.units_at_work(&mut drawing, view, self.crew_of(shown), top);
                }
                CrewRow::Gang(crew, gang) => {
                    let mut painted_to = f64::NEG_INFINITY;
                    for stop in self.stops(crew, gang, [0.0, view.size[0]].map(|x| view.moment_at(x))) {
                        // Many stops may fall within one pixel.
                        let right = view.x(stop.span.finish).round();
                        if right > painted_to + 1.0 || selection == Selection::Task(stop.task) {
                            self.stop(&mut drawing, view, (crew, stop), top, selection);
                            painted_to = right;
                        }
                    }
                }
            }
        }
        ruler::tagged_header(&mut drawing, &self.board, view);
        drawing
    }

    fn units_at_work(&self, drawing: &mut Drawing, view: &Viewport, crew: ResourceId, top: f64) {
        let plan = &self.board.plan;
        let foot = top + view.row_height() - 1.0;
        let edge = |column: usize| Instant(view.moment_at(column as f64 * COLUMN).floor() as i64);
        let heights = (0..(view.size[0] / COLUMN).ceil() as usize).map(|column| {
            let share = peak(&plan.usage[crew], edge(column), edge(column + 1)) / plan.peaks[crew].max(TOLERANCE);
            (share * (view.row_height() - 6.0)).ceil()
        });
        let mut points = vec![[0.0, foot]];
        let mut x = 0.0;
        for run in heights.collect::<Vec<_>>().chunk_by(|a, b| a == b) {
            points.extend([x, x + run.len() as f64 * COLUMN].map(|x| [x, foot - run[0]]));
            x += run.len() as f64 * COLUMN;
        }
        points.push([x, foot]);
        drawing.polygon(Ink::of_crew(Some(crew)), points);
    }

    /// Work is a bar, waiting a dashed line, and travel a dark post: a tall one if it changes floor.
    fn stop(
        &self,
        drawing: &mut Drawing,
        view: &Viewport,
        (crew, stop): (ResourceId, &Stop),
        top: f64,
        lit: Selection,
    ) {
        let board = &self.board;
        let ink = Ink::of_crew(Some(crew));
        let y = top + (view.row_height() / 2.0).round();
        let [since, left, right] = [stop.since, stop.span.start, stop.span.finish].map(|date| view.x(date).round());
        let width = (right - left - 1.0).max(1.0);
        if stop.wait > WorkTime::ZERO && left - since >= 2.0 {
            drawing.line(Ink::Muted, 1.0, true, [[since, y + 0.5], [left, y + 0.5]]);
        }
        if !matches!(lit, Selection::Crew(_)) && board.is_lit(stop.task, lit) {
            drawing.block(Ink::Text, left - 2.0, y - 9.0, width + 4.0, 18.0);
        }
        drawing.block(ink, left, y - 7.0, width, 14.0);
        let from = left.max(0.0);
        let to = right.min(view.size[0]);
        if to - from >= 64.0 {
            let outline = &board.outline;
            let name =
                stop.workspace.map_or(outline.task_names.of(stop.task), |place| outline.workspace_names.of(place));
            drawing.block(Ink::Paper, left + 2.0, y - 6.0, width - 3.0, 12.0);
            drawing.text(Ink::Text, Align::Left, [from + 4.0, y + 0.5], fitted(name, (to - from - 8.0) / 1.1));
        }
        let leg = stop.arrival.map(|leg| &board.plan.moves[leg]);
        if let Some(leg) = leg.filter(|leg| (leg.time > WorkTime::ZERO || leg.distance > 0.0) && right - since >= 9.0) {
            let leaves = view.x(leg.under_way.start).round();
            let half = if board.changes_floor(leg) { 10.0 } else { 4.0 };
            let leaves = leaves.max(since).min(left - 2.0);
            drawing.block(Ink::Text, leaves, y - 2.0, left - leaves, 4.0);
            drawing.block(Ink::Text, left - 2.0, y - half, 2.0, 2.0 * half);
        }
    }

    pub fn stop_at(&self, rows: &[CrewRow], view: &Viewport, [x, y]: [f64; 2]) -> Option<&Stop> {
        let &CrewRow::Gang(crew, gang) = rows.get(view.row_at(y)?)? else { return None };
        self.stops(crew, gang, [view.moment_at(x); 2]).next()
    }

    /// What is under the pointer, in lines of text.
    pub fn tooltip(&self, rows: &[CrewRow], view: &Viewport, pixel: [f64; 2]) -> Vec<String> {
        let Some(&row) = view.row_at(pixel[1]).and_then(|row| rows.get(row)) else { return Vec::new() };
        let board = &self.board;
        let crew = self.crew_of(row);
        let now = Instant(view.moment_at(pixel[0]).floor() as i64);
        let timescale = board.outline.timescale;
        if let CrewRow::Crew(_) = row {
            let name = quoted(board.outline.crew_names.of(crew));
            let units = peak(&board.plan.usage[crew], now, now);
            return vec![format!("{name}: {} at work", words::units(units)), words::date(timescale, now)];
        }
        self.stop_at(rows, view, pixel).map_or_else(Vec::new, |stop| {
            let mut lines = board.task_tooltip(stop.task);
            let ways = board.ways_to(stop, crew);
            if stop.wait > WorkTime::ZERO {
                lines.push(format!("After waiting {}", timescale.work_in_words(stop.wait)));
            }
            if !ways.is_empty() {
                lines.push(format!("Travel: {ways}"));
            }
            lines
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use examples::Example;

    #[test]
    fn few_crews_are_all_open_and_of_many_only_the_chosen_one() {
        let is_gang = |row: &&CrewRow| matches!(row, CrewRow::Gang(..));
        let hotel = Roster::new(Arc::new(Board::example(Example::Hotel)));
        assert_eq!(hotel.rows(None).iter().filter(is_gang).count(), 2);
        let campus = Roster::new(Arc::new(Board::example(Example::Campus)));
        let crew = ResourceId::new(2);
        assert_eq!(campus.rows(None).len(), 8);
        assert_eq!(campus.rows(Some(crew))[2..4], [CrewRow::Crew(2), CrewRow::Gang(crew, 0)]);
    }

    #[test]
    fn the_pointer_on_a_wait_reads_the_task_that_is_waited_for() {
        let roster = Roster::new(crate::flowline::tests::overtaking().board);
        let rows = roster.rows(None);
        let view = Viewport::framing(1000.0, (0.0, 10.0), 0..4, 20.0);
        let tooltip = roster.tooltip(&rows, &view, [550.0, view.y(3) + 10.0]);
        assert_eq!(tooltip, ["paint b", "painters · b", "7 to 9, 2 periods", "After waiting 3 periods"]);
    }
}
