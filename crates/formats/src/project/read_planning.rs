//! Reads the parts of a project file that planners' tools bring: outline, codes, constraints, progress and the import.

use crate::json::{Field, Ids, Object, Range, Reader};
use model::*;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

pub struct OutlineIds {
    pub summaries: Ids<SummaryId>,
    code_types: Ids<CodeTypeId>,
    codes: FxHashMap<CodeTypeId, Ids<CodeId>>,
}

impl Default for OutlineIds {
    fn default() -> Self {
        Self { summaries: Ids::new("summary", 0), code_types: Ids::new("code", 0), codes: FxHashMap::default() }
    }
}

impl OutlineIds {
    pub fn read<'t>(reader: &mut Reader<'t>, root: Object<'t>, project: &mut Project) -> Self {
        let mut ids = Self::default();
        reader.each(root.get("codes"), "Code", &["id", "values"], |reader, item| {
            let of_type = CodeTypeId::new(project.code_types.len());
            project.code_types.push(reader.new_id(item, &mut ids.code_types, of_type));
            let values = ids.codes.entry(of_type).or_insert(Ids::new("value", 0));
            reader.each(item.get("values"), "Code value", &["id", "name"], |reader, item| {
                let value = reader.new_id(item, values, CodeId::new(project.codes.len()));
                project.codes.push(ActivityCode {
                    of_type,
                    value,
                    name: reader.text(item.get("name")).map(Cow::into_owned),
                });
            });
        });
        let mut depths = IdVec::<SummaryId, usize>::default();
        reader.each(
            root.get("summaries"),
            "Summary",
            &["id", "name", "parent", "not_before", "deadline"],
            |reader, item| {
                let parent = item.get("parent").and_then(|field| {
                    ids.summary(field).or_else(|| reader.expect(field, "the id of a summary that is listed before it"))
                });
                let id = reader.new_id(item, &mut ids.summaries, SummaryId::new(project.summaries.len()));
                let depth = parent.map_or(1, |parent| depths[parent] + 1);
                let parent =
                    limits::check_outline_depth(depth, &id).map_err(|fault| reader.faults.push(fault)).ok().and(parent);
                depths.push(if parent.is_some() { depth } else { 1 });
                project.summaries.push(Summary {
                    id,
                    name: reader.text(item.get("name")).map(Cow::into_owned),
                    parent,
                    not_before: reader.instant_in_horizon(item.get("not_before")),
                    deadline: reader.deadline(item.get("deadline")),
                });
            },
        );
        ids
    }

    pub fn summary(&self, field: Field) -> Option<SummaryId> {
        self.summaries
            .get(&field.value.text().map(Cow::Borrowed).or_else(|| Some(field.value.number()?.to_string().into()))?)
    }

    fn read_codes<'t>(&self, reader: &mut Reader<'t>, field: Field<'t>) -> Vec<CodeId> {
        if !field.value.is_object() {
            return reader.expect(field, "an object such as {\"Trade\": \"Electrical\"}").unwrap_or_default();
        }
        let mut codes = std::collections::BTreeMap::new();
        for (name, value) in field.value.entries() {
            match self.code_types.get(name) {
                Some(of_type) => codes.extend(
                    reader.reference(Some(Field { value, ..field }), &self.codes[&of_type]).map(|code| (of_type, code)),
                ),
                None => reader.refuse(
                    Code::UnknownId,
                    format!("\"codes\" names the unknown code {}", quoted(name)),
                    "Add it to the project's \"codes\"",
                ),
            }
        }
        codes.into_values().collect()
    }
}

pub fn read_settings<'t>(reader: &mut Reader<'t>, root: Object<'t>, project: &mut Project) {
    project.data_date = reader.instant_in_horizon(root.get("data_date"));
    project.finish_by = reader.deadline(root.get("finish_by"));
    project.frozen_until = reader.instant_in_horizon(root.get("frozen_until"));
    let fields = ["tool", "out_of_sequence", "fixed_dates", "lag_from_actual_start", "open_ends_critical"];
    if let Some(item) = root.get("conventions").and_then(|field| reader.object(field, &fields)) {
        project.conventions = Conventions {
            tool: reader.keyword(item.get("tool")).unwrap_or_default(),
            out_of_sequence: reader.keyword(item.get("out_of_sequence")).unwrap_or_default(),
            fixed_dates: reader.keyword(item.get("fixed_dates")).unwrap_or_default(),
            lag_from_actual_start: reader.flag(item.get("lag_from_actual_start")),
            open_ends_critical: reader.flag(item.get("open_ends_critical")),
        };
    }
    project.import = root.get("import").and_then(|field| read_import(reader, field));
}

