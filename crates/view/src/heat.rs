//! The heat map: how full each workspace is while someone works in it.

use crate::gantt::{HEADER_HEIGHT, Viewport, ruler};
use crate::itinerary::text_cell;
use crate::lanes::Lanes;
use crate::lettering::quoted;
use crate::raster::Raster;
use crate::{Board, Drawing, Ink, Rect, Selection};
use model::*;
use std::ops::Range;
use std::sync::Arc;

const INKS: [Ink; 5] = [Ink::Heat(0), Ink::Heat(1), Ink::Heat(2), Ink::Heat(3), Ink::Overfull];
const OVERFULL: u8 = INKS.len() as u8;
/// Pixels between the stripes over an overfull stretch.
const HATCH: f64 = 6.0;

/// A time in which a workspace's load does not change.
#[derive(Clone, Debug, PartialEq)]
pub struct Stretch {
    pub workspace: WorkspaceId,
    pub span: Span,
    pub load: f32,
    rows: Range<usize>,
}

/// Stretches of one colour that touch, of which there are far fewer to draw.
struct Patch {
    rows: (u32, u32),
    step: u8,
    span: Span,
}

#[derive(Default)]
pub struct Heat {
    pub board: Arc<Board>,
    pub lanes: Arc<Lanes>,
    /// The stretches are sorted by workspace, then by time.
    pub stretches: Vec<Stretch>,
    /// The highest load in each row.
    pub peaks: Vec<f32>,
    /// The patches are sorted by top row.
    patches: Vec<Patch>,
}

pub fn is_overfull(load: f32) -> bool {
    load > 1.0 + 1e-4
}

/// Writes a load as a percentage. One that is overfull is marked, and never rounds to `100%`.
pub fn percent(load: f32) -> String {
    format!("{}{}%", if is_overfull(load) { "▲ " } else { "" }, whole_percent(load))
}

/// A load in percent. One that is overfull is rounded up, so that it never reads as 100.
pub(crate) fn whole_percent(load: f32) -> u32 {
    let percent = f64::from(load) * 100.0;
    if is_overfull(load) { (percent - 1e-3).ceil().max(101.0) as u32 } else { percent.round() as u32 }
}

impl Board {
    /// The times at which a task is worked on: one span, or two if there is a pause after the work that is done.
    pub(crate) fn working_spans(&self, task: TaskId) -> impl Iterator<Item = Span> + Clone + use<> {
        let rest = self.plan.spans[task];
        let spans = match self.outline.tracking.of(task).and_then(|track| track.worked()) {
            Some(done) if done.finish < rest.start => [Some(done), Some(rest)],
            done => [Some(done.map_or(rest, |done| done.union(rest))), None],
        };
        spans.into_iter().flatten().filter(|span| span.start < span.finish)
    }

    /// Visits each time in which someone works in a location and its load does not change, by location and then by time.
    pub(crate) fn visit_loads(&self, mut visit: impl FnMut(WorkspaceId, Span, f32)) {
        let outline = &self.outline;
        let count = outline.boxes.len();
        let stays = outline.tasks.ids().flat_map(|task| {
            let spans = self.working_spans(task);
            spans.flat_map(move |span| {
                outline.uses[task].iter().map(move |usage| (usage.workspace, (span, usage.share)))
            })
        });
        let covers = outline.boxes.ids().flat_map(|source| {
            outline.neighbours[source].iter().map(move |other| (other.workspace, (source, other.share)))
        });
        let stays = Grouped::new(count, stays);
        let covers = Grouped::new(count, covers);
        let mut changes = Vec::new();
        for workspace in outline.boxes.ids() {
            let Some(in_use) = stays[workspace].iter().map(|stay| stay.0).reduce(Span::union) else { continue };
            changes.clear();
            for (span, _) in &stays[workspace] {
                changes.extend([(span.start, 1, 0.0), (span.finish, -1, 0.0)]);
            }
            for &(source, cover) in &covers[workspace] {
                for &(span, share) in stays[source].iter().filter(|stay| stay.0.overlaps(in_use)) {
                    let load = f64::from(share * cover);
                    changes.extend([(span.start, 0, load), (span.finish, 0, -load)]);
                }
            }
            changes.sort_unstable_by_key(|change| change.0);
            let mut present = 0;
            let mut load = 0.0;
            for pair in changes.windows(2) {
                present += pair[0].1;
                load += pair[0].2;
                if present > 0 && pair[0].0 < pair[1].0 {
                    visit(workspace, Span { start: pair[0].0, finish: pair[1].0 }, load.max(0.0) as f32);
                }
            }
        }
    }
}

