//! How other tasks and threads get work done on the desk.

use tokio::sync::{mpsc, oneshot};

use super::Desk;

type Job = Box<dyn FnOnce(&mut Desk) + Send>;

/// The queue needs no bound: each connection waits for one job before it sends the next.
#[derive(Clone)]
pub struct DeskHandle(mpsc::UnboundedSender<Job>);

pub struct Inbox {
    jobs: mpsc::UnboundedReceiver<Job>,
    /// For the desk to come back to something when slow work is done.
    pub handle: DeskHandle,
}

impl DeskHandle {
    pub fn new() -> (Self, Inbox) {
        let (sender, jobs) = mpsc::unbounded_channel();
        (Self(sender.clone()), Inbox { jobs, handle: Self(sender) })
    }

    pub fn post(&self, job: impl FnOnce(&mut Desk) + Send + 'static) {
        // A desk that has shut down has no use for it.
        let _ = self.0.send(Box::new(job));
    }

    /// Runs `job` on the desk. Never returns if the host is shutting down.
    pub async fn call<T: Send + 'static>(&self, job: impl FnOnce(&mut Desk) -> T + Send + 'static) -> T {
        let (done, result) = oneshot::channel();
        self.post(move |desk| drop(done.send(job(desk))));
        match result.await {
            Ok(value) => value,
            Err(_) => std::future::pending().await,
        }
    }
}

impl Inbox {
    pub async fn next(&mut self) -> Job {
        self.jobs.recv().await.expect("the inbox holds a sender itself")
    }
}
