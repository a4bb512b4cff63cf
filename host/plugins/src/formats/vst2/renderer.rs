//! A VST2 plug-in's audio thread.

use std::{
    ptr,
    sync::{Arc, Mutex},
};

use super::{
    abi::{Event, Events, Order},
    callback::TRANSPORT,
    effect::Effect,
};
use crate::formats::{BLOCK_EVENTS, Block, Buffers, Ports, Renderer, Transport};

pub struct Vst2Renderer {
    effect: Arc<Effect>,
    turn: Arc<Mutex<()>>,
    ports: Ports,
    /// A plug-in may keep both addresses until its block is done.
    events: [Event; BLOCK_EVENTS],
    list: Events<BLOCK_EVENTS>,
}

// SAFETY: the list leads only to the renderer's own events, and is made anew before each use.
unsafe impl Send for Vst2Renderer {}

impl Vst2Renderer {
    pub fn new(effect: Arc<Effect>, turn: Arc<Mutex<()>>, ports: Ports) -> Self {
        let list = Events { count: 0, reserved: 0, events: [ptr::null(); BLOCK_EVENTS] };
        Self { effect, turn, ports, events: [Event::default(); BLOCK_EVENTS], list }
    }
}

impl Renderer for Vst2Renderer {
    fn start(&mut self) {
        TRANSPORT.set(Some(Transport::START));
        self.effect.tell(Order::StartProcessing, 0, 0);
    }

    /// Parameters were set on the main thread.
    fn process(&mut self, buffers: &mut Buffers, block: &Block<'_>) -> bool {
        let _turn = self.turn.lock();
        TRANSPORT.set(Some(block.transport));
        for ((event, slot), midi) in self.events.iter_mut().zip(&mut self.list.events).zip(block.midi) {
            *event = Event {
                kind: 1,
                size: size_of::<Event>() as i32,
                frame: midi.frame as i32,
                ..Event::default()
            };
            event.bytes[..3].copy_from_slice(&midi.bytes);
            *slot = event;
        }
        if !block.midi.is_empty() {
            self.list.count = block.midi.len().min(BLOCK_EVENTS) as i32;
            // SAFETY: this order takes such a list, and its first `count` events were just filled in.
            unsafe { self.effect.dispatch(Order::Events, 0, 0, (&raw mut self.list).cast(), 0.0) };
        }
        self.effect.process(&self.ports, buffers, block.frames);
        true
    }

    fn stop(&mut self) {
        self.effect.tell(Order::StopProcessing, 0, 0);
    }
}
