//! Weighs what a task's codes, location, outline and name say of its place.

use super::address::{Address, Level};
use super::index::PlaceIndex;
use super::locations::{LOCATION_CODE, is_only_words};
use super::mentions::Mentions;
use super::numbers;
use super::words::{self, OfficeWork};
use crate::crews::Preset;
use model::*;
use smallvec::SmallVec;

/// A text that says something about where a task happens.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    Code(CodeId),
    Location(WorkspaceId),
    Outline(SummaryId),
    Name(TaskId),
}

impl Evidence {
    pub fn in_words(self, project: &Project) -> String {
        match self {
            Self::Code(code) => {
                let ActivityCode { of_type, value, name } = &project.codes[code];
                format!("{}: {}", project.code_types[*of_type], quoted(name.as_ref().unwrap_or(value)))
            }
            Self::Location(workspace) => {
                format!("{}: {}", LOCATION_CODE, quoted(project.workspaces[workspace].label()))
            }
            Self::Outline(summary) => format!("WBS: {}", quoted(project.summaries[summary].label())),
            Self::Name(task) => format!("Name: {}", quoted(project.tasks[task].label())),
        }
    }
}

/// What all the texts of a task, taken together, say about its place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NamedPlace {
    At(Address),
    /// Its words name several places, or contradict each other.
    Either(Address, Address),
    OfficeWork,
    Nothing,
}

struct ReadText {
    mentions: Mentions,
    /// Whether the text comes from a field for places, so that all its words are about one.
    is_field: bool,
}

/// Each code and summary is read once, so that a task costs little more than its own name.
pub struct PlaceReader<'p> {
    project: &'p Project,
    index: &'p PlaceIndex,
    codes: IdVec<CodeId, ReadText>,
    summaries: IdVec<SummaryId, ReadText>,
    locations: IdVec<WorkspaceId, Option<ReadText>>,
}

fn prose(text: &str) -> ReadText {
    ReadText { mentions: Mentions::in_prose(text), is_field: false }
}

fn read_code(code: &ActivityCode, noun: Option<&str>) -> ReadText {
    let label = code.name.as_ref().unwrap_or(&code.value);
    let Some(noun) = noun else {
        // In a code for trades or bills, `B2` and `roof` are no floors.
        let mentions = if label.contains(' ') { Mentions::in_prose(label) } else { Mentions::default() };
        return ReadText { mentions: Mentions { hint: None, rest: String::new(), ..mentions }, is_field: false };
    };
    let named = Mentions::in_field(label, noun);
    // Beside a name, a bare number is only the code's place in its list.
    let by_value = Mentions::in_field(&code.value, "");
    ReadText { mentions: if by_value.has_any() && !named.has_any() { by_value } else { named }, is_field: true }
}

/// The values that are named for one part of an address: the first, and one that differs from it.
struct NamedValues<T> {
    first: Option<T>,
    differing: Option<T>,
}

impl<T: Clone + PartialEq> NamedValues<T> {
    fn new(first: Option<T>) -> Self {
        Self { first, differing: None }
    }

    fn add(&mut self, values: &[T]) {
        for value in values {
            if self.first.get_or_insert_with(|| value.clone()) != value {
                self.differing = Some(value.clone());
            }
        }
    }

    fn other(&self) -> Option<T> {
        self.differing.clone().or(self.first.clone())
    }
}

impl<'p> PlaceReader<'p> {
    pub fn new(project: &'p Project, index: &'p PlaceIndex) -> Self {
        let nouns = project.code_types.map(|name| words::place_field(name));
        let location = |workspace: &Workspace| {
            is_only_words(project, workspace)
                .then(|| ReadText { mentions: Mentions::in_field(workspace.label(), ""), is_field: true })
        };
        Self {
            project,
            index,
            codes: project.codes.map(|code| read_code(code, nouns[code.of_type])),
            summaries: project.summaries.map(|summary| prose(summary.label())),
            locations: project.workspaces.map(location),
        }
    }

