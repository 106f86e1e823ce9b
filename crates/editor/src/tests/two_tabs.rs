//! Two editors over one store, driven at random as two tabs of a browser would be.

use super::host::File;
use super::page::{Page, file, json_file};
use super::samples::rooms_with_a_table;
use edit::sheet::{Field, SheetEdit, Spot, Table, UpdateStep};
use engine::open::Overrides;
use formats::write_project_with;
use model::*;
use protocol::{Answer, Export, Method, Purpose, Query, Request, ScenarioChange, Source, Variant};
use serde_json::json;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::convert::Infallible;
use storage::versions::{Destinations, Store, StoredVersion};
use test_random::{Dice, many_dice};
use view::measures::Measure;

type Version = StoredVersion<File>;

#[derive(Default)]
struct Memory {
    versions: RefCell<Vec<Version>>,
    /// Each look moves it on by some minutes, so that old versions are thinned.
    clock: Cell<f64>,
}

impl Memory {
    fn all(&self, project: Option<&str>) -> Vec<Version> {
        let mut all = self.versions.borrow().clone();
        all.retain(|version| project.is_none_or(|project| version.project == project));
        all.sort_by_key(|version| (version.project.clone(), version.number));
        all
    }
}

impl Store for Memory {
    type File = File;
    type Error = Infallible;

    async fn versions(&self, project: Option<&str>) -> Result<Vec<Version>, Infallible> {
        Ok(self.all(project))
    }

    async fn append(
        &self,
        new: &Version,
        decide: impl FnOnce(Vec<Version>) -> Option<Vec<u32>>,
    ) -> Result<bool, Infallible> {
        let Some(surplus) = decide(self.all(Some(&new.project))) else { return Ok(false) };
        let mut versions = self.versions.borrow_mut();
        versions.retain(|old| old.project != new.project || !surplus.contains(&old.number));
        versions.push(new.clone());
        Ok(true)
    }

    fn size(file: &File) -> f64 {
        file.len() as f64
    }

    fn now(&self) -> f64 {
        self.clock.replace(self.clock.get() + 150e3)
    }

    fn random(&self) -> u64 {
        self.now() as u64
    }
}

struct Tab {
    page: Page,
    destinations: Destinations,
    has_parted: bool,
}

impl Tab {
    fn new() -> Self {
        Self { page: Page::new(), destinations: Destinations::default(), has_parted: false }
    }

    fn save(&mut self, store: &Memory) {
        for snapshot in std::mem::take(&mut self.page.host().snapshots) {
            let Ok(stored) = threads::block_on(self.destinations.store(store, &snapshot));
            self.has_parted |= stored.has_parted;
        }
    }

    fn stored_project(&self) -> String {
        self.destinations.project_of(self.page.history.revision.project_number).unwrap()
    }

    /// Opens a project's newest version, or the one so many before it.
    fn open(&mut self, store: &Memory, project: &str, back: usize) {
        let all = store.all(Some(project));
        let version = &all[all.len().saturating_sub(1 + back)];
        self.page.open_as(source_of(version), Purpose::Alone, Overrides::default()).succeeds();
        self.destinations.note_opened(self.page.history.revision.project_number, version, all[all.len() - 1].id());
        self.save(store);
    }

    fn add_task(&mut self, store: &Memory, id: &str) {
        let cells = vec![(Spot { row: id.into(), field: Field::Duration }, "2".into())];
        self.page.make(SheetEdit::Type { table: Table::Tasks, new_rows: vec![id.into()], above: None, cells });
        self.save(store);
    }

    fn undo(&mut self, store: &Memory) {
        self.page.undo();
        self.save(store);
    }
}

fn source_of(version: &Version) -> Source<File> {
    Source::Stored { metadata: version.metadata.clone(), file: version.file.clone() }
}

/// Each edit adds a task with an id of its own, so the ids say which edits a project has.
fn edits_in(project: &Project) -> BTreeSet<String> {
    project.tasks.iter().map(|task| task.id.clone()).filter(|id| id.starts_with("edit")).collect()
}

/// The edits that Projects offers without a search: in a newest version, or in one that the user went back from.
fn kept_edits(store: &Memory) -> BTreeSet<String> {
    let all = store.all(None);
    let is_kept = |position: usize| {
        all.get(position + 1)
            .is_none_or(|next| next.project != all[position].project || next.step.starts_with("Went back"))
    };
    let kept = (0..all.len()).filter(|&position| is_kept(position));
    kept.flat_map(|position| edits_in(&formats::read_project_file(&all[position].file).unwrap().document.project))
        .collect()
}

fn two_tabs(store: &Memory) -> [Tab; 2] {
    let mut project = rooms_with_a_table();
    project["start"] = json!("2027-03-01T08:00");
    let [mut first, mut second] = [Tab::new(), Tab::new()];
    first.page.open(json_file(&project)).succeeds();
    first.add_task(store, "first");
    second.open(store, &first.stored_project(), 0);
    [first, second]
}

#[test]
fn undoing_a_reopening_does_not_write_over_what_another_tab_has_saved() {
    let store = Memory::default();
    let [mut a, mut b] = two_tabs(&store);
    b.add_task(&store, "edit of B");
    a.open(&store, &b.stored_project(), 0);
    a.add_task(&store, "edit of A");
    a.undo(&store);
    assert!(!a.has_parted);
    a.undo(&store);
    assert!(a.has_parted && a.stored_project() != b.stored_project());
    assert_eq!(kept_edits(&store), ["edit of B".to_string()].into());
}

