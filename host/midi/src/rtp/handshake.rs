//! Invitations, ours and theirs. Each is made twice: on the control port, and then on the data port.

use std::{
    collections::{HashMap, VecDeque},
    net::SocketAddr,
    time::{Duration, Instant},
};

use super::{
    Sockets,
    command::{Command, Verb},
    random,
    session::Terms,
};
use crate::socket::{Channel, Datagram};

const RETRY: Duration = Duration::from_secs(1);
const AFTER_REFUSAL: Duration = Duration::from_secs(10);
/// How often the data port is asked before it all begins again.
const DATA_TRIES: u8 = 4;
/// Invitations that have been accepted on the control port only.
const HALF_OPEN: usize = 64;

struct Invitation {
    terms: Terms,
    /// More than 0 once the control port has accepted.
    data_tries: u8,
    due: Instant,
}

pub struct Handshakes {
    name: String,
    ours: HashMap<SocketAddr, Invitation>,
    theirs: VecDeque<Terms>,
}

impl Invitation {
    /// Each try has a new source number, since some peers ignore one that they have heard before.
    fn new(control: SocketAddr, due: Instant) -> Self {
        Self {
            terms: Terms { token: random(), own_ssrc: random(), ssrc: 0, name: String::new(), control },
            data_tries: 0,
            due,
        }
    }
}

impl Handshakes {
    pub fn new(name: String) -> Self {
        Self { name, ours: HashMap::new(), theirs: VecDeque::new() }
    }

    /// Keeps inviting these, and no others.
    pub fn invite(&mut self, wanted: &[SocketAddr], now: Instant, sockets: &Sockets) {
        self.ours.retain(|control, _| wanted.contains(control));
        for &control in wanted {
            let invitation = self.ours.entry(control).or_insert_with(|| Invitation::new(control, now));
            if invitation.due > now {
                continue;
            } else if invitation.data_tries <= 1 {
                *invitation = Invitation::new(control, now);
            }
            (invitation.data_tries, invitation.due) = (invitation.data_tries.saturating_sub(1), now + RETRY);
            ask(invitation, &self.name, sockets);
        }
    }

    /// Takes an answer to one of ours. Returns the terms once the data port has accepted.
    pub fn answered(
        &mut self,
        verb: Verb,
        theirs: Terms,
        datagram: &Datagram,
        sockets: &Sockets,
    ) -> Option<Terms> {
        let is_it = |ours: &&mut Invitation| {
            ours.terms.token == theirs.token
                && (ours.data_tries > 0) == (datagram.channel == Channel::RtpData)
        };
        let invitation = self.ours.values_mut().find(is_it)?;
        let control = invitation.terms.control;
        match (verb, datagram.channel) {
            // pymidi has another source number on each port.
            (Verb::Accept, Channel::RtpData) => {
                return self.ours.remove(&control).map(|ours| Terms { ssrc: theirs.ssrc, ..ours.terms });
            }
            (Verb::Accept, _) => {
                (invitation.terms.ssrc, invitation.terms.name) = (theirs.ssrc, theirs.name);
                (invitation.data_tries, invitation.due) = (DATA_TRIES, datagram.at + RETRY);
                ask(invitation, &self.name, sockets);
            }
            _ => *invitation = Invitation::new(control, datagram.at + AFTER_REFUSAL),
        }
        None
    }

    /// Takes one of theirs. Returns the terms once it has come to the data port, as often as it does.
    pub fn invited(
        &mut self,
        theirs: Terms,
        datagram: &Datagram,
        has_room: bool,
        sockets: &Sockets,
    ) -> Option<Terms> {
        let is_it = |known: &&Terms| {
            (known.token, known.ssrc, known.control.ip()) == (theirs.token, theirs.ssrc, datagram.from.ip())
        };
        let known = self.theirs.iter().find(is_it).cloned();
        let is_own = self.ours.values().any(|ours| ours.terms.token == theirs.token);
        let (socket, terms) = if datagram.channel == Channel::RtpData {
            (&sockets.data, known)
        } else if is_own || !has_room {
            (&sockets.control, None)
        } else if self.ours.get(&datagram.from).is_some_and(|ours| ours.terms.token > theirs.token) {
            // Of two invitations that cross, the one with the greater token goes on.
            return None;
        } else {
            self.ours
                .entry(datagram.from)
                .and_modify(|ours| *ours = Invitation::new(datagram.from, datagram.at + 2 * RETRY));
            let terms = known.unwrap_or(Terms { own_ssrc: random(), ..theirs.clone() });
            self.theirs.truncate(HALF_OPEN - 1);
            self.theirs.push_front(terms.clone());
            (&sockets.control, Some(terms))
        };
        let (verb, ssrc) = terms.as_ref().map_or((Verb::Refuse, 0), |terms| (Verb::Accept, terms.own_ssrc));
        socket.send(
            datagram.from,
            &Command::Exchange { verb, token: theirs.token, ssrc, name: self.name.clone() }.encode(),
        );
        terms.filter(|_| datagram.channel == Channel::RtpData)
    }

    pub fn is_inviting(&self, control: SocketAddr) -> bool {
        self.ours.contains_key(&control)
    }
}

fn ask(invitation: &Invitation, name: &str, sockets: &Sockets) {
    let Terms { token, own_ssrc: ssrc, control, .. } = invitation.terms;
    let bytes = Command::Exchange { verb: Verb::Invite, token, ssrc, name: name.to_owned() }.encode();
    if invitation.data_tries == 0 {
        sockets.control.send(control, &bytes);
    } else {
        sockets.data.send(SocketAddr::new(control.ip(), control.port().wrapping_add(1)), &bytes);
    }
}
