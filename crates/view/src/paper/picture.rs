//! The title and the legend around a picture of the 3D view.

use super::Page;
use super::layout::{MARGIN, TITLE_HEIGHT, titled};
use super::legend::{Key, LINE, Sample, legend};
use crate::flowline::Trade;
use crate::site::Colouring;
use crate::{Board, Drawing, Ink, Rect, words};
use model::Instant;

/// Returns the page, and the place where the picture goes under its `labels`.
pub fn site_page(
    board: &Board,
    moment: f64,
    [width, height]: [f64; 2],
    labels: Drawing,
    colouring: Colouring,
    trades: &[Trade],
) -> (Page, Rect) {
    let mut tints = vec![(Ink::Finished, "Done")];
    if colouring == Colouring::Load {
        tints.extend([(Ink::Empty, "In use, with room"), (Ink::Full, "Full"), (Ink::Overfull, "Overfull")]);
    }
    let mut keys: Vec<Key> = tints.into_iter().map(|(ink, name)| Key(Sample::Bar, ink, name.into())).collect();
    if colouring == Colouring::Trade {
        keys.push(Key(Sample::Frame, Ink::Critical, "Overfull".into()));
    }
    let sample = if colouring == Colouring::Trade { Sample::Bar } else { Sample::Diamond };
    keys.extend(Key::of_crews(board, sample, trades.iter().copied()));
    let (keys, keys_height) = legend(&keys, width);
    let picture = Rect { x: MARGIN, y: MARGIN + TITLE_HEIGHT, width, height };
    let size = [width + 2.0 * MARGIN, picture.y + height + LINE + keys_height + MARGIN];
    let when = words::date_and_time(board.outline.timescale, Instant(moment.floor() as i64));
    let mut page = titled(board, "Site", size, &words::capitalised(&when), "");
    page.frames
        .extend([(picture, labels), (Rect { y: picture.y + height + LINE, height: keys_height, ..picture }, keys)]);
    (page, picture)
}