/// All that a user can see or has kept, as the text of a project file.
fn on_show(page: &Page) -> String {
    let version = page.version();
    let Schedule { spans, moves, held_back, .. } = version.schedule;
    let schedule = Schedule { spans, moves, held_back, ..Schedule::default() };
    let is_unlevelled = version.extra.method == Method::Unlevelled;
    let attachments =
        formats::Attachments { schedule: Some(&schedule), is_unlevelled, scenarios: &version.extra.scenarios };
    String::from_utf8(write_project_with(&version.project, attachments)).unwrap()
}

fn assert_all_copies_open_to_what_is_on_show(tab: &mut Tab, store: &Memory, was_stored: bool) {
    let Answer::Shared(link) = tab.page.ask(Query::Share(String::new())) else { panic!("no link") };
    let mut copies = vec![
        ("link", Source::Link(link.fragment, 1 << 24)),
        ("save", file("saved.json", tab.page.download(Export::Saved).bytes)),
        ("download", file("scheduled.json", tab.page.download(Export::ScheduledProject).bytes)),
    ];
    if was_stored {
        let newest = store.all(Some(&tab.stored_project())).pop().unwrap();
        copies
            .extend([("stored version", source_of(&newest)), ("download from Projects", file("a.json", newest.file))]);
    }
    for (what, source) in copies {
        let mut page = Page::new();
        page.open_as(source, Purpose::Alone, Overrides { is_to_mend: true, ..Overrides::default() }).succeeds();
        assert_eq!(on_show(&page), on_show(&tab.page), "the {what}");
    }
}

/// A list that has the project's tasks, as an updated schedule would.
fn updated_list(project: &Project) -> Source<File> {
    let rows = project.tasks.iter().map(|task| format!("{0},{0},3d,crew\n", task.id));
    file("update.csv", format!("ID,Name,Duration,Crew\n{}", String::from_iter(rows)))
}

/// Returns the edits that the user has taken back on purpose.
fn act(tab: &mut Tab, store: &Memory, dice: &mut Dice, new_id: &str) -> BTreeSet<String> {
    let before = (tab.page.history.revision.project_number, edits_in(tab.page.project()));
    let any_project =
        dice.pick(&Vec::from_iter(store.all(None).iter().map(|version| version.project.as_str()))).to_string();
    let page = &mut tab.page;
    let scenario = page.history.scenarios.first().cloned();
    let action = dice.roll(0..=19);
    match action {
        0..=4 => tab.add_task(store, new_id),
        5..=8 => page.undo(),
        9 => page.redo(),
        10 => tab.open(store, &any_project, 0),
        11 => tab.open(store, &tab.stored_project(), dice.pick(&[0, 0, 3])),
        12 => {
            let project = tab.stored_project();
            *tab = Tab::new();
            tab.open(store, &project, 0);
        }
        13 => _ = page.send(Request::Scenario(ScenarioChange::Keep(String::new()))),
        14 => _ = scenario.map(|name| page.send(Request::Scenario(ScenarioChange::Adopt(Variant::Named(name))))),
        15 => page.open_as(updated_list(page.project()), Purpose::Update, Overrides::default()).succeeds(),
        16 => {
            let straight = Measure::Norm { norm: Norm::Euclidean, anchor: Anchor::Center, scale: [1.0; 3] };
            let measure = dice.pick(&[straight, Measure::Table]);
            let method = dice.pick(&[Method::BestRule, Method::Unlevelled]);
            let _ = page.change_settings(|settings| {
                settings.method = method;
                settings.measures.set(None, measure);
            });
        }
        17 => _ = page.set("a", Field::Done, dice.pick(&["40", "100"])),
        18 => {
            let day = Day(page.project().timescale.origin().day().0 + dice.roll(1..=9));
            page.set("", Field::DataDate, &day.date().to_string());
        }
        _ => _ = page.make(SheetEdit::Update(dice.pick(&[UpdateStep::Apply, UpdateStep::Discard]))),
    }
    let was_stored = !tab.page.host().snapshots.is_empty() || matches!(action, 0..=4 | 10..=12);
    tab.save(store);
    assert_all_copies_open_to_what_is_on_show(tab, store, was_stored);
    let is_own_undo = (5..=9).contains(&action) && tab.page.history.revision.project_number == before.0;
    if is_own_undo { &before.1 - &edits_in(tab.page.project()) } else { BTreeSet::new() }
}

#[test]
fn no_saved_edit_is_lost_and_every_copy_opens_to_what_was_on_show() {
    for (seed, mut dice) in many_dice(12).enumerate() {
        let store = Memory::default();
        let mut tabs = two_tabs(&store);
        let mut saved = BTreeSet::new();
        for step in 0..60 {
            let tab = &mut tabs[dice.pick(&[0, 0, 1])];
            let id = format!("edit {step}");
            saved = &saved - &act(tab, &store, &mut dice, &id);
            saved.extend(edits_in(tab.page.project()).take(&id));
            let lost = &saved - &kept_edits(&store);
            assert!(lost.is_empty(), "seed {seed}, step {step}: {lost:?}");
        }
    }
}
