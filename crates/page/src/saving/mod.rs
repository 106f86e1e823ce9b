//! Projects store themselves in the browser, come back after a reload or a crash, and are saved to files and shared.

mod autosave;
mod database;
mod disk;
mod last_views;
mod notices;
mod offline;
mod projects;
mod restoring;
mod saving_state;
mod share;

pub use notices::{SaveStatus, SavingNotices};
pub use projects::{ProjectsCommand, RecentProjects};
pub use saving_state::Saving;
pub use share::ShareButton;

impl Saving {
    pub fn start(self) {
        self.restore_session();
        self.warn_before_leaving();
        self.state.load_solver_soon();
        self.prepare_for_offline();
    }
}