impl Heat {
    pub fn new(board: Arc<Board>, lanes: Arc<Lanes>) -> Self {
        let mut stretches = Vec::new();
        board.visit_loads(|workspace, span, load| {
            stretches.extend(lanes.of_workspace(workspace).map(|rows| Stretch { workspace, span, load, rows }));
        });
        let mut peaks = vec![0.0f32; lanes.lanes.len()];
        for own in stretches.chunk_by(|a, b| a.workspace == b.workspace) {
            let peak = own.iter().map(|stretch| stretch.load).fold(0.0, f32::max);
            for most in &mut peaks[own[0].rows.clone()] {
                *most = most.max(peak);
            }
        }
        Self { board, lanes, patches: patches(&stretches), stretches, peaks }
    }

    /// Each cell has the highest load within it, so no zoom hides an overfull minute.
    pub fn draw(&self, view: &Viewport, selection: Selection) -> Drawing {
        let mut drawing = Drawing::default();
        ruler::backdrop(&mut drawing, &self.board, view, HEADER_HEIGHT, view.size[1]);
        self.lanes.backdrop(&mut drawing, view, self.lanes.of_selection(&self.board.outline, selection));
        let mut raster = Raster::new(view, if view.row_height() < 8.0 { 3.0 } else { 2.0 });
        let shown = view.visible_rows();
        let above = &self.patches[..self.patches.partition_point(|patch| (patch.rows.0 as usize) < shown.end)];
        for &Patch { rows: (top, bottom), step, span } in above {
            if bottom as usize > shown.start {
                raster.raise(top as usize..bottom as usize, (span.start.0 as f64, span.finish.0 as f64), step);
            }
        }
        let runs = raster.runs();
        for &(step, Rect { x, y, width, height }) in &runs {
            drawing.block(INKS[usize::from(step) - 1], x, y, width, height);
        }
        let over = &runs[runs.partition_point(|run| run.0 < OVERFULL)..];
        for &(_, rect) in over.iter().filter(|(_, rect)| rect.height >= 8.0) {
            hatch(&mut drawing, rect);
        }
        // A tick in the margin marks an overfull row, even where the rows are too thin for stripes.
        for row in over.chunk_by(|a, b| a.1.y == b.1.y) {
            let y = row[0].1.y + row[0].1.height / 2.0;
            drawing.polygon(Ink::Text, [[0.0, y - 4.0], [7.0, y], [0.0, y + 4.0]]);
        }
        ruler::date_lines(&mut drawing, &self.board, view);
        ruler::tagged_header(&mut drawing, &self.board, view);
        drawing
    }

    /// The fullest stretch under a pixel.
    pub fn stretch_at(&self, view: &Viewport, [x, y]: [f64; 2]) -> Option<&Stretch> {
        let row = view.row_at(y)?;
        let [early, late] = [x - 1.5, x + 1.5].map(|x| view.moment_at(x));
        let slack = (1.5 / view.row_height()) as usize;
        let is_under = |stretch: &&Stretch| {
            (stretch.rows.start <= row + slack && row < stretch.rows.end + slack)
                && (stretch.span.start.0 as f64 <= late && stretch.span.finish.0 as f64 >= early)
        };
        self.stretches.iter().filter(is_under).max_by(|a, b| a.load.total_cmp(&b.load))
    }

    /// The first time that a row is at its fullest.
    pub fn peak_of(&self, row: usize) -> Option<&Stretch> {
        let peaks = self.stretches.iter().filter(|it| it.rows.contains(&row) && it.load == self.peaks[row]);
        peaks.min_by_key(|stretch| stretch.span.start)
    }

    /// A line for each time in which a location's load does not change.
    pub fn csv(&self) -> String {
        let names = self.board.location_names();
        let date = |instant| self.board.outline.timescale.instant_text(instant).replace('T', " ");
        let mut text = "\u{feff}Location,From,To,Load (%)\r\n".to_string();
        for Stretch { workspace, span, load, .. } in &self.stretches {
            let name = text_cell(&names[*workspace]);
            text += &format!("{name},{},{},{}\r\n", date(span.start), date(span.finish), whole_percent(*load));
        }
        text
    }

