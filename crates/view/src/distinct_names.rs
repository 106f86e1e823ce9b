//! Names that tell one place or summary from its namesakes, such as the second floors of two buildings.

use crate::Outline;
use crate::storeys::storeys;
use model::*;
use rustc_hash::FxHashMap;

const SEPARATOR: &str = " › ";
/// Outlines are seldom deeper than this, and the limit keeps the time linear.
const MOST_PREFIXES: usize = 8;

/// Puts further prefixes before each name, the nearest first, for as long as another item has the same name.
fn distinct<I: Id>(mut names: IdVec<I, String>, prefix: impl Fn(I, usize) -> Option<String>) -> IdVec<I, String> {
    for nth in 0..MOST_PREFIXES {
        let mut namesakes = FxHashMap::<&str, Vec<I>>::default();
        for (id, name) in names.entries() {
            namesakes.entry(name).or_default().push(id);
        }
        let groups: Vec<Vec<I>> = namesakes.into_values().filter(|group| group.len() > 1).collect();
        for group in groups {
            let prefixes: Vec<_> = group.iter().map(|&id| prefix(id, nth)).collect();
            // A prefix that all of them have would only make the names longer.
            if prefixes.iter().all(|prefix| *prefix == prefixes[0]) {
                continue;
            }
            for (id, prefix) in group.into_iter().zip(prefixes).filter_map(|(id, prefix)| Some((id, prefix?))) {
                names[id] = format!("{prefix}{SEPARATOR}{}", names[id]);
            }
        }
    }
    names
}

pub fn of_summaries(outline: &Outline) -> IdVec<SummaryId, String> {
    let tracking = &outline.tracking;
    let parent = |summary: &SummaryId| tracking.summary_parents[*summary].get();
    let name = |summary| tracking.summary_names.of(summary).to_string();
    let names = tracking.summary_parents.ids().map(name).collect();
    distinct(names, |summary, nth| std::iter::successors(parent(&summary), parent).nth(nth).map(name))
}

/// Namesakes are told apart by their storeys, or else by their ids.
pub fn of_workspaces(outline: &Outline) -> IdVec<WorkspaceId, String> {
    let storeys = storeys(outline);
    let mut storey_of = outline.boxes.map(|_| None);
    for storey in &storeys {
        storey.members.iter().for_each(|&member| storey_of[member] = Some(storey));
    }
    let name = |place| match storey_of[place] {
        Some(storey) if storey.whole == Some(place) => storey.name.clone(),
        _ => outline.workspace_names.of(place).into(),
    };
    distinct(outline.boxes.ids().map(name).collect(), |place, nth| match nth {
        0 => storey_of[place].map(|storey| storey.name.clone()),
        1 => Some(outline.workspace_ids.of(place).into()),
        _ => None,
    })
}

/// Says where a task is.
pub struct PlaceNames {
    pub workspaces: IdVec<WorkspaceId, String>,
    summaries: IdVec<SummaryId, String>,
}

impl PlaceNames {
    pub fn new(outline: &Outline) -> Self {
        Self { workspaces: of_workspaces(outline), summaries: of_summaries(outline) }
    }

    /// With no workspace, a task's codes for places say most, and then the summary that it stands under.
    pub fn of<'a>(&'a self, outline: &'a Outline, task: TaskId, workspace: Option<WorkspaceId>) -> &'a str {
        let under = || outline.tracking.ancestors(task).next().map(|summary| &*self.summaries[summary]);
        let in_workspace = workspace.map(|place| &*self.workspaces[place]);
        in_workspace.or(outline.tracking.place_codes(task)).or_else(under).unwrap_or_default()
    }
}
