//! Shares the banks of one level among threads, through shared memory and without locks.
//!
//! The audio thread takes jobs from the front, and workers from the back. So a bank mostly stays
//! with one core's cache, and the audio thread never waits for a worker to wake: only for a job
//! that a worker has already begun.

#![expect(unsafe_code, reason = "jobs borrow from the audio thread's stack")]

use std::{
    hint::spin_loop,
    slice::from_raw_parts_mut,
    sync::{
        Arc,
        atomic::{
            AtomicBool, AtomicPtr, AtomicU64, AtomicUsize,
            Ordering::{AcqRel, Acquire, Relaxed, Release, SeqCst},
        },
    },
    thread::{self, Thread},
    time::{Duration, Instant},
};

/// A worker stays awake this long after a job, which covers the gaps within a callback.
const LINGER: Duration = Duration::from_micros(150);

type Job<'a> = &'a (dyn Fn(usize) + Sync);

#[derive(Debug, Default)]
struct Shared {
    /// The jobs that nobody has taken: the first in the high half, and the end in the low half.
    untaken: AtomicU64,
    finished: AtomicUsize,
    /// Points to a [`Job`] while any is untaken or unfinished.
    job: AtomicPtr<()>,
    sleepers: AtomicUsize,
    stop: AtomicBool,
}

#[derive(Debug, Default)]
pub struct Workers {
    shared: Arc<Shared>,
    threads: Vec<Thread>,
}

/// A job that unwinds would leave others waiting for ever, or using a stack frame that is gone.
struct AbortOnPanic;

impl Drop for AbortOnPanic {
    fn drop(&mut self) {
        if thread::panicking() {
            std::process::abort();
        }
    }
}

/// A slice whose items are each handed to exactly one thread.
struct Items<T>(*mut T);

// SAFETY: each item is reached by one thread only, which amounts to sending it there.
unsafe impl<T: Send> Sync for Items<T> {}

impl<T> Items<T> {
    fn at(&self, index: usize) -> *mut T {
        self.0.wrapping_add(index)
    }
}

impl Workers {
    /// Starts up to `count` threads, each of which first calls `on_start`.
    pub fn spawn(count: usize, on_start: fn()) -> Self {
        let shared = Arc::<Shared>::default();
        let spawn = |_| {
            let shared = Arc::clone(&shared);
            let worker = thread::Builder::new().name("audio worker".to_owned()).spawn(move || {
                on_start();
                shared.serve();
            });
            Some(worker.ok()?.thread().clone())
        };
        Self { threads: (0..count).filter_map(spawn).collect(), shared }
    }

    pub fn is_empty(&self) -> bool {
        self.threads.is_empty()
    }

    /// Gets sleeping workers ready for jobs that are about to come.
    pub fn wake(&self) {
        if self.shared.sleepers.load(SeqCst) > 0 {
            self.threads.iter().for_each(Thread::unpark);
        }
    }

    /// Calls `each` with the index of every chunk of `size` items and that chunk of both slices.
    /// Returns when all are done.
    pub fn for_each_chunk<A: Send, B: Send>(
        &mut self,
        a: &mut [A],
        b: &mut [B],
        size: usize,
        each: impl Fn(usize, &mut [A], &mut [B]) + Sync,
    ) {
        let (length, a, b) = (a.len().min(b.len()), Items(a.as_mut_ptr()), Items(b.as_mut_ptr()));
        let count = length.div_ceil(size);
        let job: Job<'_> = &|index| {
            let (start, items) = (index * size, size.min(length - index * size));
            // SAFETY: `take` gives out each index below `count` once, so the chunks are in bounds
            // and do not overlap. The slices stay borrowed until every job has finished.
            let (a, b) =
                unsafe { (from_raw_parts_mut(a.at(start), items), from_raw_parts_mut(b.at(start), items)) };
            each(index, a, b);
        };
        let _guard = AbortOnPanic;
        self.shared.job.store((&raw const job).cast_mut().cast(), Relaxed);
        self.shared.finished.store(0, Relaxed);
        self.shared.untaken.store(count as u64, Release);
        self.wake();
        while self.shared.do_one(true) {}
        for spins in (0_u32..).take_while(|_| self.shared.finished.load(Acquire) < count) {
            // The worker may have lost its core, perhaps to this very thread.
            if spins < 4096 { spin_loop() } else { thread::yield_now() }
        }
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.shared.stop.store(true, SeqCst);
        self.threads.iter().for_each(Thread::unpark);
    }
}

impl Shared {
    fn serve(&self) {
        let _guard = AbortOnPanic;
        let mut busy_at = Instant::now();
        while !self.stop.load(Relaxed) {
            if self.do_one(false) {
                busy_at = Instant::now();
            } else if busy_at.elapsed() < LINGER {
                spin_loop();
            } else {
                self.sleepers.fetch_add(1, SeqCst);
                thread::park();
                self.sleepers.fetch_sub(1, SeqCst);
                busy_at = Instant::now();
            }
        }
    }

    fn do_one(&self, from_front: bool) -> bool {
        let Some(index) = self.take(from_front) else { return false };
        // SAFETY: this thread holds an unfinished job, so `for_each_chunk` has not returned, and the
        // pointer that it stored before releasing the jobs still leads to its live `Job`.
        let job = unsafe { *self.job.load(Relaxed).cast::<Job<'_>>() };
        job(index);
        self.finished.fetch_add(1, Release);
        true
    }

    fn take(&self, from_front: bool) -> Option<usize> {
        let halves = |untaken: u64| (untaken >> 32, untaken & u64::from(u32::MAX));
        let shrink = |untaken| {
            (halves(untaken).0 < halves(untaken).1)
                .then(|| if from_front { untaken + (1 << 32) } else { untaken - 1 })
        };
        let (first, end) = halves(self.untaken.fetch_update(AcqRel, Relaxed, shrink).ok()?);
        Some(if from_front { first } else { end - 1 } as usize)
    }
}
