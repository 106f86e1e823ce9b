use elbowroom_examples::Example;
use formats::Document;
use formats::write_project;
use test_support::open;
use test_support::solved;

#[test]
fn every_example_solves_and_downloads_as_a_file_that_opens_to_the_same_project() {
    for example in Example::ALL {
        let document = test_support::opened_example(example);
        solved(&document, "mdr");
        let project = document.project;
        let reopened = open(&write_project(&project, None)).unwrap();
        assert_eq!(reopened.warnings, [""; 0]);
        assert!(reopened.project == project, "{example:?}");
    }
}

#[test]
fn every_example_has_the_valid_schedule_that_released_links_stand_for() {
    let figures = |example| {
        let Document { project, geometry, .. } = test_support::opened_example(example);
        let schedule = example.schedule(&project).unwrap();
        assert!(check::check(&project, &geometry, &schedule).unwrap().is_empty(), "{example:?}");
        (project.tasks.len(), schedule.makespan.0)
    };
    assert_eq!(Example::ALL.map(figures), [(39, 48000), (4, 23), (2839, 65040), (41, 26400)]);
    assert_eq!(Example::RETIRED.map(figures), [(39, 48123), (2839, 64007), (41, 26431)]);
}

#[test]
fn the_industrial_site_uses_every_primitive_and_every_operation() {
    let file =
        String::from_utf8(write_project(&test_support::opened_example(Example::Industrial).project, None)).unwrap();
    for kind in "box cylinder cone sphere prism holes pyramid mesh union intersection difference placed".split(' ') {
        assert!(file.contains(&format!("\"{kind}\": ")), "{kind}");
    }
    assert!(file.contains("[{\"workspace\": "));
}

#[test]
fn a_short_search_makes_the_campus_shorter_and_its_crews_walk_less() {
    let document = test_support::opened_example(Example::Campus);
    let (by_rules, found) = (solved(&document, "lft"), test_support::searched(&document, 120));
    assert!(check::check(&document.project, &document.geometry, &found).unwrap().is_empty());
    let before = by_rules.figures();
    let after = found.figures();
    assert!(after.makespan < before.makespan && after.distance < before.distance, "{before:?} {after:?}");
}

#[test]
fn the_campus_is_as_large_as_its_card_says() {
    assert!((2800..3000).contains(&test_support::opened_example(Example::Campus).project.tasks.len()));
}
