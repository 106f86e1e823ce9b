//! Patterson's `.rcp`: the counts of jobs and resources, the capacities, and then for each job its
//! duration, demands, count of successors and successors. Line breaks mean nothing.

use crate::Reading;
use crate::classic::{Job, build, line_fault, numbered_lines, parse_number};
use model::{Code, Fault, limits};

pub fn recognises(text: &str) -> bool {
    // A pasted list may start with two numbers too, but its first line has words.
    let has_words =
        text.trim_start().lines().next().is_some_and(|line| line.contains('\t') && line.contains(char::is_alphabetic));
    !has_words
        && text.split_whitespace().take(2).filter(|word| word.bytes().all(|byte| byte.is_ascii_digit())).count() == 2
}

pub fn read(text: &str) -> Result<Reading, Fault> {
    let mut words = numbered_lines(text).flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word)));
    let mut take = |count: u32, job: u32| -> Result<Vec<u32>, Fault> {
        let cut_short = || {
            let place = if job == 0 { "its capacities".into() } else { format!("job {job}") };
            Fault::new(
                Code::Unreadable,
                "The file",
                format!("it ends within {place}"),
                "Copy it again, or correct its counts",
            )
        };
        (0..count)
            .map(|_| words.next().ok_or_else(cut_short).and_then(|(line, word)| parse_number(line, word)))
            .collect()
    };
    let counts = take(2, 0)?;
    let job_count = counts[0];
    let resource_count = counts[1];
    limits::TASKS.check(job_count as usize)?;
    let capacities = take(resource_count, 0)?;
    let mut jobs = Vec::new();
    for job in 1..=job_count {
        let duration = take(1, job)?[0];
        let demands = take(resource_count, job)?;
        let successor_count = take(1, job)?[0];
        jobs.push(Job { duration, demands, successors: take(successor_count, job)? });
    }
    if let Some((line, _)) = words.next() {
        let cause = format!("there is more after the {job_count} jobs that the first line announces");
        return Err(line_fault(line, cause, "Correct the count, or remove the rest"));
    }
    build(&capacities, &jobs)
}
