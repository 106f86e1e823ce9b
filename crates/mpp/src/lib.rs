//! Reads MS Project's .mpp files by turning them into MS Project XML. `docs/developers/mpp.md` describes the format.

mod assignments;
mod baselines;
mod bytes;
mod calendars;
mod container;
mod contours;
mod custom_fields;
mod elements;
mod field_map;
mod links;
mod lookups;
mod outline;
mod resources;
mod rtf;
mod settings;
mod table;
mod tasks;
mod time;

use calendars::Calendars;
use container::Container;
use contours::TaskClocks;
use custom_fields::CustomFields;
use formats::{XmlWriter, read_ms_project_xml};
use links::Links;
use lookups::Lookups;
use model::Fault;
use outline::Outline;
use table::Table;

/// The file's project as MS Project XML, for [`formats::read_ms_project_xml`].
pub fn to_xml(file: &[u8]) -> Result<String, Fault> {
    let mut container = Container::open(file)?;
    let mut load = |kind| Table::load(&mut container, kind);
    let [tasks, resources, calendars] = [load(&table::TASKS)?, load(&table::RESOURCES)?, load(&table::CALENDARS)?];
    let [assignments, links, lookups] = [load(&table::ASSIGNMENTS)?, load(&table::LINKS)?, load(&table::LOOKUPS)?];

    let lookups = Lookups::new(lookups.rows()?);
    let task_rows = tasks.rows()?;
    let task_fields = CustomFields::of_tasks(&tasks, &task_rows, &lookups);
    let outline = Outline::new(&task_rows)?;
    let links = Links::new(links.rows()?, &outline);
    let resource_rows = resources.rows()?;
    let resource_fields = CustomFields::of_resources(&resources, &resource_rows, &lookups);
    let calendars = Calendars::new(calendars.rows()?, &resource_rows, &container.settings);
    let assignments = assignments::of_tasks(assignments.rows()?, &outline);

    let write = |clocks: &TaskClocks| {
        let xml = XmlWriter::document("Project", "xmlns=\"http://schemas.microsoft.com/project\"", |out| {
            settings::write(out, &container, calendars.main());
            out.group("OutlineCodes", |out| task_fields.define_outline_codes(out));
            out.group("ExtendedAttributes", |out| {
                task_fields.define(out);
                resource_fields.define(out);
            });
            out.group("Calendars", |out| calendars.write(out));
            out.group("Tasks", |out| tasks::write(out, &outline, &links, &task_fields));
            out.group("Resources", |out| resources::write(out, &resource_rows, &calendars, &resource_fields));
            out.group("Assignments", |out| assignments::write(out, &assignments, clocks));
        });
        container::check_xml_size(xml.len() as u64)?;
        Ok::<_, Fault>(xml)
    };
    let xml = write(&TaskClocks::default())?;
    if !assignments.iter().any(|assignment| contours::is_uneven(&assignment.row)) {
        return Ok(xml);
    }
    // Uneven work is stored in working time, and only the XML reader knows which calendar a task ends up with.
    let reading = read_ms_project_xml(&xml, &mut |_, _| {})?;
    write(&TaskClocks::new(&reading.document.project))
}
