//! The lines between bars: links, crew moves, and the waits that carry the critical path.

use super::Chart;
use crate::{Drawing, Ink, Selection};
use analysis::{Cause, Reason};
use model::*;

/// A milestone may have thousands of links, which would only make one thick line.
const MOST_PER_TASK: usize = 16;
const NEAR_ROWS: usize = 60;

impl Chart<'_> {
    pub(super) fn arrows(&self, drawing: &mut Drawing) {
        let outline = &self.board.outline;
        let plan = &self.board.plan;
        let visible = self.view.visible_rows();
        for (_, task) in self.visible_tasks() {
            // A line belongs to its head, unless that is out of view. Lines to rows far away would
            // fill the chart, so they are drawn only for the selected task and the critical path.
            let is_selected = self.selection == Selection::Task(task);
            let is_mine = |from: TaskId, to: TaskId| {
                let rows = [from, to].map(|end| self.rows.row_of(end));
                let is_near = rows[0].abs_diff(rows[1]) <= NEAR_ROWS
                    && (self.layers.loose_ends || rows.iter().all(|row| visible.contains(row)));
                self.rows.shows(from)
                    && self.rows.shows(to)
                    && (to == task || !visible.contains(&self.rows.row_of(to)))
                    && (is_near || is_selected || self.carries_chain(from, to))
            };
            for &id in outline.links_of[task].iter().take(if self.layers.links { MOST_PER_TASK } else { 0 }) {
                let link = &outline.links[id];
                if is_mine(link.from, link.to) {
                    self.elbow(drawing, self.ink(link.from, link.to, Ink::Link), link.from, link.to, link.kind());
                }
            }
            for leg in plan.moves_of[task]
                .iter()
                .take(if self.layers.moves { MOST_PER_TASK } else { 0 })
                .map(|&id| &plan.moves[id])
            {
                if let Some(from) = leg.from.get().filter(|&from| is_mine(from, leg.to)) {
                    self.hop(drawing, self.ink(from, leg.to, Ink::of_crew(Some(leg.resource))), from, leg.to);
                }
            }
            if let Reason::After(from, Cause::Limit(_) | Cause::Summary(_)) = plan.analyses[task].reason()
                && self.rows.shows(from)
                && (is_selected || self.carries_chain(from, task))
            {
                self.hop(drawing, self.ink(from, task, Ink::Link), from, task);
            }
        }
    }

    fn carries_chain(&self, from: TaskId, to: TaskId) -> bool {
        let analysis = &self.board.plan.analyses[to];
        self.layers.critical
            && analysis.is_critical()
            && matches!(analysis.reason(), Reason::After(driver, _) if driver == from)
    }

    fn ink(&self, from: TaskId, to: TaskId, usual: Ink) -> Ink {
        match self.selection {
            Selection::Task(task) if task == from || task == to => Ink::Text,
            _ if self.carries_chain(from, to) => Ink::Critical,
            _ => usual,
        }
    }

    fn end(&self, task: TaskId, at_finish: bool) -> [f64; 2] {
        let span = self.board.whole_span(task);
        [
            self.view.x(if at_finish { span.finish } else { span.start }).round() + 0.5,
            self.middle(self.rows.row_of(task)) + 0.5,
        ]
    }

    fn elbow(&self, drawing: &mut Drawing, ink: Ink, from: TaskId, to: TaskId, kind: LinkKind) {
        let [x0, y0] = self.end(from, kind.leaves_finish());
        let [x1, y1] = self.end(to, kind.enters_finish());
        let down = (y1 - y0).signum();
        // The name stands to the right of the bar, so a link turns down at once and runs along its successor's row.
        if kind == LinkKind::FinishStart && x1 >= x0 + 8.0 {
            drawing.line(ink, 1.0, false, [[x0, y0], [x0 + 3.0, y0], [x0 + 3.0, y1], [x1, y1]]);
            return drawing.polygon(ink, [[x1, y1], [x1 - 4.0, y1 - 3.0], [x1 - 4.0, y1 + 3.0]]);
        }
        if kind == LinkKind::FinishStart && x1 >= x0 - 1.0 {
            let x = (x0 + 3.0).max(x1 + 1.0);
            let tip = y1 - down * (self.half_bar() + 1.0);
            drawing.line(ink, 1.0, false, [[x0, y0], [x, y0], [x, tip]]);
            return drawing.polygon(ink, [[x, tip], [x - 3.0, tip - down * 4.0], [x + 3.0, tip - down * 4.0]]);
        }
        let [out, back] =
            [kind.leaves_finish(), kind.enters_finish()].map(|at_finish| if at_finish { 6.0 } else { -8.0 });
        let lane = (y1 - down * self.view.row_height() / 2.0).floor() + 0.5;
        drawing.line(
            ink,
            1.0,
            false,
            [[x0, y0], [x0 + out, y0], [x0 + out, lane], [x1 + back, lane], [x1 + back, y1], [x1, y1]],
        );
        drawing.polygon(ink, [[x1, y1], [x1 + back / 2.0, y1 - 3.0], [x1 + back / 2.0, y1 + 3.0]]);
    }

    fn hop(&self, drawing: &mut Drawing, ink: Ink, from: TaskId, to: TaskId) {
        let [x0, y0] = self.end(from, true);
        let [x1, y1] = self.end(to, false);
        drawing.line(ink, 1.25, true, [[x0, y0], [x0, y1], [x1, y1]]);
    }
}
