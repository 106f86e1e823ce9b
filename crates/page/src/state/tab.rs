//! The tabs of the workbench, in the order in which they stand.

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    Overview,
    #[default]
    Schedule,
    Flowline,
    Crews,
    Site,
    ThreeD,
    Compare,
    Project,
    SetUp,
    Import,
}
