//! A breach together with its wording.

use crate::breach::{Breach, Broken, Clash};
use crate::wording;
use model::{Message, Project};
use std::fmt;

/// One breach of one rule, as data and in words. Its `Display` is the wording of the command line and the library.
#[derive(Clone, Debug)]
pub struct Violation {
    pub rule: Broken,
    pub breach: Breach,
    pub message: Message,
    /// Where and when it happens, if it breaks a rule on space.
    pub clash: Option<Clash>,
}

impl Violation {
    pub(crate) fn new(project: &Project, breach: Breach) -> Self {
        Self { rule: breach.rule(), message: wording::message(project, &breach), clash: breach.clash(), breach }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", wording::rule_name(self.rule), self.message)
    }
}
