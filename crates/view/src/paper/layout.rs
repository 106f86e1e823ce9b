//! Cuts a subject into pages, and lays each one out.

use super::legend::{self, legend};
use super::{Column, Page, Subject};
use crate::gantt::{HEADER_HEIGHT, Viewport};
use crate::lettering::{fitted, quoted, width};
use crate::{Align, Board, Drawing, Ink, Rect, words};
use model::limits::with_commas;
use model::*;
use std::ops::Range;

/// This scale sets the charts' type at 7 points.
const PIXELS_PER_MILLIMETRE: f64 = 4.45;
pub(super) const MARGIN: f64 = 44.0;
pub(super) const TITLE_HEIGHT: f64 = 44.0;
const MOST_PAGES: usize = 400;
const MOST_ROWS_IN_A_PICTURE: usize = 20_000;
const LEAST_NAMED_ROW: f64 = 12.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum PaperSize {
    #[default]
    A4,
    A3,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Options {
    pub paper: PaperSize,
    pub is_portrait: bool,
    /// The dates to print, or `None` for the whole schedule.
    pub dates: Option<Span>,
    /// How many pages lie across, beyond the first.
    pub more_across: usize,
    /// Whether all the rows share the height of one page.
    pub is_squeezed: bool,
}

impl Options {
    pub fn millimetres(&self) -> [f64; 2] {
        let [long, short] = if self.paper == PaperSize::A4 { [297.0, 210.0] } else { [420.0, 297.0] };
        if self.is_portrait { [short, long] } else { [long, short] }
    }
}

pub struct Layout<'a> {
    subject: &'a dyn Subject,
    size: [f64; 2],
    columns: Vec<Column>,
    dates: Span,
    /// The moments at the left edge of the first page and at the right edge of the last.
    moments: (f64, f64),
    across: usize,
    down: Vec<Range<usize>>,
    row_height: f64,
    legend_height: f64,
}

impl<'a> Layout<'a> {
    /// Cuts a subject into pages. The error says why it cannot be printed, and what to do.
    pub fn pages(subject: &'a dyn Subject, options: Options) -> Result<Self, String> {
        let size = options.millimetres().map(|side| (side * PIXELS_PER_MILLIMETRE).round());
        let layout = Self::new(subject, options, size, options.more_across + 1)?;
        match layout.page_count() {
            0 => Err("There is no work between these dates.".into()),
            count if count > MOST_PAGES => Err(format!(
                "That would be {} pages, and {MOST_PAGES} is the most. Show fewer rows, or fit them all on one page.",
                with_commas(count as u64)
            )),
            _ => Ok(layout),
        }
    }

    /// One picture, as wide as all the pages across and as long as it takes.
    pub fn picture(subject: &'a dyn Subject, options: Options) -> Result<Page, String> {
        if subject.row_count() > MOST_ROWS_IN_A_PICTURE && !options.is_squeezed {
            return Err(too_long(subject.row_count()));
        }
        let [wide, high] = options.millimetres().map(|side| (side * PIXELS_PER_MILLIMETRE).round());
        let mut layout = Self::new(subject, options, [wide * (options.more_across + 1) as f64, high], 1)?;
        layout.down = std::iter::once(0..subject.row_count()).collect();
        layout.size[1] += (subject.row_count() as f64 * layout.row_height - layout.body_height()).ceil();
        Ok(layout.page(0))
    }

    fn new(subject: &'a dyn Subject, options: Options, size: [f64; 2], across: usize) -> Result<Self, String> {
        let (first, last) = subject.board().extent();
        let rows = subject.row_count();
        let dates = options.dates.unwrap_or(Span { start: Instant(first as i64), finish: Instant(last as i64) });
        if rows == 0 {
            return Err("There is nothing to show.".into());
        } else if dates.finish <= dates.start {
            return Err("The last date lies before the first.".into());
        }
        let room = size[0] - 2.0 * MARGIN;
        let moments = (dates.start.0 as f64, dates.finish.0 as f64);
        let columns = subject.columns(room);
        let legend_height = legend(&subject.keys(0..rows), room).1;
        let mut all =
            Self { subject, size, columns, dates, moments, across, down: Vec::new(), row_height: 0.0, legend_height };
        let filling = all.body_height() / rows as f64;
        let (least, most) = subject.row_heights();
        all.row_height = filling.clamp(if options.is_squeezed { 0.0 } else { least }, most);
        all.down = subject.page_rows(((all.body_height() / all.row_height + 1e-6) as usize).max(1), moments);
        if options.dates.is_none() {
            // This leaves room for the first milestone, and for the last names.
            let per_pixel = (last - first) / ((room - all.table_width()) * across as f64 - 70.0);
            all.moments = (first - 10.0 * per_pixel, last + 60.0 * per_pixel);
        }
        Ok(all)
    }

    fn table_width(&self) -> f64 {
        self.columns.iter().map(|column| column.width).sum()
    }

    fn body_height(&self) -> f64 {
        self.size[1] - 2.0 * MARGIN - TITLE_HEIGHT - HEADER_HEIGHT - self.legend_height - legend::LINE / 2.0
    }

