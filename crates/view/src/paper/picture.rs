//! The title and the legend around a picture of the 3D view.

use super::Page;
use super::layout::{MARGIN, TITLE_HEIGHT, titled};
use super::legend::{Key, LINE, Sample, legend};
use crate::{Board, Drawing, Ink, Rect, words};
use model::{Instant, ResourceId};

/// Returns the page, and the place where the picture goes under its `labels`.
pub fn site_page(
    board: &Board,
    moment: f64,
    [width, height]: [f64; 2],
    labels: Drawing,
    crews: impl Iterator<Item = ResourceId>,
) -> (Page, Rect) {
    let tints =
        [(Ink::Done, "Done"), (Ink::Empty, "In use, with room"), (Ink::Full, "Full"), (Ink::Overfull, "Overfull")];
    let tints = tints.map(|(ink, name)| Key(Sample::Bar, ink, name.into()));
    let keys: Vec<Key> = tints.into_iter().chain(Key::of_crews(board, Sample::Diamond, crews.map(Some))).collect();
    let (keys, keys_height) = legend(&keys, width);
    let picture = Rect { x: MARGIN, y: MARGIN + TITLE_HEIGHT, width, height };
    let size = [width + 2.0 * MARGIN, picture.y + height + LINE + keys_height + MARGIN];
    let when = words::date_and_time(board.outline.timescale, Instant(moment.floor() as i64));
    let mut page = titled(board, "Site", size, &words::capitalised(&when), "");
    page.frames
        .extend([(picture, labels), (Rect { y: picture.y + height + LINE, height: keys_height, ..picture }, keys)]);
    (page, picture)
}
