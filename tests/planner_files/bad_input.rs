//! Files that cannot be read are named for what they are, and nothing is half imported.

use super::files::*;
use crate::support::random::many_dice;
use crate::support::{assert_varied, try_damaged, try_solve};

#[test]
fn binary_formats_are_recognised_and_the_way_out_is_told() {
    let compound = |stream: &str| {
        let name = stream.encode_utf16().flat_map(u16::to_le_bytes);
        [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1]
            .into_iter()
            .chain([0; 632])
            .chain(name)
            .chain([0; 100])
            .collect::<Vec<u8>>()
    };
    assert_mentions(&File::of(compound("Props14")).refusal(), &["MS Project .mpp", "XML Format"]);
    assert_mentions(&File::of(compound("Workbook")).refusal(), &["old Excel .xls", ".xlsx"]);
    assert_mentions(&File::of(compound("")).refusal(), &[".mpp", "XML Format", ".xls"]);
    assert_mentions(&File::of(b"SQLite format 3\0\x10\0").refusal(), &["Powerproject .pp", "MS Project XML"]);
    assert_mentions(&File::of("<svg><g>1</g></svg>").refusal(), &["root element \"svg\""]);
}

#[test]
fn a_file_cut_off_anywhere_is_refused_with_its_line() {
    let p6_xml = File::of(TOWER).converted("pmxml").text();
    for (text, step) in [(TOWER, 7), (CAFE, 11), (&p6_xml, 97)] {
        for end in (8..text.trim_end().len() - 1).step_by(step) {
            let refusal = elbowroom::Project::read(&text.as_bytes()[..end]).unwrap_err().to_string();
            assert!(refusal.starts_with("Line "), "at {end}: {refusal}");
        }
    }
    assert_mentions(&File::of(&TOWER[..TOWER.find("Dry out").unwrap()]).refusal(), &["Line 35", "\"TASK\"", "cut off"]);
    assert_mentions(&File::of(&CAFE[..CAFE.find("Plaster").unwrap()]).refusal(), &["Line 23, in <Name>", "cut off"]);
    assert_mentions(&File::of("Name,Predecessors\nDig,\nPour,\"1,").refusal(), &["Line 3", "quote"]);
    let workbook = std::fs::read(File::of(CAFE).converted("xlsx").path).unwrap();
    assert_mentions(&File::of(&workbook[..workbook.len() / 2]).refusal(), &["cut off"]);
}

#[test]
fn damage_within_a_file_is_refused_or_told() {
    assert_mentions(
        &File::of(edited(TOWER, &[["%R\t105\t1", "105\t1"]])).refusal(),
        &["Line 35", "no row of the table TASK"],
    );
    assert_mentions(
        &File::of(edited(TOWER, &[["%R\t105\t1", "%R\t104\t1"]])).refusal(),
        &["Line 35", "second activity"],
    );
    assert_mentions(
        &File::of(edited(TOWER, &[["%R\t4\t105\t103", "%R\t4\t105\t999"]])).warnings(),
        &["not in the file", "\"A210\""],
    );
    assert_mentions(&File::of(edited(CAFE, &[["Store</Name>", "Store</Title>"]])).refusal(), &["Line 20", "damaged"]);
    assert_mentions(
        &File::of(edited(CAFE, &[["<UID>3</UID><Name>", "<UID>2</UID><Name>"]])).refusal(),
        &["Line 20", "UID \"2\""],
    );
    assert_mentions(&File::of(edited(CAFE, &[["PT32H0M0S", "PT99999999H"]])).refusal(), &["Line 23", "200 years"]);
}

#[test]
fn entities_are_never_expanded_and_nesting_is_limited() {
    let secret = File::of("top secret");
    for entity in [format!("SYSTEM \"file://{}\"", secret.path), "\"&x;&x;\"".into()] {
        let file = edited(
            CAFE,
            &[["<Project ", &format!("<!DOCTYPE Project [<!ENTITY x {entity}>]><Project ")], ["Store", "&x;"]],
        );
        assert_mentions(&File::of(file).refusal(), &["entity \"&x;\""]);
    }
    assert_mentions(&File::of("<Project>".repeat(100)).refusal(), &["limit of 64"]);
    let deep: Vec<String> = (1..100).map(|level| format!("UID={level} Name=Level OutlineLevel={level}")).collect();
    assert_mentions(&mspdi("", "", &deep.iter().map(String::as_str).collect::<Vec<_>>()).refusal(), &["limit of 64"]);
}

#[test]
fn an_archive_is_refused_once_it_unpacks_past_the_limit() {
    let mut archive = zipped(&[("xl/workbook.xml", b"<workbook/>")]);
    let directory = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    archive[directory + 24..directory + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert_mentions(&File::of(archive).refusal(), &["unpacked", "256 MiB"]);
    assert_mentions(
        &File::of(zipped(&[("../a.xer", TOWER.as_bytes()), ("b.xer", b"")])).refusal(),
        &["neither an .xlsx workbook nor a single file"],
    );
}

#[test]
fn endless_recurrences_end_at_the_horizon_or_at_a_limit() {
    let rule = "<Exception> <TimePeriod> FromDate=1984-01-01 ToDate=9999-12-31 </TimePeriod> Type=7 Period=2 DayWorking=0 </Exception> ";
    let with_rules =
        |count| mspdi("", &format!("<Exceptions> {} </Exceptions>", rule.repeat(count)), &["UID=1 Duration=PT16H"]);
    assert_eq!(with_rules(1).early("1"), "03-01T08:00 03-03T17:00");
    assert_mentions(&with_rules(100).refusal(), &["calendar exceptions", "2,000,000"]);
}

#[test]
fn a_garbled_file_is_refused_or_levels_and_saves() {
    let mut fates = Vec::new();
    for mut dice in many_dice(1500) {
        let text = dice.pick(&[TOWER, CAFE, include_str!("../cases/typed/clean.csv")]);
        let mut words: Vec<&str> = text.split_inclusive(['\t', '>', '<', ',', '|', '\n']).collect();
        let odd = [
            "",
            "0",
            "-1",
            "1e99",
            "999999999999",
            "9999-12-31 23:59",
            "1900-01-01",
            "é",
            "\"",
            "PT-8H",
            "(",
            "TT_LOE",
            "CS_MANDFIN",
            "TK_Active",
        ];
        let mut changed = Vec::new();
        for _ in 0..dice.roll(1..=3) {
            let [at, other] = [(); 2].map(|()| dice.roll(0..=words.len() as i64 - 1) as usize);
            let cut = |word: &str| word.len() - word.chars().next_back().map_or(0, char::len_utf8);
            let new = if dice.one_in(2) { dice.pick(&odd) } else { &words[other][..cut(words[other])] };
            changed.push((at, format!("{new}{}", &words[at][cut(words[at])..])));
        }
        for (at, word) in &changed {
            words[*at] = word;
        }
        // The output is shown only if the test fails, and its last line is then the damage that did it.
        println!("{changed:?}");
        let file = words.concat();
        fates.push(try_damaged(file.as_bytes()));
        if let Ok(project) = elbowroom::Project::read(file.as_bytes()) {
            let saved = elbowroom::Project::read(&project.to_json()).unwrap();
            assert_eq!(try_solve(&project, "lft"), try_solve(&saved, "lft"));
        }
    }
    assert_varied(&fates);
}

#[test]
fn an_xer_file_with_a_damaged_first_line_is_not_taken_for_a_list() {
    assert_mentions(&File::of(format!("junk {TOWER}")).refusal(), &["Line 1", "Export the file from P6 again"]);
}