    /// The task's place, and the texts that it was read from.
    pub fn read(&self, id: TaskId) -> (NamedPlace, SmallVec<[Evidence; 4]>) {
        let task = &self.project.tasks[id];
        let name = prose(task.label());
        let location =
            task.workspace.and_then(|place| Some((Evidence::Location(place), self.locations[place].as_ref()?)));
        let codes = task.planning.codes.iter().map(|&code| (Evidence::Code(code), &self.codes[code]));
        let outline = self
            .project
            .ancestors(Node::Task(id))
            .map(|summary| (Evidence::Outline(summary), &self.summaries[summary]));
        let all = location.into_iter().chain(codes).chain([(Evidence::Name(id), &name)]).chain(outline);
        let has_typed_place = all.clone().any(|(source, text)| self.is_typed_place(source, text));
        if name.mentions.office_work == OfficeWork::Surely && !has_typed_place {
            return (NamedPlace::OfficeWork, [Evidence::Name(id)].into_iter().collect());
        }

        let mut evidence = SmallVec::new();
        let mut outline_has = [false; 3];
        let mut buildings = NamedValues::new(None);
        let mut levels = NamedValues::<Level>::new(None);
        let mut zones = NamedValues::new(None);
        for (source, ReadText { mentions, .. }) in all.clone() {
            let lengths = [mentions.buildings.len(), mentions.levels.len(), mentions.zones.len()];
            // Only the nearest summary that names a part counts. One that names several floors counts only if nothing else
            // names a floor, and likewise for buildings and zones.
            let counts = [0, 1, 2].map(|part| match source {
                _ if lengths[part] == 0 => false,
                Evidence::Outline(_) => {
                    let is_known = [buildings.first.is_some(), levels.first.is_some(), zones.first.is_some()][part];
                    !(std::mem::replace(&mut outline_has[part], true) || lengths[part] > 1 && is_known)
                }
                _ => true,
            });
            buildings.add(if counts[0] { &mentions.buildings } else { &[] });
            levels.add(if counts[1] { &mentions.levels } else { &[] });
            zones.add(if counts[2] { &mentions.zones } else { &[] });
            if counts.contains(&true) {
                evidence.push(source);
            }
        }
        let field_phrase = all
            .clone()
            .filter(|(_, text)| text.is_field)
            .find_map(|(source, text)| Some((source, text.mentions.phrase()?)));
        // A field that names some other place outweighs a hint in the prose, and the foundations of external works are not the building's.
        let is_outside = levels.first.is_none() && all.clone().any(|(_, text)| text.mentions.is_outside);
        let heeded = all.clone().filter(|(_, text)| text.is_field || field_phrase.is_none() && !is_outside);
        if levels.first.is_none()
            && let Some((source, level)) = heeded.clone().find_map(|(source, text)| Some((source, text.mentions.hint?)))
        {
            levels.first = Some(level);
            evidence.push(source);
        }
        let mut first =
            Address { building: buildings.first.clone(), level: levels.first, zone: zones.first.clone(), room: None };
        let mut other = Address { building: buildings.other(), level: levels.other(), zone: zones.other(), room: None };

        let rooms = heeded
            .clone()
            .map(|(source, text)| (source, self.rooms(text, &first)))
            .find(|(_, rooms)| rooms.first.is_some());
        if let Some((source, rooms)) =
            rooms.or(field_phrase.map(|(source, phrase)| (source, NamedValues::new(Some(phrase)))))
        {
            other.room = rooms.other();
            first.room = rooms.first;
            if !evidence.contains(&source) {
                evidence.push(source);
            }
        }
        let is_office_work = |&(source, text): &(Evidence, &ReadText)| match (text.mentions.office_work, source) {
            (OfficeWork::Surely, _) => true,
            (OfficeWork::Perhaps, Evidence::Name(_)) => Preset::named_in(task.label()).is_none(),
            (OfficeWork::Perhaps, Evidence::Outline(summary)) => {
                self.project.summaries[summary].label().split_whitespace().count() <= 2
            }
            _ => false,
        };
        let may_be_office_work = !has_typed_place && first.level.is_none() && first.zone.is_none();
        match all.clone().find(|text| may_be_office_work && is_office_work(text)) {
            Some((source, _)) => (NamedPlace::OfficeWork, [source].into_iter().collect()),
            _ if first.is_empty() => (NamedPlace::Nothing, evidence),
            _ if first == other => (NamedPlace::At(first), evidence),
            _ => (NamedPlace::Either(first, other), evidence),
        }
    }

    /// Whether a planner has said where this very task happens, which outweighs a name that sounds like office work. A
    /// code for a floor or a zone does not say that, since planners also give it to the paperwork for that floor.
    fn is_typed_place(&self, source: Evidence, text: &ReadText) -> bool {
        let is_for_rooms = |code: CodeId| {
            words::place_field(&self.project.code_types[self.project.codes[code].of_type]) == Some("room")
        };
        let is_in_room = matches!(source, Evidence::Code(code) if is_for_rooms(code));
        text.is_field && (is_in_room || self.project.is_from_list())
    }

    /// The rooms that a text names. A number outweighs a name, and a name in prose counts only if there is such a room `around`.
    fn rooms(&self, text: &ReadText, around: &Address) -> NamedValues<String> {
        let mut rooms = NamedValues::new(None);
        rooms.add(&text.mentions.rooms);
        let mut known = self.index.rooms_in(&text.mentions.rest);
        let is_numbered = |room: &&str| room.split(' ').next().is_some_and(numbers::is_label);
        if rooms.first.is_some() || known.iter().any(is_numbered) {
            known.retain(|room| is_numbered(room));
        }
        // In a field, a known word among others, as in "kitchen store", may be another room.
        let is_whole = |room: &str| text.mentions.phrase().is_some_and(|phrase| phrase == room);
        for room in known {
            let is_there = || !self.index.find(&Address { room: Some(room.into()), ..around.clone() }).is_empty();
            if is_numbered(&room) || if text.is_field { is_whole(room) } else { is_there() } {
                rooms.add(&[room.into()]);
            }
        }
        rooms
    }
}

/// What each task's words say, on the project's own site.
pub fn named_places(project: &Project) -> IdVec<TaskId, NamedPlace> {
    let index = PlaceIndex::new(project);
    let reader = PlaceReader::new(project, &index);
    project.tasks.ids().map(|task| reader.read(task).0).collect()
}
