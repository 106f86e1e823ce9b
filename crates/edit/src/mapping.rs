//! Where the items of one project stand in another, and the renumbering of all references to them.

use model::*;
use rustc_hash::FxHashMap;

/// Runs of items that stay together. Each run has their first old position, their first new one, and their count.
#[derive(Clone)]
pub struct Map<I>(Vec<[u32; 3]>, std::marker::PhantomData<I>);

impl<I: Id> Map<I> {
    /// Takes the new position of each old item, or `None` if it is gone.
    pub fn new(positions: impl Iterator<Item = Option<usize>>) -> Self {
        let mut runs: Vec<[u32; 3]> = Vec::new();
        for (old, new) in (0..).zip(positions).filter_map(|(old, new)| Some((old, new? as u32))) {
            match runs.last_mut() {
                Some([from, to, count]) if (*from + *count, *to + *count) == (old, new) => *count += 1,
                _ => runs.push([old, new, 1]),
            }
        }
        Self(runs, std::marker::PhantomData)
    }

    fn same() -> Self {
        Self(vec![[0, 0, u32::MAX]], std::marker::PhantomData)
    }

    pub fn without(is_gone: &[bool]) -> Self {
        let mut next = 0..;
        Self::new(is_gone.iter().map(|&is_gone| if is_gone { None } else { next.next() }))
    }

    /// Matches items by their ids. If the lists are equally long, an item whose id is gone has been renamed to the new
    /// id at its position.
    fn between<T>(old: &[T], new: &[T], id: impl Fn(&T) -> &String) -> Self {
        if old.len() <= new.len() && old.iter().zip(new).all(|(old, new)| id(old) == id(new)) {
            return Self::new((0..old.len()).map(Some));
        }
        let known: FxHashMap<_, _> = new.iter().map(&id).zip(0..).collect();
        let mut positions: Vec<Option<usize>> = old.iter().map(|item| known.get(id(item)).copied()).collect();
        if old.len() == new.len() {
            let mut is_taken = vec![false; new.len()];
            for &at in positions.iter().flatten() {
                is_taken[at] = true;
            }
            for (at, position) in positions.iter_mut().enumerate() {
                if position.is_none() && !is_taken[at] {
                    *position = Some(at);
                }
            }
        }
        Self::new(positions.into_iter())
    }

    pub fn get(&self, old: I) -> Option<I> {
        let old = old.index() as u32;
        let &[from, to, count] = self.0[..self.0.partition_point(|run| run[0] <= old)].last()?;
        (old - from < count).then(|| I::new((to + old - from) as usize))
    }

    fn moves_nothing(&self) -> bool {
        self.0.iter().all(|[from, to, _]| from == to)
    }

    /// A reference to an item that is gone stays as it is.
    pub fn follow<'a>(&self, references: impl IntoIterator<Item = &'a mut I>) {
        for id in references {
            *id = self.get(*id).unwrap_or(*id);
        }
    }

    /// A list of `count` entries that has the old items in their new positions.
    pub fn carry<T: Clone>(&self, items: &[T], count: usize) -> IdVec<I, Option<T>> {
        let mut carried = IdVec::filled(count, None);
        for (old, item) in items.iter().enumerate() {
            if let Some(new) = self.get(I::new(old)) {
                carried[new] = Some(item.clone());
            }
        }
        carried
    }
}

#[derive(Clone)]
pub struct Mapping {
    pub tasks: Map<TaskId>,
    pub summaries: Map<SummaryId>,
    pub workspaces: Map<WorkspaceId>,
    pub resources: Map<ResourceId>,
    pub calendars: Map<CalendarId>,
}

impl Default for Mapping {
    fn default() -> Self {
        Self {
            tasks: Map::same(),
            summaries: Map::same(),
            workspaces: Map::same(),
            resources: Map::same(),
            calendars: Map::same(),
        }
    }
}

