//! Which of a project's stored versions are kept: all the latest, and fewer the older they are.

const ALWAYS_KEPT: usize = 10;
/// The most bytes for all of a project's versions. The newest two and the first are kept whatever their size.
const MOST_BYTES: f64 = 200e6;
const MINUTE: f64 = 60e3;
const HOUR: f64 = 60.0 * MINUTE;
const DAY: f64 = 24.0 * HOUR;
/// Up to each age, the last version of each such period is kept.
const PERIODS: [(f64, f64); 4] = [(HOUR, 5.0 * MINUTE), (DAY, HOUR), (30.0 * DAY, DAY), (f64::INFINITY, 30.0 * DAY)];

/// The positions of the versions to delete. Each version is its time in milliseconds and its size in bytes, the oldest
/// first.
pub fn surplus(versions: &[(f64, f64)]) -> Vec<usize> {
    let Some(&(now, _)) = versions.last() else { return Vec::new() };
    let period = |time: f64| {
        let length = PERIODS.iter().find(|period| now - time < period.0).map_or(DAY, |period| period.1);
        (length, (time / length).floor())
    };
    let mut bytes = 0.0;
    let mut surplus = Vec::new();
    for (nth, (position, &(time, size))) in versions.iter().enumerate().skip(1).rev().enumerate() {
        let is_wanted = nth < ALWAYS_KEPT || period(time) != period(versions[position + 1].0);
        if nth < 2 || is_wanted && bytes + size <= MOST_BYTES {
            bytes += size;
        } else {
            surplus.push(position);
        }
    }
    surplus
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The ages of the versions that are left after a save each minute.
    fn ages_left(minutes: u32, size: f64) -> Vec<f64> {
        let mut versions = Vec::new();
        for minute in 0..=minutes {
            versions.push((f64::from(minute) * MINUTE, size));
            for position in surplus(&versions) {
                versions.remove(position);
            }
        }
        versions.iter().map(|version| f64::from(minutes) * MINUTE - version.0).collect()
    }

    #[test]
    fn days_of_edits_leave_the_first_version_the_latest_and_some_of_every_age() {
        let ages = ages_left(5000, 1e5);
        assert!(ages.len() < 60 && ages[0] == 5000.0 * MINUTE, "{ages:?}");
        assert!((0..10).all(|minutes| ages.contains(&(f64::from(minutes) * MINUTE))));
        for range in [0.3 * HOUR..0.5 * HOUR, 5.0 * HOUR..7.0 * HOUR, DAY..2.5 * DAY] {
            assert!(ages.iter().any(|age| range.contains(age)), "{range:?}");
        }
    }

    #[test]
    fn a_huge_project_keeps_three_versions() {
        assert_eq!(ages_left(20, 150e6), [20.0 * MINUTE, MINUTE, 0.0]);
    }
}
