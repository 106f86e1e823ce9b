//! A model once it has been read, as its project file and its warnings show it.

use super::writer::Ifc;
use crate::support::{assert_mentions, list};
use elbowroom::Project;
use serde_json::Value;
use std::collections::{BinaryHeap, HashMap};

pub struct Opened {
    pub file: Value,
    pub warnings: String,
    volumes: Vec<f64>,
}

impl Ifc {
    pub fn open(&self) -> Opened {
        Opened::of(self.text())
    }
}

#[track_caller]
pub fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Project::read(bytes.as_ref()).expect_err("it is refused").to_string()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs(), "{found} is not {expected}");
}

impl Opened {
    /// Its project file must read back as it was written.
    #[track_caller]
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        let project = Project::read(bytes.as_ref()).unwrap_or_else(|refusal| panic!("{refusal}"));
        let (written, volumes) = (project.to_json(), elbowroom::private::measure(&project).unwrap().volumes);
        let again = Project::read(&written).unwrap_or_else(|refusal| panic!("{refusal}"));
        assert!(again.to_json() == written && elbowroom::private::measure(&again).unwrap().volumes == volumes);
        Self { file: serde_json::from_slice(&written).unwrap(), warnings: project.warnings().join("\n"), volumes }
    }

    #[track_caller]
    fn position(&self, of: &str, name: &str) -> usize {
        let found = list(&self.file[of]).iter().position(|item| item["name"] == name || item["id"] == name);
        found.unwrap_or_else(|| panic!("{name} is not among {}", self.file[of]))
    }

    /// An item of a list, by its name or its id.
    #[track_caller]
    pub fn item(&self, of: &str, name: &str) -> &Value {
        &self.file[of][self.position(of, name)]
    }

    #[track_caller]
    pub fn place(&self, name: &str) -> &Value {
        self.item("workspaces", name)
    }

    #[track_caller]
    pub fn volume(&self, name: &str) -> f64 {
        self.volumes[self.position("workspaces", name)]
    }

    #[track_caller]
    pub fn assert_shape(&self, name: &str, kind: &str, volume: f64) {
        assert!(self.place(name)["shape"].get(kind).is_some(), "{name} is {}", self.place(name)["shape"]);
        assert_near(self.volume(name), volume, 1e-3);
    }

    /// One warning has all the parts.
    #[track_caller]
    pub fn assert_warns(&self, parts: &[&str]) {
        assert_mentions(self.warnings.lines().find(|line| line.contains(parts[0])).unwrap_or(&self.warnings), parts);
    }

    pub fn network(&self) -> Network<'_> {
        let route = &self.file["distance"];
        let point = |at: &Value| -> [f64; 3] { serde_json::from_value(at.clone()).unwrap() };
        let mut at: HashMap<_, _> =
            list(&route["junctions"]).iter().map(|it| (it["id"].as_str().unwrap(), point(&it["at"]))).collect();
        for place in list(&self.file["workspaces"]) {
            let (shape, prism) = (&place["shape"], &place["shape"]["prism"]);
            let heights = [prism["z"].as_f64().unwrap_or(0.0), prism["height"].as_f64().unwrap_or(0.0)];
            let raised = |corner: &Value| {
                [0.0, heights[1]].map(|up| point(&serde_json::json!([corner[0], corner[1], heights[0] + up])))
            };
            let corners = ["min", "max"]
                .into_iter()
                .filter_map(|end| shape["box"].get(end))
                .chain(list(&shape["mesh"]["vertices"]));
            let points: Vec<_> = corners.map(point).chain(list(&prism["outline"]).iter().flat_map(raised)).collect();
            let along = |axis: usize| points.iter().map(move |point| point[axis]);
            let middle = |axis| (along(axis).fold(f64::NAN, f64::min) + along(axis).fold(f64::NAN, f64::max)) / 2.0;
            at.insert(place["id"].as_str().unwrap(), [0, 1, 2].map(middle));
        }
        let mut ways = HashMap::<_, Vec<_>>::new();
        for passage in list(&route["passages"]) {
            let [a, b] = [0, 1].map(|end| passage["between"][end].as_str().unwrap());
            let straight = (0..3).map(|axis| (at[a][axis] - at[b][axis]).powi(2)).sum::<f64>().sqrt();
            for (from, to) in [(a, b), (b, a)] {
                ways.entry(from).or_default().push((to, passage["length"].as_f64().unwrap_or(straight)));
            }
        }
        Network { opened: self, at, ways }
    }
}

pub struct Network<'o> {
    opened: &'o Opened,
    pub at: HashMap<&'o str, [f64; 3]>,
    ways: HashMap<&'o str, Vec<(&'o str, f64)>>,
}

pub struct Walk<'o> {
    pub metres: f64,
    /// From its end back to its start.
    pub ids: Vec<&'o str>,
}

impl Walk<'_> {
    pub fn passes(&self, part_of_id: &str) -> bool {
        self.ids.iter().any(|id| id.contains(part_of_id))
    }
}

impl<'o> Network<'o> {
    /// The shortest, between two workspaces.
    pub fn walk(&self, from: &str, to: &str) -> Option<Walk<'o>> {
        let [from, to] = [from, to].map(|name| self.opened.place(name)["id"].as_str().unwrap());
        let (mut came_from, mut queue) = (HashMap::new(), BinaryHeap::from([(0, from, None)]));
        while let Some((less_microns, here, before)) = queue.pop() {
            if came_from.contains_key(here) {
                continue;
            }
            came_from.insert(here, before);
            if here == to {
                let ids = std::iter::successors(Some(to), |id| came_from[id]).collect();
                return Some(Walk { metres: -less_microns as f64 / 1e6, ids });
            }
            let onward = self.ways.get(here).into_iter().flatten();
            queue.extend(onward.map(|&(next, metres)| (less_microns - (metres * 1e6) as i64, next, Some(here))));
        }
        None
    }
}
