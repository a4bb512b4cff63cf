//! Plays the Listen stream.
//!
//! Worklets and WebCodecs need a secure origin, which a mixer on a stage's Wi-Fi does not have, so
//! each piece is scheduled as a buffer. The context runs at the stream's own rate, which lets the
//! pieces join on whole frames.

use std::{cell::RefCell, sync::LazyLock};

use foldback_protocol::{Code, Decibels, Hertz, Node, Param, osc::Command};
use js_sys::Reflect;
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::{AudioContext, AudioContextOptions, GainNode};

use super::{is_live, number, refusals, run, tracks};
use crate::model::playhead::Playhead;

struct Output {
    context: AudioContext,
    volume: GainNode,
    rate: Hertz,
    playhead: Playhead,
}

thread_local! {
    static OUTPUT: RefCell<Option<Output>> = const { RefCell::new(None) };
}
static SOURCE: LazyLock<ArcRwSignal<Option<Node>>> = LazyLock::new(ArcRwSignal::default);

/// This device's own volume, in dB.
pub static VOLUME: LazyLock<ArcRwSignal<f64>> = LazyLock::new(ArcRwSignal::default);

/// What is being listened to.
pub fn source() -> Option<Node> {
    SOURCE.get()
}

/// Starts, changes or stops listening. Browsers start sound only from a tap or a key.
pub fn choose(node: Option<Node>) {
    let opened = OUTPUT.with_borrow_mut(|output| {
        if node.is_none() {
            *output = None;
        } else if output.is_none() {
            *output = Some(Output::open(Hertz(number(Param::DeviceRate) as u32))?);
        }
        Ok::<_, JsValue>(())
    });
    match opened {
        Ok(()) => SOURCE.set(node),
        Err(_) => {
            refusals::show(&Code::Failed.because("this browser cannot play sound at the mixer's sample rate"))
        }
    }
}

pub(super) fn start() {
    let is_gone =
        Memo::new(|_| source().and_then(Node::track).is_some_and(|track| !tracks::all().contains(&track)));
    Effect::new(move |show_before: Option<u32>| {
        let is_new_show = show_before.is_some_and(|before| before != super::show_serial());
        match source() {
            _ if !is_live() => {}
            Some(Node::Track(_)) if is_new_show => {
                // The new show's own values are still on their way.
                let follow_main = async {
                    super::request(Command::Ping {}).await.map(|_| choose(tracks::main().map(Node::Track)))
                };
                leptos::task::spawn_local(async { drop(follow_main.await) });
            }
            Some(_) if is_gone.get() => choose(None),
            Some(node) => run(Command::ListenStart { node }),
            None => run(Command::ListenStop {}),
        }
        super::show_serial()
    });
    Effect::new(|| {
        let gain = Decibels(VOLUME.get()).to_gain() as f32;
        OUTPUT.with_borrow(|output| {
            let _ = output.as_ref().map(|output| output.volume.gain().set_target_at_time(gain, 0.0, 0.02));
        });
    });
}

pub(super) fn hear(rate: Hertz, samples: &[u8]) {
    OUTPUT.with_borrow_mut(|output| {
        if output.as_ref().is_some_and(|output| output.rate != rate) {
            *output = Output::open(rate).ok();
        }
        // A piece that the browser refuses is a gap, and the next one may do.
        let _ = output.as_mut().map(|output| output.play(samples));
    });
}

impl Output {
    fn open(rate: Hertz) -> Result<Self, JsValue> {
        // Keeps an iPhone's ring switch from silencing it. Other browsers have no such setting.
        let _ = Reflect::get(&window().navigator(), &"audioSession".into())
            .and_then(|session| Reflect::set(&session, &"type".into(), &"playback".into()));
        let options = AudioContextOptions::new();
        options.set_sample_rate(rate.0 as f32);
        let context = AudioContext::new_with_context_options(&options)?;
        let volume = context.create_gain()?;
        volume.gain().set_value(Decibels(VOLUME.get_untracked()).to_gain() as f32);
        volume.connect_with_audio_node(&context.destination())?;
        drop(context.resume()?);
        Ok(Self { context, volume, rate, playhead: Playhead::new(rate.0) })
    }

    fn play(&mut self, samples: &[u8]) -> Result<(), JsValue> {
        let (frames, rate) = (samples.as_chunks::<4>().0, f64::from(self.rate.0));
        let Some(start) =
            self.playhead.place((self.context.current_time() * rate) as u64, frames.len() as u64)
        else {
            return Ok(());
        };
        let buffer = self.context.create_buffer(2, frames.len() as u32, rate as f32)?;
        for side in 0..2 {
            let sample = |frame: &[u8; 4]| {
                f32::from(i16::from_be_bytes([frame[2 * side], frame[2 * side + 1]])) / 32_768.0
            };
            buffer.copy_to_channel(&frames.iter().map(sample).collect::<Vec<_>>(), side as i32)?;
        }
        let source = self.context.create_buffer_source()?;
        source.set_buffer(Some(&buffer));
        source.connect_with_audio_node(&self.volume)?;
        source.start_with_when(start as f64 / rate)
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        let _ = self.context.close();
    }
}
