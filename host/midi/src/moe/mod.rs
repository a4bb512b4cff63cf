//! MIDI over Ethernet. The mixer is both a device and the controlling computer.

pub mod packet;

use std::{
    collections::BTreeMap,
    net::{IpAddr, Ipv4Addr, SocketAddr},
    time::{Duration, Instant},
};

use foldback_protocol::{
    midi::{Device, Din, Endpoint, HeldNotes, Subscription, message::SYSEX},
    quoted,
};

use self::packet::Packet;
use crate::{
    hub::{Feed, News},
    socket::{Channel, Datagram, Malformed, Socket},
};

const PORT: u16 = 50_000;
const PROBE_INTERVAL: Duration = Duration::from_secs(1);
/// Three probes can be lost before a device, or an entry of its table, counts as gone.
const SILENCE: Duration = Duration::from_millis(4500);
const TABLE_ENTRIES: usize = 256;

/// How to speak MoE.
#[derive(Clone, Debug, PartialEq)]
pub struct MoeSettings {
    /// The mixer's address on the boxes' network, or empty.
    pub address: String,
    /// Whether a newcomer is subscribed to channel 1.
    pub welcomes: bool,
}

struct Remote {
    heard: Instant,
    /// A box with an empty table answers no probe, so its silence means nothing.
    shows_life: bool,
    /// Each entry with when it was last given.
    table: BTreeMap<Subscription, Instant>,
}

pub struct Moe {
    socket: Socket,
    own: Ipv4Addr,
    pub welcomes: bool,
    /// Each subscription with what it is holding on either port.
    table: BTreeMap<Subscription, [HeldNotes; 2]>,
    remotes: BTreeMap<u8, Remote>,
    probed: Instant,
}

/// The mixer's address on the boxes' network. An error is fit to be shown.
pub fn own_address(settings: &MoeSettings, bind: IpAddr) -> Result<Ipv4Addr, String> {
    let chosen = settings.address.trim();
    let wanted = match bind {
        IpAddr::V4(bind) if !bind.is_unspecified() => return Ok(bind),
        _ if !bind.is_unspecified() => {
            return Err("MoE needs IPv4, and the host is bound to an IPv6 address.".to_owned());
        }
        _ if chosen.is_empty() => None,
        _ => Some(
            chosen.parse::<Ipv4Addr>().map_err(|_| format!("{} is not an IPv4 address.", quoted(chosen)))?,
        ),
    };
    let fits = |interface: if_addrs::Interface| match interface.addr {
        if_addrs::IfAddr::V4(own) => wanted
            .map_or(own.prefixlen == 24 && !own.is_loopback(), |wanted| wanted == own.ip)
            .then_some(own.ip),
        if_addrs::IfAddr::V6(_) => None,
    };
    if_addrs::get_if_addrs().unwrap_or_default().into_iter().find_map(fits).ok_or_else(|| match wanted {
        Some(wanted) => format!("This machine does not have the address {wanted}."),
        None => "This machine is on no /24 network.".to_owned(),
    })
}

impl Moe {
    pub fn open(own: Ipv4Addr, feed: Feed) -> Result<Self, String> {
        // Only a socket that is bound to no one address hears broadcasts.
        let address = if own.is_loopback() { own } else { Ipv4Addr::UNSPECIFIED };
        let socket = Socket::open((address, PORT).into(), Channel::Moe, feed)?;
        let moe = Self {
            socket,
            own,
            welcomes: false,
            table: BTreeMap::new(),
            remotes: BTreeMap::new(),
            probed: Instant::now(),
        };
        moe.broadcast(Packet::Beacon);
        moe.broadcast(Packet::Probe);
        Ok(moe)
    }

    pub fn address(&self) -> Ipv4Addr {
        self.own
    }

