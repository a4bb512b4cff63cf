//! A CLAP plug-in's audio thread.

use std::collections::HashMap;

use clack_host::{
    events::{
        EventFlags, Match,
        event_types::{
            MidiEvent as BytesEvent, NoteOffEvent, NoteOnEvent, ParamValueEvent, TransportEvent,
            TransportFlags,
        },
    },
    prelude::*,
    utils::{BeatTime, SecondsTime},
};
use foldback_engine::MidiEvent;

use super::handlers::{Handlers, IS_AUDIO_THREAD};
use crate::{
    Setup,
    formats::{BLOCK_EVENTS, Block, Buffers, Ports, Renderer, Transport},
};

/// CLAP's values are in the plug-in's own units.
#[derive(Clone, Copy)]
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub is_stepped: bool,
}

impl Range {
    pub fn plain(self, value: f64) -> f64 {
        let plain = self.min + value * (self.max - self.min);
        if self.is_stepped { plain.round() } else { plain }
    }

    pub fn normalised(self, plain: f64) -> f64 {
        if self.max > self.min { (plain - self.min) / (self.max - self.min) } else { 0.0 }
    }
}

pub struct ClapRenderer {
    processor: PluginAudioProcessor<Handlers>,
    rate: f64,
    ranges: HashMap<u32, Range>,
    /// Whether it takes MIDI as it is, or only notes in CLAP's own form.
    takes_bytes: bool,
    inputs: AudioPorts,
    outputs: AudioPorts,
    events: EventBuffer,
}

impl ClapRenderer {
    pub fn new(
        processor: StoppedPluginAudioProcessor<Handlers>,
        setup: Setup,
        ports: &Ports,
        ranges: HashMap<u32, Range>,
        takes_bytes: bool,
    ) -> Self {
        let room = |ports: &[usize]| AudioPorts::with_capacity(ports.iter().sum(), ports.len());
        Self {
            processor: processor.into(),
            rate: setup.rate.into(),
            events: EventBuffer::with_capacity(ranges.len() + BLOCK_EVENTS),
            ranges,
            takes_bytes,
            inputs: room(&ports.inputs),
            outputs: room(&ports.outputs),
        }
    }

    fn gather_events(&mut self, block: &Block<'_>) {
        self.events.clear();
        for &(id, value) in block.changes {
            if let (Some(range), Some(id)) = (self.ranges.get(&id), ClapId::from_raw(id)) {
                self.events.push(&ParamValueEvent::new(0, id, Pckn::match_all(), range.plain(value)));
            }
        }
        for &MidiEvent { frame, bytes } in block.midi {
            let [status, key, velocity] = bytes;
            let note = Pckn::new(0_u16, u16::from(status & 0x0F), u16::from(key), Match::All);
            let velocity = f64::from(velocity) / 127.0;
            match status & 0xF0 {
                _ if self.takes_bytes => self.events.push(&BytesEvent::new(frame, 0, bytes)),
                0x90 if velocity > 0.0 => self.events.push(&NoteOnEvent::new(frame, note, velocity)),
                0x80 | 0x90 => self.events.push(&NoteOffEvent::new(frame, note, velocity)),
                _ => {}
            }
        }
    }

    fn transport(&self, transport: Transport) -> TransportEvent {
        TransportEvent {
            header: EventHeader::new_core(0, EventFlags::empty()),
            flags: TransportFlags::HAS_TEMPO
                | TransportFlags::HAS_BEATS_TIMELINE
                | TransportFlags::HAS_SECONDS_TIMELINE
                | TransportFlags::HAS_TIME_SIGNATURE
                | TransportFlags::IS_PLAYING,
            song_pos_beats: BeatTime::from_float(transport.beats),
            song_pos_seconds: SecondsTime::from_float(transport.frames as f64 / self.rate),
            tempo: transport.tempo,
            tempo_inc: 0.0,
            loop_start_beats: BeatTime::from_int(0),
            loop_end_beats: BeatTime::from_int(0),
            loop_start_seconds: SecondsTime::from_int(0),
            loop_end_seconds: SecondsTime::from_int(0),
            bar_start: BeatTime::from_float(transport.bar_start()),
            bar_number: transport.bar() as i32,
            time_signature_numerator: transport.signature.beats,
            time_signature_denominator: transport.signature.unit,
        }
    }
}

impl Renderer for ClapRenderer {
    fn start(&mut self) {
        IS_AUDIO_THREAD.set(true);
        // If it refuses, so does every block.
        let _ = self.processor.ensure_processing_started();
    }

    fn process(&mut self, buffers: &mut Buffers, block: &Block<'_>) -> bool {
        self.gather_events(block);
        let (frames, transport) = (block.frames, self.transport(block.transport));
        let inputs = self.inputs.with_input_buffers(buffers.inputs.iter_mut().map(|port| AudioPortBuffer {
            latency: 0,
            channels: if port.wide.is_empty() {
                AudioPortBufferType::F32(
                    port.narrow.iter_mut().map(|channel| InputChannel::variable(&mut channel.0[..frames])),
                )
            } else {
                AudioPortBufferType::F64(
                    port.wide.iter_mut().map(|channel| InputChannel::variable(&mut channel.0[..frames])),
                )
            },
        }));
        let mut outputs =
            self.outputs.with_output_buffers(buffers.outputs.iter_mut().map(|port| AudioPortBuffer {
                latency: 0,
                channels: if port.wide.is_empty() {
                    AudioPortBufferType::F32(port.narrow.iter_mut().map(|channel| &mut channel.0[..frames]))
                } else {
                    AudioPortBufferType::F64(port.wide.iter_mut().map(|channel| &mut channel.0[..frames]))
                },
            }));
        // The changes that it makes itself are read from it on the main thread.
        let (events, mut unheard) = (self.events.as_input(), OutputEvents::void());
        self.processor.as_started_mut().is_ok_and(|processor| {
            processor.process(&inputs, &mut outputs, &events, &mut unheard, None, Some(&transport)).is_ok()
        })
    }

    fn stop(&mut self) {
        self.processor.ensure_processing_stopped();
    }
}
