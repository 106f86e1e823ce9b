//! Undo and redo. A step holds only the items that it changed.

use crate::model::*;
use std::mem::{replace, swap, take};

/// What turns one list into another, and then back.
struct Patch<T> {
    changed: Vec<(usize, T)>,
    /// What follows the first `common` items.
    tail: Vec<T>,
    common: usize,
}

impl<T: PartialEq> Patch<T> {
    fn back_to(mut before: Vec<T>, after: &[T]) -> Self {
        let common = before.len().min(after.len());
        let tail = before.split_off(common);
        let mut changed: Vec<_> = before.into_iter().enumerate().filter(|(at, item)| *item != after[*at]).collect();
        changed.shrink_to_fit();
        Self { changed, tail, common }
    }

    fn swap(&mut self, list: &mut Vec<T>) {
        self.changed.iter_mut().for_each(|(at, item)| swap(item, &mut list[*at]));
        let tail = list.split_off(self.common);
        list.extend(replace(&mut self.tail, tail));
    }
}

macro_rules! step {
    (lists: $($list:ident: $item:ty),*; wholes: $($whole:ident: $kind:ty),*) => {
        struct Step {
            label: String,
            $($list: Patch<$item>,)*
            $($whole: Option<$kind>,)*
        }

        impl Step {
            fn back_to(mut before: Project, after: &Project, label: String) -> Self {
                Self {
                    label,
                    $($list: Patch::back_to(take(&mut before.$list).into(), &after.$list),)*
                    $($whole: (before.$whole != after.$whole).then(|| take(&mut before.$whole)),)*
                }
            }

            fn swap(&mut self, project: &mut Project) {
                $(
                    let mut list = take(&mut project.$list).into();
                    self.$list.swap(&mut list);
                    project.$list = list.into();
                )*
                $(self.$whole.iter_mut().for_each(|other| swap(other, &mut project.$whole));)*
            }
        }
    };
}

// The parts of a project that edits change.
step!(
    lists: workspaces: Workspace, resources: Resource, tasks: Task, links: Link, codes: ActivityCode, code_types: String, tags: String;
    wholes: congestion: Congestion, travel: Travel, distance: Distance, incompatible: Vec<[Option<TagId>; 2]>, conventions: Conventions, setup: Setup
);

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

#[derive(Default)]
pub struct History {
    /// By [`Direction`].
    steps: [Vec<Step>; 2],
}

impl History {
    pub fn record(&mut self, before: Project, after: &Project, label: String) {
        self.forget_redo();
        self.steps[Direction::Undo as usize].push(Step::back_to(before, after, label));
    }

    pub fn forget_redo(&mut self) {
        self.steps[Direction::Redo as usize].clear();
    }

    /// The name of the step that going that way would take.
    pub fn next(&self, direction: Direction) -> Option<&str> {
        self.steps[direction as usize].last().map(|step| step.label.as_str())
    }

    /// Says whether there was a step to take. The project's geometry must be made anew.
    pub fn go(&mut self, direction: Direction, project: &mut Project) -> bool {
        let Some(mut step) = self.steps[direction as usize].pop() else { return false };
        step.swap(project);
        self.steps[direction.opposite() as usize].push(step);
        true
    }
}
