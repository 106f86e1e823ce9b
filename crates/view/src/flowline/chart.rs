//! Draws a flowline, and finds what the pointer is on.

use super::{Crossing, Flowline, ShownTrades, Trade, Transition, Visit};
use crate::gantt::{HEADER_HEIGHT, Viewport, ruler};
use crate::lettering::{fitted, quoted, width};
use crate::raster::Raster;
use crate::{Align, Drawing, Ink, Rect, Selection, words};
use model::*;

/// With more lines than this in view, cells are coloured in their place.
const MOST_LINES: usize = 2000;
/// With more visits or waits than these two limits, their marks would hide the lines.
const MOST_JUMPS: usize = 120;
const MOST_MARKS: usize = 600;
const MOST_NAMES: usize = 30;
const REACH: f64 = 7.0;

type Segment = [[f64; 2]; 2];

pub struct FlowChart<'a> {
    pub flowline: &'a Flowline,
    pub view: &'a Viewport,
    pub shown: &'a ShownTrades,
    pub selection: Selection,
}

impl FlowChart<'_> {
    pub fn draw(&self) -> Drawing {
        let flowline = self.flowline;
        let view = self.view;
        let mut drawing = Drawing::default();
        let board = &flowline.board;
        ruler::backdrop(&mut drawing, board, view, HEADER_HEIGHT, view.size[1]);
        flowline.lanes.backdrop(&mut drawing, view, flowline.lanes.of_selection(&board.outline, self.selection));
        let mut visits: Vec<&Visit> = self.visible().filter(|visit| self.shows(visit.trade)).collect();
        // A tall sheet of paper has room for more.
        if visits.len() > MOST_LINES.max(view.size[1] as usize * 3) {
            self.summarise(&mut drawing, &visits);
            ruler::date_lines(&mut drawing, board, view);
        } else {
            visits.sort_by_key(|visit| (self.is_chosen(visit.trade), visit.trade));
            let shown = &visits[..];
            ruler::date_lines(&mut drawing, board, view);
            self.transitions(&mut drawing, shown.len() <= MOST_JUMPS);
            let weight = if shown.len() > 500 { 1.25 } else { 2.0 };
            for visit in shown {
                let weight = if self.is_chosen(visit.trade) { weight + 1.5 } else { weight };
                drawing.line(Ink::of_crew(visit.trade), weight, false, self.segment(visit));
            }
            self.crossings(&mut drawing);
            self.names(&mut drawing, shown);
        }
        self.selected(&mut drawing);
        ruler::tagged_header(&mut drawing, board, view);
        drawing
    }

    fn shows(&self, trade: Trade) -> bool {
        self.shown.contains(trade) || self.is_chosen(trade)
    }

    fn is_chosen(&self, trade: Trade) -> bool {
        trade.is_some_and(|crew| self.selection == Selection::Crew(crew))
    }

    fn moments(&self) -> (f64, f64) {
        (self.view.moment_at(0.0), self.view.moment_at(self.view.size[0]))
    }

    pub fn visible(&self) -> impl Iterator<Item = &Visit> {
        let rows = self.view.visible_rows();
        let (first, last) = self.moments();
        let above = &self.flowline.visits[..self.flowline.visits.partition_point(|visit| visit.rows.start < rows.end)];
        let near = &above[above.partition_point(|visit| visit.rows.start + self.flowline.tallest <= rows.start)..];
        near.iter().filter(move |visit| {
            visit.rows.end > rows.start && visit.span.finish.0 as f64 >= first && visit.span.start.0 as f64 <= last
        })
    }

    fn point(&self, moment: f64, level: f64) -> [f64; 2] {
        [self.view.x_of_moment(moment), self.view.y_of_level(level)]
    }

    /// A visit's line, cut near the chart's edges, since canvases draw very distant points badly.
    fn segment(&self, visit: &Visit) -> Segment {
        let (first, last) = self.moments();
        let ends = [visit.span.start, visit.span.finish].map(|instant| instant.0 as f64);
        let near = ends.map(|moment| moment.clamp(2.0 * first - last, 2.0 * last - first));
        near.map(|moment| self.point(moment, visit.level_at(moment)))
    }

    /// The line of a wait, which is level with the end of the visit before it.
    fn pause(&self, transition: &Transition) -> Segment {
        let [from, to] = [transition.from, transition.to].map(|visit| &self.flowline.visits[visit]);
        [from.span.finish, to.span.start].map(|instant| [self.view.x(instant), self.view.y(from.rows.start) + 0.5])
    }

    fn visible_transitions(&self) -> impl Iterator<Item = &Transition> {
        let rows = self.view.visible_rows();
        let (first, last) = self.moments();
        let visits = &self.flowline.visits;
        let near = self
            .flowline
            .transitions
            .iter()
            .filter(move |transition| rows.contains(&transition.rows[0]) || rows.contains(&transition.rows[1]));
        near.filter(move |transition| {
            let from = &visits[transition.from];
            let to = &visits[transition.to];
            to.span.start.0 as f64 >= first && from.span.finish.0 as f64 <= last && self.shows(from.trade)
        })
    }

    fn transitions(&self, drawing: &mut Drawing, has_jumps: bool) {
        let is_seen = |transition: &&Transition| {
            let [[left, _], [right, _]] = self.pause(transition);
            has_jumps || (transition.wait > WorkTime::ZERO && right - left >= 4.0)
        };
        let mut transitions: Vec<&Transition> = self.visible_transitions().filter(is_seen).collect();
        transitions.sort_by_key(|transition| -transition.wait);
        for transition in transitions.into_iter().take(MOST_MARKS) {
            let to = &self.flowline.visits[transition.to];
            let pause = self.pause(transition);
            let ink = Ink::of_crew(to.trade);
            let is_wait = transition.wait > WorkTime::ZERO;
            drawing.line(ink, if is_wait { 1.5 } else { 0.5 }, is_wait, pause);
            if has_jumps {
                drawing.line(ink, 0.5, false, [pause[1], [pause[1][0], self.view.y(to.rows.end)]]);
            }
        }
    }

    fn visible_crossings(&self) -> impl Iterator<Item = (&Crossing, [f64; 2])> {
        let rows = self.view.visible_rows();
        let (first, last) = self.moments();
        let is_seen = move |crossing: &&Crossing| {
            rows.contains(&(crossing.level as usize))
                && (first..last).contains(&crossing.moment)
                && crossing.visits.iter().all(|&visit| self.shows(self.flowline.visits[visit].trade))
        };
        self.flowline.crossings.iter().filter(is_seen).map(|at| (at, self.point(at.moment, at.level)))
    }

    /// Where rings would overlap, one stands for all. Where there are many, each is a dot.
    fn crossings(&self, drawing: &mut Drawing) {
        let mut taken = rustc_hash::FxHashSet::default();
        let points = self.visible_crossings().map(|(_, point)| point);
        let points: Vec<_> = points.filter(|point| taken.insert(point.map(|pixels| (pixels / 6.0) as i32))).collect();
        for &[x, y] in &points {
            match points.len() as f64 * 500.0 / self.view.size[1].max(500.0) {
                ..80.0 => drawing.ring(Ink::Text, [x, y], 3.5),
                _ => drawing.block(Ink::Text, x - 1.0, y - 1.0, 2.0, 2.0),
            }
        }
    }

    /// Each trade's name beside one of its lines, since colours alone cannot tell them apart.
    fn names(&self, drawing: &mut Drawing, visits: &[&Visit]) {
        let mut taken: Vec<Rect> = Vec::new();
        for (nth, visits) in visits.chunk_by(|a, b| a.trade == b.trade).take(MOST_NAMES).enumerate() {
            let name = fitted(self.flowline.trade_name(visits[0].trade), 130.0);
            let beside = |visit: &&Visit| {
                let [from, to] = self.segment(visit);
                let x = from[0].midpoint(to[0]);
                let y = from[1].midpoint(to[1]);
                Rect { x: x - 3.0, y: y - 7.0, width: width(&name) + 16.0, height: 14.0 }
            };
            let is_free = |rect: &Rect| {
                (rect.x >= 0.0 && rect.x + rect.width <= self.view.size[0])
                    && (rect.y >= HEADER_HEIGHT && rect.y + rect.height <= self.view.size[1])
                    && !taken.iter().any(|other| other.overlaps(rect))
            };
            // Each trade starts its search elsewhere, which spreads the names over the chart.
            let tried = visits.iter().cycle().skip(visits.len() * (nth * 3 % 8) / 8).take(visits.len().min(60));
            if let Some(rect) = tried.map(beside).find(is_free) {
                drawing.label(Ink::Text, Align::Left, [rect.x + 11.0, rect.y + 7.0], name);
                drawing.block(Ink::of_crew(visits[0].trade), rect.x, rect.y + 4.0, 6.0, 6.0);
                taken.push(rect);
            }
        }
    }

    fn selected(&self, drawing: &mut Drawing) {
        let Selection::Task(task) = self.selection else { return };
        let Some(visit) = self.flowline.visit_of(task).map(|visit| &self.flowline.visits[visit]) else { return };
        let own = self.flowline.board.whole_span(task);
        let part = [own.start, own.finish].map(|date| self.point(date.0 as f64, visit.level_at(date.0 as f64)));
        drawing.line(Ink::Text, 6.0, false, part);
        drawing.line(Ink::of_crew(visit.trade), 3.0, false, part);
    }

    fn summarise(&self, drawing: &mut Drawing, visits: &[&Visit]) {
        let mut raster = Raster::new(self.view, 3.0);
        let rows = self.view.visible_rows();
        let inks: Vec<Ink> = [Ink::Plain].into_iter().chain((0..Ink::CREW_COLOURS as u8).map(Ink::Crew)).collect();
        let rows_per_piece = (3.0 / self.view.row_height()).ceil() as usize;
        for visit in visits {
            let value = match Ink::of_crew(visit.trade) {
                Ink::Crew(number) => 2 + number,
                _ => 1,
            };
            let start = visit.span.start.0 as f64;
            let length = (visit.span.finish.0 - visit.span.start.0) as f64;
            let leaves = |row: usize| start + length * (visit.rows.end - row) as f64 / visit.rows.len() as f64;
            let mut top = visit.rows.start.max(rows.start);
            while top < visit.rows.end.min(rows.end) {
                let bottom = (top + rows_per_piece).min(visit.rows.end);
                raster.raise(top..bottom, (leaves(bottom), leaves(top)), value);
                top = bottom;
            }
        }
        raster.draw(drawing, &inks);
    }

    /// The task of the nearest line that is closest in time.
    pub fn task_at(&self, pixel: [f64; 2]) -> Option<TaskId> {
        let [early, late] = [-REACH, REACH].map(|pixels| self.view.moment_at(pixel[0] + pixels));
        let is_near = |visit: &&Visit| {
            visit.span.start.0 as f64 <= late && visit.span.finish.0 as f64 >= early && self.shows(visit.trade)
        };
        let near = self.visible().filter(is_near).map(|visit| (distance(pixel, self.segment(visit)), visit));
        let (_, visit) = near.filter(|&(pixels, _)| pixels <= REACH).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let moment = self.view.moment_at(pixel[0]) as i64;
        self.flowline.tasks_of(visit).iter().copied().min_by_key(|&task| {
            let span = self.flowline.board.whole_span(task);
            (span.start.0 - moment).max(moment - span.finish.0)
        })
    }

    /// What is under the pointer, in lines of text.
    pub fn tooltip(&self, pixel: [f64; 2]) -> Vec<String> {
        let flowline = self.flowline;
        let timescale = self.flowline.board.outline.timescale;
        let trade = |visit: usize| quoted(flowline.trade_name(flowline.visits[visit].trade));
        let place = |row: usize| flowline.lanes.lanes.get(row).map(|lane| quoted(&lane.name)).unwrap_or_default();
        if let Some((at, _)) = self.visible_crossings().find(|&(_, point)| distance(pixel, [point; 2]) <= 4.0) {
            let when = words::date(timescale, Instant(at.moment as i64));
            let who = format!("{} and {} cross", trade(at.visits[0]), trade(at.visits[1]));
            return vec![who, place(at.level as usize), when];
        }
        if let Some(task) = self.task_at(pixel) {
            let mut lines = flowline.board.task_tooltip(task);
            let visit = flowline.visit_of(task).map(|visit| &flowline.visits[visit]);
            lines.extend(visit.filter(|visit| visit.tasks.len() > 1).map(|visit| {
                format!("One of {} tasks on this line, {}", visit.tasks.len(), flowline.board.dates(visit.span))
            }));
            return lines;
        }
        let is_under = |transition: &&Transition| {
            transition.wait > WorkTime::ZERO && distance(pixel, self.pause(transition)) <= 4.0
        };
        self.visible_transitions().find(is_under).map_or_else(Vec::new, |transition| {
            let next = place(flowline.visits[transition.to].rows.end - 1);
            vec![
                format!("{} wait {}", trade(transition.from), timescale.work_in_words(transition.wait)),
                format!("Next: {next}"),
            ]
        })
    }
}

