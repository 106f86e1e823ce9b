//! The tabs of the workbench, in the order in which they stand.

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Schedule,
    Flowline,
    Crews,
    Site,
    Compare,
    Project,
    SetUp,
    Import,
}
