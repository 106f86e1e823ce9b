//! Our own samples, damaged at random: each is refused with a remedy, or is read, solved and written back.
//!
//! For a longer run: `FUZZ_ROUNDS=100000 FUZZ_SEED=2 cargo test --test all fuzz::`.

use crate::support::command::*;
use crate::support::mpp::compound_file;
use crate::support::shed::shed;
use crate::support::{assert_varied, try_damaged};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

const ODD_WORDS: [&str; 30] = [
    "",
    "0",
    "-1",
    "-0",
    "0.0000001",
    "1e308",
    "-1e308",
    "NaN",
    "inf",
    "999999999",
    "4294967296",
    "9223372036854775807",
    "-9223372036854775808",
    "99999999999999999999",
    "0000",
    "9999",
    "24",
    "60",
    "null",
    "[]",
    "{}",
    "\"",
    "\t",
    "\n",
    "<",
    "&",
    "é",
    "\u{0}",
    "\u{202e}",
    "𝟙",
];

fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |text| text.parse().unwrap())
}

/// Mostly whole words and lines, which get further into a reader than stray bytes do.
fn damaged(sample: &[u8], random: &mut TestRng) -> Vec<u8> {
    let mut below = |count: usize| (random.next_u64() % count as u64) as usize;
    let mut bytes = sample.to_vec();
    for _ in 0..=below(3) {
        let is_by_lines = below(4) == 0;
        let mut parts: Vec<&[u8]> = match is_by_lines {
            true => bytes.split_inclusive(|&byte| byte == b'\n').collect(),
            false => bytes.chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric()).collect(),
        };
        let numbers: Vec<usize> = (0..parts.len()).filter(|&at| parts[at][0].is_ascii_digit()).collect();
        let pool = if numbers.is_empty() || below(3) == 0 { (0..parts.len()).collect() } else { numbers };
        if pool.is_empty() {
            break;
        }
        let [at, other] = [(); 2].map(|()| pool[below(pool.len())]);
        let stray = [below(256) as u8];
        match below(12) {
            0..5 => parts[at] = ODD_WORDS[below(ODD_WORDS.len())].as_bytes(),
            5..8 => parts[at] = parts[other],
            8 => parts.insert(at, parts[other]),
            9 => parts.swap(at, other),
            10 => parts[at] = &stray,
            _ => parts.truncate(at),
        }
        bytes = parts.concat();
    }
    bytes
}

/// Changes bytes where they lie, because a binary file in which everything has moved is refused at once.
fn overwrite(bytes: &mut [u8], random: &mut TestRng) {
    const ODD_NUMBERS: [i32; 8] = [0, 1, 2, 255, 65_535, -1, i32::MAX, i32::MIN];
    let mut below = |count: usize| (random.next_u64() % count as u64) as usize;
    for _ in 0..=below(3) {
        let at = below(bytes.len() + 1);
        let number = if below(2) == 0 { ODD_NUMBERS[below(ODD_NUMBERS.len())] } else { below(usize::MAX) as i32 };
        for (byte, new) in bytes[at..].iter_mut().zip(number.to_le_bytes()).take(1 << below(3)) {
            *byte = new;
        }
    }
}

fn fuzz(name: &str, sample: &[u8]) {
    fuzz_with(name, |random| damaged(sample, random));
}

fn fuzz_with(name: &str, damage: impl Fn(&mut TestRng) -> Vec<u8>) {
    let (rounds, seed) = (setting("FUZZ_ROUNDS", 400), setting("FUZZ_SEED", 1));
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    let mut fates = Vec::new();
    let mut failed = Vec::new();
    for round in 0..rounds {
        let file = damage(&mut random);
        match std::panic::catch_unwind(|| try_damaged(&file)) {
            Ok(fate) => fates.push(fate),
            Err(_) => failed.push(scratch_bytes(&format!("fuzz-{seed}-{round}-{name}"), &file)),
        }
    }
    assert_eq!(failed, [""; 0]);
    assert_varied(&fates);
}

fn fuzz_cases(names: &[&str]) {
    for name in names {
        fuzz(name.rsplit('/').next().unwrap(), &std::fs::read(format!("tests/cases/{name}")).unwrap());
    }
}

fn fuzz_converted(case: &str, name: &str) {
    let out = scratch(name, "");
    assert_eq!(run(&["convert", &format!("tests/cases/{case}"), &out]).code, 0);
    fuzz(name, &std::fs::read(out).unwrap());
}

#[test]
fn project_files() {
    fuzz_cases(&["every-field.json", "crowding.json", "open-update.json", "released/project-1.json"]);
    fuzz_converted("tower.xer", "imported.json");
}

#[test]
fn p6_files() {
    fuzz_cases(&["tower.xer", "floors.xer"]);
    fuzz_converted("tower.xer", "tower.pmxml");
}

#[test]
fn ms_project_files() {
    fuzz_cases(&["cafe.xml"]);
    fuzz_converted("tower.xer", "tower.xml");
}

#[test]
fn mpp_files() {
    let (streams, whole) = (shed().streams(), shed().bytes());
    fuzz_with("container.mpp", |random| {
        let mut file = whole.clone();
        overwrite(&mut file, random);
        file
    });
    fuzz_with("streams.mpp", |random| {
        let mut streams = streams.clone();
        for _ in 0..3 {
            let nth = random.next_u64() as usize % streams.len();
            overwrite(streams.values_mut().nth(nth).unwrap(), random);
        }
        compound_file(&streams)
    });
}

#[test]
fn task_lists() {
    fuzz_cases(&["house-tasks.csv"]);
    fuzz_converted("cafe.xml", "cafe.csv");
}

#[test]
fn classic_files() {
    fuzz_cases(&["three-jobs.sm", "three-jobs.rcp"]);
}
