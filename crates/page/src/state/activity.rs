//! What the worker is busy with.

#[derive(Default)]
pub struct Activity {
    /// How many requests, other than queries, the worker has not finished.
    pub unanswered: u32,
    /// The name of what is being opened, until its first schedule arrives.
    pub opening: Option<String>,
    /// Whether the latest request was for a search. This stays set after the search has ended.
    pub has_optimised: bool,
    /// Whether the worker is finding out what would help.
    pub is_studying: bool,
    /// How many edits have been sent from the tables and the Gantt chart.
    pub sheet_edits: u32,
}
