//! Reads MS Project's text fields and outline codes as activity codes.

use super::numbers::text_fields;
use super::reader::{MsProjectReader, ONLY_CARRIED, TaskElements};
use crate::xml::Element;
use model::*;
use rustc_hash::FxHashMap;

impl<'t> MsProjectReader<'t> {
    pub fn read_codes(&mut self, rows: &TaskElements<'t>) {
        let lists = self.root.listed("OutlineCodes", "OutlineCode");
        let definitions = lists.clone().chain(self.root.listed("ExtendedAttributes", "ExtendedAttribute"));
        let names: FxHashMap<&str, &str> = definitions
            .filter_map(|field| Some((field.get("FieldID")?, field.get("Alias").or(field.get("FieldName"))?)))
            .collect();
        let values: FxHashMap<&str, Element> = lists
            .flat_map(|list| list.listed("Values", "Value"))
            .filter_map(|value| Some((value.get("ValueID")?, value)))
            .collect();
        let mut types = FxHashMap::default();
        for &(element, node) in rows {
            let Node::Task(task) = node else { continue };
            for field in element.all("ExtendedAttribute").chain(element.all("OutlineCode")) {
                let Some(key) = field.get("FieldID") else { continue };
                let name = names.get(key).copied().unwrap_or(key);
                let listed = field.get("ValueID").and_then(|id| values.get(id)).copied();
                let lineage = std::iter::successors(listed, |value| values.get(value.get("ParentValueID")?).copied());
                let mut path: Vec<&str> = lineage.take(8).filter_map(|value| value.get("Value")).collect();
                path.reverse();
                let is_text = key.parse::<i64>().is_ok_and(|id| text_fields().any(|text| text == id));
                let value = match field.get("Value") {
                    Some(value) if is_text => value.into(),
                    _ if !path.is_empty() => path.join("."),
                    Some(_) => {
                        self.into.notes.about(NoteKind::LeftOut, ONLY_CARRIED, &format!("The field {name}"));
                        continue;
                    }
                    None => continue,
                };
                let of_type = *types.entry(key).or_insert_with(|| {
                    let of_type = self.into.add_code_type(name);
                    self.keys.remember("Field", &self.into.project.code_types[of_type], key);
                    of_type
                });
                let code = self.into.code(of_type, &value, listed.and_then(|value| value.get("Description")));
                self.into.set_code(task, code);
            }
        }
    }
}
