//! The selected zone, and the way to change it.

use super::SiteBuilder;
use edit::Edit;
use edit::site::ZoneChange;
use leptos::prelude::*;
use view::setup::PlanZone;

#[derive(Clone, Copy)]
pub struct Selected {
    pub(super) builder: SiteBuilder,
    pub zone: Memo<PlanZone>,
}

impl Selected {
    pub fn change(self, change: ZoneChange) {
        self.builder.set_up.state.edit(Edit::Zone(self.zone.read_untracked().id.clone(), change));
    }
}
