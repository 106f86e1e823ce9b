//! What a worker of each trade needs. All the figures are our own estimates, to be replaced by a site's own.

use crate::places::split_words;
use model::{Project, Trade};

pub struct Preset {
    pub id: &'static str,
    pub name: &'static str,
    /// The beginnings of the words that name the trade.
    stems: &'static str,
    area: f64,
    speed: f64,
    setup: f64,
    /// Workers in a usual gang.
    pub gang: f64,
    /// The floor area that one worker finishes in a day, in m².
    pub rate: f64,
}

const fn preset(
    id: &'static str,
    name: &'static str,
    [area, speed, setup, gang, rate]: [f64; 5],
    stems: &'static str,
) -> Preset {
    Preset { id, name, stems, area, speed, setup, gang, rate }
}

pub const GENERAL: &str = "general";
pub const PLANT: &str = "plant";

/// Roughly in the order in which they follow each other. The figures are area, speed, set-up, gang and rate.
pub static PRESETS: [Preset; 17] = [
    preset(GENERAL, "Labourers", [10.0, 50.0, 10.0, 2.0, 40.0], "labo clean strip demoli"),
    preset(
        "groundwork",
        "Groundworkers",
        [30.0, 30.0, 30.0, 3.0, 30.0],
        "excavat backfill earthwork groundwork piling",
    ),
    preset("formwork", "Formworkers", [20.0, 25.0, 45.0, 4.0, 10.0], "formwork shutter deshutter"),
    preset("rebar", "Steel fixers", [15.0, 30.0, 30.0, 4.0, 20.0], "rebar reinforc fixer"),
    preset("concrete", "Concreters", [15.0, 25.0, 60.0, 5.0, 40.0], "concret pour cast screed"),
    preset("steel", "Steel erectors", [40.0, 20.0, 60.0, 4.0, 25.0], "steel weld erector"),
    preset("masonry", "Masons", [15.0, 25.0, 45.0, 3.0, 10.0], "mason brick block stonework"),
    preset("roofing", "Roofers", [25.0, 25.0, 45.0, 3.0, 20.0], "roofer roofing waterproof proofing insulat membrane"),
    preset(
        "drywall",
        "Drywallers",
        [20.0, 25.0, 30.0, 3.0, 8.0],
        "drywall dryli gyp studs studwork partition plasterboard framing",
    ),
    preset("plumbing", "Plumbers", [15.0, 35.0, 20.0, 2.0, 15.0], "plumb pipe piping drain sanitar sprinkler"),
    preset(
        "ventilation",
        "Mechanical fitters",
        [25.0, 25.0, 30.0, 2.0, 15.0],
        "hvac duct ventilat mechanical conditioning",
    ),
    preset(
        "electrical",
        "Electricians",
        [12.0, 40.0, 15.0, 2.0, 15.0],
        "electri cable cabling wiring rewire conduit lighting",
    ),
    preset("plastering", "Plasterers", [15.0, 25.0, 45.0, 3.0, 10.0], "plaster render skim"),
    preset("ceilings", "Ceiling fixers", [20.0, 25.0, 30.0, 2.0, 20.0], "ceil"),
    preset("joinery", "Carpenters", [15.0, 35.0, 20.0, 2.0, 20.0], "carpent joiner door window cabinet glaz"),
    preset("painting", "Painters", [20.0, 40.0, 20.0, 2.0, 20.0], "paint decorat"),
    preset(
        "flooring",
        "Floor layers",
        [25.0, 30.0, 30.0, 2.0, 15.0],
        "flooring tile tiling carpet parquet vinyl marble ceramic",
    ),
];

static MACHINES: Preset = preset(
    PLANT,
    "Plant",
    [50.0, 15.0, 60.0, 1.0, 100.0],
    "excavator crane pump mixer loader truck compactor dozer forklift roller",
);

pub fn presets() -> impl Iterator<Item = &'static Preset> + Clone {
    PRESETS.iter().chain([&MACHINES])
}

impl Preset {
    pub fn by_id(id: &str) -> Option<&'static Self> {
        presets().find(|preset| preset.id == id)
    }

    /// The trade of the first word that names one. Many trades work with steel, and labourers help all, so those come last.
    pub fn named_in(text: &str) -> Option<&'static Self> {
        let text = text.to_lowercase();
        let words = split_words(&text);
        let named = words.iter().filter_map(|word| {
            PRESETS.iter().filter_map(|preset| Some((preset.stem_of(word.text)?, preset))).max_by_key(|found| found.0)
        });
        // One word "floor" or "floors" is the trade. Among other words it is more likely a place.
        let is_floor_alone = matches!(&words[..], [word] if word.text.trim_end_matches('s') == "floor");
        let floor_alone = || if is_floor_alone { Self::by_id("flooring") } else { None };
        named
            .map(|(_, preset)| preset)
            .min_by_key(|preset| [GENERAL, "steel"].iter().rev().position(|&id| id == preset.id))
            .or_else(floor_alone)
    }

    pub fn is_machine(text: &str) -> bool {
        last_word(text, |word| MACHINES.stem_of(word).is_some())
    }

    /// Whether a resource with this name works at a desk, or only looks in.
    pub fn is_staff(text: &str) -> bool {
        const STEMS: &str = "manage architect engineer owner client planner scheduler supervis superintend inspect account consultant designer";
        last_word(text, |word| STEMS.split(' ').any(|stem| word.starts_with(stem)))
    }

    /// The length of the longest of its stems that the word starts with.
    fn stem_of(&self, word: &str) -> Option<usize> {
        self.stems.split(' ').filter(|stem| word.starts_with(stem)).map(str::len).max()
    }

    pub fn estimate(&self) -> Trade {
        Trade { id: self.id.into(), area: self.area, speed: self.speed, setup: self.setup }
    }

    /// The preset's figures, with the changes that the user has made to them.
    pub fn in_force(&self, project: &Project) -> Trade {
        project.setup.trades.iter().find(|trade| trade.id == self.id).cloned().unwrap_or_else(|| self.estimate())
    }
}

/// Tests the noun that a name ends in: a heat pump installer is no pump.
fn last_word(text: &str, test: impl Fn(&str) -> bool) -> bool {
    split_words(&text.to_lowercase())
        .iter()
        .rfind(|word| word.text.chars().count() > 2 && !word.text.contains(char::is_numeric))
        .is_some_and(|word| test(word.text))
}
