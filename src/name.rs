//! The gateway's name on the network, by mDNS.

use std::{net::SocketAddr, thread, time::Duration};

use mdns_sd::{DaemonEvent, IfKind, RRType, ServiceDaemon, ServiceInfo};

const GOODBYE_LIMIT: Duration = Duration::from_millis(500);

/// Answers to `NAME.local` until it is dropped.
pub struct Announcement(ServiceDaemon);

impl Announcement {
    /// `None` on loopback. A failure is only logged, since the address still works.
    pub fn start(name: &str, address: SocketAddr) -> Option<Self> {
        let outcome = (!address.ip().is_loopback()).then(|| Self::register(name, address))?;
        outcome.inspect_err(|error| tracing::warn!("The name {name}.local is not announced: {error}")).ok()
    }

    fn register(name: &str, address: SocketAddr) -> Result<Self, mdns_sd::Error> {
        let this = Self(ServiceDaemon::new()?);
        if !address.ip().is_unspecified() {
            this.0.disable_interface(IfKind::All)?;
            this.0.enable_interface(address.ip())?;
        } else {
            this.0.disable_interface(vec![IfKind::LoopbackV4, IfKind::LoopbackV6])?;
            this.0.disable_interface(
                address.is_ipv4().then_some(IfKind::IPv6).into_iter().collect::<Vec<_>>(),
            )?;
        }
        let events = this.0.monitor()?;
        let service =
            ServiceInfo::new("_http._tcp.local.", name, &format!("{name}.local."), (), address.port(), None)?;
        this.0.register(service.enable_addr_auto())?;
        thread::spawn(move || {
            for event in events {
                if let DaemonEvent::NameChange(change) = event
                    && matches!(change.rr_type, RRType::A | RRType::AAAA)
                {
                    let [taken, own] =
                        [&change.original, &change.new_name].map(|name| name.trim_end_matches('.'));
                    tracing::warn!(
                        "Another machine is {taken}, so this one is {own}. Choose a name with --name."
                    );
                }
            }
        });
        Ok(this)
    }
}

impl Drop for Announcement {
    fn drop(&mut self) {
        let _ = self.0.shutdown().map(|done| done.recv_timeout(GOODBYE_LIMIT));
    }
}
