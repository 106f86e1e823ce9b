//! Reads and writes a progress update that is not yet applied.

use crate::json::write::{Stamp, WrittenDuration, object, unless};
use crate::json::{JsonField, Range, Reader};
use crate::project::context::ProjectWriter;
use model::*;
use std::io;

const REPORT_FIELDS: &[&str] =
    &["task", "has_start", "has_finish", "earlier_remaining", "expected_finish", "outdated", "as_planned"];

/// `forecast` has been read from the update's own field of that name.
pub fn read<'t>(json: &mut Reader<'t>, field: JsonField<'t>, forecast: Forecast) -> Option<ProgressUpdate> {
    let item = json.object(field, &["has_date", "reports", "forecast"])?;
    let mut update =
        ProgressUpdate { forecast, has_date: json.flag(item.get("has_date")), reports: Default::default() };
    json.each(item.get("reports"), "Report", REPORT_FIELDS, |json, item| {
        let task = json.required(item, "task");
        let report = ProgressReport {
            has_start: json.flag(item.get("has_start")),
            has_finish: json.flag(item.get("has_finish")),
            earlier_remaining: json.work(item.get("earlier_remaining"), Range::NotNegative),
            expected_finish: json.instant_in_horizon(item.get("expected_finish")),
            is_outdated: json.flag(item.get("outdated")),
            is_as_planned: json.flag(item.get("as_planned")),
        };
        update.reports.extend(json.text(task).map(|task| (task.into_owned(), report)));
    });
    Some(update)
}

/// Writes all the fields but the forecast, into an object that has been begun.
pub fn write_entries(out: &mut ProjectWriter, update: &ProgressUpdate) -> io::Result<()> {
    let timescale = out.project.timescale;
    let reports = update.reports.iter().map(|(task, report)| {
        object! {
            task: task,
            #[optional] has_start: unless(report.has_start, false),
            #[optional] has_finish: unless(report.has_finish, false),
            #[optional] earlier_remaining: report.earlier_remaining.map(|work| WrittenDuration(timescale, work)),
            #[optional] expected_finish: report.expected_finish.map(|date| Stamp(timescale, date)),
            #[optional] outdated: unless(report.is_outdated, false),
            #[optional] as_planned: unless(report.is_as_planned, false),
        }
    });
    out.json.key("has_date")?;
    out.json.value(&update.has_date)?;
    out.json.key("reports")?;
    out.json.value(&Vec::from_iter(reports))
}
