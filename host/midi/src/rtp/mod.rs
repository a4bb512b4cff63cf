//! RTP-MIDI (RFC 6295), with Apple's sessions around it.
//!
//! Every invitation is accepted. The mixer itself invites the addresses in its settings, and each
//! peer that mDNS has found once it is patched.

pub mod command;
pub mod discovery;
mod handshake;
pub mod journal;
pub mod payload;
pub mod receiver;
pub mod sender;
mod session;

use std::{
    collections::{BTreeMap, HashSet},
    net::{IpAddr, SocketAddr},
    sync::Arc,
    time::Instant,
};

use foldback_protocol::{
    midi::{Endpoint, Peer, PeerState},
    quoted,
};

use self::{
    command::{Command, PREAMBLE, Verb, tidy},
    discovery::{Discovery, Finding},
    handshake::Handshakes,
    payload::Packet,
    session::{LONG_SILENCE, Session, Terms},
};
use crate::{
    hub::{Feed, News},
    socket::{Channel, Datagram, Malformed, Socket},
};

const USUAL_PORT: u16 = 5004;
/// Sessions that others begin, and names that are found.
const PEERS: usize = 64;

/// How to speak RTP-MIDI.
#[derive(Clone, Debug, PartialEq)]
pub struct RtpSettings {
    /// The name that peers see, or empty.
    pub name: String,
    /// The control port, or 0.
    pub port: u16,
    /// Addresses to invite, with commas or spaces between them.
    pub peers: String,
}

pub struct Sockets {
    control: Socket,
    data: Socket,
}

pub struct Rtp {
    sockets: Sockets,
    /// `None` on loopback, where nothing may go to the network.
    discovery: Option<Result<Discovery, mdns_sd::Error>>,
    handshakes: Handshakes,
    sessions: Vec<Session>,
    found: BTreeMap<Arc<str>, Vec<SocketAddr>>,
    listed: Vec<SocketAddr>,
    unreadable: Option<String>,
}

fn random() -> u32 {
    getrandom::u32().unwrap_or_else(|_| std::process::id())
}

