//! What is waiting to be sent to one client. Putting something in never waits.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use foldback_protocol::{Address, limits, osc::Response};
use tokio::sync::Notify;

/// An encoded message, shared by all who get it.
pub type Packet = Arc<[u8]>;

/// Below this backlog a reader is keeping up, and gets every change.
const KEEPING_UP_BYTES: usize = 16 << 10;

/// About a third of a second of Listen; audio later than that is of no use.
const AUDIO_BYTES: usize = 64 << 10;

/// While this much in answers is waiting, no more requests are read.
const ANSWER_BYTES: usize = 1 << 20;

/// A backlog can only reach this if tracks keep coming and going; the client is then dropped.
const HOPELESS_BYTES: usize = 2 * limits::REPLY_BYTES;

/// Something of which only the newest matters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Topic {
    Value(Address),
    Meters,
    Spectrum,
    Traffic,
}

#[derive(Default)]
struct Queue {
    packets: Vec<Packet>,
    /// Where each topic's newest packet is, if it may be replaced.
    newest: HashMap<Topic, usize>,
    bytes: usize,
    audio_bytes: usize,
    answer_bytes: usize,
}

#[derive(Default)]
struct State {
    queue: Queue,
    closed: bool,
}

#[derive(Default)]
pub struct Outbox {
    state: Mutex<State>,
    changed: Notify,
}

impl Queue {
    fn push(&mut self, packet: Packet) {
        self.bytes += packet.len();
        self.packets.push(packet);
    }

    fn push_answer(&mut self, packet: Packet) {
        self.answer_bytes += packet.len();
        self.push(packet);
    }
}

impl Outbox {
    /// Queues an answer, which is never dropped or replaced.
    pub fn send(&self, response: Response) {
        self.change(|queue| queue.push_answer(response.encode().into()));
    }

    /// Queues a value that was asked for.
    pub fn answer_read(&self, address: Address, packet: Packet) {
        self.change(|queue| {
            // A later change must not slip in ahead of this, or the client would end on the older value.
            queue.newest.remove(&Topic::Value(address));
            queue.push_answer(packet);
        });
    }

    /// Queues news. For a slow reader it takes the place of older news on the same topic.
    pub fn update(&self, topic: Topic, packet: Packet) {
        self.change(|queue| match queue.newest.get(&topic) {
            Some(&at) if !matches!(topic, Topic::Value(_)) || queue.bytes > KEEPING_UP_BYTES => {
                queue.bytes = queue.bytes + packet.len() - queue.packets[at].len();
                queue.packets[at] = packet;
            }
            _ => {
                queue.newest.insert(topic, queue.packets.len());
                queue.push(packet);
            }
        });
    }

    /// Queues audio, unless the reader is too far behind.
    pub fn stream(&self, packet: Packet) {
        self.change(|queue| {
            if queue.audio_bytes < AUDIO_BYTES {
                queue.audio_bytes += packet.len();
                queue.push(packet);
            }
        });
    }

    /// Ends the connection, once what is queued has had a moment to leave.
    pub fn close(&self) {
        self.lock().closed = true;
        self.changed.notify_waiters();
    }

    /// Takes all that is queued, waiting if there is nothing. Empty once closed and drained.
    pub async fn take(&self) -> Vec<Packet> {
        self.until(|state| state.closed || !state.queue.packets.is_empty()).await;
        let packets = std::mem::take(&mut self.lock().queue).packets;
        self.changed.notify_waiters();
        packets
    }

    pub async fn room_for_answers(&self) {
        self.until(|state| state.closed || state.queue.answer_bytes < ANSWER_BYTES).await;
    }

    /// Waits until there is an answer to send.
    pub async fn answered(&self) {
        self.until(|state| state.closed || state.queue.answer_bytes > 0).await;
    }

    pub async fn closed(&self) {
        self.until(|state| state.closed).await;
    }

    async fn until(&self, holds: impl Fn(&State) -> bool) {
        loop {
            let changed = self.changed.notified();
            if holds(&self.lock()) {
                return;
            }
            changed.await;
        }
    }

    fn change(&self, change: impl FnOnce(&mut Queue)) {
        let mut state = self.lock();
        let kinds = |queue: &Queue| (queue.packets.is_empty(), queue.answer_bytes == 0);
        let before = kinds(&state.queue);
        change(&mut state.queue);
        if state.queue.bytes > HOPELESS_BYTES {
            *state = State { queue: Queue::default(), closed: true };
        }
        if kinds(&state.queue) != before || state.closed {
            self.changed.notify_waiters();
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
