//! What the distance panel shares with the 3D view and the selection pane.

use crate::state::{Change, State};
use leptos::prelude::*;
use model::{CurveChoice, ResourceId};
use protocol::{Answer, Query};
use std::sync::Arc;
use view::measures::Measure;
use view::{Findings, Question};

#[derive(Clone, Copy)]
pub struct Distances {
    pub(super) state: State,
    /// The crew that the panel is about, or `None` for the project.
    pub(super) crew: RwSignal<Option<ResourceId>>,
    /// The curve that the user last chose, to come back to after trying another measure.
    pub(super) last_curve: RwSignal<Option<CurveChoice>>,
    pub draws_curve: RwSignal<bool>,
    /// The overlaps of the selected workspaces and the way between them, once the worker has answered.
    pub findings: RwSignal<Option<Arc<Findings>>>,
}

impl Distances {
    pub fn new(state: State) -> Self {
        let distances = Self {
            state,
            crew: state.signal_reset_by(Change::Edit),
            last_curve: state.signal_reset_by(Change::Opening),
            draws_curve: RwSignal::new(true),
            findings: state.signal_reset_by(Change::Edit),
        };
        let question = Memo::new(move |_| distances.question());
        Effect::new(move |asked: Option<Option<Question>>| {
            // Another schedule may have another measure.
            state.track(Change::Schedule);
            if asked != Some(question.get()) {
                distances.findings.set(None);
            }
            if let Some(question) = question.get() {
                distances.ask(question);
            }
            question.get()
        });
        distances
    }

    /// The measure in force for the crew that the panel is about.
    pub fn measure(self) -> Measure {
        self.state.settings.read().measures.in_force(self.crew.get())
    }

    pub(super) fn set_measure(self, measure: Measure) {
        if let Measure::Curve(curve) = measure {
            self.last_curve.set(Some(curve));
        }
        self.state.change_rules(|settings| settings.measures.set(self.crew.get_untracked(), measure));
    }

    fn question(self) -> Option<Question> {
        let [workspace, other] = self.state.selection.get().workspaces();
        Some(Question { workspace: workspace?, other, crew: self.crew.get() })
    }

    fn ask(self, question: Question) {
        self.state.ask(Query::Findings(question), move |answer| {
            let Answer::Findings(findings) = answer else { return };
            // The user may have selected something else meanwhile.
            if untrack(|| self.question()) != Some(question) {
                return;
            }
            match findings {
                Ok(findings) => self.findings.set(Some(findings.into())),
                Err(fault) => self.state.fail("The overlap could not be measured", fault),
            }
        });
    }
}
