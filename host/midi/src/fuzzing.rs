//! Ways into the private parsers.

use crate::{
    moe,
    parser::Parser,
    rtp::{command::Command, payload::Packet, receiver::Receiver},
};

/// A port's stream.
pub fn stream(bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut messages = Vec::new();
    Parser::default().feed(bytes, |message| messages.push(message.to_vec()));
    messages
}

/// A datagram, which must be written back alike.
pub fn moe(bytes: &[u8]) {
    if let Ok(packet) = moe::packet::Packet::parse(bytes)
        && let Some(written) = packet.encode()
    {
        assert_eq!(moe::packet::Packet::parse(&written), Ok(packet));
    }
}

/// The datagrams of one session, each after a byte that gives its length.
pub fn rtp(mut bytes: &[u8]) -> Vec<Vec<u8>> {
    let (mut receiver, mut messages) = (Receiver::default(), Vec::new());
    while let [length, rest @ ..] = bytes {
        let datagram;
        (datagram, bytes) = rest.split_at(rest.len().min((*length).into()));
        if let Ok(command) = Command::parse(datagram) {
            assert_eq!(Command::parse(&command.encode()), Ok(command));
        }
        let received = Packet::parse(datagram).and_then(|packet| receiver.receive(&packet));
        messages.extend(received.into_iter().flatten().map(|(_, message)| message));
    }
    messages
}
