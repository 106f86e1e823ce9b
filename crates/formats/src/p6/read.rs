//! Reads one project out of P6's tables: the choice of it, its settings, outline and codes.

use super::reader::P6Reader;
use super::tables::{Row, Tables, USED};
use super::{header, words};
use crate::importer::{Details, Importer, Names};
use crate::keys::Keys;
use crate::{Choices, DateOrder, Offer, Reading, Survey, loose};
use model::*;
use planning::{LagCalendar, STAND_IN_START};
use rustc_hash::{FxHashMap, FxHashSet};

/// `keys` learns P6's own number for each item, unless it is set to forget.
pub fn read<'t>(
    tables: &'t Tables<'t>,
    choices: &Choices,
    original: Option<Original>,
    keys: Keys,
) -> Result<(Reading, Details, Keys), Fault> {
    let mut into = Importer::default();
    let (projects, offers) = offers(tables)?;
    let survey = choose(tables, offers, choices.project.as_deref(), &mut into.notes)?;
    let mut reader = P6Reader {
        tables,
        into,
        keys,
        project: projects[survey.chosen],
        lag_calendar: LagCalendar::default(),
        heeds_other_projects: true,
        calendars: FxHashMap::default(),
        summaries: FxHashMap::default(),
        tasks: FxHashMap::default(),
        date_order: choices.date_order.or_else(|| proven_date_order(tables)),
    };
    let Offer { id, name, .. } = &survey.offers[survey.chosen];
    reader.into.project.name = Some(name.clone());
    reader.keys.remember("PROJECT", "", reader.project);
    reader.read_options();
    reader.read_calendars()?;
    reader.read_outline(id)?;
    reader.read_activities()?;
    reader.read_dates_of_project();
    reader.read_codes();
    reader.note_what_is_left_out();
    let format = if tables.is_xml { ImportFormat::P6Xml } else { ImportFormat::Xer };
    let details = std::mem::take(&mut reader.into.details);
    Ok((reader.into.finish(format, survey, original)?, details, reader.keys))
}

fn choose(tables: &Tables, offers: Vec<Offer>, wanted: Option<&str>, notes: &mut Notes) -> Result<Survey, Fault> {
    let exported = header::exported_project(tables.header).filter(|id| offers.iter().any(|offer| offer.id == *id));
    let exported = exported.as_deref();
    if let (None, Some(id)) = (wanted, exported) {
        let text =
            format!("The file was exported from {}, so that was opened. Others can be chosen (--project)", quoted(id));
        for offer in offers.iter().filter(|offer| offer.id != id) {
            notes.about(NoteKind::LeftOut, &text, &offer.id);
        }
    }
    Survey::choose(offers, wanted.or(exported), "project", notes)
}

/// The id of the project that opens if the user chooses none.
pub fn usual_project<'t>(tables: &'t Tables<'t>) -> Result<String, Fault> {
    let mut survey = choose(tables, offers(tables)?.1, None, &mut Notes::default())?;
    Ok(survey.offers.swap_remove(survey.chosen).id)
}

/// Each project's `proj_id`, and what it holds.
fn offers<'t>(tables: &'t Tables<'t>) -> Result<(Vec<&'t str>, Vec<Offer>), Fault> {
    let mut counts = FxHashMap::<&str, usize>::default();
    let mut projects: Vec<(&str, String, String)> = tables
        .rows("PROJECT")
        .map(|row| (row.get("proj_id"), row.text("proj_short_name"), row.text("proj_name")))
        .collect();
    let only = (projects.len() == 1).then(|| projects[0].0);
    let mut known = projects.iter().map(|project| project.0).collect::<FxHashSet<_>>();
    for row in tables.rows_up_to("TASK", &["proj_id"]) {
        let project = match row.get("proj_id") {
            "" => only.unwrap_or(""),
            named => named,
        };
        *counts.entry(project).or_default() += 1;
        if known.insert(project) {
            projects.push((project, String::new(), String::new()));
        }
    }
    if projects.is_empty() {
        return Err(Fault::new(
            Code::Unreadable,
            "The file",
            "it is from P6, but holds no project",
            "In P6, export a project and not only its resources or roles",
        ));
    }
    let roots = tables.rows("PROJWBS").filter(|row| row.get("proj_node_flag") == "Y");
    let long_names: FxHashMap<&str, String> = roots.map(|row| (row.get("proj_id"), row.text("wbs_name"))).collect();
    let mut ids = Names::default();
    let offer = |(key, short_name, name): &(&str, String, String)| {
        let id = ids.claim([short_name, *key, "Project"].into_iter().find(|id| !id.is_empty()).unwrap_or_default());
        let name = long_names.get(key).into_iter().chain([name]).find(|name| !name.is_empty()).unwrap_or(&id).clone();
        Offer { id, name, tasks: counts.get(key).copied().unwrap_or(0) }
    };
    Ok((projects.iter().map(|project| project.0).collect(), projects.iter().map(offer).collect()))
}

