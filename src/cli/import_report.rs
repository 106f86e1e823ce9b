//! The import report, as `elbowroom inspect` prints it.

use formats::{Document, Number, Stamp, Stream, object};
use model::*;
use planning::Report;
use serde::Serialize;

pub fn object<'a>(Document { project, survey, .. }: &'a Document, report: &'a Report) -> impl Serialize {
    let stamp = |date| Stamp(project.timescale, date);
    object! {
        projects: Stream(survey.offers.iter().map(|offer| object! { id: &offer.id, name: &offer.name, tasks: offer.tasks })),
        compared: report.compared,
        agree: report.agreeing,
        differences: Stream(report.differences.iter().map(move |difference| object! {
            id: &project.tasks[difference.task].id,
            date: &difference.date,
            stored: stamp(difference.stored),
            computed: stamp(difference.computed),
            cause: &difference.cause,
        })),
        overloads: Stream(report.overloads.iter().map(move |overload| object! {
            resource: &project.resources[overload.resource].id,
            limit: Number(project.resources[overload.resource].capacity),
            peak: Number(overload.peak),
            first: stamp(overload.first),
            length: overload.length,
        })),
        notes: Stream(report.notes.iter().map(|note| object! { kind: note.kind.word(), text: &note.text, items: &note.items })),
    }
}

pub fn text(project: &Project, report: &Report) -> String {
    let timescale = project.timescale;
    let section = |title: &str, lines: Vec<String>| {
        if lines.is_empty() {
            String::new()
        } else {
            format!("\n{title}\n{}", lines.iter().map(|line| format!("  {line}\n")).collect::<String>())
        }
    };
    let dates =
        [report.verdict()].into_iter().chain(report.differences.iter().map(|difference| difference.in_words(project)));
    let overloads = report.overloads.iter().map(|overload| {
        let resource = &project.resources[overload.resource];
        let length = timescale.work_in_words(overload.length);
        let first = timescale.instant_in_words(overload.first);
        format!(
            "{} is over its limit of {} for {length} in all, from {first} on, by up to {}.",
            quoted(resource.label()),
            resource.capacity,
            ((overload.peak - resource.capacity) * 1e3).round() / 1e3
        )
    });
    let notes = NoteKind::WORDS.iter().map(|&(_, kind)| {
        section(kind.title(), report.notes.iter().filter(|note| note.kind == kind).map(Note::to_string).collect())
    });
    [section("Dates", dates.collect()), section("Overloads in the file's dates", overloads.collect())]
        .into_iter()
        .chain(notes)
        .collect()
}
