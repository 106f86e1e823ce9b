//! What the PSPLIB and Patterson formats share: numbered jobs, and lines of whole numbers.

use crate::{Document, Reading};
use model::*;

pub struct Job {
    pub duration: u32,
    pub demands: Vec<u32>,
    /// Job numbers, from 1.
    pub successors: Vec<u32>,
}

/// Lines with their numbers, whichever way they end.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.split(if text.contains('\n') { '\n' } else { '\r' }).map(str::trim))
}

pub fn line_fault(line: usize, cause: impl Into<Message>, remedy: &str) -> Fault {
    Fault::new(Code::Unreadable, format!("Line {line}"), cause, remedy)
}

pub fn parse_number(line: usize, word: &str) -> Result<u32, Fault> {
    word.parse().ok().filter(|&number| i64::from(number) <= limits::HORIZON_PERIODS).ok_or_else(|| {
        line_fault(line, format!("{} is not a whole number from 0 to the limit of 2^31", quoted(word)), "Correct it")
    })
}

pub fn build(capacities: &[u32], jobs: &[Job]) -> Result<Reading, Fault> {
    limits::LINKS.check(jobs.iter().map(|job| job.successors.len()).sum())?;
    let resource = |(number, &capacity): (usize, &u32)| Resource {
        id: format!("R{number}"),
        capacity: capacity.into(),
        ..Resource::default()
    };
    let mut project = Project { resources: (1..).zip(capacities).map(resource).collect(), ..Project::default() };
    let mut faults = Faults::default();
    for (number, job) in (1..).zip(jobs) {
        let needs = (project.resources.ids().zip(&job.demands))
            .filter(|(_, units)| **units > 0)
            .map(|(resource, &units)| Need::new(resource, units.into()));
        let duration = WorkTime(job.duration.into());
        let from =
            project.tasks.push(Task { id: format!("{number}"), duration, needs: needs.collect(), ..Task::default() });
        for &successor in &job.successors {
            if (1..=jobs.len()).contains(&(successor as usize)) {
                project.links.push(Link { from, to: TaskId::new(successor as usize - 1), ..Link::default() });
            } else {
                let cause = format!("its successor {successor} is unknown");
                let remedy = format!("Name a job from 1 to {}", jobs.len());
                faults.add(Code::UnknownId, project.task_subject(from), cause, remedy);
            }
        }
    }
    Ok(Reading { document: Document { project, ..Document::default() }, faults })
}