impl Mapping {
    pub fn between(old: &Project, new: &Project) -> Self {
        Self {
            tasks: Map::between(&old.tasks, &new.tasks, |task| &task.id),
            summaries: Map::between(&old.summaries, &new.summaries, |summary| &summary.id),
            workspaces: Map::between(&old.workspaces, &new.workspaces, |workspace| &workspace.id),
            resources: Map::between(&old.resources, &new.resources, |resource| &resource.id),
            calendars: Map::between(&old.calendars, &new.calendars, |calendar| &calendar.id),
        }
    }

    pub fn moves_nothing(&self) -> bool {
        self.tasks.moves_nothing()
            && self.summaries.moves_nothing()
            && self.workspaces.moves_nothing()
            && self.resources.moves_nothing()
            && self.calendars.moves_nothing()
    }

    /// Renumbers the references in the project. The lists that they refer to stay as they are.
    pub fn renumber(&self, project: &mut Project) {
        for task in project.tasks.iter_mut() {
            self.workspaces.follow(&mut task.workspace);
            self.calendars.follow(&mut task.calendar);
            self.workspaces.follow(task.needs.iter_mut().flat_map(|need| &mut need.workspace));
            self.resources.follow(task.needs.iter_mut().map(|need| &mut need.resource));
            if task.planning.parent.is_some() {
                self.summaries.follow(&mut task.planning.parent);
            }
        }
        for link in project.links.iter_mut() {
            self.tasks.follow([&mut link.from, &mut link.to]);
            self.calendars.follow(&mut link.calendar);
        }
        for link in &mut project.summary_links {
            for end in [&mut link.from, &mut link.to] {
                match end {
                    Node::Task(task) => self.tasks.follow([task]),
                    Node::Summary(summary) => self.summaries.follow([summary]),
                }
            }
            self.calendars.follow(&mut link.calendar);
        }
        self.summaries.follow(project.summaries.iter_mut().flat_map(|summary| &mut summary.parent));
        self.calendars.follow(&mut project.calendar);
        if !self.workspaces.moves_nothing() {
            self.renumber_site(project);
        }
    }

    fn renumber_site(&self, project: &mut Project) {
        let mut shapes: Vec<&mut Shape> = Vec::new();
        for workspace in project.workspaces.iter_mut() {
            self.workspaces.follow(&mut workspace.floor);
            shapes.extend(&mut workspace.shape);
        }
        while let Some(shape) = shapes.pop() {
            match shape {
                Shape::Workspace(id) => self.workspaces.follow([id]),
                Shape::Combined(_, parts) => shapes.extend(parts),
                Shape::Placed { shape, .. } => shapes.push(shape),
                _ => {}
            }
        }
        self.workspaces.follow(project.setup.place_rules.iter_mut().flat_map(|rule| &mut rule.workspace));
        self.workspaces
            .follow(project.resources.iter_mut().flat_map(|crew| &mut crew.depots).map(|depot| &mut depot.workspace));
        for distance in project.resources.iter_mut().flat_map(|crew| &mut crew.distance).chain([&mut project.distance])
        {
            match distance {
                Distance::Table { workspaces, .. } => self.workspaces.follow(workspaces),
                Distance::Route(route) => {
                    let ends = route.passages.iter_mut().flat_map(|passage| &mut passage.between);
                    self.workspaces.follow(
                        ends.filter_map(|end| if let PassageEnd::Workspace(id) = end { Some(id) } else { None }),
                    );
                }
                _ => {}
            }
        }
    }

    /// The move in the new project, or `None` if its crew or one of its ends is gone.
    pub fn leg(&self, leg: &Move) -> Option<Move> {
        Some(Move {
            resource: self.resources.get(leg.resource)?,
            from: leg.from.map_or(Some(None), |from| self.tasks.get(from).map(Some))?,
            from_workspace: leg.from_workspace.and_then(|place| self.workspaces.get(place)),
            to: self.tasks.get(leg.to)?,
            ..*leg
        })
    }
}
