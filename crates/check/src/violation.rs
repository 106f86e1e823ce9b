//! A breach together with its wording.

use crate::breach::{Breach, Broken, Clash};
use crate::wording;
use model::Project;
use std::fmt;

/// One breach of one rule. The message names its tasks and its size.
#[derive(Clone, Debug)]
pub struct Violation {
    pub rule: Broken,
    pub message: String,
    /// Where and when it happens, if it breaks a rule on space.
    pub clash: Option<Clash>,
}

impl Violation {
    pub(crate) fn new(project: &Project, breach: Breach) -> Self {
        Self { rule: breach.rule(), message: wording::message(project, &breach).to_string(), clash: breach.clash() }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", wording::rule_name(self.rule), self.message)
    }
}
