//! Work calendars. Every task here starts on Monday 1 March 2027.

use super::tasks::{MONDAY, dates};
use super::writer::*;
use crate::support::list;

const DAY_SHIFT: &str = "'08:00:00','16:00:00'";
const FIVE_DAYS: &str = ".WEEKLY.,$,(1,2,3,4,5),$,$,$,$";
const SIX_DAYS: &str = ".WEEKLY.,$,(1,2,3,4,5,6),$,$,$,$";
const ALWAYS: &str = "$,$";

impl Ifc {
    /// `pattern` has the attributes of an `IfcRecurrencePattern` before its hours.
    fn work_time(&mut self, pattern: &str, hours: Option<&str>, dates: &str) -> String {
        let hours = hours.map_or("$".into(), |hours| format!("({})", self.add(format!("IFCTIMEPERIOD({hours})"))));
        let pattern =
            if pattern.is_empty() { "$".into() } else { self.add(format!("IFCRECURRENCEPATTERN({pattern},{hours})")) };
        self.add(format!("IFCWORKTIME($,$,$,{pattern},{dates})"))
    }

    fn calendar(&mut self, name: &str, working: &[&str], exceptions: &[&str]) -> String {
        let [working, exceptions] = [working, exceptions]
            .map(|times| if times.is_empty() { "$".into() } else { format!("({})", times.join(",")) });
        self.rooted("IFCWORKCALENDAR", name, &format!("$,$,{working},{exceptions},$"))
    }

    fn task_on(&mut self, name: &str, duration: &str, calendar: &str) -> String {
        let task = self.timed(name, &[(4, &format!("'{duration}'")), MONDAY]);
        self.relate("IFCRELASSIGNSTOCONTROL", calendar, &[&task]);
        task
    }
}

