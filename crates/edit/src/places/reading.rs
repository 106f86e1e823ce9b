//! Weighs what a task's codes, location, outline and name say of its place.

use super::address::{Address, Level};
use super::gazetteer::Gazetteer;
use super::mentions::Mentions;
use super::numbers;
use super::words::{self, Desk};
use crate::crews::Preset;
use model::*;
use smallvec::SmallVec;

/// Where something was read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Witness {
    Code(CodeId),
    Location(WorkspaceId),
    Outline(SummaryId),
    Name(TaskId),
}

impl Witness {
    pub fn in_words(self, project: &Project) -> String {
        match self {
            Self::Code(code) => {
                let ActivityCode { of_type, value, name } = &project.codes[code];
                format!("{}: {}", project.code_types[*of_type], quoted(name.as_ref().unwrap_or(value)))
            }
            Self::Location(workspace) => {
                format!("{}: {}", super::LOCATION_CODE, quoted(project.workspaces[workspace].label()))
            }
            Self::Outline(summary) => format!("Outline: {}", quoted(project.summaries[summary].label())),
            Self::Name(task) => format!("Name: {}", quoted(project.tasks[task].label())),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    At(Address),
    /// Its words name several places, or contradict each other.
    Either(Address, Address),
    OfficeWork,
    Nothing,
}

struct Statement {
    mentions: Mentions,
    /// All of its words are about a place.
    is_field: bool,
}

/// Each code and summary is read once, so that a task costs little more than its own name.
pub struct Reader<'p> {
    project: &'p Project,
    gazetteer: &'p Gazetteer,
    codes: IdVec<CodeId, Statement>,
    summaries: IdVec<SummaryId, Statement>,
    locations: IdVec<WorkspaceId, Option<Statement>>,
}

fn prose(text: &str) -> Statement {
    Statement { mentions: Mentions::in_prose(text), is_field: false }
}

fn read_code(code: &ActivityCode, noun: Option<&str>) -> Statement {
    let label = code.name.as_ref().unwrap_or(&code.value);
    let Some(noun) = noun else {
        // In a code for trades or bills, `B2` and `roof` are no floors.
        let mentions = Some(Mentions::in_prose(label)).filter(|_| label.contains(' ')).unwrap_or_default();
        return Statement { mentions: Mentions { hint: None, rest: String::new(), ..mentions }, is_field: false };
    };
    let named = Mentions::in_field(label, noun);
    // Beside a name, a bare number is only the code's place in its list.
    let by_value = Some(Mentions::in_field(&code.value, "")).filter(|by_value| by_value.has_any() && !named.has_any());
    Statement { mentions: by_value.unwrap_or(named), is_field: true }
}

/// The values that are named for one part of an address: the first, and one that differs from it.
struct Part<T>(Option<T>, Option<T>);

impl<T: Clone + PartialEq> Part<T> {
    fn hear(&mut self, values: &[T]) {
        for value in values {
            if self.0.get_or_insert_with(|| value.clone()) != value {
                self.1 = Some(value.clone());
            }
        }
    }

    fn other(&self) -> Option<T> {
        self.1.clone().or(self.0.clone())
    }
}

impl<'p> Reader<'p> {
    pub fn new(project: &'p Project, gazetteer: &'p Gazetteer) -> Self {
        let nouns = project.code_types.map(|name| words::place_field(name));
        let location = |workspace: &Workspace| {
            super::is_only_words(project, workspace)
                .then(|| Statement { mentions: Mentions::in_field(workspace.label(), ""), is_field: true })
        };
        Self {
            project,
            gazetteer,
            codes: project.codes.map(|code| read_code(code, nouns[code.of_type])),
            summaries: project.summaries.map(|summary| prose(summary.label())),
            locations: project.workspaces.map(location),
        }
    }