    pub fn hear(&mut self, datagram: &Datagram, news: &mut Vec<News>) -> Result<(), Malformed> {
        let IpAddr::V4(from) = datagram.from.ip() else { return Err(Malformed) };
        let (device, now) = (from.octets()[3], datagram.at);
        if from == self.own || from.octets()[..3] != self.own.octets()[..3] || matches!(device, 0 | 255) {
            return Ok(());
        }
        let packet = Packet::parse(&datagram.bytes)?;
        if packet == Packet::Beacon {
            self.forget(device, news);
        }
        let remote = self.remotes.entry(device).or_insert(Remote {
            heard: now,
            shows_life: false,
            table: BTreeMap::new(),
        });
        remote.heard = now;
        remote.shows_life |= matches!(packet, Packet::Probe | Packet::Answer(_));
        match packet {
            Packet::Beacon if self.welcomes => self.add(Subscription { channel: 1, device, to_channel: 1 }),
            Packet::Probe => self.table.keys().for_each(|entry| self.send_to(device, Packet::Answer(*entry))),
            Packet::Answer(entry)
                if remote.table.len() < TABLE_ENTRIES || remote.table.contains_key(&entry) =>
            {
                remote.table.insert(entry, now);
            }
            Packet::Subscribe(entry) => self.add(entry),
            Packet::Message(din, bytes) => {
                news.push(News::Message(Endpoint::Moe(device, din), now, bytes.to_vec()))
            }
            Packet::Beacon | Packet::Answer(_) => {}
        }
        Ok(())
    }

    pub fn tend(&mut self, now: Instant, news: &mut Vec<News>) {
        if now < self.probed + PROBE_INTERVAL {
            return;
        }
        self.probed = now;
        self.remotes.values_mut().for_each(|remote| remote.table.retain(|_, given| *given + SILENCE > now));
        let gone =
            self.remotes.iter().filter(|(_, remote)| remote.shows_life && remote.heard + SILENCE < now);
        for device in gone.map(|(device, _)| *device).collect::<Vec<_>>() {
            self.forget(device, news);
        }
        self.broadcast(Packet::Probe);
        // Wi-Fi loses broadcasts far more often than anything else.
        let is_quiet = |remote: &Remote| {
            self.own.is_loopback() || remote.shows_life && remote.heard + 2 * PROBE_INTERVAL < now
        };
        self.remotes
            .iter()
            .filter(|(_, remote)| is_quiet(remote))
            .for_each(|(device, _)| self.send_to(*device, Packet::Probe));
    }

    pub fn play(&self, device: u8, din: Din, bytes: &[u8]) {
        self.send_to(device, Packet::Message(din, bytes));
    }

    pub fn play_to_subscribers(&mut self, din: Din, bytes: &[u8]) {
        let mut sent = Vec::new();
        for (entry, held) in self
            .table
            .iter_mut()
            .filter(|(entry, _)| bytes[0] < SYSEX && entry.channel == (bytes[0] & 0x0F) + 1)
        {
            let moved = [&[bytes[0] & 0xF0 | (entry.to_channel - 1)], &bytes[1..]].concat();
            held[din as usize].follow(&moved);
            sent.push((entry.device, moved));
        }
        sent.iter().for_each(|(device, moved)| self.play(*device, din, moved));
    }

    pub fn subscribe(&mut self, owner: u8, entry: Subscription) {
        if owner == self.number() {
            self.add(entry);
        } else if self.remotes.get(&owner).is_none_or(|remote| !remote.table.contains_key(&entry)) {
            self.send_to(owner, Packet::Subscribe(entry));
            self.send_to(owner, Packet::Probe);
        }
    }

    pub fn unsubscribe(&mut self, entry: Subscription) {
        for (mut held, din) in self.table.remove(&entry).into_iter().flatten().zip(Din::ALL) {
            held.release().for_each(|release| self.play(entry.device, din, &release));
        }
    }

    /// The mixer first.
    pub fn devices(&self) -> impl Iterator<Item = Device> {
        let remote = |(number, remote): (&u8, &Remote)| Device {
            number: *number,
            own: false,
            table: remote.table.keys().copied().collect(),
        };
        [Device { number: self.number(), own: true, table: self.table.keys().copied().collect() }]
            .into_iter()
            .chain(self.remotes.iter().map(remote))
    }

    fn number(&self) -> u8 {
        self.own.octets()[3]
    }

    fn add(&mut self, entry: Subscription) {
        if self.table.len() < TABLE_ENTRIES && entry.device != self.number() {
            self.table.entry(entry).or_default();
        }
    }

    fn forget(&mut self, device: u8, news: &mut Vec<News>) {
        self.remotes.remove(&device);
        news.extend(Din::ALL.map(|din| News::Gone(Endpoint::Moe(device, din))));
    }

    fn broadcast(&self, packet: Packet<'_>) {
        if !self.own.is_loopback() {
            self.send_to(255, packet);
        }
    }

    fn send_to(&self, device: u8, packet: Packet<'_>) {
        let [a, b, c, _] = self.own.octets();
        packet.encode().inspect(|bytes| self.socket.send(SocketAddr::from(([a, b, c, device], PORT)), bytes));
    }
}
