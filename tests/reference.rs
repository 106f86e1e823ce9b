//! Tests on the reference folder: public benchmark sets, a second checker and a generator of sites,
//! which are not ours to ship. `scripts/test` runs these if the folder is there; see `docs/developers/testing.md`.

use crate::support::reference::*;
use crate::support::*;
use std::collections::HashMap;

#[test]
#[ignore = "needs the reference folder"]
fn one_pass_of_each_classic_rule_matches_the_measured_table() {
    let bounds = std::fs::read_to_string(reference("data/psplib/bounds.csv")).unwrap();
    let bounds: HashMap<&str, Vec<&str>> =
        bounds.lines().map(|line| line.split(',').collect()).map(|row: Vec<_>| (row[0], row)).collect();
    // Percent over the optimum for j30, and over the critical path for j120.
    for (set, count, baseline, table) in [
        ("j30", 480, 3, [4.92, 5.58, 6.56, 9.49, 10.31, 11.72]),
        ("j120", 600, 1, [46.74, 48.11, 50.32, 58.95, 65.28, 66.50]),
    ] {
        let files = files_in(&format!("data/psplib/{set}"), count);
        let projects: Vec<_> =
            files.iter().map(|path| (open(path), &bounds[path.file_stem().unwrap().to_str().unwrap()])).collect();
        for (rule, expected) in ["lst", "lft", "mts", "mslk", "grpw", "wrup"].into_iter().zip(table) {
            let excess = projects.iter().map(|(project, bounds)| {
                let schedule = try_solve(project, rule).unwrap();
                assert_eq!(schedule["lower_bound"].to_string(), bounds[1], "{}", bounds[0]);
                100.0 * (schedule["makespan"].as_f64().unwrap() / bounds[baseline].parse::<f64>().unwrap() - 1.0)
            });
            let mean = excess.sum::<f64>() / count as f64;
            println!("{set} {rule}: {mean:.2} (table: {expected:.2})");
            assert!((mean - expected).abs() <= 0.3, "{set} {rule}: {mean:.2}");
        }
    }
}

#[test]
#[ignore = "needs the reference folder"]
fn the_second_checker_accepts_every_psplib_and_transfer_file() {
    let sets = [
        ("psplib/j30", 480),
        ("psplib/j60", 480),
        ("psplib/j120", 600),
        ("transfer/j30", 96),
        ("transfer/j60", 96),
        ("transfer/j120", 120),
    ];
    let files = sets
        .into_iter()
        .flat_map(|(set, count)| files_in(&format!("data/{set}"), count))
        .chain([reference("data/psplib/RG300_1.rcp")]);
    assert_verified(files.flat_map(|path| {
        let project = open(&path);
        ["", "mdr"].map(|rule| (path.to_str().into(), try_solve(&project, rule).unwrap()))
    }));
}

#[test]
#[ignore = "needs the reference folder"]
fn the_second_checker_accepts_generated_sites_of_all_three_kinds() {
    let small = (1..=10).flat_map(|seed| [14, 60, 300].map(|tasks| ("small", tasks, seed)));
    assert_verified([("campus", 3000, 1), ("rooms", 3000, 1)].into_iter().chain(small).flat_map(
        |(kind, tasks, seed)| {
            let site = generated(kind, tasks, seed);
            let modes = [
                serde_json::json!({"congestion": "exclusive"}),
                serde_json::json!({"congestion": "averaged"}),
                serde_json::json!({"congestion": "off", "travel": "instant"}),
            ];
            let runs =
                RULES.map(|rule| (site.clone(), rule)).into_iter().chain(modes.map(|mode| (with(&site, mode), "mdr")));
            runs.map(|(site, rule)| (site.clone(), solve(&site, rule))).collect::<Vec<_>>()
        },
    ));
}

#[test]
#[ignore = "needs the reference folder"]
fn the_search_shortens_a_campus_and_its_walks_in_every_mode() {
    let site = generated("campus", 2000, 1);
    let modes = [("strict", "timed"), ("averaged", "timed"), ("exclusive", "timed"), ("off", "instant")];
    assert_verified(modes.into_iter().map(|(congestion, travel)| {
        let site = with(&site, serde_json::json!({"congestion": congestion, "travel": travel}));
        let [by_rules, found] = [solve(&site, ""), search(&read(&site), 120, 1, 1)];
        let [(_, length, distance), (_, rule_length, rule_distance)] = [&found, &by_rules].map(score);
        assert!(length * 100 < rule_length * 96 && distance < rule_distance, "{congestion}: {length}, {distance}");
        (site, found)
    }));
}

#[test]
#[ignore = "needs the reference folder"]
fn crews_that_share_ten_buildings_end_sooner_and_walk_about_half_as_far_as_by_the_best_rule() {
    let site = generated("campus", 10_000, 1);
    let [by_rules, found] = [solve(&site, ""), search(&read(&site), 160, 1, 1)];
    let [(_, length, distance), (_, rule_length, rule_distance)] = [&found, &by_rules].map(score);
    assert!(length * 100 < rule_length * 88 && distance < 0.56 * rule_distance, "{length}, {distance}");
}

#[test]
#[ignore = "needs the reference folder"]
fn the_second_checker_accepts_the_cases_and_random_projects() {
    let random = random::many_dice(600).enumerate().map(|(nth, mut dice)| dice.project(nth % 6 == 0, true));
    let cases = ["www/examples/hotel.json", "www/examples/five-workers.json", "tests/cases/every-field.json"].map(file);
    let projects = cases.into_iter().chain(random).zip(RULES.into_iter().cycle());
    let mut solved = Vec::new();
    for (project, rule) in projects {
        match try_solve(&read(&project), rule) {
            Ok(schedule) => solved.push((project, schedule)),
            Err(refusal) => assert!(blames_pins(&refusal), "{refusal}"),
        }
    }
    assert!(solved.len() > 400, "only {} have a schedule", solved.len());
    assert_verified(solved.into_iter());
}

#[test]
#[ignore = "needs the reference folder"]
fn the_search_holds_its_quality_and_its_bounds_on_a_sample_of_each_set() {
    // The most that it may lie over the best known makespans, in percent.
    for (set, count, every, best, most) in [
        ("psplib/j60", 480, 5, "upper", 0.45),
        ("psplib/j120", 600, 15, "upper", 2.0),
        ("transfer/j30", 96, 8, "best_seen", 0.0),
    ] {
        let bounds = table(&format!("data/{}/bounds.csv", set.split('/').next().unwrap()));
        let files = files_in(&format!("data/{set}"), count).into_iter().step_by(every);
        let found: Vec<_> = files.map(|path| (search(&open(&path), 5000, 1, 1), path)).collect();
        let excess = found.iter().map(|(schedule, path)| {
            let best: f64 = bounds.iter().find(|row| *row["instance"] == *path.file_stem().unwrap()).unwrap()[best]
                .parse()
                .unwrap();
            assert!(schedule["lower_bound"].as_f64().unwrap() <= best, "{}", path.display());
            100.0 * (schedule["makespan"].as_f64().unwrap() / best - 1.0)
        });
        let mean = excess.sum::<f64>() / found.len() as f64;
        assert!(mean <= most, "{set}: {mean:.2}");
        assert_verified(found.into_iter().map(|(schedule, path)| (path.to_str().into(), schedule)));
    }
}
