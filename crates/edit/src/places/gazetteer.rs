//! The site's workspaces by their addresses. Every question is answered by hashing, however large the site is.

use super::address::{Address, Level};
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
    spot: Option<u32>,
}

#[derive(Default)]
struct Entry {
    /// Those whose address is just this.
    exact: Candidates,
    /// Those whose address says more.
    narrower: Candidates,
}

#[derive(Default)]
pub struct Gazetteer {
    labels: FxHashMap<String, u32>,
    spots: FxHashMap<String, u32>,
    entries: FxHashMap<Key, Entry>,
    pub has_buildings: bool,
}

/// So that "Stairs" finds "Stair".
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
        // As in `02 Offices`.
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

impl Gazetteer {
    pub fn new(project: &Project) -> Self {
        let (mut gazetteer, mut floors) = (Self::default(), FxHashMap::default());
        for (id, workspace) in
            project.workspaces.entries().filter(|(_, workspace)| !super::is_only_words(project, workspace))
        {
            let own = mentions_of(workspace);
            let floor = workspace
                .floor
                .map(|floor| &*floors.entry(floor).or_insert_with(|| mentions_of(&project.workspaces[floor])));
            let sources = || floor.into_iter().chain([&own]);
            let key = Key {
                building: sources()
                    .find_map(|source| source.buildings.first())
                    .map(|label| number(&mut gazetteer.labels, label)),
                level: sources().find_map(|source| source.levels.first().copied().or(source.hint)),
                zone: own.zones.first().map(|label| number(&mut gazetteer.labels, label)),
                spot: None,
            };
            gazetteer.has_buildings |= key.building.is_some();
            let aliases = aliases(&own);
            let is_whole_floor = workspace.kind == PlaceKind::Floor && key.level.is_some();
            if is_whole_floor || aliases.is_empty() && (workspace.floor.is_none() || key.zone.is_some()) {
                gazetteer.add(key, id, true);
            } else if key.zone.is_some() {
                gazetteer.add(key, id, false);
            }
            for alias in aliases {
                let spot = Some(number(&mut gazetteer.spots, singular(&alias)));
                gazetteer.add(Key { spot, ..key }, id, true);
            }
        }
        gazetteer
    }

    /// Files it also under each address that leaves out some of the wider parts.
    fn add(&mut self, key: Key, workspace: WorkspaceId, is_exact: bool) {
        for omitted in 0..8 {
            let wider = Key {
                building: key.building.filter(|_| omitted & 1 == 0),
                level: key.level.filter(|_| omitted & 2 == 0 || key.zone.or(key.spot).is_none()),
                zone: key.zone.filter(|_| omitted & 4 == 0 || key.spot.is_none()),
                spot: key.spot,
            };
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
                spot: known(&self.spots, address.spot.as_deref().map(singular))?,
            })
        };
        entry()
            .filter(|_| !address.is_empty())
            .map_or(&[], |entry| if entry.exact.is_empty() { &entry.narrower } else { &entry.exact })
    }

    /// The site's rooms that are named among words that single spaces part, the longest names first.
    pub fn spots_in<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let (mut found, mut before, mut rest) = (Vec::new(), "|", if self.spots.is_empty() { "" } else { text });
        while let Some((first, _)) = rest.split_once(' ') {
            let ends = rest.match_indices(' ').take(LONGEST_NAME_IN_WORDS).map(|(end, _)| end);
            let name = ends.map(|end| &rest[..end]).filter(|name| self.spots.contains_key(singular(name))).last();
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
            found.extend(name.filter(|name| !is_chance(name)));
            before = first;
        }
        found
    }
}
