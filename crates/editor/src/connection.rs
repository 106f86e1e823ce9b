//! The editor's end of the line to the page: the requests that wait, and the replies to the one that is being served.

use crate::host::Host;
use protocol::{Answer, Progress, Query, Reply, Request, RequestId, Stage};
use std::collections::VecDeque;

pub struct Connection<H: Host> {
    pub host: H,
    waiting: VecDeque<(RequestId, Request<H::File>)>,
    /// The request that is being served.
    current: RequestId,
}

impl<H: Host> Connection<H> {
    pub fn new(host: H) -> Self {
        Self { host, waiting: VecDeque::new(), current: RequestId::default() }
    }

    fn receive(&mut self) {
        while let Some(request) = self.host.next_request() {
            self.waiting.push_back(request);
        }
    }

    /// Waits for the next request. Replies are to that request from then on.
    pub async fn next_request(&mut self) -> Request<H::File> {
        loop {
            self.receive();
            if let Some((id, request)) = self.waiting.pop_front() {
                self.current = id;
                return request;
            }
            self.host.wait(None).await;
        }
    }

    /// The requests that have come and are not served yet, the earliest first.
    pub fn waiting(&mut self) -> impl Iterator<Item = &Request<H::File>> {
        self.receive();
        self.waiting.iter().map(|(_, request)| request)
    }

    /// Answers the queries that are next in line. It is true if another request waits, which ends the work in progress.
    pub fn is_interrupted(&mut self, answer: impl Fn(Query) -> Answer) -> bool {
        self.receive();
        while let Some((id, Request::Query(query))) =
            self.waiting.pop_front_if(|(_, request)| matches!(request, Request::Query(_)))
        {
            self.host.send_reply(id, Reply::Answer(answer(query)));
        }
        !self.waiting.is_empty()
    }

    pub fn reply(&mut self, reply: Reply) {
        self.host.send_reply(self.current, reply);
    }

    /// Gives a function that tells the page of each further hundredth of a stage.
    pub fn progress(&mut self, stage: Stage) -> impl FnMut(usize, usize) {
        let mut next = 0;
        move |done, of| {
            if done >= next {
                next = done + of / 100 + 1;
                self.reply(Reply::Progress(Progress { stage, done, of }));
            }
        }
    }

    /// Shows `work` in the host's profiler under the name of its stage. The benchmarks read these too.
    pub fn measured<T>(&mut self, stage: &str, work: impl FnOnce(&mut Self) -> T) -> T {
        self.host.begin_measure(stage);
        let result = work(self);
        self.host.end_measure(stage);
        result
    }
}