fn read_import<'t>(reader: &mut Reader<'t>, field: Field<'t>) -> Option<Import> {
    let item = reader.object(field, &["format", "project", "notes", "encoding", "lines"])?;
    let format = reader.required(item, "format");
    let texts = |reader: &mut Reader<'t>, list| {
        reader.list(list).filter_map(|text| reader.text(Some(text))).collect::<Vec<_>>()
    };
    let mut notes = Vec::new();
    reader.each(item.get("notes"), "Note", &["kind", "text", "items"], |reader, note| {
        let [kind, text] = ["kind", "text"].map(|name| reader.required(note, name));
        let items = texts(reader, note.get("items")).into_iter().map(Cow::into_owned).collect();
        notes.extend(reader.keyword(kind).zip(reader.text(text)).map(|(kind, text)| Note {
            kind,
            text: text.into(),
            items,
        }));
    });
    let encoding = reader.text(item.get("encoding")).unwrap_or("UTF-8".into()).into_owned();
    let original = item.get("lines").map(|lines| Original { encoding, text: texts(reader, Some(lines)).join("\n") });
    Some(Import {
        format: reader.keyword(format)?,
        project: reader.text(item.get("project")).map(Cow::into_owned),
        notes,
        original,
    })
}

pub fn read_planning<'t>(reader: &mut Reader<'t>, item: Object<'t>, duration: WorkTime, ids: &OutlineIds) -> Planning {
    let priority = item.get("priority").and_then(|field| {
        let priority = field.value.number().filter(|number| number.fract() == 0.0 && (0.0..=1000.0).contains(number));
        priority.map(|priority| priority as u16).or_else(|| reader.expect(field, "a whole number from 0 to 1000"))
    });
    Planning {
        parent: reader.reference(item.get("parent"), &ids.summaries),
        role: reader.keyword(item.get("kind")).unwrap_or_default(),
        codes: item.get("codes").map(|field| ids.read_codes(reader, field)).unwrap_or_default(),
        constraints: reader.list(item.get("constraints")).filter_map(|field| read_constraint(reader, field)).collect(),
        as_late_as_possible: reader.flag(item.get("as_late_as_possible")),
        delay: reader.work(item.get("delay"), Range::NotNegative).unwrap_or_default(),
        is_frozen: reader.flag(item.get("frozen")),
        actuals: item.get("progress").and_then(|field| read_progress(reader, field, duration)),
        baseline: item.get("baseline").and_then(|field| read_baseline(reader, field)),
        priority,
        notes: reader.text(item.get("notes")).map(Cow::into_owned),
        imported_id: reader.text(item.get("imported_id")).map(Cow::into_owned),
    }
}

fn read_constraint<'t>(reader: &mut Reader<'t>, field: Field<'t>) -> Option<Constraint> {
    let item = reader.object(field, &["type", "date", "mandatory"])?;
    let [kind, date] = ["type", "date"].map(|name| reader.required(item, name));
    let (kind, is_mandatory) = (reader.keyword::<ConstraintKind>(kind), reader.flag(item.get("mandatory")));
    let date =
        if kind.is_some_and(ConstraintKind::is_on_finish) { reader.deadline(date) } else { reader.instant(date) };
    Some(Constraint { kind: kind?, date: date?, is_mandatory })
}

fn read_progress<'t>(reader: &mut Reader<'t>, field: Field<'t>, duration: WorkTime) -> Option<Actuals> {
    let item = reader.object(field, &["start", "finish", "remaining", "resume"])?;
    let start = reader.required(item, "start");
    let (start, finish) = (reader.instant(start), reader.deadline(item.get("finish")));
    let remaining = reader.work(item.get("remaining"), Range::NotNegative).unwrap_or(duration);
    if finish.is_some_and(|finish| Some(finish) < start) {
        reader.refuse(Code::Value, "its actual finish is before its actual start", "Swap or correct the two");
    }
    let remaining = if finish.is_some() { WorkTime::ZERO } else { remaining };
    Some(Actuals { start: start?, finish, remaining, resume: reader.instant_in_horizon(item.get("resume")) })
}

fn read_baseline<'t>(reader: &mut Reader<'t>, field: Field<'t>) -> Option<Baseline> {
    let item = reader.object(field, &["dates", "early", "late"])?;
    let [span, early, late] = [reader.required(item, "dates"), item.get("early"), item.get("late")].map(|field| {
        let [start, finish] = reader.tuple(field?, "a start and a finish")?.map(|end| reader.instant(Some(end)));
        Some(Span { start: start?, finish: finish? })
    });
    Some(Baseline { span: span?, early, late })
}
