//! Random project files with calendars, links, crews, space and travel.

use crate::dice::Dice;
use serde_json::{Value, json};

impl Dice {
    pub fn instant(&mut self, is_dated: bool) -> Value {
        match is_dated {
            true => {
                json!(format!("2027-03-{:02}T{:02}:{:02}", self.roll(2..=28), self.roll(0..=23), self.pick(&[0, 30])))
            }
            false => json!(self.roll(0..=60)),
        }
    }

    pub fn calendar(&mut self, id: &str) -> Value {
        let shifts = [
            json!(["08:00-12:00", "13:00-17:00"]),
            json!(["00:00-06:00", "22:00-24:00"]),
            json!(["00:00-24:00"]),
            json!([]),
        ];
        let mut week = json!({"wed": ["07:00-15:00"]});
        for day in ["mon", "tue", "thu", "fri", "sat", "sun"] {
            week[day] = self.pick(&shifts);
        }
        let exceptions: Value = (0..self.roll(0..=3))
            .map(|_| {
                let [from, to] = [self.roll(1..=12), self.roll(12..=16)].map(|day| format!("2027-03-{day:02}"));
                json!({"from": from, "to": to, "hours": self.pick(&shifts)})
            })
            .collect();
        json!({"id": id, "week": week, "exceptions": exceptions})
    }

    fn distance(&mut self, places: &[String]) -> Value {
        match self.roll(0..=2) {
            0 => json!({
                "by": self.pick(&["euclidean", "manhattan", "chebyshev"]),
                "anchor": self.pick(&["center", "corner"]),
                "scale": [1, 1, self.roll(1..=4)],
            }),
            1 => {
                let rows: Vec<Value> =
                    places.iter().map(|_| places.iter().map(|_| self.roll(0..=30)).collect()).collect();
                json!({"by": "table", "workspaces": places, "rows": rows})
            }
            _ => {
                let mut passages: Vec<Value> =
                    places.iter().map(|place| json!({"between": [place, "stairs"]})).collect();
                passages.push(json!({"between": [self.pick(places), self.pick(places)], "length": self.roll(0..=9)}));
                json!({"by": "route", "junctions": [{"id": "stairs", "at": [5, 5, 2]}], "passages": passages})
            }
        }
    }

    fn resource(&mut self, id: &str, places: &[String], tick: i64) -> Value {
        let capacity = self.roll(3..=6);
        let mut resource = json!({"id": id, "capacity": capacity, "unit_volume": self.pick(&[0, 2, 3])});
        if self.one_in(4) {
            return resource;
        }
        let speeds = if self.one_in(3) { self.roll(2..=3) } else { 1 };
        resource["speed"] = (0..speeds).map(|_| self.roll(2..=12) as f64 / tick as f64).collect();
        self.maybe(3, &mut resource, "setup", |_| json!(tick));
        self.maybe(3, &mut resource, "distance", |dice| dice.distance(places));
        self.maybe(2, &mut resource, "depots", |dice| {
            [1, capacity - 1].map(|units| json!({"workspace": dice.pick(places), "units": units})).into()
        });
        resource
    }

    fn task(&mut self, id: i64, places: &[String], tick: i64, has_pins: bool) -> Value {
        let is_dated = tick > 1;
        let mut needs = Vec::new();
        for resource in ["r0", "r1", "r2"] {
            let mut need = json!({"resource": resource, "units": self.roll(1..=3)});
            self.maybe(6, &mut need, "workspace", |dice| json!(dice.pick(places)));
            if self.one_in(2) {
                needs.push(need);
            }
        }
        let mut task = json!({"id": id.to_string(), "duration": self.roll(0..=7) * tick, "needs": needs});
        if !self.one_in(12) {
            task["workspace"] = json!(self.pick(places));
            self.maybe(2, &mut task, "fill", |dice| json!(dice.pick(&[0.2, 0.4])));
        }
        self.maybe(4, &mut task, "tags", |dice| json!([dice.pick(&["hot", "wet", "dust"])]));
        self.maybe(6, &mut task, "deadline", |dice| dice.instant(is_dated));
        let date = if has_pins && self.one_in(2) { "pinned" } else { "not_before" };
        self.maybe(4, &mut task, date, |dice| dice.instant(is_dated));
        task
    }

    /// A project that is valid, except that its pins may contradict the rest.
    pub fn project(&mut self, is_dated: bool, has_pins: bool) -> Value {
        self.project_of(2..=16, is_dated, has_pins)
    }

    pub fn project_of(&mut self, tasks: std::ops::RangeInclusive<i64>, is_dated: bool, has_pins: bool) -> Value {
        let tick = if is_dated { 90 } else { 1 };
        let places: Vec<String> = (0..self.roll(1..=5)).map(|place| format!("w{place}")).collect();
        let mut workspace = |id: &String| {
            let min = [4 * self.roll(0..=2), 4 * self.roll(0..=1), 3 * self.roll(0..=1)];
            json!({"id": id, "shape": {"box": {"min": min, "max": [min[0] + self.pick(&[4, 8]), min[1] + self.pick(&[4, 8]), min[2] + 3]}}})
        };
        let workspaces: Value = places.iter().map(&mut workspace).collect();
        let count = self.roll(tasks);
        let mut tasks: Vec<Value> = (0..count).map(|id| self.task(id, &places, tick, has_pins)).collect();
        let mut links: Vec<Value> = (0..self.roll(0..=count))
            .map(|_| {
                let from = self.roll(0..=count - 2);
                let lag = self.pick(&[0, 0, 0, 1, 4, -1, -6]) * tick;
                let to = self.roll(from + 1..=count - 1);
                let kind = self.pick(&["FS", "FS", "SS", "FF", "SF"]);
                json!({"from": from.to_string(), "to": to.to_string(), "type": kind, "lag": lag})
            })
            .collect();
        if is_dated && !self.one_in(3) {
            for item in tasks.iter_mut().chain(&mut links) {
                self.maybe(3, item, "calendar", |dice| json!(dice.pick(&["a", "b"])));
            }
        }
        let mut project = json!({
            "format": "elbowroom-project",
            "version": 1,
            "congestion": self.pick(&["strict", "strict", "averaged", "averaged", "exclusive", "off"]),
            "travel": self.pick(&["timed", "timed", "timed", "instant"]),
            "distance": self.distance(&places),
            "workspaces": workspaces,
            "resources": (["r0", "r1", "r2"].map(|id| self.resource(id, &places, tick))),
            "tasks": tasks,
            "links": links,
            "incompatible": self.pick(&[json!([]), json!([["hot", "dust"], ["wet", "*"]]), json!([["hot", "hot"]])]),
        });
        if is_dated {
            project["start"] = json!(self.pick(&["2027-03-01T08:00", "2027-02-27T19:30"]));
            project["calendars"] = json!([self.calendar("a"), self.calendar("b")]);
            self.maybe(2, &mut project, "calendar", |_| json!("a"));
            self.maybe(5, &mut project, "starts", |dice| json!(dice.pick(&["shift", "day"])));
        }
        self.maybe(4, &mut project, "travel_allowance", |dice| json!(dice.roll(1..=3) * tick));
        self.maybe(6, &mut project, "deadline", |dice| dice.instant(is_dated));
        project
    }
}
