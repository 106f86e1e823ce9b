//! Which summaries and groups are folded.

use super::Gantt;
use leptos::prelude::*;
use model::{Node, SummaryId, TaskId};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use view::Outline;

impl Gantt {
    /// Keeps the same summaries folded after an edit, which may renumber them.
    pub(super) fn keep_folds(self) {
        Effect::new(move |before: Option<Arc<Outline>>| {
            let now = Arc::clone(&self.state.board().outline);
            let folded = self.folded.read_untracked().summaries.clone();
            if let Some(before) = before
                && !Arc::ptr_eq(&before, &now)
                && !folded.is_empty()
            {
                let were_folded = before.tracking.summaries_done.ids().filter(|summary| folded.contains(summary));
                let ids: FxHashSet<&str> = were_folded.map(|summary| before.tracking.summary_ids.of(summary)).collect();
                let is_folded = |&summary: &SummaryId| ids.contains(now.tracking.summary_ids.of(summary));
                self.folded.write().summaries = now.tracking.summaries_done.ids().filter(is_folded).collect();
            }
            now
        });
    }

    /// The count of the outline's levels, its tasks included.
    pub fn deepest(self) -> u32 {
        self.state.board_untracked().outline.tracking.entries.iter().map(|entry| entry.depth + 1).max().unwrap_or(1)
    }

    pub fn show_levels(self, levels: u32) {
        let board = self.state.board_untracked();
        let deep = board.outline.tracking.entries.iter().filter(|entry| entry.depth + 1 >= levels);
        self.folded.write().summaries = deep
            .filter_map(|entry| if let Node::Summary(summary) = entry.node() { Some(summary) } else { None })
            .collect();
        self.levels.set(if levels >= self.deepest() { u32::MAX } else { levels });
    }

    pub(super) fn fold_all_groups(self, is_folded: bool) {
        let rows = self.rows.get_untracked();
        let groups = if is_folded { &rows.groups[..] } else { &[] };
        self.folded.write().groups = groups.iter().map(|group| group.label.clone()).collect();
    }

    pub(super) fn fold_or_unfold(self, row: usize) {
        let rows = self.rows.get_untracked();
        if let Some(Node::Summary(summary)) = rows.node_in(row) {
            self.folded.update(|folded| _ = folded.summaries.remove(&summary) || folded.summaries.insert(summary));
        } else if let Some(group) = rows.group_in(row) {
            self.folded
                .update(|folded| _ = folded.groups.remove(&group.label) || folded.groups.insert(group.label.clone()));
        }
    }

    /// Unfolds whatever hides a task.
    pub(super) fn unfold_above(self, task: TaskId) {
        let rows = self.rows.get_untracked();
        let board = self.state.board_untracked();
        self.folded.update(|folded| {
            if let Some(group) = rows.group_in(rows.row_of(task)) {
                folded.groups.remove(&group.label);
            }
            for summary in board.outline.tracking.ancestors(task) {
                folded.summaries.remove(&summary);
            }
        });
    }
}
