//! A VST3 plug-in's audio thread.

use std::{
    collections::HashMap,
    mem::zeroed,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use foldback_engine::MidiEvent;
use vst3::{
    ComPtr, ComWrapper,
    Steinberg::Vst::{ControllerNumbers_, Event_::EventTypes_, ProcessContext_::StatesAndFlags_ as State, *},
};

use super::{
    pointer_to,
    queues::{Changes, Notes},
};
use crate::formats::{BLOCK_EVENTS, Block, Buffers, Change, Renderer, Transport, buffers::Port};

/// The newest value that the processor has given each parameter, on its way to the controller.
#[derive(Default)]
pub struct Outbox(HashMap<u32, AtomicU64>);

impl Outbox {
    const NOTHING: u64 = u64::MAX;

    pub fn new(ids: impl Iterator<Item = u32>) -> Self {
        Self(ids.map(|id| (id, AtomicU64::new(Self::NOTHING))).collect())
    }

    pub fn take(&self) -> impl Iterator<Item = Change> {
        let newest = self.0.iter().filter(|(_, bits)| bits.load(Relaxed) != Self::NOTHING);
        newest.map(|(&id, bits)| (id, f64::from_bits(bits.swap(Self::NOTHING, Relaxed))))
    }

    /// Drops a value that a newer one from the host has overtaken.
    pub fn forget(&self, id: u32) {
        self.0.get(&id).inspect(|bits| bits.store(Self::NOTHING, Relaxed));
    }

    fn put(&self, (id, value): Change) {
        self.0.get(&id).inspect(|bits| bits.store(value.to_bits(), Relaxed));
    }
}

/// VST3 has no controller messages. Each moves a parameter, by its channel and its number.
pub type MidiMap = HashMap<(u8, u8), u32>;

pub struct Vst3Renderer {
    processor: ComPtr<IAudioProcessor>,
    setup: ProcessSetup,
    midi_map: MidiMap,
    outbox: Arc<Outbox>,
    /// In and out.
    changes: [ComWrapper<Changes>; 2],
    notes: [ComWrapper<Notes>; 2],
    buses: [Vec<AudioBusBuffers>; 2],
}

// SAFETY: the lists and the buses are used by one thread at a time, and only within a block.
unsafe impl Send for Vst3Renderer {}

impl Vst3Renderer {
    pub fn new(
        processor: ComPtr<IAudioProcessor>,
        setup: ProcessSetup,
        buses: usize,
        midi_map: MidiMap,
        outbox: Arc<Outbox>,
    ) -> Self {
        let changes = [(); 2].map(|()| Changes::new(outbox.0.len() + BLOCK_EVENTS));
        let (notes, buses) = ([(); 2].map(|()| Notes::new()), [(); 2].map(|()| Vec::with_capacity(buses)));
        Self { processor, setup, midi_map, outbox, changes, notes, buses }
    }

    fn translate(&self, MidiEvent { frame, bytes: [status, first, second] }: MidiEvent, beats: f64) {
        let (channel, pitch, amount) =
            (i16::from(status & 0x0F), i16::from(first), f32::from(second) / 127.0);
        let note = |kind, body| {
            let (sampleOffset, r#type) = (frame as i32, kind as u16);
            self.notes[0].0.borrow_mut().push(Event {
                busIndex: 0,
                sampleOffset,
                ppqPosition: beats,
                flags: 0,
                r#type,
                __field0: body,
            });
        };
        let control = |number: u8, value: f64| {
            self.midi_map
                .get(&(status & 0x0F, number))
                .inspect(|&&id| self.changes[0].set(id, frame as i32, value));
        };
        match status & 0xF0 {
            0x90 if second > 0 => {
                let noteOn =
                    NoteOnEvent { channel, pitch, tuning: 0.0, velocity: amount, length: 0, noteId: -1 };
                note(EventTypes_::kNoteOnEvent, Event__type0 { noteOn });
            }
            0x80 | 0x90 => {
                let noteOff = NoteOffEvent { channel, pitch, tuning: 0.0, velocity: amount, noteId: -1 };
                note(EventTypes_::kNoteOffEvent, Event__type0 { noteOff });
            }
            0xA0 => {
                let polyPressure = PolyPressureEvent { channel, pitch, pressure: amount, noteId: -1 };
                note(EventTypes_::kPolyPressureEvent, Event__type0 { polyPressure });
            }
            0xB0 => control(first, f64::from(second) / 127.0),
            0xC0 => control(ControllerNumbers_::kCtrlProgramChange as u8, f64::from(first) / 127.0),
            0xD0 => control(ControllerNumbers_::kAfterTouch as u8, f64::from(first) / 127.0),
            _ => control(
                ControllerNumbers_::kPitchBend as u8,
                f64::from(u16::from(second) << 7 | u16::from(first)) / 16_383.0,
            ),
        }
    }

    fn context(&self, transport: Transport) -> ProcessContext {
        let valid = State::kTempoValid
            | State::kTimeSigValid
            | State::kProjectTimeMusicValid
            | State::kBarPositionValid;
        ProcessContext {
            state: (State::kPlaying | State::kContTimeValid | valid) as u32,
            sampleRate: self.setup.sampleRate,
            projectTimeSamples: transport.frames as i64,
            continousTimeSamples: transport.frames as i64,
            projectTimeMusic: transport.beats,
            barPositionMusic: transport.bar_start(),
            tempo: transport.tempo,
            timeSigNumerator: transport.signature.beats.into(),
            timeSigDenominator: transport.signature.unit.into(),
            // SAFETY: it holds only numbers.
            ..unsafe { zeroed() }
        }
    }
}

/// Pointers to either width of sample are alike.
fn bus(port: &mut Port) -> AudioBusBuffers {
    let channels = AudioBusBuffers__type0 { channelBuffers32: port.pointers().cast() };
    AudioBusBuffers { numChannels: port.channels() as i32, silenceFlags: 0, __field0: channels }
}

impl Renderer for Vst3Renderer {
    fn start(&mut self) {
        // SAFETY: the plug-in is active.
        unsafe { self.processor.setProcessing(1) };
    }

    fn process(&mut self, buffers: &mut Buffers, block: &Block<'_>) -> bool {
        self.changes.iter().for_each(|changes| changes.clear());
        self.notes[0].0.borrow_mut().clear();
        for &(id, value) in block.changes {
            self.changes[0].push(id, Some((0, value)));
            self.outbox.forget(id);
        }
        block.midi.iter().for_each(|&event| self.translate(event, block.transport.beats));
        for (buses, ports) in self.buses.iter_mut().zip([&mut buffers.inputs, &mut buffers.outputs]) {
            buses.clear();
            buses.extend(ports.iter_mut().map(bus));
        }
        let changes = self.changes.each_ref().map(pointer_to::<_, IParameterChanges>);
        let (notes, mut context) =
            (self.notes.each_ref().map(pointer_to::<_, IEventList>), self.context(block.transport));
        let mut data = ProcessData {
            processMode: self.setup.processMode,
            symbolicSampleSize: self.setup.symbolicSampleSize,
            numSamples: block.frames as i32,
            numInputs: self.buses[0].len() as i32,
            numOutputs: self.buses[1].len() as i32,
            inputs: self.buses[0].as_mut_ptr(),
            outputs: self.buses[1].as_mut_ptr(),
            inputParameterChanges: changes[0].as_ptr(),
            outputParameterChanges: changes[1].as_ptr(),
            inputEvents: notes[0].as_ptr(),
            outputEvents: notes[1].as_ptr(),
            processContext: &raw mut context,
        };
        // SAFETY: it is processing, and all that `data` leads to outlives the call. Plug-ins return
        // anything from it, with good output.
        unsafe { self.processor.process(&raw mut data) };
        self.changes[1].iter().for_each(|change| self.outbox.put(change));
        true
    }

    fn stop(&mut self) {
        // SAFETY: the plug-in is active.
        unsafe { self.processor.setProcessing(0) };
    }
}