impl Rtp {
    /// An error is fit to be shown.
    pub fn open(settings: &RtpSettings, bind: IpAddr, feed: &Feed) -> Result<Self, String> {
        let port = if settings.port == 0 { USUAL_PORT } else { settings.port };
        let name = Some(tidy(&settings.name))
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| tidy(&format!("Foldback on {}", gethostname::gethostname().display())));
        let control = Socket::open((bind, port).into(), Channel::RtpControl, feed.another())?;
        let data = Socket::open((bind, port + 1).into(), Channel::RtpData, feed.another())?;
        Ok(Self {
            sockets: Sockets { control, data },
            discovery: (!bind.is_loopback())
                .then(|| Discovery::start(&name, (bind, port).into(), feed.another())),
            handshakes: Handshakes::new(name),
            sessions: Vec::new(),
            found: BTreeMap::new(),
            listed: Vec::new(),
            unreadable: None,
        })
    }

    /// A peer that is taken off the list loses its session.
    pub fn list(&mut self, peers: &str, news: &mut Vec<News>) {
        let read = |word: &str| {
            word.parse().or_else(|_| word.parse().map(|ip| SocketAddr::new(ip, USUAL_PORT))).ok()
        };
        let words = || peers.split([',', ';', ' ', '\n', '\r', '\t']).filter(|word| !word.is_empty());
        self.unreadable = words().find(|word| read(word).is_none()).map(quoted);
        let listed: Vec<_> = words().filter_map(read).take(PEERS).collect();
        let dropped: Vec<_> = self.listed.drain(..).filter(|old| !listed.contains(old)).collect();
        self.end(|session| dropped.contains(&session.terms.control), true, news);
        self.listed = listed;
    }

    pub fn problem(&self) -> String {
        match (&self.unreadable, &self.discovery) {
            (Some(word), _) => {
                format!("{word} is not an IP address such as 192.168.1.20 or 192.168.1.20:5004.")
            }
            (_, Some(Err(error))) => format!("Peers cannot be found by mDNS: {error}."),
            _ => String::new(),
        }
    }

    pub fn note_finding(&mut self, Finding(name, addresses): Finding) {
        self.found.remove(name.as_str());
        if !addresses.is_empty() && !name.is_empty() && self.found.len() < PEERS {
            self.found.insert(name.into(), addresses.into_iter().take(8).collect());
        }
    }

    pub fn hear(&mut self, datagram: &Datagram, news: &mut Vec<News>) -> Result<(), Malformed> {
        let (sockets, now) = (&self.sockets, datagram.at);
        if datagram.channel == Channel::RtpData && !datagram.bytes.starts_with(&PREAMBLE) {
            let packet = Packet::parse(&datagram.bytes)?;
            return sender(&mut self.sessions, packet.ssrc, datagram)
                .map_or(Ok(()), |session| session.receive(&packet, now, news));
        }
        match Command::parse(&datagram.bytes)? {
            Command::Exchange { verb: Verb::Leave, ssrc, .. } => self.end(
                |session| (session.terms.ssrc, session.data.ip()) == (ssrc, datagram.from.ip()),
                false,
                news,
            ),
            Command::Exchange { verb, token, ssrc, name } => {
                let theirs = Terms { token, own_ssrc: 0, ssrc, name, control: datagram.from };
                let terms = if verb == Verb::Invite {
                    self.handshakes.invited(theirs, datagram, self.sessions.len() < PEERS, sockets)
                } else {
                    self.handshakes.answered(verb, theirs, datagram, sockets)
                };
                terms.into_iter().for_each(|terms| self.establish(terms, datagram, news));
            }
            Command::Sync { ssrc, step, times } => sender(&mut self.sessions, ssrc, datagram)
                .into_iter()
                .for_each(|session| session.sync(step, times, now, sockets)),
            Command::Feedback { ssrc, sequence } => sender(&mut self.sessions, ssrc, datagram)
                .into_iter()
                .for_each(|session| session.acknowledge(sequence)),
            Command::Limit => {}
        }
        Ok(())
    }

    pub fn play(&mut self, name: &str, at: Instant, message: &[u8]) {
        let session = self.sessions.iter_mut().find(|session| *session.name == *name);
        session.into_iter().for_each(|session| session.play(at, message, &self.sockets));
    }

    pub fn guard_due(&self) -> Option<Instant> {
        self.sessions.iter().filter_map(Session::guard_due).min()
    }

    pub fn guard(&mut self, now: Instant) {
        self.sessions.iter_mut().for_each(|session| session.guard(now, &self.sockets));
    }

    pub fn tend(&mut self, now: Instant, patched: &HashSet<Endpoint>, news: &mut Vec<News>) {
        self.sessions.iter_mut().for_each(|session| session.tend(now, &self.sockets, news));
        self.pass_on_a_name(news);
        let named = self.found.iter().filter(|(name, _)| patched.contains(&Endpoint::Rtp(Arc::clone(name))));
        let wanted: Vec<Vec<SocketAddr>> = named
            .map(|(_, addresses)| addresses.clone())
            .chain(self.listed.iter().map(|listed| vec![*listed]))
            .collect();
        // A Mac does not invite again by itself, so a session is kept through a gap unless the mixer can.
        let can_invite =
            |session: &Session| wanted.iter().flatten().any(|address| *address == session.terms.control);
        self.end(
            |session| session.is_silent && (can_invite(session) || now > session.heard + LONG_SILENCE),
            true,
            news,
        );
        let absent = wanted.into_iter().filter(|addresses| !self.has_session(addresses));
        self.handshakes.invite(&absent.flatten().collect::<Vec<_>>(), now, &self.sockets);
    }

    pub fn peers(&self) -> Vec<Peer> {
        let waiting = |name: &str, addresses: &[SocketAddr]| {
            let state =
                if self.handshakes.is_inviting(addresses[0]) { PeerState::Invited } else { PeerState::Found };
            (!self.has_session(addresses)).then(|| Peer {
                name: name.to_owned(),
                address: addresses[0].to_string(),
                state,
                round_trip: None,
            })
        };
        (self.sessions.iter().map(Session::peer))
            .chain(self.found.iter().filter_map(|(name, addresses)| waiting(name, addresses)))
            .chain(self.listed.iter().filter_map(|address| waiting("", &[*address])))
            .collect()
    }

    /// A peer that started again on another port found its name taken, by a session that has now fallen silent.
    fn pass_on_a_name(&mut self, news: &mut Vec<News>) {
        let is_heir = |new: &Session| {
            !new.is_silent && self.sessions.iter().any(|old| old.is_silent && *old.name == *new.terms.name)
        };
        let Some(index) = self.sessions.iter().position(is_heir) else { return };
        let heir = &mut self.sessions[index];
        news.push(News::Gone(heir.endpoint()));
        heir.name = heir.terms.name.as_str().into();
        let name = Arc::clone(&heir.name);
        self.end(|old| old.is_silent && old.name == name, true, news);
    }

    fn has_session(&self, addresses: &[SocketAddr]) -> bool {
        self.sessions.iter().any(|session| addresses.contains(&session.terms.control))
    }

    fn establish(&mut self, terms: Terms, datagram: &Datagram, news: &mut Vec<News>) {
        if let Some(known) = self.sessions.iter_mut().find(|session| session.terms.own_ssrc == terms.own_ssrc)
        {
            return known.listen_afresh(news);
        }
        let announced = self.found.iter().find(|(_, addresses)| addresses.contains(&terms.control));
        let (name, addresses) = announced
            .map_or((terms.name.clone(), vec![terms.control]), |(name, addresses)| {
                (name.to_string(), addresses.clone())
            });
        // It has started again, or has come back at another address.
        self.end(
            |old| addresses.contains(&old.terms.control) || old.is_silent && *old.name == *name,
            false,
            news,
        );
        let is_taken =
            |name: &String| name.is_empty() || self.sessions.iter().any(|session| *session.name == **name);
        let name = [name.clone(), format!("{name} at {}", terms.control.ip())]
            .into_iter()
            .find(|name| !is_taken(name));
        let name = name.unwrap_or_else(|| format!("{} at {}", terms.name, terms.control));
        let mut session = Session::new(name.trim().into(), terms, datagram.from, datagram.at);
        session.tend(datagram.at, &self.sockets, news);
        self.sessions.push(session);
    }

    fn end(&mut self, is_over: impl Fn(&Session) -> bool, says_so: bool, news: &mut Vec<News>) {
        for session in self.sessions.extract_if(.., |session| is_over(session)) {
            says_so.then(|| session.leave(&self.sockets));
            news.push(News::Gone(session.endpoint()));
        }
    }
}

impl Drop for Rtp {
    fn drop(&mut self) {
        self.sessions.iter().for_each(|session| session.leave(&self.sockets));
    }
}

/// The session that a datagram belongs to, which has thereby been heard.
fn sender<'a>(sessions: &'a mut [Session], ssrc: u32, datagram: &Datagram) -> Option<&'a mut Session> {
    let session = sessions
        .iter_mut()
        .find(|session| (session.terms.ssrc, session.data.ip()) == (ssrc, datagram.from.ip()))?;
    session.heard = datagram.at;
    Some(session)
}