    pub fn page_count(&self) -> usize {
        self.down.len() * self.across
    }

    /// Pages run across, and then down.
    pub fn page(&self, number: usize) -> Page {
        let rows = self.down[number / self.across].clone();
        let across = number % self.across;
        let subject = self.subject;
        let room = self.size[0] - 2.0 * MARGIN;
        let table = self.table_width();
        let top = MARGIN + TITLE_HEIGHT;
        let edge = |page: usize| self.moments.0 + (self.moments.1 - self.moments.0) * page as f64 / self.across as f64;
        let view = Viewport::framing(room - table, (edge(across), edge(across + 1)), rows.clone(), self.row_height);
        let frame = |x: f64, width: f64| Rect { x, y: top, width, height: view.size[1] };
        let mut page = titled(subject.board(), &subject.title(), self.size, &self.subtitle(), &self.numbering(number));
        page.frames.push((frame(MARGIN + table, view.size[0]), subject.chart(&view)));
        let (ground, columns) = self.table(&view, rows.start);
        page.frames.push((frame(MARGIN, table), ground));
        let mut x = MARGIN;
        let mut rules = Drawing::default();
        for (column, drawing) in self.columns.iter().zip(columns) {
            page.frames.push((frame(x, column.width - 1.0), drawing));
            x += column.width;
        }
        let [right, bottom] = [room - 0.5, view.size[1] - 0.5];
        rules.line(Ink::Link, 1.0, false, [[0.5, 0.5], [right, 0.5], [right, bottom], [0.5, bottom], [0.5, 0.5]]);
        rules.block(Ink::Link, table - 1.0, 0.0, 1.0, bottom);
        rules.block(Ink::Link, 0.0, HEADER_HEIGHT - 1.0, room, 1.0);
        page.frames.push((frame(MARGIN, room), rules));
        let (keys, height) = legend(&subject.keys(rows), room);
        page.frames.push((Rect { x: MARGIN, y: top + view.size[1] + legend::LINE / 2.0, width: room, height }, keys));
        page
    }

    fn subtitle(&self) -> String {
        let board = self.subject.board();
        let timescale = board.outline.timescale;
        let tracking = &board.outline.tracking;
        let date = |instant| words::date(timescale, instant);
        let last = Instant(self.dates.finish.0 - i64::from(timescale.is_dated()));
        let data_date = tracking.progress_date();
        let data_date = data_date.map(|instant| format!(" · Data date {}", date(instant))).unwrap_or_default();
        let first = words::capitalised(&date(self.dates.start));
        let dates =
            format!("{first} to {} · Project finish {}{data_date}", date(last), date(board.plan.figures.finish));
        let room = self.size[0] - 2.0 * MARGIN;
        // The page's number stands at the end of the same line.
        let omissions = fitted(&self.subject.omissions(room), room - width(&dates) - 200.0);
        dates + &omissions
    }

    fn numbering(&self, number: usize) -> String {
        let counted = format!("Page {} of {}", number + 1, self.page_count());
        match (self.page_count(), self.across) {
            (1, _) => String::new(),
            (_, 1) => counted,
            (_, across) => format!("{counted} (row {}, column {})", number / across + 1, number % across + 1),
        }
    }

    /// Draws what lies behind all the columns, and the text of each.
    fn table(&self, view: &Viewport, first_row: usize) -> (Drawing, Vec<Drawing>) {
        let mut ground = Drawing::default();
        let table = self.table_width();
        let height = self.row_height.max(LEAST_NAMED_ROW);
        let anchor = |column: &Column| if column.align == Align::Left { 5.0 } else { column.width - 6.0 };
        let mut texts: Vec<Drawing> = self.columns.iter().map(|_| Drawing::default()).collect();
        ground.block(Ink::Header, 0.0, 0.0, table, HEADER_HEIGHT);
        let is_sample = self.row_height < LEAST_NAMED_ROW;
        let context = if is_sample { "Only some rows are named".into() } else { self.subject.context(first_row) };
        ground.text(Ink::Text, Align::Left, [5.0, 11.0], fitted(&context, table - 10.0));
        for (column, text) in self.columns.iter().zip(&mut texts) {
            text.text(Ink::Muted, column.align, [anchor(column), 0.75 * HEADER_HEIGHT], &column.title);
        }
        for (row, top) in view.named_rows(LEAST_NAMED_ROW) {
            let line = self.subject.line(row);
            let y = top + height / 2.0;
            if line.is_heading && !is_sample {
                ground.block(Ink::Header, 0.0, top, table, height);
            }
            if !is_sample {
                ground.block(Ink::Grid, 0.0, (top + height).round() - 1.0, table, 1.0);
            }
            let cells = self.columns.iter().zip(&mut texts).zip(&line.cells).enumerate();
            for (position, ((column, text), cell)) in cells.filter(|(_, (_, cell))| !cell.is_empty()) {
                let levels = if line.indent.0 == position { line.indent.1 } else { 0 };
                let indent = (8.0 * f64::from(levels)).min(column.width / 4.0);
                let at = [anchor(column) + indent, y];
                let room = column.width - indent - 8.0;
                match (line.is_heading, column.align) {
                    (true, _) if line.cells.len() == 1 => {
                        ground.heading(Ink::Text, 11.0, at, fitted(cell, table / 1.1))
                    }
                    (true, Align::Left) => text.heading(Ink::Text, 11.0, at, fitted(cell, room / 1.06)),
                    (_, align) => text.text(Ink::Text, align, at, fitted(cell, room)),
                }
            }
        }
        (ground, texts)
    }
}