type Times<'t> = &'t [(&'t str, Option<&'t str>, &'t str)];

/// The start and finish of one task on a calendar with these working times and exception times.
fn span(file: &str, duration: &str, working: Times, exceptions: Times) -> String {
    let mut ifc = Ifc::new();
    let [working, exceptions] = [working, exceptions].map(|times| {
        times.iter().map(|&(pattern, hours, dates)| ifc.work_time(pattern, hours, dates)).collect::<Vec<_>>()
    });
    let [working, exceptions] =
        [&working, &exceptions].map(|times| times.iter().map(String::as_str).collect::<Vec<_>>());
    let calendar = ifc.calendar("Site", &working, &exceptions);
    ifc.task_on("walls", duration, &calendar);
    dates(&ifc, file).remove(0)
}

#[test]
fn each_kind_of_recurrence_gives_its_days() {
    let cases = [
        (".DAILY.,$,$,$,$,10,3", "2027-03-01 2027-03-11 2027-03-21"),
        (".BY_DAY_COUNT.,$,$,$,$,4,2", "2027-03-01 2027-03-05"),
        (".WEEKLY.,$,(2,5),$,$,2,3", "2027-03-02 2027-03-05 2027-03-16"),
        (".BY_WEEKDAY_COUNT.,$,(1,2,3,4,5),$,$,3,3", "2027-03-01 2027-03-04 2027-03-09"),
        (".MONTHLY_BY_DAY_OF_MONTH.,(31),$,$,$,$,3", "2027-03-31 2027-05-31 2027-07-31"),
        (".MONTHLY_BY_DAY_OF_MONTH.,(5,20),$,$,$,2,3", "2027-03-05 2027-03-20 2027-05-05"),
        (".MONTHLY_BY_POSITION.,$,(5),$,-2,$,2", "2027-03-19 2027-04-23"),
        (".MONTHLY_BY_POSITION.,$,(1),$,5,$,2", "2027-03-29 2027-05-31"),
        (".MONTHLY_BY_POSITION.,$,(1,3),$,1,3,3", "2027-03-01 2027-03-03 2027-06-02"),
        (".YEARLY_BY_DAY_OF_MONTH.,(25),$,(12),$,2,2", "2027-12-25 2029-12-25"),
        (".YEARLY_BY_POSITION.,$,(1),(5,8),-1,$,3", "2027-05-31 2027-08-30 2028-05-29"),
    ];
    for (pattern, expected) in cases {
        let mut ifc = Ifc::new();
        let week = ifc.work_time(FIVE_DAYS, Some(DAY_SHIFT), ALWAYS);
        let off = ifc.work_time(pattern, None, "'2027-03-01',$");
        let calendar = ifc.calendar("Site", &[&week], &[&off]);
        ifc.task_on("walls", "P1D", &calendar);
        let model = ifc.open();
        let days = list(&model.file["calendars"][0]["exceptions"]).iter().map(|off| off["from"].as_str().unwrap());
        assert_eq!(days.collect::<Vec<_>>().join(" "), expected, "{pattern}");
    }
}

#[test]
fn working_times_add_up_and_each_holds_only_between_its_dates() {
    let week = (FIVE_DAYS, Some(DAY_SHIFT), ALWAYS);
    let evenings = (FIVE_DAYS, Some("'18:00:00','22:00:00'"), "'2027-03-02','2027-03-03'");
    assert_eq!(span("evenings.ifc", "PT40H", &[week, evenings], &[]), "03-01T08:00 03-04T16:00");
    let saturdays = (".WEEKLY.,$,(6),$,$,2,$", Some(DAY_SHIFT), "'2027-03-01',$");
    assert_eq!(span("saturdays.ifc", "P17D", &[week, saturdays], &[]), "03-01T08:00 03-20T16:00");
    let winter = (FIVE_DAYS, Some(DAY_SHIFT), "'2027-01-01','2027-03-07'");
    let summer = (SIX_DAYS, Some(DAY_SHIFT), "'2027-03-15',$");
    assert_eq!(span("seasons.ifc", "P11D", &[winter, summer], &[]), "03-01T08:00 03-20T16:00");
    let nights = (FIVE_DAYS, Some("'22:00:00','02:00:00'"), "'2027-03-01','2027-03-01'");
    assert_eq!(span("nights.ifc", "PT20H", &[week, nights], &[]), "03-01T08:00 03-02T16:00");
}

#[test]
fn work_goes_on_with_a_warning_after_the_last_working_time() {
    let mut ifc = Ifc::new();
    let week = ifc.work_time(SIX_DAYS, Some(DAY_SHIFT), "'2027-03-01','2027-03-03'");
    let calendar = ifc.calendar("Site", &[&week], &[]);
    ifc.task_on("walls", "P6D", &calendar);
    assert_eq!(dates(&ifc, "ended.ifc"), ["03-01T08:00 03-06T16:00"]);
    ifc.open().assert_warns(&["no working times after a date", "2027-03-03"]);
}

#[test]
fn an_exception_replaces_the_hours_and_a_day_off_wins_in_any_order() {
    let week = [(FIVE_DAYS, Some(DAY_SHIFT), ALWAYS)];
    let short = (".WEEKLY.,$,(2,3),$,$,$,$", Some("'08:00:00','10:00:00'"), ALWAYS);
    let off = ("", None, "'2027-03-03','2027-03-03'");
    for exceptions in [[short, off], [off, short]] {
        assert_eq!(span("exceptions.ifc", "PT12H", &week, &exceptions), "03-01T08:00 03-04T10:00");
    }
}

#[test]
fn a_calendar_with_no_week_stands_on_the_next_one_that_applies() {
    let mut ifc = Ifc::new();
    let [six, five] = [SIX_DAYS, FIVE_DAYS].map(|days| ifc.work_time(days, Some(DAY_SHIFT), ALWAYS));
    let [tuesday, wednesday] =
        ["'2027-03-02','2027-03-02'", "'2027-03-03','2027-03-03'"].map(|day| ifc.work_time("", None, day));
    let (long, short) = (ifc.calendar("Long", &[&six], &[&tuesday]), ifc.calendar("Short", &[&five], &[]));
    let (by_nesting, by_assignment) =
        (ifc.calendar("Nested", &[], &[&wednesday]), ifc.calendar("Derived", &[], &[&wednesday]));
    ifc.relate("IFCRELASSIGNSTOCONTROL", &long, &[&by_assignment]);
    for (name, base) in [("east", &long), ("west", &short)] {
        let (wing, walls) = (ifc.task_on(name, "P1D", base), ifc.task_on(&format!("{name} walls"), "P4D", &by_nesting));
        ifc.relate("IFCRELNESTS", &wing, &[&walls]);
    }
    ifc.task_on("roof", "P4D", &by_assignment);
    assert_eq!(
        dates(&ifc, "bases.ifc"),
        ["03-01T08:00 03-06T16:00", "03-01T08:00 03-05T16:00", "03-01T08:00 03-06T16:00"]
    );
}

#[test]
fn calendars_that_are_each_others_base_are_read() {
    let mut ifc = Ifc::new();
    let off = ifc.work_time("", None, "'2027-03-02','2027-03-02'");
    let (one, other) = (ifc.calendar("One", &[], &[]), ifc.calendar("Other", &[], &[&off]));
    ifc.relate("IFCRELASSIGNSTOCONTROL", &one, &[&other]);
    ifc.relate("IFCRELASSIGNSTOCONTROL", &other, &[&one]);
    ifc.task_on("walls", "P2D", &one);
    assert_eq!(dates(&ifc, "circle.ifc"), ["03-01T08:00 03-03T17:00"]);
}
