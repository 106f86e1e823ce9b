//! What the page asks of the editor.

use crate::opening::Opening;
use crate::query::Query;
use crate::settings::{Effort, Settings};
use crate::variant::Variant;
use analysis::Relief;
use edit::sheet::SheetEdit;
use edit::{Direction, Edit};
use serde::{Deserialize, Serialize};

/// The page numbers its requests.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct RequestId(pub u32);

#[derive(Serialize, Deserialize)]
pub enum Request<File> {
    Open(Box<Opening<File>>),
    /// An edit that sets the project up. It is refused if it leaves no schedule.
    Edit(Edit),
    /// An edit in a table or on the chart. If it leaves no schedule, the last one stays, marked as out of date.
    EditSheet(SheetEdit),
    UndoOrRedo(Direction),
    Scenario(ScenarioChange),
    /// Finds what would help.
    Study,
    ChangeSettings(Settings),
    /// Searches on from the schedule that is shown. With a seed it starts from the rules, so that the result repeats.
    Optimise(Effort),
    /// Does nothing itself. Like any request but a query, it ends a search, a study or the reading of a model.
    Stop,
    Query(Query),
}

#[derive(Serialize, Deserialize)]
pub enum ScenarioChange {
    /// Keeps the project and its schedule as they are, under this name.
    Keep(String),
    /// Keeps the project as it would be with this relief.
    Try(Relief),
    /// Holds the old name, and then the new one.
    Rename(String, String),
    Delete(String),
    /// Goes on with this variant. Of a stale scenario, only the changes are taken.
    Adopt(Variant),
    /// Puts this scenario in the place of the open project, whatever has happened since.
    GoBackTo(String),
}
