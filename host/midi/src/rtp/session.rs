//! An established session: its two streams, its clocks, and whether the peer is still there.

use std::{
    net::SocketAddr,
    sync::Arc,
    time::{Duration, Instant},
};

use foldback_protocol::midi::{Endpoint, Peer, PeerState};

use super::{
    Sockets,
    command::{Command, Verb},
    payload::Packet,
    random,
    receiver::Receiver,
    sender::Sender,
};
use crate::{hub::News, socket::Malformed};

const TICK: Duration = Duration::from_micros(100);
const SYNC_INTERVAL: Duration = Duration::from_secs(1);
/// For a peer that answers when clocks are compared, which is done every second.
const SILENCE: Duration = Duration::from_millis(3500);
/// Any other need only be heard once a minute.
pub const LONG_SILENCE: Duration = Duration::from_secs(75);
/// A message that is stamped further ahead than this is played at once.
const FURTHEST_AHEAD: Duration = Duration::from_millis(50);

/// What the two sides have agreed on.
#[derive(Clone, Debug)]
pub struct Terms {
    pub token: u32,
    pub own_ssrc: u32,
    pub ssrc: u32,
    pub name: String,
    pub control: SocketAddr,
}

pub struct Session {
    pub name: Arc<str>,
    pub terms: Terms,
    pub data: SocketAddr,
    pub heard: Instant,
    pub is_silent: bool,
    epoch: Instant,
    synced: Option<Instant>,
    answers_sync: bool,
    /// How far the peer's clock is ahead, and the time there and back, in ticks.
    clocks: Option<(u64, u64)>,
    acknowledged: Option<u16>,
    sender: Sender,
    receiver: Receiver,
}

impl Session {
    pub fn new(name: Arc<str>, terms: Terms, data: SocketAddr, now: Instant) -> Self {
        let (sender, receiver) = (Sender::new(terms.own_ssrc, random() as u16), Receiver::default());
        let (synced, clocks, acknowledged) = Default::default();
        Self {
            name,
            terms,
            data,
            heard: now,
            is_silent: false,
            epoch: now,
            synced,
            answers_sync: false,
            clocks,
            acknowledged,
            sender,
            receiver,
        }
    }

    pub fn endpoint(&self) -> Endpoint {
        Endpoint::Rtp(Arc::clone(&self.name))
    }

    pub fn peer(&self) -> Peer {
        Peer {
            name: self.name.to_string(),
            address: self.terms.control.to_string(),
            state: if self.is_silent { PeerState::Silent } else { PeerState::Connected },
            round_trip: self.clocks.map(|(_, ticks)| (ticks / 10).min(u32::MAX.into()) as u32),
        }
    }

    pub fn play(&mut self, at: Instant, message: &[u8], sockets: &Sockets) {
        for packet in self.sender.send(message, self.ticks(at) as u32, Instant::now()) {
            sockets.data.send(self.data, &packet);
        }
    }

    pub fn receive(
        &mut self,
        packet: &Packet<'_>,
        now: Instant,
        news: &mut Vec<News>,
    ) -> Result<(), Malformed> {
        for (timestamp, message) in self.receiver.receive(packet)? {
            let ahead = self.clocks.map(|(offset, _)| {
                TICK * timestamp.wrapping_sub(self.ticks(now).wrapping_add(offset) as u32)
            });
            news.push(News::Message(
                self.endpoint(),
                now + ahead.filter(|ahead| *ahead <= FURTHEST_AHEAD).unwrap_or_default(),
                message,
            ));
        }
        Ok(())
    }

    /// A peer that invites again after it has played has started again, and numbers its packets anew.
    pub fn listen_afresh(&mut self, news: &mut Vec<News>) {
        if std::mem::take(&mut self.receiver).newest.is_some() {
            news.push(News::Gone(self.endpoint()));
        }
    }

    pub fn acknowledge(&mut self, sequence: u16) {
        self.sender.acknowledge(sequence);
    }

    pub fn sync(&mut self, step: u8, mut times: [u64; 3], now: Instant, sockets: &Sockets) {
        if step < 2 {
            times[usize::from(step) + 1] = self.ticks(now);
            sockets.data.send(
                self.data,
                &Command::Sync { ssrc: self.terms.own_ssrc, step: step + 1, times }.encode(),
            );
        }
        // The middle time is one side's, and was taken halfway between the other side's two.
        if let Some(round_trip) = times[2].checked_sub(times[0]).filter(|_| step > 0) {
            let lead = times[1].wrapping_sub(times[0] + round_trip / 2);
            self.clocks = Some((if step == 1 { lead } else { lead.wrapping_neg() }, round_trip));
            self.answers_sync |= step == 1;
        }
    }

    pub fn guard_due(&self) -> Option<Instant> {
        self.sender.guard_due()
    }

    pub fn guard(&mut self, now: Instant, sockets: &Sockets) {
        self.sender
            .take_guard(self.ticks(now) as u32, now)
            .inspect(|packet| sockets.data.send(self.data, packet));
    }

    pub fn tend(&mut self, now: Instant, sockets: &Sockets, news: &mut Vec<News>) {
        let ssrc = self.terms.own_ssrc;
        let is_due = self.synced.is_none_or(|synced| now >= synced + SYNC_INTERVAL);
        if is_due {
            self.synced = Some(now);
            sockets
                .data
                .send(self.data, &Command::Sync { ssrc, step: 0, times: [self.ticks(now), 0, 0] }.encode());
        }
        if let Some(sequence) =
            self.receiver.newest.filter(|newest| self.acknowledged.replace(*newest) != Some(*newest))
        {
            sockets.control.send(self.terms.control, &Command::Feedback { ssrc, sequence }.encode());
        }
        let is_silent = now > self.heard + if self.answers_sync { SILENCE } else { LONG_SILENCE };
        if !std::mem::replace(&mut self.is_silent, is_silent) && is_silent {
            news.push(News::Gone(self.endpoint()));
        }
    }

    pub fn leave(&self, sockets: &Sockets) {
        let Terms { token, own_ssrc: ssrc, control, .. } = self.terms;
        sockets.control.send(
            control,
            &Command::Exchange { verb: Verb::Leave, token, ssrc, name: String::new() }.encode(),
        );
    }

    fn ticks(&self, time: Instant) -> u64 {
        (time.saturating_duration_since(self.epoch).as_micros() / TICK.as_micros()) as u64
    }
}
