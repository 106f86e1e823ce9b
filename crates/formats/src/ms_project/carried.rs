//! What MS Project says of tasks, resources and assignments that moves no date. It is kept with the
//! project as a small XML document, and given back in an export.

use super::reader::TaskElements;
use crate::xml::{Element, XmlTree, XmlWriter};
use model::*;
use rustc_hash::FxHashMap;

const OF_TASKS: [&str; 7] = ["Type", "Contact", "WBS", "DurationFormat", "EffortDriven", "Milestone", "FixedCost"];
/// The resources' fields in the schema's order, which has `MaxUnits` between the two groups.
pub const OF_RESOURCES: [&[&str]; 2] = [
    &["Initials", "MaterialLabel", "Code", "Group", "EmailAddress"],
    &["StandardRate", "StandardRateFormat", "OvertimeRate", "OvertimeRateFormat", "CostPerUse", "Notes"],
];

/// An assignment whose work is not its units over the whole of its task.
pub struct PartialAssignment {
    pub task: TaskId,
    pub resource: ResourceId,
    pub share: f64,
}

pub fn keep(project: &Project, rows: &TaskElements, resources: &[Element], partials: &[PartialAssignment]) -> Original {
    let put = |out: &mut XmlWriter, key: Key, element: Element, fields: &[&'static str]| {
        let is_usual = |&name: &&'static str| name == "WBS" && element.get(name) == element.get("OutlineNumber");
        out.group("Item", |out| {
            out.put("Of", key.text(project));
            fields.iter().filter(|name| !is_usual(name)).for_each(|name| out.put_any(name, element.get(name)));
        });
    };
    let bytes = XmlWriter::document("Carried", "", |out| {
        rows.iter().for_each(|&(element, node)| put(out, Key::Row(node), element, &OF_TASKS));
        for (id, &element) in project.resources.ids().zip(resources) {
            put(out, Key::Resource(id), element, &OF_RESOURCES.concat());
        }
        for &PartialAssignment { task, resource, share } in partials {
            out.group("Item", |out| {
                out.put("Of", Key::Assignment(task, resource).text(project));
                out.put("Share", share);
            });
        }
    });
    Original { encoding: "UTF-8".into(), text: String::from_utf8_lossy(&bytes).into() }
}

#[derive(Clone, Copy)]
pub enum Key {
    Row(Node),
    Resource(ResourceId),
    Assignment(TaskId, ResourceId),
}

impl Key {
    /// The key is made of ids, since those outlast changes to the order of the project's lists.
    fn text(self, project: &Project) -> String {
        match self {
            Self::Row(Node::Task(task)) => format!("task {}", project.tasks[task].key_in_original()),
            Self::Row(node) => format!("task {}", project.id_of(node)),
            Self::Resource(resource) => format!("resource {}", project.resources[resource].id),
            Self::Assignment(task, resource) => {
                format!("task {} resource {}", project.tasks[task].key_in_original(), project.resources[resource].id)
            }
        }
    }
}

pub fn parse(project: &Project) -> Result<Option<XmlTree>, Fault> {
    let parsed = |original: &Original| XmlTree::parse(&original.text, &mut |_, _| {});
    project.original(ImportFormat::MsProject).map(parsed).transpose().map_err(|fault| Fault {
        item: message!["The MS Project fields that the project holds (", fault.item, ")"],
        remedy: message!["Remove ", Message::setting("lines"), " from its ", Message::setting("import")],
        ..fault
    })
}

pub struct Carried<'a> {
    project: &'a Project,
    items: FxHashMap<&'a str, Element<'a>>,
}

impl<'a> Carried<'a> {
    pub fn new(project: &'a Project, tree: Option<&'a XmlTree>) -> Self {
        let items = tree.into_iter().flat_map(|tree| tree.root().all("Item"));
        Self { project, items: items.filter_map(|item| Some((item.get("Of")?, item))).collect() }
    }

    pub fn get(&self, key: Key, field: &'static str) -> Option<&'a str> {
        if self.items.is_empty() { None } else { self.items.get(&*key.text(self.project))?.get(field) }
    }

    pub fn share(&self, task: TaskId, resource: ResourceId) -> Option<f64> {
        self.get(Key::Assignment(task, resource), "Share")?.parse().ok().filter(|share| (0.0..1e6).contains(share))
    }
}
