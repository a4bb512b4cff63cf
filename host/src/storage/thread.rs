//! The one thread that uses the library, so that writes land in the order they were asked for.

use std::sync::mpsc;

use foldback_protocol::{Code, Refusal};
use tokio::sync::oneshot;

use super::Library;

type Job = Box<dyn FnOnce(&mut Library) + Send>;

/// A way to give the storage thread work.
#[derive(Clone, Debug)]
pub struct Storage(mpsc::Sender<Job>);

impl Storage {
    pub fn spawn(mut library: Library) -> Self {
        let (sender, jobs) = mpsc::channel::<Job>();
        std::thread::spawn(move || jobs.into_iter().for_each(|job| job(&mut library)));
        Self(sender)
    }

    /// Queues `work` at once; it is done whether or not the result is awaited.
    pub fn run<T, F>(&self, work: F) -> impl Future<Output = Result<T, Refusal>> + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce(&mut Library) -> Result<T, Refusal> + Send + 'static,
    {
        let (done, result) = oneshot::channel();
        // If the thread is gone, `done` is dropped with the job, which the result reports.
        let _ = self.0.send(Box::new(move |library| drop(done.send(work(library)))));
        async { result.await.unwrap_or_else(|_| Err(Code::Failed.because("the storage thread has stopped"))) }
    }
}
