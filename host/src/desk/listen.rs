//! Listen: a strip's sound, streamed to clients as 16-bit PCM.

use std::collections::{HashMap, HashSet};

use foldback_engine::Probe;
use foldback_protocol::{Code, Node, Refusal, TrackId, meters::SOLO_BUS, osc::Response};
use rtrb::Consumer;

use super::{ClientId, Desk};
use crate::{audio_file::stereo_ring, server::Packet};

/// One ring from the engine for each strip that anyone is listening to.
pub type Listeners = HashMap<TrackId, Consumer<[f32; 2]>>;

impl Desk {
    pub fn listen(&mut self, id: ClientId, node: Option<Node>) -> Result<(), Refusal> {
        let strip = node.map(|node| match node {
            Node::Solo => Ok(SOLO_BUS),
            Node::Track(track) => self.show.track(track).map(|_| track),
            _ => Err(Code::Invalid.because(format!("listen to solo or to a track, not to {node}"))),
        });
        self.clients.get_mut(id)?.listening = strip.transpose()?;
        self.attach_listeners();
        Ok(())
    }

    /// Ends the streams of strips that are gone.
    pub(super) fn stop_listeners(&mut self, is_gone: impl Fn(TrackId) -> bool) {
        for client in self.clients.iter_mut() {
            client.listening.take_if(|strip| is_gone(*strip));
        }
        self.attach_listeners();
    }

    /// Gives the engine a ring for each strip that has a listener, and no others.
    pub(super) fn attach_listeners(&mut self) {
        let Some(controller) = &mut self.sound.controller else { return };
        let wanted: HashSet<TrackId> = self.clients.iter().filter_map(|client| client.listening).collect();
        for (strip, _) in self.listeners.extract_if(|strip, _| !wanted.contains(strip)) {
            controller.attach_listener(strip, Probe::Listen, None);
        }
        for strip in wanted {
            self.listeners.entry(strip).or_insert_with(|| {
                let (ring, heard) = stereo_ring(controller.rate());
                controller.attach_listener(strip, Probe::Listen, Some(ring));
                heard
            });
        }
    }

    pub(super) fn send_audio(&mut self) {
        let Some(rate) = self.sound.controller.as_ref().map(|controller| controller.rate()) else { return };
        for (&strip, ring) in self.listeners.iter_mut().filter(|(_, ring)| !ring.is_empty()) {
            let Ok(frames) = ring.read_chunk(ring.slots()) else { continue };
            let samples = frames
                .into_iter()
                .flatten()
                .flat_map(|sample| ((sample * 32_768.0).round() as i16).to_be_bytes());
            let packet: Packet = Response::Audio(rate, samples.collect()).encode().into();
            for client in self.clients.iter().filter(|client| client.listening == Some(strip)) {
                client.outbox.stream(packet.clone());
            }
        }
    }
}