    /// With those that spoke for it.
    pub fn read(&self, id: TaskId) -> (Verdict, SmallVec<[Witness; 4]>) {
        let task = &self.project.tasks[id];
        let name = prose(task.label());
        let location =
            task.workspace.and_then(|place| Some((Witness::Location(place), self.locations[place].as_ref()?)));
        let codes = task.planning.codes.iter().map(|&code| (Witness::Code(code), &self.codes[code]));
        let outline =
            self.project.ancestors(Node::Task(id)).map(|summary| (Witness::Outline(summary), &self.summaries[summary]));
        let all = location.into_iter().chain(codes).chain([(Witness::Name(id), &name)]).chain(outline);
        if name.mentions.desk_work == Desk::Surely {
            return (Verdict::OfficeWork, [Witness::Name(id)].into_iter().collect());
        }

        let (mut witnesses, mut outline_has) = (SmallVec::new(), [false; 3]);
        let (mut buildings, mut levels, mut zones) = (Part(None, None), Part::<Level>(None, None), Part(None, None));
        for (witness, Statement { mentions, .. }) in all.clone() {
            let lengths = [mentions.buildings.len(), mentions.levels.len(), mentions.zones.len()];
            // Of the summaries, the nearest that speaks has the say. One over several floors yields to anything.
            let is_heard = [0, 1, 2].map(|part| match witness {
                _ if lengths[part] == 0 => false,
                Witness::Outline(_) => {
                    let is_known = [buildings.0.is_some(), levels.0.is_some(), zones.0.is_some()][part];
                    !(std::mem::replace(&mut outline_has[part], true) || lengths[part] > 1 && is_known)
                }
                _ => true,
            });
            buildings.hear(if is_heard[0] { &mentions.buildings } else { &[] });
            levels.hear(if is_heard[1] { &mentions.levels } else { &[] });
            zones.hear(if is_heard[2] { &mentions.zones } else { &[] });
            witnesses.extend(is_heard.contains(&true).then_some(witness));
        }
        let field_phrase = all
            .clone()
            .filter(|(_, said)| said.is_field)
            .find_map(|(witness, said)| Some((witness, said.mentions.phrase()?)));
        // A field that names some other place outweighs a hint in the prose, and the foundations of external works are not the building's.
        let is_outside = levels.0.is_none() && all.clone().any(|(_, said)| said.mentions.is_outside);
        let heeded = all.clone().filter(|(_, said)| said.is_field || field_phrase.is_none() && !is_outside);
        if levels.0.is_none()
            && let Some((witness, level)) =
                heeded.clone().find_map(|(witness, said)| Some((witness, said.mentions.hint?)))
        {
            levels.0 = Some(level);
            witnesses.push(witness);
        }
        let mut first = Address { building: buildings.0.clone(), level: levels.0, zone: zones.0.clone(), spot: None };
        let mut other = Address { building: buildings.other(), level: levels.other(), zone: zones.other(), spot: None };

        let spots = heeded
            .clone()
            .map(|(witness, said)| (witness, self.spots(said, &first)))
            .find(|(_, spots)| spots.0.is_some());
        if let Some((witness, spots)) =
            spots.or(field_phrase.map(|(witness, phrase)| (witness, Part(Some(phrase), None))))
        {
            (other.spot, first.spot) = (spots.other(), spots.0);
            witnesses.extend((!witnesses.contains(&witness)).then_some(witness));
        }
        let is_desk_work = |&(witness, said): &(Witness, &Statement)| match (said.mentions.desk_work, witness) {
            (Desk::Surely, _) => true,
            (Desk::Perhaps, Witness::Name(_)) => Preset::spoken_of(task.label()).is_none(),
            (Desk::Perhaps, Witness::Outline(summary)) => {
                self.project.summaries[summary].label().split_whitespace().count() <= 2
            }
            _ => false,
        };
        match all.clone().find(|statement| first.level.is_none() && first.zone.is_none() && is_desk_work(statement)) {
            Some((witness, _)) => (Verdict::OfficeWork, [witness].into_iter().collect()),
            _ if first.is_empty() => (Verdict::Nothing, witnesses),
            _ if first == other => (Verdict::At(first), witnesses),
            _ => (Verdict::Either(first, other), witnesses),
        }
    }

    /// The rooms that a statement names. A number outweighs a name, and a name in prose counts only if there is such a room `around`.
    fn spots(&self, said: &Statement, around: &Address) -> Part<String> {
        let mut spots = Part(None, None);
        spots.hear(&said.mentions.rooms);
        let mut known = self.gazetteer.spots_in(&said.mentions.rest);
        let is_numbered = |spot: &&str| spot.split(' ').next().is_some_and(numbers::is_label);
        if spots.0.is_some() || known.iter().any(is_numbered) {
            known.retain(|spot| is_numbered(spot));
        }
        // In a field, a known word among others, as in "kitchen store", may be another room.
        let is_whole = |spot: &str| said.mentions.phrase().is_some_and(|phrase| phrase == spot);
        for spot in known {
            let is_there = || !self.gazetteer.find(&Address { spot: Some(spot.into()), ..around.clone() }).is_empty();
            if is_numbered(&spot) || if said.is_field { is_whole(spot) } else { is_there() } {
                spots.hear(&[spot.into()]);
            }
        }
        spots
    }
}

/// What each task's words say, on the project's own site.
pub fn verdicts(project: &Project) -> IdVec<TaskId, Verdict> {
    let gazetteer = Gazetteer::new(project);
    let reader = Reader::new(project, &gazetteer);
    project.tasks.ids().map(|task| reader.read(task).0).collect()
}
