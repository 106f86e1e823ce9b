use super::opened::{Opened, refusal};
use super::writer::*;
use crate::support::command::{printed, scratch};
use crate::support::{assert_mentions, list};
use serde_json::json;

impl Ifc {
    /// Its `times` are attributes of an `IfcTaskTime`, by their positions.
    pub fn timed(&mut self, name: &str, times: &[(usize, &str)]) -> String {
        let attribute = |at| times.iter().find(|time| time.0 == at).map_or("$", |time| time.1);
        let time = self.add(format!("IFCTASKTIME({})", (0..20).map(attribute).collect::<Vec<_>>().join(",")));
        self.rooted("IFCTASK", name, &format!("$,$,$,$,$,.F.,$,{time},$"))
    }

    pub fn task(&mut self, name: &str, duration: &str) -> String {
        self.timed(name, &[(4, &format!("'{duration}'"))])
    }

    fn sequence(&mut self, [from, to]: [&str; 2], kind: &str, lag: Option<&str>) {
        let lag = lag.map_or("$".into(), |lag| self.add(format!("IFCLAGTIME($,$,$,{lag})")));
        self.rooted("IFCRELSEQUENCE", "", &format!("{from},{to},{lag},.{kind}.,$"));
    }
}

/// 1 March 2027.
pub const MONDAY: (usize, &str) = (5, "'2027-03-01T08:00:00'");

/// The early start and finish of each task, without the year.
pub fn dates(ifc: &Ifc, file: &str) -> Vec<String> {
    let cpm = printed(&["cpm", &scratch(file, ifc.text()), "--json"]);
    let ends = |task: &serde_json::Value| {
        ["early_start", "early_finish"].map(|end| task[end].as_str().unwrap()[5..].to_string())
    };
    list(&cpm["tasks"]).iter().map(|task| ends(task).join(" ")).collect()
}

#[test]
fn sequences_keep_their_kinds_and_lags() {
    let mut ifc = Ifc::new();
    let dig = ifc.timed("dig", &[(4, "'P0Y0M4DT0H'"), MONDAY]);
    let cure = ifc.timed("cure", &[(3, ".ELAPSEDTIME."), (4, "'P2D'")]);
    let [shore, pump, fill] =
        [("shore", "PT4H"), ("pump", "P1W"), ("fill", "P1D")].map(|(name, duration)| ifc.task(name, duration));
    let done = ifc.rooted("IFCTASK", "done", "$,$,$,$,$,.T.,$,$,$");
    ifc.sequence([&dig, &cure], "FINISH_START", None);
    ifc.sequence([&dig, &shore], "START_START", Some("IFCRATIOMEASURE(0.5),.WORKTIME."));
    ifc.sequence([&dig, &pump], "FINISH_FINISH", Some("IFCDURATION('P2D'),.WORKTIME."));
    ifc.sequence([&dig, &fill], "NOTDEFINED", Some("IFCDURATION('P2D'),.ELAPSEDTIME."));
    ifc.sequence([&fill, &done], "FINISH_START", None);
    let expected = [
        "03-01T08:00 03-04T17:00",
        "03-04T17:00 03-06T17:00",
        "03-03T08:00 03-03T12:00",
        "03-02T08:00 03-08T17:00",
        "03-08T08:00 03-08T17:00",
        "03-08T17:00 03-08T17:00",
    ];
    assert_eq!(dates(&ifc, "lags.ifc"), expected);
    assert!(!ifc.open().warnings.contains("no duration"));
}

#[test]
fn nested_tasks_are_summaries_whose_calendar_holds_for_them() {
    let mut ifc = Ifc::new();
    let (shell, frame, roof) =
        (ifc.task("shell", "P99D"), ifc.timed("frame", &[(4, "'P3D'"), MONDAY]), ifc.task("roof", "P2D"));
    ifc.relate("IFCRELNESTS", &shell, &[&frame, &roof]);
    ifc.sequence([&frame, &roof], "FINISH_START", None);
    let hours = ifc.add("IFCTIMEPERIOD('08:00:00','18:00:00')");
    let week = ifc.add(format!("IFCRECURRENCEPATTERN(.WEEKLY.,$,(1,2,3,4,5,6),$,$,$,$,({hours}))"));
    let yearly = ifc.add("IFCRECURRENCEPATTERN(.YEARLY_BY_POSITION.,$,(5),(3),1,$,$,$)");
    let [working, holiday, feast] =
        [format!("{week},$,$"), "$,'2027-03-02','2027-03-02'".into(), format!("{yearly},$,$")]
            .map(|rest| ifc.add(format!("IFCWORKTIME($,$,$,{rest})")));
    let calendar = ifc.rooted("IFCWORKCALENDAR", "Site", &format!("$,$,({working}),({holiday},{feast}),$"));
    ifc.relate("IFCRELASSIGNSTOCONTROL", &calendar, &[&shell]);
    assert_eq!(dates(&ifc, "calendar.ifc"), ["03-01T08:00 03-04T18:00", "03-06T08:00 03-08T18:00"]);
    let model = ifc.open();
    assert_eq!(model.item("tasks", "roof")["parent"], model.item("summaries", "shell")["id"]);
    assert_eq!(model.file["hours_per_day"], 10);
}

