//! Undo and redo, of a project and its schedule together. A step holds only what it changed.

use crate::delta::Delta;
use crate::mapping::Mapping;
use formats::fields::{Member, PROJECT_MEMBERS};
use model::*;
use std::borrow::Cow;

/// A project and its schedule at one time. `extra` is whatever else the editor wants undo to bring back.
#[derive(Clone, Debug, PartialEq)]
pub struct Version<Extra> {
    pub project: Project,
    pub schedule: Schedule,
    pub extra: Extra,
}

/// Defines [`ProjectDelta`], given the lists that can be long and the key that finds an item again after it has moved.
macro_rules! project_delta {
    ($($list:ident: $item:ty = $key:expr),*) => {
        /// The members of a project for which a step keeps only the parts that changed.
        const IN_PARTS: &[&str] = &[$(stringify!($list),)* "distance", "setup"];

        struct ProjectDelta {
            $($list: Delta<$item>,)*
            distance: DistanceDelta,
            place_rules: Delta<PlaceRule>,
            /// The set-up without its place rules.
            setup: Setup,
            others: MembersDelta,
        }

        impl ProjectDelta {
            fn between(from: &Project, to: &Project) -> Self {
                let Setup { place_rules, trades, crews_from } = &to.setup;
                Self {
                    $($list: Delta::between(&from.$list, &to.$list, $key),)*
                    distance: DistanceDelta::between(&from.distance, &to.distance),
                    place_rules: Delta::between(&from.setup.place_rules, place_rules, |rule| &rule.clue),
                    setup: Setup { place_rules: Vec::new(), trades: trades.clone(), crews_from: crews_from.clone() },
                    others: MembersDelta::between(from, to),
                }
            }

            fn applied(self, from: &Project) -> Project {
                Project {
                    $($list: self.$list.applied(&from.$list),)*
                    distance: self.distance.applied(&from.distance),
                    setup: Setup { place_rules: self.place_rules.applied(&from.setup.place_rules), ..self.setup },
                    ..self.others.applied(from)
                }
            }
        }
    };
}

project_delta!(
    calendars: Calendar = |calendar| &calendar.id,
    workspaces: Workspace = |workspace| &workspace.id,
    resources: Resource = |resource| &resource.id,
    tasks: Task = |task| &task.id,
    links: Link = |link| (link.from, link.to),
    summaries: Summary = |summary| &summary.id,
    summary_links: SummaryLink = |link| (link.from, link.to),
    codes: ActivityCode = |code| (code.of_type, &code.value),
    code_types: String = |name| name,
    tags: String = |name| name
);

/// The changes to all the other members of a project, each of which is kept whole. The members come from the
/// descriptors, so a new setting needs nothing here.
struct MembersDelta {
    changed: Vec<&'static str>,
    /// A project that has only the changed members, if there are any.
    values: Option<Box<Project>>,
}

impl MembersDelta {
    fn members() -> impl Iterator<Item = &'static Member<Project>> {
        PROJECT_MEMBERS.iter().filter(|member| !IN_PARTS.contains(&member.name))
    }

    fn between(from: &Project, to: &Project) -> Self {
        let mut delta = Self { changed: Vec::new(), values: None };
        for member in Self::members().filter(|member| (member.differs)(from, to)) {
            delta.changed.push(member.name);
            (member.copy)(delta.values.get_or_insert_default(), to);
        }
        delta
    }

    /// The project that is returned lacks the members that are kept in parts.
    fn applied(self, from: &Project) -> Project {
        let mut project = self.values.map_or_else(Project::default, |values| *values);
        for member in Self::members().filter(|member| !self.changed.contains(&member.name)) {
            (member.copy)(&mut project, from);
        }
        project
    }
}

enum DistanceDelta {
    Same,
    Whole(Box<Distance>),
    Route(Delta<Junction>, Delta<Passage>),
}

impl DistanceDelta {
    fn between(from: &Distance, to: &Distance) -> Self {
        let ends = |passage: &Passage| {
            passage.between.map(|end| match end {
                PassageEnd::Workspace(workspace) => Ok(workspace),
                PassageEnd::Junction(junction) => Err(junction),
            })
        };
        match (from, to) {
            _ if from == to => Self::Same,
            (Distance::Route(from), Distance::Route(to)) => Self::Route(
                Delta::between(&from.junctions, &to.junctions, |junction| &junction.id),
                Delta::between(&from.passages, &to.passages, ends),
            ),
            _ => Self::Whole(Box::new(to.clone())),
        }
    }

