//! The fields of MS Project's that a project of the first release holds in place of the whole file. They are a small
//! XML document, with an item for each task, resource and partial assignment.

use crate::assignments::{Assignment, Assignments, Durations};
use crate::xml::{Element, XmlTree};
use model::*;
use rustc_hash::FxHashMap;

/// The resources' fields in the schema's order, which has `MaxUnits` between the two groups.
pub const OF_RESOURCES: [&[&str]; 2] = [
    &["Initials", "MaterialLabel", "Code", "Group", "EmailAddress"],
    &["StandardRate", "StandardRateFormat", "OvertimeRate", "OvertimeRateFormat", "CostPerUse", "Notes"],
];

pub fn parse(project: &Project) -> Result<Option<XmlTree>, Fault> {
    let parsed = |original: &Original| XmlTree::parse(&original.text, &mut |_, _| {});
    project.original(ImportFormat::MsProject).map(parsed).transpose()
}

#[derive(Default)]
pub struct Carried<'a> {
    items: FxHashMap<&'a str, Element<'a>>,
}

impl<'a> Carried<'a> {
    pub fn new(tree: Option<&'a XmlTree>) -> Self {
        let items = tree.into_iter().flat_map(|tree| tree.root().all("Item"));
        Self { items: items.filter_map(|item| Some((item.get("Of")?, item))).collect() }
    }

    fn item(&self, key: impl FnOnce() -> String) -> Option<Element<'a>> {
        if self.items.is_empty() { None } else { self.items.get(&*key()).copied() }
    }

    pub fn row(&self, project: &Project, node: Node) -> Option<Element<'a>> {
        self.item(|| match node {
            Node::Task(task) => format!("task {}", project.tasks[task].key_in_original()),
            Node::Summary(summary) => format!("task {}", project.summaries[summary].id),
        })
    }

    pub fn resource(&self, resource: &Resource) -> Option<Element<'a>> {
        self.item(|| format!("resource {}", resource.id))
    }

    /// Adds the assignments whose work is only a share of their units over the whole of their tasks.
    pub fn add_assignments(&self, project: &Project, assignments: &mut Assignments) {
        for (id, task) in project.tasks.entries() {
            for need in &task.needs {
                let resource = &project.resources[need.resource];
                let item = self.item(|| format!("task {} resource {}", task.key_in_original(), resource.id));
                let share = item.and_then(|item| item.get("Share")?.parse::<f64>().ok());
                if let Some(share) = share.filter(|share| (0.0..1e6).contains(share)) {
                    let hours = Assignment::even(need.units * share, resource.kind, Durations::of(task));
                    assignments.insert(id, need.resource, Assignment { units: need.units, ..hours });
                }
            }
        }
    }
}
