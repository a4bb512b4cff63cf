//! Keeps each network protocol running while it is on, through a network that comes and goes.

use std::{
    collections::HashSet,
    net::IpAddr,
    time::{Duration, Instant},
};

use foldback_protocol::midi::{Din, Endpoint, Present};

use super::{Feed, Network, News, Status};
use crate::{
    moe::{self, Moe},
    rtp::Rtp,
    socket::{Channel, Datagram},
};

const RETRY_INTERVAL: Duration = Duration::from_secs(2);

pub struct Protocols {
    pub moe: Option<Moe>,
    pub rtp: Option<Rtp>,
    bind: IpAddr,
    feed: Feed,
    wanted: Network,
    checked: Instant,
    /// Why each of the two could not be opened.
    problems: [String; 2],
    malformed: u64,
}

impl Protocols {
    pub fn new(bind: IpAddr, feed: Feed) -> Self {
        let (wanted, problems) = Default::default();
        Self { moe: None, rtp: None, bind, feed, wanted, checked: Instant::now(), problems, malformed: 0 }
    }

    /// Whether these settings would close the sockets that lead to an endpoint.
    pub fn would_close(&self, wanted: &Network, endpoint: &Endpoint) -> bool {
        let identity = |network: &Network| network.rtp.as_ref().map(|rtp| (rtp.name.clone(), rtp.port));
        let address = |network: &Network| network.moe.as_ref().map(|moe| moe.address.clone());
        match endpoint {
            Endpoint::Rtp(_) => identity(wanted) != identity(&self.wanted),
            Endpoint::Moe(..) | Endpoint::Subscribers(_) => address(wanted) != address(&self.wanted),
            _ => false,
        }
    }

    pub fn configure(&mut self, wanted: Network, news: &mut Vec<News>) {
        if self.would_close(&wanted, &Endpoint::Rtp("".into())) {
            self.rtp = None;
        }
        self.wanted = wanted;
        self.open(news);
    }

    pub fn hear(&mut self, datagram: &Datagram, news: &mut Vec<News>) {
        let outcome = match datagram.channel {
            Channel::Moe => self.moe.as_mut().map(|moe| moe.hear(datagram, news)),
            Channel::RtpControl | Channel::RtpData => self.rtp.as_mut().map(|rtp| rtp.hear(datagram, news)),
        };
        self.malformed += u64::from(outcome.is_some_and(|outcome| outcome.is_err()));
    }

    pub fn tend(&mut self, now: Instant, patched: &HashSet<Endpoint>, news: &mut Vec<News>) {
        if now > self.checked + RETRY_INTERVAL {
            self.open(news);
        }
        self.moe.iter_mut().for_each(|moe| moe.tend(now, news));
        self.rtp.iter_mut().for_each(|rtp| rtp.tend(now, patched, news));
    }

    pub fn status(&self) -> Status {
        let devices: Vec<_> = self.moe.iter().flat_map(Moe::devices).collect();
        let peers = self.rtp.as_ref().map(Rtp::peers).unwrap_or_default();
        let named = peers
            .iter()
            .filter(|peer| !peer.name.is_empty())
            .map(|peer| Endpoint::Rtp(peer.name.as_str().into()));
        let ports = devices.iter().flat_map(|device| {
            Din::ALL.map(|din| {
                if device.own { Endpoint::Subscribers(din) } else { Endpoint::Moe(device.number, din) }
            })
        });
        let endpoints = named
            .chain(ports)
            .map(|endpoint| Present { source: endpoint.is_source(), destination: true, endpoint })
            .collect();
        let [moe_problem, rtp_problem] = self.problems.clone();
        let rtp_problem = self.rtp.as_ref().map_or(rtp_problem, Rtp::problem);
        Status {
            endpoints,
            devices,
            peers,
            moe_problem,
            rtp_problem,
            malformed: self.malformed,
            ..Status::default()
        }
    }

    fn open(&mut self, news: &mut Vec<News>) {
        (self.checked, self.problems) = (Instant::now(), Default::default());
        self.problems[0] = self.open_moe(news).err().unwrap_or_default();
        let Some(settings) = &self.wanted.rtp else { return };
        match self.rtp.take().map_or_else(|| Rtp::open(settings, self.bind, &self.feed), Ok) {
            Ok(rtp) => self.rtp.insert(rtp).list(&settings.peers, news),
            Err(problem) => self.problems[1] = problem,
        }
    }

    fn open_moe(&mut self, news: &mut Vec<News>) -> Result<(), String> {
        let own = self.wanted.moe.as_ref().map(|settings| moe::own_address(settings, self.bind));
        if let Some(old) = self.moe.take_if(|moe| own != Some(Ok(moe.address()))) {
            news.extend(
                old.devices()
                    .flat_map(|device| Din::ALL.map(|din| News::Gone(Endpoint::Moe(device.number, din)))),
            );
        }
        let Some((own, settings)) = own.transpose()?.zip(self.wanted.moe.as_ref()) else { return Ok(()) };
        let moe = self.moe.take().map_or_else(|| Moe::open(own, self.feed.another()), Ok)?;
        self.moe.insert(moe).welcomes = settings.welcomes;
        Ok(())
    }
}