fn distance([x, y]: [f64; 2], [from, to]: Segment) -> f64 {
    let across = to[0] - from[0];
    let down = to[1] - from[1];
    let along = ((x - from[0]) * across + (y - from[1]) * down) / (across * across + down * down).max(1e-12);
    (x - from[0] - across * along.clamp(0.0, 1.0)).hypot(y - from[1] - down * along.clamp(0.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flowline::TradeChoice;
    use crate::flowline::tests::overtaking;

    #[test]
    fn the_pointer_reads_lines_crossings_and_waits_of_the_trades_that_are_shown() {
        let flowline = overtaking();
        let view = Viewport::framing(1000.0, (0.0, 10.0), 0..2, 100.0);
        let shown = &ShownTrades::new(&flowline, &TradeChoice::All);
        let chart = FlowChart { flowline: &flowline, view: &view, shown, selection: Selection::Nothing };
        assert_eq!(chart.task_at(chart.point(8.0, 0.5)), Some(TaskId::new(2)));
        assert_eq!(chart.tooltip(chart.point(2.5, 1.75))[0], "tilers and painters cross");
        assert_eq!(chart.tooltip(chart.point(5.5, 1.0)), ["painters wait 3 periods", "Next: b"]);
        let shown = &ShownTrades::new(&flowline, &TradeChoice::Picked(vec![Some(ResourceId::new(0))]));
        let tilers = FlowChart { shown, ..chart };
        assert_eq!(tilers.task_at(tilers.point(8.0, 0.5)), None);
    }
}
