//! The choices that read a file again in another way.

use crate::controls::picker;
use crate::state::State;
use formats::{Choices, Survey};
use leptos::prelude::*;
use view::words;

const ENCODINGS: [(&str, &str); 15] = [
    ("UTF-8", "Unicode"),
    ("UTF-16LE", "Unicode"),
    ("windows-1252", "Western"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("IBM866", "Cyrillic, DOS"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("windows-1257", "Baltic"),
    ("GBK", "Chinese, simplified"),
    ("Big5", "Chinese, traditional"),
    ("Shift_JIS", "Japanese"),
    ("EUC-KR", "Korean"),
];

/// Takes a change to the choices, and reads the file again with it.
pub trait Reread: Fn(&dyn Fn(&mut Choices)) + Copy + Send + Sync + 'static {}
impl<F: Fn(&dyn Fn(&mut Choices)) + Copy + Send + Sync + 'static> Reread for F {}

/// A menu of `labels`, which reports the position that is picked.
pub fn menu(
    name: &'static str,
    labels: impl Iterator<Item = String>,
    chosen: usize,
    choose: impl Fn(usize) + 'static,
) -> AnyView {
    picker(name, Signal::stored(labels.enumerate().collect()), Signal::stored(chosen), choose)
}

pub fn offer_picker(survey: &Survey, reread: impl Reread) -> Option<AnyView> {
    let offers = Some(survey.offers.clone()).filter(|offers| offers.len() > 1)?;
    let label = |offer: &formats::Offer| {
        let name =
            if offer.name == offer.id { String::new() } else { format!(": {}", words::clipped(&offer.name, 50)) };
        format!("{}{name} ({})", words::clipped(&offer.id, 40), words::counted(offer.tasks, "task"))
    };
    Some(menu(
        if survey.preview.is_some() { "Sheet" } else { "Project" },
        survey.offers.iter().map(label),
        survey.chosen,
        move |nth| {
            reread(&|choices| {
                choices.project = Some(offers[nth].id.clone());
                choices.header_row = None;
                choices.columns = None;
            });
        },
    ))
}

pub fn encoding_picker(survey: &Survey, reread: impl Reread) -> Option<AnyView> {
    let current = survey.encoding.clone()?;
    let mut all: Vec<(String, &str)> = ENCODINGS.iter().map(|&(name, script)| (name.into(), script)).collect();
    let chosen = all.iter().position(|known| known.0 == current).unwrap_or_else(|| {
        all.push((current, "Detected"));
        all.len() - 1
    });
    let labels: Vec<String> = all.iter().map(|(name, script)| format!("{script} ({name})")).collect();
    Some(menu("Encoding", labels.into_iter(), chosen, move |nth| {
        reread(&|choices| choices.encoding = Some(all[nth].0.clone()))
    }))
}

pub fn warning_on_edits(state: State) -> AnyView {
    let text = "Another choice reads the file anew, without your changes. Undo brings them back.";
    (move || state.history.read().is_edited().then(|| view! { <p class="muted">{text}</p> })).into_any()
}
