//! Reads and writes the project's activity codes, and each task's values of them.

use crate::json::write::object;
use crate::json::{Ids, JsonField};
use crate::project::context::{ProjectReader, ProjectWriter};
use model::*;
use serde::{Serialize, Serializer};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;

pub fn read_code_types<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, project: &mut Project) {
    reader.json.each(Some(field), "Code", &["id", "values"], |json, item| {
        let of_type = CodeTypeId::new(project.code_types.len());
        project.code_types.push(json.new_id(item, &mut reader.code_type_ids, of_type));
        let values = reader.code_ids.entry(of_type).or_insert(Ids::new("Value", 0));
        json.each(item.get("values"), "Code value", &["id", "name"], |json, item| {
            let value = json.new_id(item, values, CodeId::new(project.codes.len()));
            let name = json.text(item.get("name")).map(Cow::into_owned);
            project.codes.push(ActivityCode { of_type, value, name });
        });
    });
}

pub fn write_code_types(out: &mut ProjectWriter, project: &Project) -> io::Result<()> {
    if project.code_types.is_empty() {
        return Ok(());
    }
    let values = Grouped::new(project.code_types.len(), project.codes.iter().map(|code| (code.of_type, code)));
    let code_type = |(of_type, id)| {
        let values: Vec<_> = values[of_type]
            .iter()
            .map(|&code| object! { id: &code.value, #[optional] name: code.name.as_ref() })
            .collect();
        object! { id: id, values: values }
    };
    out.put(project.code_types.entries().map(code_type).collect::<Vec<_>>())
}

pub fn read_task_codes<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    if !field.value.is_object() {
        return reader.json.refuse_value(field, "an object such as {\"Trade\": \"Electrical\"}".into());
    }
    let mut codes = BTreeMap::new();
    for (name, value) in field.value.entries() {
        let Some(of_type) = reader.code_type_ids.get(name) else {
            let cause = message![Message::setting("codes"), " names the unknown code ", quoted(name)];
            reader.json.refuse(Code::UnknownId, cause, message!["Add it to the project's ", Message::setting("codes")]);
            continue;
        };
        if let Some(code) = reader.json.reference(Some(JsonField { value, ..field }), &reader.code_ids[&of_type]) {
            codes.insert(of_type, code);
        }
    }
    task.planning.codes = codes.into_values().collect();
}

struct TaskCodes<'a>(&'a Project, &'a [CodeId]);

impl Serialize for TaskCodes<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self(project, codes) = self;
        let codes = codes.iter().map(|&code| &project.codes[code]);
        out.collect_map(codes.map(|code| (&project.code_types[code.of_type], &code.value)))
    }
}

pub fn write_task_codes(out: &mut ProjectWriter, task: &Task) -> io::Result<()> {
    if task.planning.codes.is_empty() { Ok(()) } else { out.put(TaskCodes(out.project, &task.planning.codes)) }
}
