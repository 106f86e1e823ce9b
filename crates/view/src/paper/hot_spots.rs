//! The ranked hot spots on paper, each with its clashes along the calendar.

use super::legend::{Key, Sample};
use super::{Column, Line, Subject};
use crate::gantt::{HEADER_HEIGHT, Viewport, ruler};
use crate::heat::whole_percent;
use crate::lettering::width;
use crate::{Board, Drawing, HotSpot, Ink, words};
use model::*;
use std::ops::Range;
use std::sync::Arc;

pub struct HotSpotsSubject {
    board: Arc<Board>,
    spots: Vec<HotSpot>,
    names: IdVec<WorkspaceId, String>,
}

impl HotSpotsSubject {
    pub fn new(board: Arc<Board>) -> Self {
        Self { spots: board.hot_spots(), names: board.location_names(), board }
    }
}

impl Subject for HotSpotsSubject {
    fn board(&self) -> &Board {
        &self.board
    }

    fn title(&self) -> String {
        let spots = words::counted(self.spots.len(), "hot spot");
        format!("{} in {spots}", words::clashes(self.board.plan.figures.clashes))
    }

    fn row_count(&self) -> usize {
        self.spots.len()
    }

    fn columns(&self, room: f64) -> Vec<Column> {
        let widest = |text: &dyn Fn(&HotSpot) -> f64, share: f64| {
            (self.spots.iter().map(text).fold(0.0, f64::max) + 10.0).clamp(60.0, share * room).ceil()
        };
        vec![
            Column::right("Rank", 38.0),
            Column::left("Location", widest(&|spot| width(&self.names[spot.workspace]), 0.15)),
            Column::left("Trades", widest(&|spot| width(&spot.trades_in_words(&self.board)), 0.26)),
            Column::right("From", 66.0),
            Column::right("To", 66.0),
            Column::right("Time", 48.0),
            Column::right("Clashes", 52.0),
            Column::right("Peak", 50.0),
        ]
    }

    fn line(&self, row: usize) -> Line {
        let spot = &self.spots[row];
        let timescale = self.board.outline.timescale;
        let cells = vec![
            (row + 1).to_string(),
            self.names[spot.workspace].clone(),
            spot.trades_in_words(&self.board),
            words::short_date(timescale, spot.span.start),
            words::short_date(timescale, spot.span.finish),
            words::short_work(timescale, spot.time),
            spot.clashes.len().to_string(),
            if spot.peak > 0.0 { format!("{}%", whole_percent(spot.peak)) } else { "Apart".into() },
        ];
        Line { cells, ..Line::default() }
    }

    fn chart(&self, view: &Viewport) -> Drawing {
        let mut drawing = Drawing::default();
        ruler::backdrop(&mut drawing, &self.board, view, HEADER_HEIGHT, view.size[1]);
        ruler::date_lines(&mut drawing, &self.board, view);
        for row in view.visible_rows() {
            let height = view.row_height();
            for clash in &self.spots[row].clashes {
                let [left, right] = [clash.span.start, clash.span.finish].map(|date| view.x(date));
                drawing.block(Ink::Overfull, left, view.y(row) + height / 4.0, (right - left).max(2.0), height / 2.0);
            }
            drawing.block(Ink::Grid, 0.0, view.y(row + 1).round() - 1.0, view.size[0], 0.5);
        }
        ruler::tagged_header(&mut drawing, &self.board, view);
        drawing
    }

    fn keys(&self, _rows: Range<usize>) -> Vec<Key> {
        vec![Key(Sample::Bar, Ink::Overfull, "The location is overfull, or holds work that must be kept apart".into())]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heat::Heat;
    use crate::lanes::{Grouping, Lanes};
    use crate::paper::{Layout, Options};

    #[test]
    fn the_hot_spots_and_the_heat_map_go_on_paper() {
        let board = Arc::new(crate::hot_spots::tests::crowded());
        let svg = |subject: &dyn Subject| Layout::pages(subject, Options::default()).unwrap().page(0).svg();
        let spots = svg(&HotSpotsSubject::new(Arc::clone(&board)));
        assert!(
            spots.contains("3 clashes in 2 hot spots") && spots.find(">Hall<").unwrap() < spots.find(">Shed<").unwrap()
        );
        let lanes = Arc::new(Lanes::new(&board.outline, Grouping::Workspaces));
        let heat = Heat::new(board, lanes);
        assert_eq!(svg(&heat).matches(">▲ 120%<").count(), 2);
        assert!(heat.csv().contains("\r\n\"Hall\",1,3,120\r\n"), "{}", heat.csv());
    }
}