/// Where a spreadsheet has turned the dates round, any one of them may show which way.
fn proven_date_order<'t>(tables: &'t Tables<'t>) -> Option<DateOrder> {
    let dates =
        |row: Row<'t>| ["plan_start_date", "target_start_date", "target_end_date"].map(|column| row.get(column));
    let rows = tables.rows("PROJECT").chain(tables.rows("TASK"));
    rows.flat_map(dates)
        .filter_map(loose::date)
        .take_while(|date| date.is_ambiguous() || date.proves().is_some())
        .find_map(|date| date.proves())
}

impl<'t> P6Reader<'t> {
    fn read_options(&mut self) {
        let Some(row) = self.own_rows("SCHEDOPTIONS").next() else {
            if self.own_rows("TASKPRED").next().is_some() {
                let text = "The file has no scheduling options, so P6's usual ones hold: retained logic, and lags on the predecessor's calendar";
                self.into.notes.add(NoteKind::Assumed, text);
            }
            return;
        };
        self.lag_calendar =
            self.word(&row, "sched_calendar_on_relationship_lag", words::LAG_CALENDARS).unwrap_or_default();
        let mut flag = |column| self.word(&row, column, words::FLAGS);
        let by_flags = match (flag("sched_retained_logic"), flag("sched_progress_override")) {
            (_, Some(true)) | (Some(false), None) => OutOfSequence::Override,
            (Some(false), Some(false)) => OutOfSequence::ActualDates,
            _ => OutOfSequence::Retained,
        };
        let from_early_start = flag("sched_lag_early_start_flag");
        let open_ends = flag("sched_open_critical_flag");
        self.heeds_other_projects =
            row.get("sched_outer_depend_type") != "SD_None" && flag("ignores_other_projects") != Some(true);
        self.into.project.conventions = Conventions {
            out_of_sequence: self.word(&row, "out_of_sequence", words::SEQUENCES).unwrap_or(by_flags),
            lag_from_actual_start: from_early_start == Some(false),
            open_ends_critical: open_ends == Some(true),
            ..Conventions::default()
        };
    }

    fn read_dates_of_project(&mut self) {
        let row = self.own_rows("PROJECT").next();
        let [start, data_date, finish_by] =
            ["plan_start_date", "last_recalc_date", "plan_end_date"].map(|column| self.date(row.as_ref()?, column));
        let Importer { project, notes, .. } = &mut self.into;
        let start = start.or(data_date).unwrap_or_else(|| {
            let first = project
                .tasks
                .iter()
                .filter_map(|task| Some(task.planning.baseline?.span.start))
                .min()
                .unwrap_or(STAND_IN_START.at(8 * 60));
            notes.add(
                NoteKind::Assumed,
                format!("The project has no planned start and no data date, so it starts on {}", first.day().date()),
            );
            first
        });
        if let Timescale::Dated { hours_per_day, .. } = project.timescale {
            project.timescale = Timescale::Dated { start, hours_per_day };
        }
        project.data_date = data_date;
        let actual_dates = project.tasks.iter().filter_map(|task| task.planning.actuals);
        let last_actual = actual_dates.map(|actuals| actuals.finish.unwrap_or(actuals.start)).max();
        let clock = Clock::new(&project.main_calendar());
        if data_date.zip(last_actual).is_some_and(|(now, last)| last > clock.next_working(now)) {
            project.conventions.ignores_future_actuals = true;
            let text = "Some actual dates lie after the data date. As in P6, they hold nothing back, \
                        unless work out of sequence goes by actual dates";
            notes.add(NoteKind::Assumed, text);
        }
        project.finish_by = finish_by;
    }