/// A page that has only its title and subtitle so far.
pub(super) fn titled(board: &Board, what: &str, size: [f64; 2], subtitle: &str, numbering: &str) -> Page {
    let mut head = Drawing::default();
    let room = size[0] - 2.0 * MARGIN;
    let name = fitted(&board.outline.name, (room / 1.7 - width(what)).max(80.0));
    let title = if name.is_empty() { what.into() } else { format!("{name}: {what}") };
    head.heading(Ink::Text, 17.0, [0.0, 11.0], &title);
    head.text(Ink::Muted, Align::Left, [0.0, 31.0], subtitle);
    head.text(Ink::Text, Align::Right, [room, 31.0], numbering);
    let frame = Rect { x: MARGIN, y: MARGIN, width: room, height: TITLE_HEIGHT };
    Page { size, title: format!("{}: {what}", quoted(&board.outline.name)), frames: vec![(frame, head)] }
}

fn too_long(rows: usize) -> String {
    format!("{} rows are too many for one picture. Show fewer, or fit them all on one page.", with_commas(rows as u64))
}

impl Page {
    /// Pixels of a PNG to each of the page's, within what the canvases of all browsers hold.
    pub fn png_scale(&self) -> Result<f64, String> {
        let [wide, high] = self.size;
        let most = (16_384.0 / wide.max(high)).min((16_777_216.0 / (wide * high)).sqrt());
        let advice = "This is too large for a PNG. Save it as SVG, show fewer rows, or fit them all on one page.";
        [2.0, 1.5, 1.0].into_iter().find(|&scale| scale <= most).ok_or_else(|| advice.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Mark;
    use crate::gantt::{Layers, Order, Rows};
    use crate::paper::GanttSubject;
    use examples::Example;
    use std::sync::Arc;

    fn gantt(example: Example) -> GanttSubject {
        let board = Arc::new(Board::example(example));
        let rows = Arc::new(Rows::new(&board, Order::Start, &Default::default()));
        GanttSubject::new(board, rows, Layers::default(), None, String::new())
    }

    fn texts(page: &Page) -> Vec<&str> {
        let marks = page.frames.iter().flat_map(|(_, drawing)| &drawing.marks);
        marks
            .filter_map(|(_, mark)| if let Mark::Text { text, .. } = mark { Some(text.as_str()) } else { None })
            .collect()
    }

    #[test]
    fn every_task_is_on_one_page_down_and_every_page_has_its_headers() {
        let subject = gantt(Example::Campus);
        let layout = Layout::pages(&subject, Options { more_across: 1, ..Options::default() }).unwrap();
        let mut ids = Vec::new();
        for number in 0..layout.page_count() {
            let page = layout.page(number);
            let texts = texts(&page);
            let numbering = format!("Page {} of {}", number + 1, layout.page_count());
            assert!(["ID", "Start", "Critical path"].iter().all(|header| texts.contains(header)));
            assert!(texts.iter().any(|text| text.starts_with(&numbering)));
            assert!(page.frames.iter().all(|(frame, _)| frame.y + frame.height <= page.size[1] - MARGIN + 0.5));
            let is_id = |text: &&&str| text.len() == 5 && text.starts_with('A') && text[1..].parse::<u32>().is_ok();
            if number % 2 == 0 {
                ids.extend(texts.iter().filter(is_id).map(|id| id.to_string()));
            }
        }
        ids.sort();
        let outline = &subject.board.outline;
        assert!(ids.iter().eq(outline.tasks.ids().map(|task| outline.task_ids.of(task))));
    }

    #[test]
    fn pages_with_no_work_in_the_chosen_dates_are_left_out() {
        let subject = gantt(Example::Campus);
        let count = |from: i64, days: i64| {
            let start = Instant(subject.board.extent().0 as i64 + from * MINUTES_PER_DAY);
            let dates = Some(Span { start, finish: Instant(start.0 + days * MINUTES_PER_DAY) });
            Layout::pages(&subject, Options { dates, ..Options::default() }).map(|layout| layout.page_count())
        };
        assert!(count(0, 7).unwrap() * 10 < count(0, 5000).unwrap());
        assert_eq!(count(-9, 2), Err("There is no work between these dates.".into()));
        assert_eq!(count(9, -2), Err("The last date lies before the first.".into()));
    }

    #[test]
    fn a_picture_too_long_for_a_canvas_is_refused_unless_it_is_squeezed() {
        let subject = gantt(Example::Campus);
        let scale = |is_squeezed| Layout::picture(&subject, Options { is_squeezed, ..Options::default() })?.png_scale();
        assert!(scale(false).unwrap_err().contains("too large for a PNG"));
        assert_eq!(scale(true), Ok(2.0));
    }
}
