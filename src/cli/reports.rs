//! What `elbowroom cpm` and `elbowroom inspect` print.

use formats::{Document, Number, Stamp, Stream, object, to_lines};

use model::*;
use planning::{Dates, Report};

pub fn critical_path(project: &Project, as_json: bool) -> Result<Vec<u8>, Faults> {
    let path = Dates::new(project)?;
    let timescale = project.timescale;
    let rows = project.tasks.entries().map(|(id, task)| {
        let (early, late) = (path.early[id], path.late[id]);
        (&task.id, [early.start, early.finish, late.start, late.finish], path.total_float[id])
    });
    if as_json {
        let tasks = rows.map(|(id, dates, total_float)| {
            let [early_start, early_finish, late_start, late_finish] = dates.map(|date| Stamp(timescale, date));
            object! {
                id: id,
                early_start: early_start,
                early_finish: early_finish,
                late_start: late_start,
                late_finish: late_finish,
                total_float: total_float,
            }
        });
        return Ok(to_lines(&object! { tasks: Stream(tasks) }));
    }
    let line =
        |[a, b, c, d]: [String; 4], float: &str, id: &str| format!("{a:<18}{b:<18}{c:<18}{d:<18}{float:<14}{id}\n");
    let header =
        line(["Early start", "Early finish", "Late start", "Late finish"].map(String::from), "Total float", "Task");
    let rows = rows.map(|(id, dates, float)| {
        line(dates.map(|date| timescale.instant_text(date)), &timescale.work_in_words(float), &quoted(id))
    });
    Ok([header].into_iter().chain(rows).collect::<String>().into())
}

pub fn inspection(document: &Document, as_json: bool) -> Result<Vec<u8>, Faults> {
    let project = &document.project;
    let overlaps = document.geometry.overlaps(project, |_| true, &mut |_, _| {})?;
    let obstacles = engine::Engine::new(project, &document.geometry).err().unwrap_or_default().listed;
    let report = Report::new(project).ok().flatten();
    let obstacles: Vec<String> =
        obstacles.iter().map(|fault| format!("It cannot be solved as it is. {fault}")).collect();
    super::files::print_diagnostics(obstacles.iter().map(|obstacle| format!("warning: {obstacle}")));
    if as_json {
        let workspaces = project.workspaces.iter().map(|workspace| {
            object! {
                id: &workspace.id,
                name: workspace.label(),
                volume: Some(workspace.room()).filter(|room| room.is_finite()).map(Number),
                min: workspace.bounds().map(|bounds| bounds.min.map(Number)),
                max: workspace.bounds().map(|bounds| bounds.max.map(Number)),
            }
        });
        let id = |workspace: WorkspaceId| &project.workspaces[workspace].id;
        return Ok(to_lines(&object! {
            tasks: project.tasks.len(),
            workspaces: Stream(workspaces),
            overlaps: Stream(overlaps.iter().map(|pair| object! { a: id(pair.a), b: id(pair.b), volume: Number(pair.volume) })),
            warnings: Stream(document.warnings.iter().chain(&obstacles)),
            #[optional] report: report.as_ref().map(|report| super::import_report::object(document, report)),
        }));
    }
    let start = if project.timescale.is_dated() { project.timescale.origin().iso_text() } else { "undated".into() };
    let counts = [
        ("Tasks", project.tasks.len()),
        ("Links", project.links.len()),
        ("Resources", project.resources.len()),
        ("Calendars", project.calendars.len()),
        ("Locations", project.workspaces.len()),
        ("Overlaps", overlaps.len()),
        ("Warnings", document.warnings.len() + obstacles.len()),
    ];
    let lines =
        [("Start", start)].into_iter().chain(counts.map(|(label, count)| (label, limits::with_commas(count as u64))));
    let report = report.map(|report| super::import_report::text(project, &report));
    Ok(lines.map(|(label, text)| format!("{label:<12}{text}\n")).chain(report).collect::<String>().into())
}
