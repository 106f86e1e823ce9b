//! Serves requests, one after another.

use crate::connection::Connection;
use crate::host::Host;
use crate::opening::open;
use crate::projects::Projects;
use crate::queries::answer;
use crate::snapshots::SnapshotTimer;
use model::{Code, Fault};
use protocol::{Answer, ChangeInfo, Failure, Query, Reply, Request};

pub struct Editor<H: Host> {
    pub(crate) page: Connection<H>,
    pub(crate) projects: Projects,
    snapshot_timer: SnapshotTimer,
}

impl<H: Host> Editor<H> {
    pub fn new(host: H) -> Self {
        Self { page: Connection::new(host), projects: Projects::default(), snapshot_timer: SnapshotTimer::default() }
    }

    /// Serves requests for ever.
    pub async fn run(mut self) {
        loop {
            self.serve_next().await;
        }
    }

    /// Waits for a request and serves it. Then it sends a snapshot, if one is due.
    pub(crate) async fn serve_next(&mut self) {
        let request = self.page.next_request().await;
        let last_reply = self.serve(request).await;
        if matches!(last_reply, Reply::Done(_))
            && let Some(status) = self.projects.history_status()
        {
            self.page.reply(Reply::History(status));
        }
        self.page.reply(last_reply);
        if let Some(project) = &self.projects.current {
            self.snapshot_timer.send_if_due(project, &mut self.page).await;
        }
    }

    /// Returns the reply that ends the request.
    async fn serve(&mut self, request: Request<H::File>) -> Reply {
        let page = &mut self.page;
        let revision = self.projects.revision();
        let outcome = match (request, &mut self.projects.current) {
            (Request::Query(query), Some(project)) => {
                return Reply::Answer(answer(&project.content, &project.shown, query));
            }
            (Request::Query(Query::Export(_) | Query::Share(_)), None) => {
                return Reply::Answer(Answer::NotExported(no_project().into()));
            }
            (Request::Query(_), None) => return Reply::Answer(Answer::None),
            (Request::Open(opening), _) => open(*opening, &mut self.projects, page).await,
            (Request::Stop, _) => Ok(()),
            (_, None) => Err(Failure::new("Nothing was changed", no_project())),
            (Request::UndoOrRedo(direction), Some(_)) => {
                return Reply::Done(self.projects.undo_or_redo(direction, page));
            }
            (Request::Edit(edit), Some(project)) => project.edit(edit, ChangeInfo::default(), page),
            (Request::EditSheet(edit), Some(project)) => project.edit_sheet(edit, page),
            (Request::Scenario(change), Some(project)) => project.change_scenarios(change, page),
            (Request::Study, Some(project)) => project.study(page).await,
            (Request::ChangeSettings(settings), Some(project)) => project.change_settings(settings, page).await,
            (Request::Optimise(effort), Some(project)) => project.optimise(effort, page).await,
        };
        if self.projects.revision() != revision {
            self.projects.forget_redo();
        }
        Reply::Done(outcome)
    }
}

/// The page sends nothing but an opening to an editor without a project, unless a restart has lost the project.
fn no_project() -> Fault {
    let cause = "it has stopped, and could not open the project again";
    Fault::new(Code::Limit, "The solver", cause, "Reload the page, which comes back to what was last saved")
}
