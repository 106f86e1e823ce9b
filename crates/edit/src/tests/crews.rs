use super::*;
use crate::crews::{CrewChange, Preset};

/// In one zone of 48 m².
fn sharing(rows: &str) -> Document {
    let rows = rows.replace('\n', ",L1 Z1\n");
    read(&format!("Name,Duration,Crew,Location\n{rows}")).with(Edit::Build(SMALL)).with(Edit::AcceptProposals)
}

fn days(document: &Document) -> i64 {
    solved(document, "lft").makespan.0 / 480
}

#[test]
fn crews_share_a_zone_while_its_floor_area_lasts_and_not_if_they_are_kept_apart() {
    let mut site = sharing("Paint,1d,Painters\nWire,1d,Electricians[2]\n").with(Edit::UsePresets(None));
    assert_eq!(days(&site), 1, "20 and 24 m²");
    site.edit(Edit::KeepApart("Painters".into(), Some("Electricians".into()), true));
    assert_eq!(days(&site), 2);
    site.edit(Edit::KeepApart("Electricians".into(), Some("Painters".into()), false));
    assert_eq!(days(&site), 1);
    site.edit(Edit::Trade(Trade { area: 25.0, ..Preset::by_id("painting").unwrap().estimate() }));
    assert_eq!(days(&site), 2, "25 and 24 m²");
}

#[test]
fn a_gang_too_large_for_its_zone_has_it_to_itself_and_is_not_refused() {
    assert_eq!(days(&sharing("Paint,1d,Painters[30]\nWire,1d,Electricians\n").with(Edit::UsePresets(None))), 2);
}

#[test]
fn a_crew_booked_in_parts_walks_only_once_it_is_rounded_up() {
    let mut site = sharing("Wire,1d,Electricians[50%]\n").with(Edit::UsePresets(None));
    assert!(!site.project.resources[ResourceId::new(0)].travels());
    assert!(site.refusal(Edit::Crew("Electricians".into(), CrewChange::Speed(30.0))).contains("Round the crews up"));
    site.edit(Edit::LetAllWalk);
    assert!(site.project.resources[ResourceId::new(0)].travels());
    assert_eq!(site.project.tasks[TaskId::new(0)].needs[0].units, 1.0);
}

#[test]
fn a_code_gives_crews_that_are_as_large_as_the_own_dates_need() {
    let site = test_support::opened(serde_json::json!({
        "start": "2027-03-01T08:00",
        "codes": [{"id": "Trade", "values": [{"id": "EL", "name": "Electrical works"}]}],
        "tasks": [{"id": "L1", "duration": "1d", "codes": {"Trade": "EL"}}, {"id": "L2", "duration": "1d", "codes": {"Trade": "EL"}}],
    }));
    let site = site
        .with(Edit::Schematic(400.0))
        .with(Edit::AcceptProposals)
        .with(Edit::UsePresets(Some(CrewSource::Code("Trade".into()))));
    let crew = &site.project.resources[ResourceId::new(0)];
    assert_eq!((&*crew.id, crew.trade.as_deref(), crew.capacity), ("Electrical works", Some("electrical"), 4.0));
    assert_eq!(days(&site), 1);
}

#[test]
fn manual_dates_that_clash_are_allowed_to_move_and_the_user_is_told() {
    let task = |id| serde_json::json!({"id": id, "duration": "1d", "constraints": [{"type": "manual", "date": "2027-03-01T08:00"}]});
    let site = test_support::opened(
        serde_json::json!({"start": "2027-03-01T08:00", "tasks": [task("Paint L1"), task("Plaster L1")]}),
    );
    let mut site = site.with(Edit::Schematic(50.0)).with(Edit::AcceptProposals);
    assert!(site.edit(Edit::UsePresets(Some(CrewSource::Names)))[0].contains("may now move"));
    assert_eq!(days(&site), 2);
}

#[test]
fn repeating_work_has_its_durations_from_area_and_rate_and_its_links() {
    let wagon = |id, pace| Wagon { pace, ..Wagon::of(Preset::by_id(id).unwrap()) };
    let zones = ["Level 1, Zone 1", "Level 2"].map(String::from).to_vec();
    let repeat = Repeat {
        wagons: vec![wagon("painting", Pace::Rate(10.0)), wagon("flooring", Pace::Days(1.0))],
        zones,
        keeps_order: true,
    };
    let site = empty().with(Edit::Build(SMALL)).with(Edit::Repeat(repeat));
    let tasks: Vec<_> = site.project.tasks.iter().map(|task| (task.label(), task.duration.0)).collect();
    assert_eq!(
        tasks,
        [
            ("Painting: Level 1, Zone 1", 1200),
            ("Flooring: Level 1, Zone 1", 480),
            ("Painting: Level 2", 2400),
            ("Flooring: Level 2", 480)
        ]
    );
    let links: Vec<_> = site.project.links.iter().map(|link| [link.from, link.to].map(Id::index)).collect();
    assert_eq!(links, [[0, 1], [0, 2], [2, 3], [1, 3]]);
    assert!(solved(&site, "mdr").figures().distance > 0.0);
}

#[test]
fn a_name_suggests_a_trade_and_staff_take_no_room() {
    let site = sharing("a,1d,Steel fixers\nb,1d,Heat pump installer\nc,1d,Concrete pump\nd,1d,Project Manager\n")
        .with(Edit::UsePresets(None));
    let trades: Vec<_> = site.project.resources.iter().map(|crew| crew.trade.as_deref()).collect();
    assert_eq!(trades, [Some("rebar"), Some("general"), Some("plant"), None]);
}

#[test]
fn an_update_keeps_only_the_limits_that_the_user_gave() {
    let may = sharing("a,1d,Painters[6]\nb,1d,Tilers[6]\n")
        .with(Edit::UsePresets(None))
        .with(Edit::Crew("Tilers".into(), CrewChange::Limit(9.0)));
    let mut june = read("Name,Duration,Crew\na,1d,Painters[2]\nb,1d,Tilers[50%]");
    assert!(june.edit(Edit::CarryOver(Box::new(may.project)))[1].ends_with("whole workers: \"Tilers\"."));
    assert_eq!(*june.project.resources.map(|crew| crew.capacity), [2.0, 9.0]);
}
