//! Random project files with what P6 and MS Project add: summaries, constraints, progress and conventions.

use crate::dice::Dice;
use serde_json::{Value, json};

const CONSTRAINTS: [&str; 7] = [
    "start-on-or-after",
    "start-on-or-before",
    "start-on",
    "finish-on-or-after",
    "finish-on-or-before",
    "finish-on",
    "manual",
];

impl Dice {
    /// A project whose links form no cycle. Its pins and fixed dates may still rule out every schedule.
    pub fn planners_project(&mut self, is_dated: bool) -> Value {
        let has_pins = self.one_in(4);
        let mut project = self.project(is_dated, has_pins);
        let tick = if is_dated { 90 } else { 1 };
        let has_progress = self.one_in(2);
        for task in project["tasks"].as_array_mut().into_iter().flatten() {
            self.add_planning(task, is_dated);
            if has_progress {
                self.maybe(3, task, "progress", |dice| dice.progress(is_dated, tick));
            }
        }
        self.add_outline(&mut project, is_dated, tick);
        project["conventions"] = json!({
            "tool": self.pick(&["p6", "ms-project"]),
            "out_of_sequence": self.pick(&["retained", "retained", "actual-dates", "override"]),
            "fixed_dates": self.pick(&["keep", "keep", "move"]),
            "lag_from_actual_start": self.one_in(3),
            "ignores_future_actuals": self.one_in(3),
            "open_ends_critical": self.one_in(5),
        });
        if !self.one_in(4) {
            project["data_date"] = self.early_instant(is_dated);
        }
        self.maybe(6, &mut project, "finish_by", |dice| dice.instant(is_dated));
        self.maybe(6, &mut project, "frozen_until", |dice| dice.early_instant(is_dated));
        // Crews that do not travel are the ones that fixed dates may overload.
        for resource in project["resources"].as_array_mut().into_iter().flatten() {
            if self.one_in(2) {
                let kind = self.pick(&["labour", "labour", "equipment", "material"]);
                let Value::Object(fields) = resource else { continue };
                fields.retain(|name, _| ["id", "capacity", "unit_volume"].contains(&name.as_str()));
                resource["kind"] = json!(kind);
            }
        }
        project
    }

    /// An instant near the project's start, which may lie just before it.
    fn early_instant(&mut self, is_dated: bool) -> Value {
        if !is_dated {
            return json!(self.roll(0..=15));
        }
        let day = self.pick(&["02-25", "02-26", "03-01", "03-02", "03-03", "03-04", "03-06"]);
        json!(format!("2027-{day}T{:02}:00", self.roll(0..=23)))
    }

    fn add_planning(&mut self, task: &mut Value, is_dated: bool) {
        let kinds = ["start-milestone", "finish-milestone", "level-of-effort", "overview", "inactive"];
        self.maybe(4, task, "kind", |dice| json!(dice.pick(&kinds)));
        if task["kind"].as_str().is_some_and(|kind| kind.ends_with("milestone")) {
            task["duration"] = json!(0);
        }
        self.maybe(4, task, "constraints", |dice| (0..dice.roll(1..=2)).map(|_| dice.constraint(is_dated)).collect());
        self.maybe(8, task, "as_late_as_possible", |_| json!(true));
        self.maybe(10, task, "delay", |dice| json!(dice.roll(1..=100)));
        if task.get("pinned").is_some() {
            self.maybe(2, task, "frozen", |_| json!(true));
        }
    }

    fn constraint(&mut self, is_dated: bool) -> Value {
        let date = if self.one_in(2) { self.early_instant(is_dated) } else { self.instant(is_dated) };
        json!({"type": self.pick(&CONSTRAINTS), "date": date, "mandatory": self.one_in(2)})
    }

    fn progress(&mut self, is_dated: bool, tick: i64) -> Value {
        let mut dates = [self.early_instant(is_dated), self.early_instant(is_dated)];
        dates.sort_by_key(|date| (date.as_i64(), date.to_string()));
        let [start, later] = dates;
        if self.one_in(2) {
            return json!({"start": start, "finish": later});
        }
        let mut progress = json!({"start": start, "remaining": self.roll(0..=5) * tick});
        self.maybe(3, &mut progress, "resume", |_| later);
        progress
    }

    /// Each summary covers a run of consecutive tasks, and links lead only to later tasks, so no cycle can form.
    fn add_outline(&mut self, project: &mut Value, is_dated: bool, tick: i64) {
        let count = project["tasks"].as_array().map_or(0, Vec::len) as i64;
        let mut rows: Vec<_> = (0..count).map(|task| (task.to_string(), task, task)).collect();
        let mut summaries = Vec::new();
        let mut runs = vec![(Value::Null, 0, count - 1)];
        while let Some((parent, first, last)) = runs.pop() {
            let cut = self.roll(first..=last);
            for (first, last) in [(first, cut), (cut + 1, last)] {
                if first > last || summaries.len() >= 8 || self.one_in(3) {
                    continue;
                }
                let id = format!("s{}", summaries.len());
                let mut summary = json!({"id": id, "parent": parent});
                self.maybe(6, &mut summary, "not_before", |dice| dice.early_instant(is_dated));
                self.maybe(6, &mut summary, "deadline", |dice| dice.instant(is_dated));
                self.maybe(6, &mut summary, "manual_dates", |dice| {
                    json!([dice.early_instant(is_dated), dice.instant(is_dated)])
                });
                for task in first..=last {
                    project["tasks"][task as usize]["parent"] = json!(id);
                }
                summaries.push(summary);
                runs.push((json!(id), first, last));
                rows.push((id, first, last));
            }
        }
        let mut links = project["links"].as_array().cloned().unwrap_or_default();
        for _ in 0..3 * summaries.len() {
            let mut ends = [self.pick(&rows[count as usize..]), self.pick(&rows)];
            ends.sort_by_key(|&(_, first, _)| first);
            let [(from, _, last_before), (to, first_after, _)] = ends;
            if last_before < first_after {
                let kinds: &[&str] = if to.starts_with('s') { &["FS", "SS"] } else { &["FS", "SS", "FF", "SF"] };
                let lag = self.pick(&[0, 0, 1, 4, -2]) * tick;
                links.push(json!({"from": from, "to": to, "type": self.pick(kinds), "lag": lag}));
            }
        }
        project["summaries"] = summaries.into();
        project["links"] = links.into();
    }
}
