//! PSPLIB's single-mode `.sm`, with or without a `TRANSFERTIMES R k:` matrix for each resource.

use crate::Reading;
use crate::classic::{Job, build, line_fault, numbered_lines, parse_number};
use model::*;

const PRECEDENCE: &str = "PRECEDENCE RELATIONS";
const REQUESTS: &str = "REQUESTS/DURATIONS";
const AVAILABILITIES: &str = "RESOURCEAVAILABILITIES";
const TRANSFER_TIMES: &str = "TRANSFERTIMES";

struct Row {
    line: usize,
    numbers: Vec<u32>,
}

struct Block<'a> {
    title: &'a str,
    rows: Vec<Row>,
}

pub fn recognises(text: &str) -> bool {
    text.contains(PRECEDENCE) || text.contains("jobs (incl. supersource/sink")
}

pub fn read(text: &str) -> Result<Reading, Fault> {
    let announced = read_header(text)?;
    let blocks = read_blocks(text)?;
    let rows = |title: &str| {
        let rows = blocks.iter().find(|block| block.title == title).map(|block| &block.rows[..]);
        rows.filter(|rows| !rows.is_empty()).ok_or_else(|| file_fault(format!("it has nothing under {title}")))
    };
    let precedence = rows(PRECEDENCE)?;
    let requests = rows(REQUESTS)?;
    let capacities = &rows(AVAILABILITIES)?[0].numbers;
    limits::TASKS.check(precedence.len())?;
    let jobs: Vec<Job> = ((1..).zip(precedence.iter().zip(requests)))
        .map(|(number, (links, request))| read_job(number, links, request, capacities.len()))
        .collect::<Result<_, _>>()?;
    for (title, found) in [(PRECEDENCE, precedence.len()), (REQUESTS, requests.len())] {
        let expected = announced.unwrap_or(precedence.len());
        if found != expected {
            return Err(file_fault(format!("it has {expected} jobs, but {found} rows under {title}")));
        }
    }
    let mut reading = build(capacities, &jobs)?;
    if blocks.iter().any(|block| block.title.starts_with(TRANSFER_TIMES)) {
        add_transfer_times(&mut reading.document.project, &blocks)?;
    }
    Ok(reading)
}

fn file_fault(cause: String) -> Fault {
    Fault::new(Code::Unreadable, "The file", cause, "It may be cut short: copy it again, or add what is missing")
}

/// The number of jobs that the header announces. Refuses kinds of resource that the model does not have.
fn read_header(text: &str) -> Result<Option<usize>, Fault> {
    let mut jobs = None;
    for (line, text) in numbered_lines(text).take_while(|(_, text)| !text.starts_with(PRECEDENCE)) {
        let Some((label, value)) = text.split_once(':') else { continue };
        let count = || parse_number(line, value.split_whitespace().next().unwrap_or_default());
        if label.starts_with("jobs") {
            let count = count()? as usize;
            limits::TASKS.check(count)?;
            jobs = Some(count);
        } else if (label.contains("nonrenewable") || label.contains("doubly constrained")) && count()? > 0 {
            return Err(line_fault(
                line,
                "the project has resources that are used up",
                "Keep only renewable resources",
            ));
        }
    }
    Ok(jobs)
}

/// The rows of numbers under each title that matters, up to the next line of stars.
fn read_blocks(text: &str) -> Result<Vec<Block<'_>>, Fault> {
    let mut blocks = Vec::<Block>::new();
    let mut is_open = false;
    for (line, text) in numbered_lines(text) {
        if [PRECEDENCE, REQUESTS, AVAILABILITIES, TRANSFER_TIMES].iter().any(|title| text.starts_with(title)) {
            blocks.push(Block { title: text.trim_end_matches(':').trim(), rows: Vec::new() });
            is_open = true;
        } else if text.starts_with('*') {
            is_open = false;
        } else if is_open
            && text.starts_with(|c: char| c.is_ascii_digit())
            && let Some(block) = blocks.last_mut()
        {
            let numbers = text.split_whitespace().map(|word| parse_number(line, word)).collect::<Result<_, _>>()?;
            block.rows.push(Row { line, numbers });
        }
    }
    Ok(blocks)
}

/// The numbers after the row's own, which must be `number`.
fn after_job_number(row: &Row, number: u32) -> Result<&[u32], Fault> {
    match &row.numbers[..] {
        [first, rest @ ..] if *first == number => Ok(rest),
        _ => Err(line_fault(row.line, format!("job {number} should stand here"), "Number the jobs 1, 2, 3 and so on")),
    }
}

fn read_job(number: u32, links: &Row, request: &Row, resource_count: usize) -> Result<Job, Fault> {
    let successors = match after_job_number(links, number)? {
        [1, count, successors @ ..] if *count as usize == successors.len() => successors.to_vec(),
        [(2..), ..] => {
            return Err(line_fault(links.line, format!("job {number} has several modes"), "Use a single-mode file"));
        }
        _ => {
            let cause = format!("job {number} does not list as many successors as it announces");
            return Err(line_fault(links.line, cause, "Give the job, 1 mode, the count and then the successors"));
        }
    };
    match after_job_number(request, number)? {
        [_, duration, demands @ ..] if demands.len() == resource_count => {
            Ok(Job { duration: *duration, demands: demands.to_vec(), successors })
        }
        _ => {
            let cause = format!("job {number} does not have a demand for each of the {resource_count} resources");
            Err(line_fault(request.line, cause, "Give the job, its mode, its duration and then the demands"))
        }
    }
}

fn add_transfer_times(project: &mut Project, blocks: &[Block]) -> Result<(), Fault> {
    let size = project.tasks.len();
    limits::WORKSPACES.check(size)?;
    for task in project.tasks.iter_mut() {
        task.workspace = Some(project.workspaces.push(Workspace { id: task.id.clone(), ..Workspace::default() }));
    }
    let mut matrices = blocks.iter().filter(|block| block.title.starts_with(TRANSFER_TIMES));
    for resource in project.resources.iter_mut() {
        let names_it =
            |block: &&Block| block.title[TRANSFER_TIMES.len()..].split_whitespace().collect::<String>() == resource.id;
        let matrix = matrices.next().filter(names_it).filter(|block| block.rows.len() == size);
        let matrix = matrix
            .ok_or_else(|| file_fault(format!("it does not have {size} rows of transfer times for {}", resource.id)))?;
        let mut rows = Vec::new();
        for (number, row) in (1..).zip(&matrix.rows) {
            let times = after_job_number(row, number)?;
            if times.len() != size {
                return Err(line_fault(
                    row.line,
                    format!("it has {} transfer times, not {size}", times.len()),
                    "Give one for each job",
                ));
            }
            rows.extend(times.iter().copied().map(f64::from));
        }
        resource.speeds = vec![1.0];
        resource.distance = Some(Distance::Table { workspaces: project.workspaces.ids().collect(), rows });
    }
    Ok(())
}