#[test]
fn stored_dates_hold_unlinked_tasks_and_progress_is_kept() {
    let mut ifc = Ifc::new();
    ifc.timed("begun", &[(4, "'P4D'"), MONDAY, (14, "'2027-03-03T08:00:00'"), (16, MONDAY.1), (19, "0.25")]);
    ifc.timed("later", &[(5, "'2027-03-10'"), (6, "'2027-03-11'")]);
    ifc.timed("odd", &[(4, "'soon'")]);
    assert_eq!(dates(&ifc, "progress.ifc")[..2], ["03-03T08:00 03-05T17:00", "03-10T08:00 03-11T17:00"]);
    let model = ifc.open();
    model.assert_warns(&["follow no other", "later"]);
    model.assert_warns(&["\"soon\"", "not a duration"]);
}

#[test]
fn ifc_2x3_has_its_times_in_records_and_seconds() {
    let mut ifc = Ifc::with("IFC2X3", &["IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)"]);
    let (date, time) = (ifc.add("IFCCALENDARDATE(1,3,2027)"), ifc.add("IFCLOCALTIME(8,0,0.,$,$)"));
    let start = ifc.add(format!("IFCDATEANDTIME({date},{time})"));
    let [dig, pour] = [("dig", &*start, "57600."), ("pour", "$", "14400.")].map(|(name, start, seconds)| {
        let task = ifc.rooted("IFCTASK", name, "$,'1',$,$,.F.,$");
        let control =
            ifc.rooted("IFCSCHEDULETIMECONTROL", "", &format!("$,$,$,$,{start},$,$,$,$,{seconds},$,$,$,$,$,$,$,$,$"));
        ifc.rooted("IFCRELASSIGNSTASKS", "", &format!("({task}),$,$,{control}"));
        task
    });
    ifc.rooted("IFCRELSEQUENCE", "", &format!("{dig},{pour},28800.,.FINISH_START."));
    assert_eq!(dates(&ifc, "old.ifc"), ["03-01T08:00 03-02T17:00", "03-04T08:00 03-04T12:00"]);
}

#[test]
fn tasks_get_their_crews_and_the_place_of_their_products() {
    let mut ifc = Ifc::new();
    let [a, b] = [("a", 0.0), ("b", 5.0)].map(|(name, x)| ifc.room(name, [x, 0.0, x + 4.0, 4.0]));
    let (sink, wall) = (ifc.product("IFCSANITARYTERMINAL", "Sink", "Body", "", "$,$"), ifc.wall([4.0, 0.0, 5.0, 4.0]));
    ifc.relate("IFCRELCONTAINEDINSPATIALSTRUCTURE", &b, &[&sink]);
    ifc.add_storey("Level 2", [0.0, 0.0, 3.0]);
    let upstairs = ifc.room("c", [0.0, 0.0, 4.0, 4.0]);
    let [paint, plumb, build, tile, wire] =
        ["paint", "plumb", "build", "tile", "wire"].map(|name| ifc.task(name, "P1D"));
    let usage = ifc.add("IFCRESOURCETIME($,$,$,$,3.,$,$,$,$,$,$,$,$,$,$,$,$,$)");
    let painters = ifc.rooted("IFCLABORRESOURCE", "Painters", &format!("$,$,$,{usage},$,$,$"));
    ifc.relate("IFCRELASSIGNSTOPROCESS", &paint, &[&a, &painters]);
    ifc.relate("IFCRELASSIGNSTOPRODUCT", &sink, &[&plumb]);
    ifc.relate("IFCRELASSIGNSTOPRODUCT", &wall, &[&build]);
    ifc.relate("IFCRELASSIGNSTOPROCESS", &tile, &[&a, &b]);
    ifc.relate("IFCRELASSIGNSTOPROCESS", &wire, &[&a, &upstairs]);
    let model = ifc.open();
    for (task, place) in [("paint", "a"), ("plumb", "b"), ("build", "Level 1"), ("tile", "Level 1")] {
        assert_eq!(model.item("tasks", task)["workspace"], model.place(place)["id"], "{task}");
    }
    assert_eq!(model.item("tasks", "wire")["workspace"], json!(null));
    assert_eq!(model.item("tasks", "paint")["needs"], json!([{"resource": "Painters", "units": 3}]));
    model.assert_warns(&["several storeys", "wire"]);
    model.assert_warns(&["no start date", "--start"]);
}

#[test]
fn nests_in_a_circle_are_broken_and_those_too_deep_or_long_are_refused() {
    let nested = |count: usize| {
        let mut ifc = Ifc::new();
        let tasks: Vec<String> = (0..count).map(|nth| ifc.task(&format!("task {nth}"), "P1D")).collect();
        for nth in 0..count {
            ifc.relate("IFCRELNESTS", &tasks[nth], &[&tasks[(nth + 1) % count]]);
        }
        ifc.text()
    };
    let model = Opened::of(nested(3));
    assert_eq!(["summaries", "tasks"].map(|of| list(&model.file[of]).len()), [2, 1]);
    assert_mentions(&refusal(nested(5000)), &["deeper in the WBS", "64"]);
    assert_mentions(&refusal(nested(3).replace("P1D", "P99999999999999999999Y")), &["task 2", "200 years"]);
}