    /// Parents come before their children, and each level is in P6's order.
    fn read_outline(&mut self, project_id: &str) -> Result<(), Fault> {
        let (roots, mut rows): (Vec<Row>, Vec<Row>) =
            self.own_rows("PROJWBS").partition(|row| row.get("proj_node_flag") == "Y");
        if let Some(root) = roots.first() {
            self.keys.remember("PROJWBS", "", root.get("wbs_id"));
        }
        let rank = |row: &Row, column| loose::number(row.get(column)).unwrap_or(0.0) as i64;
        rows.sort_by_cached_key(|row| (rank(row, "seq_num"), rank(row, "wbs_id")));
        let keys: FxHashSet<&str> = rows.iter().map(|row| row.get("wbs_id")).collect();
        let mut children = FxHashMap::<Option<&str>, Vec<&Row>>::default();
        for row in rows.iter().rev() {
            let parent = keys.get(row.get("parent_wbs_id")).copied();
            children.entry(parent).or_default().push(row);
        }
        let mut pending: Vec<_> =
            children.remove(&None).into_iter().flatten().map(|row| (row, None::<SummaryId>, 1)).collect();
        while let Some((row, parent, depth)) = pending.pop() {
            let above = parent.map_or(project_id, |parent| &self.into.project.summaries[parent].id);
            let short_name =
                Some(row.text("wbs_short_name")).filter(|name| !name.is_empty()).unwrap_or(row.get("wbs_id").into());
            // A long name would otherwise be repeated for all that lies under it.
            let id = if above.len() < 400 { format!("{above}.{short_name}") } else { short_name };
            let id = self.into.ids.claim(&id);
            limits::check_outline_depth(depth, &id)?;
            self.keys.remember("PROJWBS", &id, row.get("wbs_id"));
            let name = Some(row.text("wbs_name")).filter(|name| !name.is_empty());
            let summary = self.into.project.summaries.push(Summary { id, name, parent, ..Summary::default() });
            self.summaries.insert(row.get("wbs_id"), summary);
            pending.extend(
                children
                    .remove(&Some(row.get("wbs_id")))
                    .into_iter()
                    .flatten()
                    .map(|row| (row, Some(summary), depth + 1)),
            );
        }
        for row in rows.iter().filter(|row| !self.summaries.contains_key(row.get("wbs_id"))) {
            self.into.notes.about(
                NoteKind::LeftOut,
                "These parts of the WBS lie under each other in a circle; their activities stand at the top",
                &row.text("wbs_name"),
            );
        }
        Ok(())
    }

    fn read_codes(&mut self) {
        let types: FxHashMap<&str, Row> =
            self.tables.rows("ACTVTYPE").map(|row| (row.get("actv_code_type_id"), row)).collect();
        let values: FxHashMap<&str, Row> =
            self.tables.rows("ACTVCODE").map(|row| (row.get("actv_code_id"), row)).collect();
        let mut uses = Vec::new();
        let mut codes = FxHashMap::<&str, Option<CodeId>>::default();
        for row in self.tables.rows("TASKACTV") {
            if let Some(&task) = self.tasks.get(&row.key("task_id")) {
                let key = row.get("actv_code_id");
                codes.insert(key, None);
                uses.push((task, key));
            }
        }
        let mut used: Vec<(&str, &Row)> = codes.keys().filter_map(|&key| Some((key, values.get(key)?))).collect();
        used.sort_unstable_by_key(|&(key, _)| (key.len(), key));
        let mut known_types = FxHashMap::<&str, (CodeTypeId, Names)>::default();
        for (key, row) in used {
            let type_key = row.get("actv_code_type_id");
            let (of_type, names) = known_types.entry(type_key).or_insert_with(|| {
                let of_type = self
                    .into
                    .add_code_type(&types.get(type_key).map(|row| row.text("actv_code_type")).unwrap_or_default());
                self.keys.remember("ACTVTYPE", &self.into.project.code_types[of_type], type_key);
                (of_type, Names::default())
            });
            let lineage = std::iter::successors(Some(row), |row| {
                let parent = row.get("parent_actv_code_id");
                if parent.is_empty() { None } else { values.get(parent) }
            });
            let mut path: Vec<String> = lineage.take(8).map(|row| row.text("short_name")).collect();
            path.reverse();
            let value = names.claim(Some(path.join(".").as_str()).filter(|value| !value.is_empty()).unwrap_or(key));
            self.keys.remember("ACTVCODE", &format!("{}\t{value}", self.into.project.code_types[*of_type]), key);
            codes.insert(key, Some(self.into.code(*of_type, &value, Some(&row.text("actv_code_name")))));
        }
        uses.sort_by_key(|&(task, _)| task);
        for (task, key) in uses {
            match codes[key] {
                Some(code) => self.into.set_code(task, code),
                None => self.into.notes.about(
                    NoteKind::LeftOut,
                    "These activities have an activity code that is not in the file",
                    &self.into.project.tasks[task].id,
                ),
            }
        }
    }

    fn note_what_is_left_out(&mut self) {
        let text = if self.tables.is_xml {
            "Costs, and these parts of the file, play no part in scheduling. They come back only in exported P6 XML"
        } else {
            "Costs, and these tables, play no part in scheduling. They come back only in an exported XER file"
        };
        let others = self.tables.tables.iter().filter(|table| !table.lines.is_empty() && !USED.contains(&table.name));
        others.for_each(|table| self.into.notes.about(NoteKind::LeftOut, text, table.name));
    }
}
