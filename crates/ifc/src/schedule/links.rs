//! Sequences and their lags.

use super::outline::Row;
use super::tasks::work;
use super::times::length;
use crate::step::{File, Key};
use formats::importer::Importer;
use ifc_lite_core::IfcType::*;
use model::*;
use rustc_hash::FxHashMap;

/// A lag counts on the successor's calendar, unless it is elapsed.
pub fn read<'f>(
    file: &'f File<'f>,
    rows: &[Row],
    nodes: &[Node],
    seconds: f64,
    into: &mut Importer,
) -> Result<(), Fault> {
    limits::LINKS.check(file.keys(IfcRelSequence).len())?;
    let known: FxHashMap<Key, (Node, &Row)> =
        rows.iter().zip(nodes).map(|(row, &node)| (row.task.id, (node, row))).collect();
    for sequence in file.all(IfcRelSequence) {
        let (from, to, label) = match [4, 5].map(|end| known.get(&sequence.get_ref(end)?)) {
            [Some(&(from, _)), Some(&(to, row))] if from != to => (from, to, row.task.label()),
            [Some((_, row)), _] | [_, Some((_, row))] => {
                let text = "These have a sequence with themselves, or with something that is not a task";
                into.notes.about(NoteKind::LeftOut, text, &row.task.label());
                continue;
            }
            _ => continue,
        };
        let kind = match sequence.get_enum(7) {
            Some("START_START") => LinkKind::StartStart,
            Some("FINISH_FINISH") => LinkKind::FinishFinish,
            Some("START_FINISH") => LinkKind::StartFinish,
            _ => LinkKind::FinishStart,
        };
        let record = sequence.entity(6);
        let project = &into.project;
        let task = |node| if let Node::Task(task) = node { Some(&project.tasks[task]) } else { None };
        let whole = task(from).map(|task| task.duration);
        let own = task(to).and_then(|task| task.calendar).filter(|&own| !project.calendars[own].is_elapsed());
        let is_elapsed = record.as_ref().is_some_and(|lag| lag.get_enum(4) == Some("ELAPSEDTIME"));
        let calendar = if is_elapsed { Some(into.elapsed_calendar()) } else { own };
        let share = record.as_ref().and_then(|lag| lag.number(3));
        if share.is_some() && whole.is_none() {
            into.notes.about(
                NoteKind::LeftOut,
                "These follow a summary by a share of its length, which is taken as no lag",
                &label,
            );
        }
        let lag = match share {
            Some(share) => into.work(share * whole.unwrap_or_default().0 as f64, || format!("Task {}", quoted(&label))),
            None => {
                let (holder, at) = record.as_ref().map_or((&sequence, 6), |lag| (lag, 3));
                work(length(holder, at, seconds, &mut into.notes).unwrap_or_default(), calendar, &label, into)
            }
        };
        let percent = share.map(|share| (share * 100.0).round() as i16);
        let percent =
            percent.filter(|&percent| percent != 0 && whole.is_some_and(|whole| Link::lag_of(percent, whole) == lag));
        let calendar = if lag == WorkTime::ZERO { None } else { calendar };
        into.add_link(SummaryLink { from, to, kind, lag, calendar }, percent);
    }
    Ok(())
}
