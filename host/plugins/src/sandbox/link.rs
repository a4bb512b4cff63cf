//! What the audio thread and a plug-in's keeper share. Unlike the exchange, no child can reach it.

use std::{
    fs::File,
    io,
    sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed},
};

use crate::exchange::Exchange;

#[derive(Debug)]
pub struct Link {
    pub exchange: Exchange,
    pub file: File,
    pub bells: String,
    /// The host's own copy of the exchange's counter.
    pub submitted: AtomicU32,
    /// The plug-in's own latency, in frames.
    pub latency: AtomicU32,
    /// The frames by which its output is taken later than it could be.
    pub buffer: AtomicU32,
    /// Whether a child is taking audio.
    pub is_live: AtomicBool,
    /// Whether a child will never take any again.
    pub is_given_up: AtomicBool,
    pub has_put_out_nan: AtomicBool,
    /// Blocks that were left out for being late.
    pub late: AtomicU32,
    /// Counts the proxies made. Only the newest may use the exchange: an older one may still be in
    /// the engine of a device that has hung.
    pub proxies: AtomicU64,
}

impl Link {
    pub fn new() -> io::Result<Self> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let bells = format!("foldback-{}-{}", std::process::id(), COUNT.fetch_add(1, Relaxed));
        let file = Exchange::new_file()?;
        Ok(Self {
            exchange: Exchange::open(&file, &bells)?,
            file,
            bells,
            submitted: AtomicU32::new(0),
            latency: AtomicU32::new(0),
            buffer: AtomicU32::new(0),
            is_live: AtomicBool::new(false),
            is_given_up: AtomicBool::new(false),
            has_put_out_nan: AtomicBool::new(false),
            late: AtomicU32::new(0),
            proxies: AtomicU64::new(0),
        })
    }
}