    pub fn tooltip(&self, stretch: &Stretch) -> Vec<String> {
        const MOST_NAMED: usize = 5;
        let board = &self.board;
        let outline = &self.board.outline;
        let reaches = |source: WorkspaceId| {
            source == stretch.workspace || outline.neighbours[source].iter().any(|it| it.workspace == stretch.workspace)
        };
        let tasks = board.running_at(stretch.span.start.0 as f64);
        let tasks: Vec<_> = tasks.filter(|&task| outline.uses[task].iter().any(|it| reaches(it.workspace))).collect();
        let place = quoted(outline.workspace_names.of(stretch.workspace));
        let mut lines = vec![format!("{place}: {} full", percent(stretch.load)), board.dates(stretch.span)];
        lines.extend(tasks.iter().take(MOST_NAMED).map(|&task| quoted(outline.task_names.of(task))));
        if tasks.len() > MOST_NAMED {
            lines.push(format!("and {} more", tasks.len() - MOST_NAMED));
        }
        lines
    }
}

fn patches(stretches: &[Stretch]) -> Vec<Patch> {
    let patch = |Stretch { span, load, rows, .. }: &Stretch| {
        let step = if is_overfull(*load) { OVERFULL } else { 1 + ((load * 4.0 - 1e-3) as u8).min(3) };
        Patch { rows: (rows.start as u32, rows.end as u32), step, span: *span }
    };
    let mut patches: Vec<Patch> = stretches.iter().map(patch).collect();
    patches.sort_unstable_by_key(|patch| (patch.rows, patch.step, patch.span.start));
    patches.dedup_by(|next, kept| {
        let joins = (next.rows, next.step) == (kept.rows, kept.step) && next.span.start <= kept.span.finish;
        kept.span = if joins { kept.span.union(next.span) } else { kept.span };
        joins
    });
    patches
}

/// Hatches a rectangle with one zigzag line, which is far cheaper to paint than a stripe at a time.
fn hatch(drawing: &mut Drawing, Rect { x, y, width, height }: Rect) {
    let corners = (0..=(width / HATCH) as usize)
        .map(|corner| [x + corner as f64 * HATCH, if corner % 2 == 0 { y + height - 2.0 } else { y + 2.0 }]);
    drawing.line(Ink::Paper, 1.0, false, corners.collect::<Vec<_>>());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Mark;
    use crate::lanes::Grouping;
    use examples::Example;

    fn heat(board: Board) -> Heat {
        let lanes = Lanes::new(&board.outline, Grouping::Workspaces);
        Heat::new(Arc::new(board), Arc::new(lanes))
    }

    #[test]
    fn the_map_agrees_with_the_loads_at_any_moment() {
        for heat in [Example::Hotel, Example::Industrial].map(|example| heat(Board::example(example))) {
            let (first, last) = heat.board.extent();
            for moment in (0..200).map(|step| (first + (last - first) * f64::from(step) / 200.0).floor()) {
                let now = Span { start: Instant(moment as i64), finish: Instant(moment as i64 + 1) };
                for (workspace, load) in heat.board.loads_at(moment).entries() {
                    let found = heat.stretches.iter().find(|it| it.workspace == workspace && it.span.overlaps(now));
                    assert!((found.map_or(-1.0, |it| it.load) - load.unwrap_or(-1.0)).abs() < 1e-4);
                }
            }
        }
    }

    #[test]
    fn an_overfull_minute_shows_at_any_zoom_and_not_by_colour_alone() {
        let mut heat = heat(Board::example(Example::Hotel));
        let view = Viewport::framing(600.0, heat.board.extent(), 0..heat.peaks.len(), 14.0);
        let marks = |heat: &Heat| {
            let marks = heat.draw(&view, Selection::Nothing).marks;
            let ticks = marks.iter().filter(|mark| matches!(mark, (Ink::Text, Mark::Polygon(_)))).count();
            (marks.iter().filter(|mark| mark.0 == Ink::Overfull).count(), ticks)
        };
        assert_eq!(marks(&heat), (0, 0));
        let stretch = &mut heat.stretches[3];
        stretch.load = 1.002;
        stretch.span.finish = stretch.span.start.next();
        heat.patches = patches(&heat.stretches);
        assert_eq!(marks(&heat), (1, 1));
        assert_eq!([1.002, 1.0].map(percent), ["▲ 101%", "100%"]);
    }
}
