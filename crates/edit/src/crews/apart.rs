//! Crews that must not share a space. Each task carries a tag for each such crew of its own.

use model::*;

const TAG_PREFIX: &str = "crew: ";

/// `None` stands for every task.
pub type Pair = [Option<ResourceId>; 2];

fn crew_of(project: &Project, tag: TagId) -> Option<ResourceId> {
    let id = project.tags[tag].strip_prefix(TAG_PREFIX)?;
    project.resources.entries().find(|(_, resource)| resource.id == id).map(|(crew, _)| crew)
}

fn as_crews(project: &Project, tags: [Option<TagId>; 2]) -> Option<Pair> {
    let [a, b] = tags.map(|tag| tag.map_or(Some(None), |tag| crew_of(project, tag).map(Some)));
    let pair = [a?, b?];
    (pair != [None; 2]).then_some(pair)
}

pub fn kept_apart(project: &Project) -> Vec<Pair> {
    project.incompatible.iter().filter_map(|&tags| as_crews(project, tags)).collect()
}

pub fn tag_named(project: &mut Project, name: &str) -> TagId {
    let known = project.tags.entries().find(|(_, tag)| *tag == name).map(|(tag, _)| tag);
    known.unwrap_or_else(|| project.tags.push(name.into()))
}

pub fn keep_apart(project: &mut Project, [a, b]: Pair, is_on: bool) {
    let others = project
        .incompatible
        .iter()
        .copied()
        .filter(|&tags| as_crews(project, tags).is_none_or(|pair| pair != [a, b] && pair != [b, a]));
    project.incompatible = others.collect();
    if is_on {
        let tags = [a, b]
            .map(|crew| crew.map(|crew| tag_named(project, &format!("{TAG_PREFIX}{}", project.resources[crew].id))));
        project.incompatible.push(tags);
    }
}

/// Gives the tags to the tasks that need those crews now, and takes them from the rest.
pub fn retag(project: &mut Project) {
    let crews: IdVec<TagId, _> = project.tags.ids().map(|tag| crew_of(project, tag)).collect();
    let mut tags = project.resources.map(|_| None);
    for &tag in project.incompatible.iter().flatten().flatten() {
        if let Some(crew) = crews[tag] {
            tags[crew] = Some(tag);
        }
    }
    for task in project.tasks.iter_mut() {
        task.tags.retain(|&tag| crews[tag].is_none());
        task.tags.extend(task.needs.iter().filter_map(|need| tags[need.resource]));
    }
}
