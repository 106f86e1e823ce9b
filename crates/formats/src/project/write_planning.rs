//! Writes the parts of a project file that planners' tools bring.

use super::write::list;
use crate::json::write::{Stamp, Stream, Work, object, unless};
use model::*;
use serde::{Serialize, Serializer};

pub fn conventions(conventions: Conventions) -> Option<impl Serialize> {
    let Conventions { tool, out_of_sequence, fixed_dates, lag_from_actual_start, open_ends_critical } =
        unless(conventions, Conventions::default())?;
    Some(object! {
        tool: tool.word(),
        out_of_sequence: out_of_sequence.word(),
        fixed_dates: fixed_dates.word(),
        #[optional] lag_from_actual_start: unless(lag_from_actual_start, false),
        #[optional] open_ends_critical: unless(open_ends_critical, false),
    })
}

pub fn code_types(project: &Project) -> Option<impl Serialize> {
    let values = Grouped::new(project.code_types.len(), project.codes.iter().map(|code| (code.of_type, code)));
    let code_type = |(of_type, id)| {
        let values: Vec<_> = values[of_type]
            .iter()
            .map(|&code| object! { id: &code.value, #[optional] name: code.name.as_ref() })
            .collect();
        object! { id: id, values: values }
    };
    Some(project.code_types.entries().map(code_type).collect::<Vec<_>>()).filter(|types| !types.is_empty())
}

struct Codes<'a>(&'a Project, &'a [CodeId]);

impl Serialize for Codes<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let codes = self.1.iter().map(|&code| &self.0.codes[code]);
        out.collect_map(codes.map(|code| (&self.0.code_types[code.of_type], &code.value)))
    }
}

pub fn codes<'a>(project: &'a Project, codes: &'a [CodeId]) -> Option<impl Serialize> {
    (!codes.is_empty()).then_some(Codes(project, codes))
}

pub fn summary<'a>(project: &'a Project, summary: &'a Summary) -> impl Serialize {
    let stamp = |date| Stamp(project.timescale, date);
    object! {
        id: &summary.id,
        #[optional] name: summary.name.as_ref(),
        #[optional] parent: summary.parent.map(|parent| &project.summaries[parent].id),
        #[optional] not_before: summary.not_before.map(stamp),
        #[optional] deadline: summary.deadline.map(stamp),
    }
}

pub fn constraint(project: &Project, Constraint { kind, date, is_mandatory }: Constraint) -> impl Serialize {
    object! { r#type: kind.word(), date: Stamp(project.timescale, date), #[optional] mandatory: unless(is_mandatory, false) }
}

pub fn progress(project: &Project, Actuals { start, finish, remaining, resume }: Actuals) -> impl Serialize {
    let stamp = |date| Stamp(project.timescale, date);
    object! {
        start: stamp(start),
        #[optional] finish: finish.map(stamp),
        #[optional] remaining: finish.is_none().then_some(Work(project.timescale, remaining)),
        #[optional] resume: resume.map(stamp),
    }
}

pub fn baseline(project: &Project, Baseline { span, early, late }: Baseline) -> impl Serialize {
    let ends = |span: Span| [span.start, span.finish].map(|date| Stamp(project.timescale, date));
    object! { dates: ends(span), #[optional] early: early.map(ends), #[optional] late: late.map(ends) }
}

pub fn import(import: &Import) -> impl Serialize {
    fn note(note: &Note) -> impl Serialize {
        object! { kind: note.kind.word(), text: &note.text, #[optional] items: list(&note.items, |item| item) }
    }
    object! {
        format: import.format.word(),
        #[optional] project: import.project.as_ref(),
        #[optional] notes: list(&import.notes, note),
        #[optional] encoding: import.original.as_ref().map(|original| &original.encoding),
        #[optional] lines: import.original.as_ref().map(|original| Stream(original.text.split('\n'))),
    }
}
