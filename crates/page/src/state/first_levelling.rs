//! Holds back an imported project's first levelling while the user looks at the limits that seem to be defaults.

use super::State;
use leptos::prelude::*;
use model::ResourceId;
use protocol::{Effort, Method, Settings};

#[derive(Clone)]
pub enum Levelling {
    BySettings(Settings),
    BySearch(Effort),
}

#[derive(Clone, Default)]
pub enum LimitQuestion {
    #[default]
    NotAsked,
    /// This levelling waits for the answer.
    Open(Levelling),
    Answered,
}

impl State {
    /// Asks about the limits if that is due, and says whether the levelling must wait for the answer.
    pub(super) fn asks_about_limits(self, levelling: Levelling) -> bool {
        let is_due = untrack(|| {
            self.settings.read().method == Method::Unlevelled
                && !matches!(*self.limit_question.read(), LimitQuestion::Answered)
                && self.report().is_some_and(|report| !report.default_limits.is_empty())
        });
        if is_due {
            self.limit_question.set(LimitQuestion::Open(levelling));
        }
        is_due
    }

    /// Goes on with the levelling that was held back, under these limits.
    pub fn level_with_limits(self, limits: &[(ResourceId, f64)]) {
        let question = std::mem::replace(&mut *self.limit_question.write(), LimitQuestion::Answered);
        let LimitQuestion::Open(levelling) = question else { return };
        self.sources.write_value().typed_limits.extend(limits);
        let set_limits = |settings: &mut Settings| {
            limits.iter().for_each(|&(crew, limit)| settings.capacities[model::Id::index(crew)] = limit);
        };
        match levelling {
            Levelling::BySettings(wanted) => self.change_settings(|settings| {
                settings.method = wanted.method;
                settings.congestion = wanted.congestion;
                set_limits(settings);
            }),
            Levelling::BySearch(effort) => {
                self.change_settings(set_limits);
                self.optimise(effort);
            }
        }
    }
}
