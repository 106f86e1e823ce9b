//! The Compare tab's own state: the schedules on offer, and the two that are compared.

use crate::state::{Change, State, Tab};
use edit::scenarios::Staleness;
use leptos::prelude::*;
use model::Faults;
use protocol::{Answer, Query, Variant};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use view::{Board, words};

#[derive(Clone, Copy)]
pub struct Compare {
    pub(super) state: State,
    pub(super) is_open: Memo<bool>,
    pub(super) variants: Memo<Vec<Variant>>,
    pub(super) pair: Memo<[Variant; 2]>,
    /// The pair that the user has chosen, which replaces the usual one.
    pub(super) chosen: RwSignal<Option<[Variant; 2]>>,
    /// The worker's answers for the variants other than the schedule that is shown.
    boards: RwSignal<FxHashMap<Variant, Result<Arc<Board>, Faults>>>,
    /// What each scenario lacks that the project has moved on from.
    stale: RwSignal<FxHashMap<Variant, Option<Staleness>>>,
}

impl Compare {
    pub(super) fn new(state: State) -> Self {
        let is_open = Memo::new(move |_| state.tab.get() == Tab::Compare);
        let variants = Memo::new(move |_| {
            let outline = Arc::clone(&state.board().outline);
            let baseline = outline.tracking.baseline.map(|_| Variant::Baseline);
            let methods = if outline.boxes.is_empty() { Vec::new() } else { vec![Variant::Classic, Variant::Spatial] };
            let named = state.history.read().scenarios.clone().into_iter().map(Variant::Named);
            [Variant::Now].into_iter().chain(baseline).chain(methods).chain(named).collect::<Vec<_>>()
        });
        let chosen = state.signal_reset_by::<Option<[Variant; 2]>>(Change::Opening);
        let pair = Memo::new(move |_| {
            let all = variants.get();
            chosen.get().filter(|pair| pair.iter().all(|own| all.contains(own))).unwrap_or_else(|| match &all[..] {
                [.., last @ Variant::Named(_)] => [Variant::Now, last.clone()],
                [_, Variant::Baseline, ..] => [Variant::Baseline, Variant::Now],
                [_, Variant::Classic, ..] => [Variant::Classic, Variant::Spatial],
                _ => [Variant::Now, Variant::Now],
            })
        });
        // A scenario that has just been added is the one to look at.
        Effect::new(move |before: Option<(u32, usize)>| {
            let history = state.history.read();
            let now = (history.revision.project_number, history.scenarios.len());
            let is_added = before.is_some_and(|before| before.0 == now.0 && before.1 < now.1);
            chosen.maybe_update(|pair| is_added && pair.take().is_some());
            now
        });
        for (side, key) in ["a", "b"].into_iter().enumerate() {
            let restore = move |name: &str| {
                chosen.update(|chosen| chosen.get_or_insert([Variant::Now, Variant::Now])[side] = Variant::named(name));
            };
            state.keep_in_view_state(
                key,
                move || chosen.read().is_some().then(|| pair.read()[side].name().into()),
                restore,
            );
        }
        let (boards, stale) = (state.signal_reset_by(Change::Opening), state.signal_reset_by(Change::Opening));
        let compare = Self { state, is_open, variants, pair, chosen, boards, stale };
        let basis = Memo::new(move |_| (state.project().revision, state.schedule().settings.clone(), variants.get()));
        Effect::new(move |asked: Option<Option<_>>| {
            let asked = asked.flatten();
            let now = basis.get();
            if !is_open.get() || asked.as_ref() == Some(&now) {
                return asked;
            }
            compare.boards.write().clear();
            for variant in &now.2[1..] {
                compare.ask_for(variant.clone());
            }
            Some(now)
        });
        compare
    }

    fn ask_for(self, variant: Variant) {
        self.state.ask(Query::Variant(variant.clone()), move |answer| {
            if let Answer::Variant(outcome, staleness) = answer {
                self.stale.write().insert(variant.clone(), staleness);
                let board = outcome.map(|both| Arc::new(Board::new(Arc::new(both.0), both.1)));
                self.boards.write().insert(variant, board);
            }
        });
    }

    /// A variant's schedule, or `None` until the worker has answered.
    pub(super) fn board(self, variant: &Variant) -> Option<Result<Arc<Board>, Faults>> {
        if *variant == Variant::Now { Some(Ok(self.state.board())) } else { self.boards.read().get(variant).cloned() }
    }

    /// The schedule of side A (0) or B (1), while the tab is open.
    pub(super) fn side(self, side: usize) -> Option<Arc<Board>> {
        if self.is_open.get() { self.board(&self.pair.read()[side])?.ok() } else { None }
    }

    pub(super) fn title(self, side: usize) -> String {
        let variant = &self.pair.read()[side];
        let remark = if self.staleness(variant).is_some() { " (stale)" } else { "" };
        format!("{}: {}{remark}", ["A", "B"][side], words::clipped(variant.name(), 40))
    }

    pub(super) fn staleness(self, variant: &Variant) -> Option<Staleness> {
        *self.stale.read().get(variant)?
    }
}
