//! Gives crews their room, speed and set-up time.

mod apart;
mod capacity;
mod changes;
mod making;
mod trades;

pub use apart::{keep_apart, kept_apart, retag, tag_named};
pub use capacity::{fit_limits, has_part_units, own_peaks, round_up};
pub use changes::{
    CrewChange, change_crew, change_trade, is_blank, let_all_walk, set_speed, suggested_trade, use_presets,
};
pub use making::{SourceOffer, crew_named, crew_sources, lacks_crew, make_crews};
pub use trades::{PRESETS, Preset, presets};
