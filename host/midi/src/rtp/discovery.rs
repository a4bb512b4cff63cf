//! Announcing the mixer and finding peers, by mDNS.

use std::{
    net::{IpAddr, SocketAddr},
    thread,
};

use mdns_sd::{IfKind, ServiceDaemon, ServiceEvent, ServiceInfo};

use super::{command::tidy, random};
use crate::hub::{Event, Feed};

const SERVICE: &str = "_apple-midi._udp.local.";

/// A name, and where its control port is, or nowhere once it has gone.
pub struct Finding(pub String, pub Vec<SocketAddr>);

pub struct Discovery(ServiceDaemon);

impl Discovery {
    pub fn start(name: &str, address: SocketAddr, feed: Feed) -> Result<Self, mdns_sd::Error> {
        let this = Self(ServiceDaemon::new()?);
        if address.ip().is_unspecified() {
            this.0.disable_interface(vec![IfKind::IPv6, IfKind::LoopbackV4])?;
        } else {
            this.0.disable_interface(IfKind::All)?;
            this.0.enable_interface(address.ip())?;
        }
        // The daemon renames a service whose name is taken, so the mixer knows its own by the host.
        let host = format!("foldback-{:08x}.local.", random());
        this.0
            .register(ServiceInfo::new(SERVICE, name, &host, (), address.port(), None)?.enable_addr_auto())?;
        let events = this.0.browse(SERVICE)?;
        let instance =
            |full: &str| tidy(&full.trim_end_matches(SERVICE).trim_end_matches('.').replace("\\.", "."));
        thread::spawn(move || {
            for event in events {
                let finding = match event {
                    ServiceEvent::ServiceResolved(found) if found.host != host => {
                        let usable = found
                            .addresses
                            .iter()
                            .map(|ip| ip.to_ip_addr())
                            .filter(|ip| ip.is_ipv4() == address.is_ipv4());
                        let mut ips: Vec<IpAddr> = usable.collect();
                        ips.sort();
                        Finding(
                            instance(&found.fullname),
                            ips.into_iter().map(|ip| (ip, found.port).into()).collect(),
                        )
                    }
                    ServiceEvent::ServiceRemoved(_, full) => Finding(instance(&full), Vec::new()),
                    _ => continue,
                };
                feed.send(Event::Found(finding));
            }
        });
        Ok(this)
    }
}

impl Drop for Discovery {
    /// The daemon says goodbye for its services as it ends.
    fn drop(&mut self) {
        let _ = self.0.shutdown();
    }
}
