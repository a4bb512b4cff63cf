//! Taps, and the clock's hold on the tempo.

use foldback_midi::Order;
use foldback_protocol::{Param, Value};

use crate::desk::Desk;

impl Desk {
    /// Sets one of the two switches that are no part of the show.
    pub(in crate::desk) fn set_transport(&mut self, param: Param, is_on: bool) {
        if param == Param::ClockRunning && is_on != self.midi.is_running {
            self.midi.hub.order(Order::Run(is_on));
            self.note_running(is_on);
        } else if param == Param::TempoTap && is_on {
            let (taps, epoch) = &mut self.midi.taps;
            taps.tap(epoch.elapsed().as_secs_f64() * 1000.0)
                .into_iter()
                .for_each(|tempo| self.follow_tempo(tempo));
        }
    }

    pub(super) fn note_running(&mut self, is_running: bool) {
        self.midi.is_running = is_running;
        self.publish(Param::ClockRunning.into());
    }

    pub(super) fn follow_tempo(&mut self, tempo: f32) {
        if Param::Tempo.spec().kind.accept(Value::Number(tempo)).ok().as_ref()
            != self.show.values().get(Param::Tempo)
        {
            self.by_midi(|desk| desk.set_together(vec![(Param::Tempo.into(), tempo.into())]));
        }
    }
}
