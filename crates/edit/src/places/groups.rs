//! Gathers the tasks that have the same clue, and proposes a place for each such group.

use super::address::Address;
use super::index::{Candidates, PlaceIndex};
use super::locations::{is_only_words, needs_place};
use super::reading::{Evidence, NamedPlace, PlaceReader};
use indexmap::IndexMap;
use model::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

const OFFICE_WORK: &str = "Office work";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum MatchStatus {
    Proposed,
    /// Nothing fits, or several things do.
    Open,
    /// A rule or the file has given the place.
    Settled,
}

impl Keyword for MatchStatus {
    const WORDS: &'static [(&'static str, Self)] =
        &[("proposed", Self::Proposed), ("open", Self::Open), ("settled", Self::Settled)];
}

impl MatchStatus {
    pub fn title(self) -> &'static str {
        match self {
            Self::Proposed => "Proposed",
            Self::Open => "Left open",
            Self::Settled => "Settled",
        }
    }
}

pub struct Group {
    /// `None` for tasks that were placed one by one.
    pub clue: Option<Clue>,
    pub status: MatchStatus,
    /// `None` also for work that is proposed or settled to have no place.
    pub workspace: Option<WorkspaceId>,
    pub tasks: Vec<TaskId>,
    /// What an open group might mean.
    pub candidates: Candidates,
    /// Why it is open, or what was passed over.
    pub remark: Option<&'static str>,
    /// Where the clue was read, for the group's first task.
    evidence: SmallVec<[Evidence; 4]>,
}

impl Group {
    fn new(clue: Option<Clue>, status: MatchStatus, workspace: Option<WorkspaceId>) -> Self {
        Self {
            clue,
            status,
            workspace,
            tasks: Vec::new(),
            candidates: Candidates::new(),
            remark: None,
            evidence: SmallVec::new(),
        }
    }

    pub fn evidence(&self, project: &Project) -> Vec<String> {
        self.evidence.iter().map(|source| source.in_words(project)).collect()
    }

