//! The schedules that can be compared with each other.

use crate::settings::Method;
use engine::Rule;
use model::Congestion;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Variant {
    /// The schedule that is shown.
    Now,
    /// The dates in the imported file.
    Baseline,
    /// The open project, solved by [`Self::CLASSIC`].
    Classic,
    /// The open project, solved by [`Self::SPATIAL`].
    Spatial,
    /// A scenario.
    Named(String),
}

impl Variant {
    /// Scheduling that gives each workspace to one task at a time.
    pub const CLASSIC: (Method, Congestion) = (Method::Rule(Rule::Lft), Congestion::Exclusive);
    /// Scheduling that lets tasks share a workspace, and keeps the crews' moves short.
    pub const SPATIAL: (Method, Congestion) = (Method::Flow, Congestion::Strict);

    pub fn name(&self) -> &str {
        match self {
            Self::Now => "Now",
            Self::Baseline => "Imported baseline",
            Self::Classic => "Classic",
            Self::Spatial => "Spatial",
            Self::Named(name) => name,
        }
    }

    /// No scenario has the name of a built-in variant.
    pub fn named(name: &str) -> Self {
        let mut built_in = [Self::Now, Self::Baseline, Self::Classic, Self::Spatial].into_iter();
        built_in.find(|variant| variant.name() == name).unwrap_or_else(|| Self::Named(name.into()))
    }

    pub fn preset(&self) -> Option<(Method, Congestion)> {
        match self {
            Self::Classic => Some(Self::CLASSIC),
            Self::Spatial => Some(Self::SPATIAL),
            _ => None,
        }
    }
}
