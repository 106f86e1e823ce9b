//! The menu of priority rules and of the other ways to get a schedule.

use crate::controls::picker;
use crate::state::State;
use leptos::prelude::*;
use model::Keyword;
use protocol::Method;
use solver::Rule;

pub fn rule_name(rule: Rule) -> String {
    let name = match rule {
        Rule::Mdr => "Least travel delay",
        Rule::Lft => "Earliest late finish",
        Rule::Lst => "Earliest late start",
        Rule::Mslk => "Least float",
        Rule::Mts => "Most successors",
        Rule::Grpw => "Most work to follow",
        Rule::Wrup => "Most successors and crews",
    };
    format!("{name} ({})", rule.word())
}

pub fn rule_picker(state: State) -> AnyView {
    let has_saved = Memo::new(move |_| state.board().outline.has_saved_schedule);
    let is_repaired = Memo::new(move |_| state.settings.read().method == Method::Repaired);
    let methods = Signal::derive(move || {
        let saved = has_saved.get().then(|| (Method::Saved, "As saved".into()));
        let saved = saved.or(is_repaired.get().then(|| (Method::Repaired, "As edited, in its order".into())));
        let unlevelled = [(Method::Unlevelled, "None: unlevelled".into())];
        let rules = Rule::WORDS.iter().map(|&(_, rule)| (Method::Rule(rule), rule_name(rule)));
        saved
            .into_iter()
            .chain(unlevelled)
            .chain([(Method::Search, "Optimised by a search".into()), (Method::BestRule, "Best of all rules".into())])
            .chain([(Method::Flow, "One tour for all trades".into())])
            .chain(rules)
            .collect()
    });
    picker("Rule", methods, Signal::derive(move || state.settings.get().method), move |method| {
        state.change_settings(|settings| settings.method = method);
    })
}