    pub fn title(&self) -> String {
        match &self.clue {
            None => "Placed directly".into(),
            Some(Clue { by: ClueKind::Outline, text }) => format!("Under {text}"),
            Some(clue) => clue.text.clone(),
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'p> {
    Place(NamedPlace),
    Under(&'p str),
    Named(&'p str),
}

/// The nearest two summaries' names, which tell most parts of an outline apart.
fn outline_path(project: &Project, summary: &Summary) -> String {
    let parent = summary.parent.map(|parent| project.summaries[parent].label());
    parent.into_iter().chain([summary.label()]).collect::<Vec<_>>().join(" / ")
}

/// Every task that needs a place is in one group. Groups are in the order of their first tasks.
pub fn groups(project: &Project) -> Vec<Group> {
    let index = PlaceIndex::new(project);
    let reader = PlaceReader::new(project, &index);
    let paths = project.summaries.map(|summary| outline_path(project, summary));
    let rules: FxHashMap<_, _> = project
        .setup
        .place_rules
        .iter()
        .map(|rule| ((rule.clue.by, rule.clue.text.as_str()), rule.workspace))
        .collect();
    let mut by_clue = IndexMap::<Key, Group, FxBuildHasher>::default();
    let mut singly = IndexMap::<_, Group, FxBuildHasher>::default();
    for (id, task) in project.tasks.entries().filter(|(_, task)| needs_place(task)) {
        let (place, evidence) = reader.read(id);
        let key = match (place, task.planning.parent) {
            (NamedPlace::Nothing, Some(parent)) => Key::Under(&paths[parent]),
            (NamedPlace::Nothing, None) => Key::Named(task.label()),
            (place, _) => Key::Place(place),
        };
        let group = by_clue.entry(key).or_insert_with_key(|key| {
            let clue = clue_of(key);
            let group = match rules.get(&(clue.by, &clue.text)) {
                Some(&workspace) => Group::new(None, MatchStatus::Settled, workspace),
                None => Group::new(None, MatchStatus::Open, None),
            };
            Group { clue: Some(clue), evidence, ..group }
        });
        let has = task.workspace.filter(|&place| !is_only_words(project, &project.workspaces[place]));
        let is_elsewhere = has.is_some() && has != group.workspace;
        let own = if is_elsewhere { Some(has) } else { rules.get(&(ClueKind::Task, &task.id)).copied() };
        match own {
            Some(place) => {
                singly.entry(place).or_insert_with(|| Group::new(None, MatchStatus::Settled, place)).tasks.push(id)
            }
            None => group.tasks.push(id),
        }
    }
    by_clue.retain(|_, group| !group.tasks.is_empty());
    let mut buildings = by_clue
        .keys()
        .filter_map(|key| if let Key::Place(NamedPlace::At(address)) = key { address.building.as_ref() } else { None });
    let is_one_building =
        !index.has_buildings && buildings.next().is_none_or(|first| buildings.all(|other| other == first));
    for (key, group) in by_clue.iter_mut().filter(|(_, group)| group.status == MatchStatus::Open) {
        match key {
            Key::Place(NamedPlace::At(address)) if is_one_building => {
                propose(&index, &Address { building: None, ..address.clone() }, group)
            }
            Key::Place(NamedPlace::At(address)) => propose(&index, address, group),
            Key::Place(NamedPlace::Either(first, other)) => {
                group.candidates =
                    [first, other].iter().filter_map(|address| index.find(address).first().copied()).collect();
                group.remark = Some("Its words name more than one location");
            }
            Key::Place(NamedPlace::OfficeWork) => group.status = MatchStatus::Proposed,
            _ => group.remark = Some("No location was found in its name, WBS or codes"),
        }
    }
    by_clue.into_values().chain(singly.into_values()).collect()
}

fn clue_of(key: &Key) -> Clue {
    let (by, text) = match key {
        Key::Place(NamedPlace::At(address)) => (ClueKind::Place, address.to_string()),
        Key::Place(NamedPlace::Either(first, other)) => (ClueKind::Place, format!("{first} or {other}")),
        Key::Place(_) => (ClueKind::Place, OFFICE_WORK.into()),
        Key::Under(path) => (ClueKind::Outline, path.to_string()),
        Key::Named(name) => (ClueKind::Name, name.to_string()),
    };
    Clue { by, text }
}

fn propose(index: &PlaceIndex, address: &Address, group: &mut Group) {
    let without_room = Address { room: None, ..address.clone() };
    let elsewhere = index.find(&Address { room: address.room.clone(), ..Address::default() });
    let by_floor = index.find(&Address { zone: None, ..address.clone() });
    let (found, remark) = match index.find(address) {
        [] if address.room.is_some() && address.zone.is_some() && by_floor.len() == 1 => {
            (by_floor, Some("The site has no such zone, but it has the room"))
        }
        [] if address.room.is_some() => {
            group.candidates = elsewhere.iter().chain(index.find(&without_room)).copied().collect();
            (
                &[][..],
                Some(if elsewhere.is_empty() {
                    "The site has no location of that name"
                } else {
                    "The site has that room, but not there"
                }),
            )
        }
        [] if address.level.is_some() && !by_floor.is_empty() => {
            (by_floor, Some("The site has no such zone, so this is the whole floor"))
        }
        [] if address.level.is_none() && address.zone.is_none() => {
            (&[][..], Some("Its words name a building, but no floor"))
        }
        [] => (&[][..], Some("The site has no such location")),
        found => (found, None),
    };
    match found {
        [] => group.remark = remark,
        &[only] => {
            group.status = MatchStatus::Proposed;
            group.workspace = Some(only);
            group.remark = remark;
        }
        _ => {
            group.candidates = found.into();
            group.remark = Some("Several locations fit");
        }
    }
}

/// The different places that the tasks' words name beyond doubt.
pub fn addresses(project: &Project) -> Vec<Address> {
    let nowhere = PlaceIndex::default();
    let reader = PlaceReader::new(project, &nowhere);
    let tasks = project.tasks.entries().filter(|(_, task)| needs_place(task));
    let said =
        tasks.filter_map(|(id, _)| if let NamedPlace::At(address) = reader.read(id).0 { Some(address) } else { None });
    said.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}
