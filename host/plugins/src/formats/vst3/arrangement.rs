//! Settles a VST3 plug-in's buses. It must not be active.

use std::mem::zeroed;

use vst3::{
    ComPtr,
    Steinberg::{
        Vst::{
            BusDirections_::{kInput, kOutput},
            BusInfo, IAudioProcessor, IAudioProcessorTrait, IComponent, IComponentTrait,
            MediaTypes_::{kAudio, kEvent},
            SpeakerArr,
            SymbolicSampleSizes_::kSample64,
        },
        kResultOk,
    },
};

use crate::{Setup, formats::Ports};

const AUDIO: i32 = kAudio as i32;
const EVENT: i32 = kEvent as i32;
const INPUT: i32 = kInput as i32;
const OUTPUT: i32 = kOutput as i32;

/// Proposes the track's width for the main buses. A plug-in that declines gets what it then has.
pub fn arrange(component: &ComPtr<IComponent>, processor: &ComPtr<IAudioProcessor>, setup: Setup) -> Ports {
    // SAFETY: both objects are initialised and not active. Every index is below the count that the
    // plug-in gave, every array is as long as is said, and zero is valid for a `BusInfo`.
    unsafe {
        let buses = |direction| 0..component.getBusCount(AUDIO, direction);
        let current = |direction| {
            let speakers = |bus| {
                let mut speakers = 0;
                processor.getBusArrangement(direction, bus, &raw mut speakers);
                speakers
            };
            buses(direction).map(speakers).collect::<Vec<_>>()
        };
        let propose = |[mut inputs, mut outputs]: [Vec<u64>; 2]| {
            processor.setBusArrangements(
                inputs.as_mut_ptr(),
                inputs.len() as i32,
                outputs.as_mut_ptr(),
                outputs.len() as i32,
            )
        };
        let mut wanted = [INPUT, OUTPUT].map(current);
        for main in wanted.iter_mut().filter_map(|buses| buses.first_mut()) {
            *main = if setup.channels == 1 { SpeakerArr::kMono } else { SpeakerArr::kStereo };
        }
        if propose(wanted) != kResultOk {
            propose([INPUT, OUTPUT].map(current));
        }
        let [inputs, outputs] = [INPUT, OUTPUT].map(|direction| {
            let channels = |bus| {
                // Many plug-ins listen to a side-chain whenever it is active, silent or not.
                let is_used = bus == 0 || (direction, bus) == (INPUT, 1) && setup.has_sidechain;
                component.activateBus(AUDIO, direction, bus, is_used.into());
                let mut info: BusInfo = zeroed();
                component.getBusInfo(AUDIO, direction, bus, &raw mut info);
                info.channelCount.max(0) as usize
            };
            buses(direction).map(channels).collect()
        });
        let takes_midi = component.getBusCount(EVENT, INPUT) > 0;
        if takes_midi {
            component.activateBus(EVENT, INPUT, 0, 1);
        }
        Ports::new(inputs, outputs, processor.canProcessSampleSize(kSample64 as i32) == kResultOk, takes_midi)
    }
}
