//! A UDP socket with a thread that passes its datagrams to the hub.

use std::{
    io,
    net::{Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use crate::hub::{Event, Feed};

/// Which of the hub's sockets something came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Moe,
    RtpControl,
    RtpData,
}

pub struct Datagram {
    pub channel: Channel,
    pub from: SocketAddr,
    pub at: Instant,
    pub bytes: Vec<u8>,
}

/// A datagram that breaks its protocol.
#[derive(Debug, PartialEq)]
pub struct Malformed;

pub struct Socket {
    socket: Arc<UdpSocket>,
    is_closing: Arc<AtomicBool>,
    reader: Option<JoinHandle<()>>,
}

impl Socket {
    /// An error is fit to be shown.
    pub fn open(address: SocketAddr, channel: Channel, feed: Feed) -> Result<Self, String> {
        Self::bind(address, channel, feed)
            .map_err(|error| format!("Cannot listen on UDP {address}: {error}."))
    }

    fn bind(address: SocketAddr, channel: Channel, feed: Feed) -> io::Result<Self> {
        let (socket, is_closing) = (Arc::new(UdpSocket::bind(address)?), Arc::new(AtomicBool::new(false)));
        socket.set_broadcast(channel == Channel::Moe && !address.ip().is_loopback())?;
        socket.set_read_timeout(Some(Duration::from_millis(250)))?;
        // A peer that is switched off makes the system queue what is sent to it, and that must hold up no other.
        socket.set_write_timeout(Some(Duration::from_micros(1)))?;
        let (own, closing) = (Arc::clone(&socket), Arc::clone(&is_closing));
        let reader = thread::Builder::new().name("midi-udp".to_owned()).spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while !closing.load(Relaxed) {
                if feed.is_full() {
                    thread::sleep(Duration::from_millis(1));
                } else if let Ok((length, from)) = own.recv_from(&mut buffer)
                    && !closing.load(Relaxed)
                {
                    feed.send(Event::Datagram(Datagram {
                        channel,
                        from,
                        at: Instant::now(),
                        bytes: buffer[..length].to_vec(),
                    }));
                }
            }
        })?;
        Ok(Self { socket, is_closing, reader: Some(reader) })
    }

    /// What cannot be sent is lost, like any other datagram.
    pub fn send(&self, to: SocketAddr, bytes: &[u8]) {
        let _ = self.socket.send_to(bytes, to);
    }
}

impl Drop for Socket {
    /// The port is free again when this returns.
    fn drop(&mut self) {
        self.is_closing.store(true, Relaxed);
        if let Ok(mut own) = self.socket.local_addr() {
            if own.ip().is_unspecified() {
                own.set_ip(if own.is_ipv4() {
                    Ipv4Addr::LOCALHOST.into()
                } else {
                    Ipv6Addr::LOCALHOST.into()
                });
            }
            self.send(own, &[]);
        }
        self.reader.take().map(JoinHandle::join);
    }
}
