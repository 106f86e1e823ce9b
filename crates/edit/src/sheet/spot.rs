//! Where a cell is, and which cell is to blame for a refused edit.

use super::{Field, Table};
use model::Faults;
use serde::{Deserialize, Serialize};

/// A cell, by its row's id.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Spot {
    pub row: String,
    pub field: Field,
}

/// Why an edit was not made, and the cell that is to blame.
#[derive(Debug)]
pub struct Unread {
    pub spot: Option<(Table, Spot)>,
    pub faults: Faults,
}