    fn applied(self, from: &Distance) -> Distance {
        match (self, from) {
            (Self::Whole(distance), _) => *distance,
            (Self::Route(junctions, passages), Distance::Route(from)) => Distance::Route(Route {
                junctions: junctions.applied(&from.junctions),
                passages: passages.applied(&from.passages),
            }),
            _ => from.clone(),
        }
    }
}

/// Taking an item out of a list changes every reference to those after it. So references are renumbered first, and
/// only what still differs is kept.
struct UndoStep<Extra> {
    label: String,
    mapping: Mapping,
    project: ProjectDelta,
    spans: Delta<Span>,
    moves: Delta<Move>,
    /// The schedule without its spans and moves.
    figures: Schedule,
    extra: Extra,
}

fn renumbered<'a, Extra>(version: &'a Version<Extra>, mapping: &Mapping) -> (Cow<'a, Project>, Vec<Move>) {
    let mut project = Cow::Borrowed(&version.project);
    if !mapping.moves_nothing() {
        mapping.renumber(project.to_mut());
    }
    (project, version.schedule.moves.iter().filter_map(|leg| mapping.leg(leg)).collect())
}

impl<Extra: Clone> UndoStep<Extra> {
    fn between(from: &Version<Extra>, to: &Version<Extra>, label: String) -> Self {
        let mapping = Mapping::between(&from.project, &to.project);
        let (project, moves) = renumbered(from, &mapping);
        let sources = mapping.tasks.carry(&Vec::from_iter(0..from.schedule.spans.len()), to.project.tasks.len());
        Self {
            label,
            project: ProjectDelta::between(&project, &to.project),
            spans: Delta::by(&from.schedule.spans, &to.schedule.spans, |_, at| sources[TaskId::new(at)]),
            moves: Delta::between(&moves, &to.schedule.moves, |leg| (leg.resource, leg.from, leg.to)),
            figures: Schedule {
                spans: IdVec::default(),
                moves: IdVec::default(),
                held_back: to.schedule.held_back.clone(),
                ..to.schedule
            },
            extra: to.extra.clone(),
            mapping,
        }
    }

    fn applied(self, from: &Version<Extra>) -> Version<Extra> {
        let (project, moves) = renumbered(from, &self.mapping);
        let spans = self.spans.applied(&from.schedule.spans);
        let moves = self.moves.applied(&moves);
        Version {
            project: self.project.applied(&project),
            schedule: Schedule { spans, moves, ..self.figures },
            extra: self.extra,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Direction {
    Undo,
    Redo,
}

impl Direction {
    pub fn opposite(self) -> Self {
        if self == Self::Undo { Self::Redo } else { Self::Undo }
    }
}

pub struct History<Extra> {
    /// The steps that can be undone and those that can be redone, indexed by [`Direction`].
    steps: [Vec<UndoStep<Extra>>; 2],
}

impl<Extra> Default for History<Extra> {
    fn default() -> Self {
        Self { steps: [Vec::new(), Vec::new()] }
    }
}

impl<Extra: Clone> History<Extra> {
    pub fn record(&mut self, before: &Version<Extra>, after: &Version<Extra>, label: String) {
        self.forget_redo();
        self.steps[Direction::Undo as usize].push(UndoStep::between(after, before, label));
    }

    pub fn forget_redo(&mut self) {
        self.steps[Direction::Redo as usize].clear();
    }

    /// The name of the step that going that way would take.
    pub fn next(&self, direction: Direction) -> Option<&str> {
        self.steps[direction as usize].last().map(|step| step.label.as_str())
    }

    /// `now` must be the version that the last step led to. The geometry of the one returned must be made anew.
    pub fn go(&mut self, direction: Direction, now: &Version<Extra>) -> Option<Version<Extra>> {
        let step = self.steps[direction as usize].pop()?;
        let label = step.label.clone();
        let then = step.applied(now);
        self.steps[direction.opposite() as usize].push(UndoStep::between(&then, now, label));
        Some(then)
    }
}
