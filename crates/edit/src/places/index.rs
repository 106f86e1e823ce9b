//! The site's workspaces by their addresses. Every question is answered by hashing, however large the site is.

use super::address::{Address, Level};
use super::locations::is_only_words;
use super::mentions::Mentions;
use super::{numbers, words};
use model::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The first few of the workspaces that fit.
pub type Candidates = SmallVec<[WorkspaceId; MOST_CANDIDATES]>;

const MOST_CANDIDATES: usize = 4;
const LONGEST_NAME_IN_WORDS: usize = 5;

/// An address with its texts numbered.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Key {
    building: Option<u32>,
    level: Option<Level>,
    zone: Option<u32>,
    room: Option<u32>,
}

#[derive(Default)]
struct Entry {
    /// The workspaces that have exactly this address.
    exact: Candidates,
    /// The workspaces whose address has further parts.
    narrower: Candidates,
}

#[derive(Default)]
pub struct PlaceIndex {
    labels: FxHashMap<String, u32>,
    rooms: FxHashMap<String, u32>,
    entries: FxHashMap<Key, Entry>,
    pub has_buildings: bool,
}

/// Drops a plural s, so that "Stairs" finds "Stair".
fn singular(phrase: &str) -> &str {
    phrase.strip_suffix('s').filter(|stem| stem.len() > 2 && !stem.ends_with('s')).unwrap_or(phrase)
}

fn number(texts: &mut FxHashMap<String, u32>, text: &str) -> u32 {
    texts.get(text).copied().unwrap_or_else(|| {
        texts.insert(text.into(), texts.len() as u32);
        texts.len() as u32 - 1
    })
}

/// What the name of a workspace says.
pub fn mentions_of(workspace: &Workspace) -> Mentions {
    let is_floor = workspace.kind == PlaceKind::Floor;
    let mut mentions = Mentions::in_field(workspace.label(), if is_floor { "level" } else { "" });
    if is_floor && mentions.levels.is_empty() && mentions.hint.is_none() {
        // A floor may be named by a bare number first, as in `02 Offices`.
        mentions.levels = Mentions::in_field(workspace.label().split([' ', '_']).next().unwrap_or(""), "level").levels;
    }
    mentions
}

/// What a room may be called: `A104 Bathroom 1` is that, `A104`, `Bathroom 1` and `Bathroom`.
fn aliases(mentions: &Mentions) -> Vec<String> {
    let mut aliases = mentions.rooms.clone();
    if let Some(phrase) = mentions.phrase() {
        let is_number = |word: &str| numbers::is_label(word) && word.contains(|letter: char| letter.is_ascii_digit());
        let (code, name) = phrase.split_once(' ').filter(|(first, _)| is_number(first)).unwrap_or(("", &phrase));
        let (kind, last) = name.rsplit_once(' ').filter(|(_, last)| numbers::is_label(last)).unwrap_or_default();
        aliases.extend([&*phrase, code, name, kind, if last.len() > 2 { last } else { "" }].map(String::from));
    }
    aliases.retain(|alias| !alias.is_empty() && !words::is_room(alias) && !words::is_zone(alias));
    aliases.sort_unstable();
    aliases.dedup();
    aliases
}

impl PlaceIndex {
    pub fn new(project: &Project) -> Self {
        let mut index = Self::default();
        let mut floors = FxHashMap::default();
        for (id, workspace) in project.workspaces.entries().filter(|(_, workspace)| !is_only_words(project, workspace))
        {
            let own = mentions_of(workspace);
            let floor = workspace
                .floor
                .map(|floor| &*floors.entry(floor).or_insert_with(|| mentions_of(&project.workspaces[floor])));
            let sources = || floor.into_iter().chain([&own]);
            let key = Key {
                building: sources()
                    .find_map(|source| source.buildings.first())
                    .map(|label| number(&mut index.labels, label)),
                level: sources().find_map(|source| source.levels.first().copied().or(source.hint)),
                zone: own.zones.first().map(|label| number(&mut index.labels, label)),
                room: None,
            };
            index.has_buildings |= key.building.is_some();
            let aliases = aliases(&own);
            let is_whole_floor = workspace.kind == PlaceKind::Floor && key.level.is_some();
            if is_whole_floor || aliases.is_empty() && (workspace.floor.is_none() || key.zone.is_some()) {
                index.add(key, id, true);
            } else if key.zone.is_some() {
                index.add(key, id, false);
            }
            for alias in aliases {
                let room = Some(number(&mut index.rooms, singular(&alias)));
                index.add(Key { room, ..key }, id, true);
            }
        }
        index
    }

    /// Files the workspace under its address, and also under each address that leaves out some of the wider parts.
    fn add(&mut self, key: Key, workspace: WorkspaceId, is_exact: bool) {
        for omitted in 0..8 {
            // The narrowest part of an address is never left out, unless it is the building.
            let mut wider = key;
            if omitted & 1 != 0 {
                wider.building = None;
            }
            if omitted & 2 != 0 && key.zone.or(key.room).is_some() {
                wider.level = None;
            }
            if omitted & 4 != 0 && key.room.is_some() {
                wider.zone = None;
            }
            let entry = self.entries.entry(wider).or_default();
            let list = if is_exact && wider == key { &mut entry.exact } else { &mut entry.narrower };
            if list.len() < MOST_CANDIDATES && !list.contains(&workspace) {
                list.push(workspace);
            }
        }
    }

    pub fn find(&self, address: &Address) -> &[WorkspaceId] {
        let known = |texts: &FxHashMap<String, u32>, text: Option<&str>| {
            text.map_or(Some(None), |text| texts.get(text).map(|&number| Some(number)))
        };
        let entry = || {
            self.entries.get(&Key {
                building: known(&self.labels, address.building.as_deref())?,
                level: address.level,
                zone: known(&self.labels, address.zone.as_deref())?,
                room: known(&self.rooms, address.room.as_deref().map(singular))?,
            })
        };
        match entry() {
            Some(_) if address.is_empty() => &[],
            Some(entry) if entry.exact.is_empty() => &entry.narrower,
            Some(entry) => &entry.exact,
            None => &[],
        }
    }

    /// The site's rooms that a text names. Each word of the text must end in one space. The longest name that fits wins.
    pub fn rooms_in<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let mut found = Vec::new();
        if self.rooms.is_empty() {
            return found;
        }
        let mut before = "|";
        let mut rest = text;
        while let Some((first, _)) = rest.split_once(' ') {
            let ends = rest.match_indices(' ').take(LONGEST_NAME_IN_WORDS).map(|(end, _)| end);
            let name = ends.map(|end| &rest[..end]).filter(|name| self.rooms.contains_key(singular(name))).last();
            rest = &rest[name.unwrap_or(first).len() + 1..];
            let after = rest.split(' ').next().unwrap_or("");
            // A number among other words is more likely an amount, and a short word another word.
            let stands_apart = matches!(before, "|" | "in" | "at" | "to" | "for") || matches!(after, "" | "|");
            let is_chance = |name: &str| match numbers::is_label(name) {
                true => {
                    name.len() < 3
                        || words::is_unit(after)
                        || words::takes_mark(before) && before != "door"
                        || !stands_apart && !name.contains(char::is_alphabetic)
                }
                false => name.chars().count() < 4 && !matches!(after, "" | "|") && name != "wc",
            };
            if let Some(name) = name
                && !is_chance(name)
            {
                found.push(name);
            }
            before = first;
        }
        found
    }
}
