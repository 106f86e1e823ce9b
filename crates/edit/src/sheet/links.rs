//! Links, as typed in a row's predecessors or drawn between bars.

use super::Item;
use super::names::NameIndex;
use super::rows::nodes;
use super::texts::link_text;
use super::typing::CellEditor;
use super::values::{self, Typed};
use crate::faults::refusal;
use formats::cells;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

type LinkWithPercent = (SummaryLink, Option<i16>);

fn all_nodes(project: &Project) -> impl Iterator<Item = Node> {
    project.tasks.ids().map(Node::Task).chain(project.summaries.ids().map(Node::Summary))
}

fn names_of(project: &Project) -> NameIndex<Node> {
    NameIndex::new(all_nodes(project).map(|node| (node, project.id_of(node), project.label_of(node))))
}

impl CellEditor<'_> {
    pub fn set_predecessors(&mut self, typed: &[(Item, &str)]) -> Vec<Typed<()>> {
        let project = &*self.project;
        let ids = all_nodes(project).map(|node| (project.id_of(node).into(), node));
        let ids: FxHashMap<String, Node> = ids.chain(self.copies.iter().cloned()).collect();
        let rows = typed
            .iter()
            .filter_map(|&(item, text)| if let Item::Node(node) = item { Some((node, text)) } else { None });
        let retyped: FxHashSet<Node> = rows.clone().map(|(node, _)| node).collect();
        // A link that is typed as it stood stays as it is, with a calendar that its text does not show.
        let old = project.all_links().filter(|(link, _)| retyped.contains(&link.to));
        let old: FxHashMap<_, _> = old.map(|link| ((link.0.to, link_text(project, link)), link)).collect();
        let by_name = std::cell::OnceCell::new();
        let mut links = Vec::new();
        let mut read = |(to, text): (Node, &str)| {
            let mut items = cells::items(text);
            // One name may have commas in it.
            let is_name = || matches!(by_name.get_or_init(|| names_of(self.project)).find(text.trim()), Ok(Some(_)));
            if items.len() > 1 && !ids.contains_key(items[0]) && is_name() {
                items = vec![text.trim()];
            }
            for item in items {
                let project = &*self.project;
                let names = || names_of(project);
                let day = project.timescale.ticks_per_day();
                let find = |item| {
                    cells::link(item, day, |id| ids.get(id).copied())
                        .or_else(|| cells::link(item, day, |name| by_name.get_or_init(names).find(name).ok()?))
                };
                // A calendar for the lag comes last, in brackets.
                let with_calendar = || {
                    let rest = item.strip_suffix(')')?;
                    rest.match_indices('(').find_map(|(at, _)| Some((find(rest[..at].trim())?, Some(&rest[at + 1..]))))
                };
                let found = find(item).map(|found| (found, None)).or_else(with_calendar);
                links.push(match old.get(&(to, item.to_string())) {
                    Some(&link) => link,
                    None => {
                        let (found, calendar) =
                            found.ok_or(format!("has {}, which does not begin with a row's ID", quoted(item)))?;
                        self.link(to, found, calendar)?
                    }
                });
            }
            Ok(())
        };
        let outcomes = rows.map(&mut read).collect();
        self.project.links.retain(|link| !retyped.contains(&Node::Task(link.to)));
        self.project.summary_links.retain(|link| !retyped.contains(&link.to));
        let mut known = FxHashSet::default();
        for (link, percent) in
            links.into_iter().filter(|(link, _)| known.insert((link.from, link.to, link.kind.word())))
        {
            self.project.add_link(link, percent);
        }
        outcomes
    }

    fn link(
        &mut self,
        to: Node,
        (from, terms): (Node, cells::LinkTerms),
        calendar: Option<&str>,
    ) -> Typed<LinkWithPercent> {
        if from == to {
            return Err("links the row to itself".into());
        }
        if terms.percent.is_some() && !matches!((from, to), (Node::Task(_), Node::Task(_))) {
            return Err("has a lag that is a share, which a link on a summary cannot have".into());
        }
        let lag =
            values::ticks(self.project.timescale, terms.lag).map_err(|cause| format!("has a lag that {cause}"))?;
        let calendar = match calendar {
            Some(name) => {
                self.calendar_named(name.trim()).map_err(|cause| format!("has {}, which {cause}", quoted(name)))?
            }
            None => terms.lag.is_elapsed.then(|| self.project.elapsed_calendar()),
        };
        Ok((SummaryLink { from, to, kind: terms.kind, lag, calendar }, terms.percent))
    }
}

/// Returns the name of the undo step.
pub fn chain(project: &mut Project, rows: &[String], kind: LinkKind) -> Result<String, Fault> {
    let nodes = nodes(project, rows)?;
    let mut known: FxHashSet<_> =
        project.all_links().filter(|(link, _)| link.kind == kind).map(|(link, _)| (link.from, link.to)).collect();
    let new: Vec<_> = nodes.windows(2).filter(|pair| pair[0] != pair[1] && known.insert((pair[0], pair[1]))).collect();
    for pair in &new {
        project.add_link(SummaryLink { from: pair[0], to: pair[1], kind, lag: WorkTime::ZERO, calendar: None }, None);
    }
    match new[..] {
        [] => Err(refusal("The link", "it is there already, or has only one end", "Pick two rows that are not linked")),
        [pair] => Ok(format!("Link {} to {}", project.label_of(pair[0]), project.label_of(pair[1]))),
        _ => Ok(format!("Add {}", limits::counted(new.len(), "link"))),
    }
}
