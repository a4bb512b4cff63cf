//! Between a packet's bytes and its messages.
//!
//! `rosc` reads single messages. Bundles are walked here, because its reader has no bound on
//! nesting and drops a broken element without a word.

use rosc::{OscMessage, OscPacket};

use super::Framing;
use crate::{Code, Refusal, limits};

const BUNDLE_TAG: &[u8] = b"#bundle\0";
const IMMEDIATELY: u64 = 1;

/// The messages of a packet, in order. Time tags are ignored. One flaw refuses the whole packet.
pub fn decode(packet: &[u8]) -> Result<Vec<OscMessage>, Refusal> {
    let mut messages = Vec::new();
    collect(packet, 0, &mut messages)?;
    Ok(messages)
}

/// The packet that holds one message.
pub fn encode(message: OscMessage) -> Vec<u8> {
    rosc::encoder::encode(&OscPacket::Message(message)).expect("writing to memory cannot fail")
}

/// The packet that holds several packets.
pub fn encode_bundle(packets: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    let mut bundle = [BUNDLE_TAG, &IMMEDIATELY.to_be_bytes()].concat();
    for packet in packets {
        Framing::Length.write(&packet, &mut bundle);
    }
    bundle
}

fn collect(packet: &[u8], depth: usize, messages: &mut Vec<OscMessage>) -> Result<(), Refusal> {
    let Some(bundle) = packet.strip_prefix(BUNDLE_TAG) else {
        messages.push(decode_message(packet)?);
        return Ok(());
    };
    if depth == limits::BUNDLE_DEPTH {
        return Err(Code::Limit.because(format!("bundles nest at most {} deep", limits::BUNDLE_DEPTH)));
    }
    let cut_short = || malformed("a bundle is cut short");
    let mut rest = bundle.get(size_of::<u64>()..).ok_or_else(cut_short)?;
    while !rest.is_empty() {
        let (length, after) = rest.split_first_chunk().ok_or_else(cut_short)?;
        let (element, after) =
            after.split_at_checked(u32::from_be_bytes(*length) as usize).ok_or_else(cut_short)?;
        collect(element, depth + 1, messages)?;
        rest = after;
    }
    Ok(())
}

fn decode_message(packet: &[u8]) -> Result<OscMessage, Refusal> {
    if packet.first() != Some(&b'/') {
        return Err(malformed("it starts with neither / nor #bundle"));
    }
    if !packet.len().is_multiple_of(4) {
        return Err(malformed("its length is not a multiple of 4"));
    }
    let address_end =
        packet.iter().position(|&byte| byte == 0).ok_or_else(|| malformed("the address has no end"))?;
    let (address, rest) = packet.split_at((address_end + 1).next_multiple_of(4));
    match rest {
        // OSC 1.0 asks servers to put up with senders that leave out the type tags.
        [] => return decode_message(&[address, b",\0\0\0"].concat()),
        [b',', tags @ ..] => {
            // Nothing takes an array, and deeply nested ones would overflow the stack when freed.
            if tags.iter().take_while(|&&tag| tag != 0).any(|&tag| tag == b'[') {
                return Err(Code::Invalid.because("no address takes an OSC array"));
            }
        }
        _ => return Err(malformed("the type tags do not start with a comma")),
    }
    match rosc::decoder::decode_udp(packet) {
        Ok(([], OscPacket::Message(message))) => Ok(message),
        Ok(_) => Err(malformed("it holds more than its type tags say")),
        Err(rosc::OscError::StringError(_)) => Err(malformed("a string is not UTF-8")),
        Err(rosc::OscError::BadArg(_)) => Err(malformed("it has an unknown type tag")),
        Err(_) => Err(malformed("it holds less than its type tags say")),
    }
}

fn malformed(cause: &str) -> Refusal {
    Code::Invalid.because(format!("malformed OSC packet: {cause}"))
}
