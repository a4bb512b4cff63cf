//! The desk's hold on the engine, which is replaced whenever a device is opened.

use std::{collections::HashMap, sync::atomic::Ordering::Relaxed, time::Duration};

use foldback_engine::Controller;
use foldback_protocol::{Frames, Param, TrackId, Value, show::Show};
use tokio::time::Instant;

use super::Desk;
use crate::device::{Report, Status};

/// How often the engine is looked at while it is working through a change of routing.
const POLL_INTERVAL: Duration = Duration::from_millis(2);
const LOAD_INTERVAL: Duration = Duration::from_secs(1);

const STATUS_PARAMS: [Param; 7] = [
    Param::DeviceName,
    Param::DeviceMessage,
    Param::DeviceRate,
    Param::DeviceBlock,
    Param::DeviceInputs,
    Param::DeviceOutputs,
    Param::DeviceState,
];

pub struct Sound {
    /// `None` between two devices.
    pub controller: Option<Box<Controller>>,
    status: Status,
    /// Compiling a very large show takes a while, and must leave time for the clients.
    rested_at: Instant,
    /// In percent.
    load: f32,
    /// When the load was last worked out, and the busy time up to then.
    load_mark: (Instant, u64),
    dropouts_reported: u64,
    refusal_reported: bool,
    /// Those that are not zero.
    latencies_reported: HashMap<TrackId, Frames>,
}

impl Sound {
    pub fn new() -> Self {
        let now = Instant::now();
        Self {
            controller: None,
            status: Status::default(),
            rested_at: now,
            load: 0.0,
            load_mark: (now, 0),
            dropouts_reported: 0,
            refusal_reported: false,
            latencies_reported: HashMap::new(),
        }
    }

    pub fn touch(&mut self, track: TrackId) {
        self.controller.iter_mut().for_each(|controller| controller.touch(track));
    }

    pub fn forget_show(&mut self) {
        self.controller.iter_mut().for_each(|controller| controller.forget_show());
    }

    /// Fades the engine out for good.
    pub fn release(&mut self) {
        self.forget_show();
        self.controller = None;
    }

    pub fn latency(&self, track: TrackId) -> Frames {
        self.controller.as_ref().map(|controller| controller.latency(track)).unwrap_or_default()
    }

    pub fn next_update(&self) -> Option<Instant> {
        let unsettled = self.controller.as_ref().is_some_and(|controller| !controller.is_settled());
        unsettled.then(|| self.rested_at.max(Instant::now() + POLL_INTERVAL))
    }

    pub fn block(&self) -> Frames {
        Frames(self.status.block.into())
    }

    /// Returns whether the engine may have been given a new schedule.
    pub fn update(&mut self, show: &Show) -> bool {
        let began = Instant::now();
        if let Some(controller) =
            self.controller.as_mut().filter(|controller| began >= self.rested_at && !controller.is_settled())
        {
            controller.update(show);
            self.rested_at = began + 3 * began.elapsed();
            return !controller.is_settled();
        }
        false
    }
}

impl Desk {
    pub fn device_reported(&mut self, report: Report) {
        let status = match report {
            Report::Closing => return self.sound.release(),
            Report::Changed(status) => status,
            Report::Opened(controller, status) => {
                self.sound.controller = Some(controller);
                self.plugins.detach_all();
                self.instruments.detach_all();
                self.midi.is_stale = true;
                self.restart_players();
                self.cue_soundcheck();
                self.listeners.clear();
                self.spectra.clear();
                self.attach_listeners();
                status
            }
        };
        if status != self.sound.status {
            let Status { name, rate, block, inputs, outputs, message, .. } = &status;
            if status.state != crate::device::State::Waiting {
                tracing::info!("{name}: {inputs} in, {outputs} out, {rate} Hz, blocks of {block}");
            }
            if !message.is_empty() {
                tracing::warn!("{message}");
            }
            self.sound.status = status;
            STATUS_PARAMS.into_iter().for_each(|param| self.publish(param.into()));
        }
        self.sync_plugins();
    }

    /// The value of a parameter that describes the device or the engine.
    pub(super) fn device_value(&self, param: Param) -> Option<Value> {
        let (status, counters) = (&self.sound.status, &self.device.counters);
        Some(match param {
            Param::DeviceName => status.name.as_str().into(),
            Param::DeviceState => status.state.as_str().into(),
            Param::DeviceMessage => status.message.as_str().into(),
            Param::DeviceRate => Value::Integer(status.rate as i32),
            Param::DeviceBlock => Value::Integer(status.block as i32),
            Param::DeviceInputs => Value::Integer(status.inputs.into()),
            Param::DeviceOutputs => Value::Integer(status.outputs.into()),
            Param::EngineFrames => Value::Count(counters.frames.load(Relaxed) as i64),
            Param::EngineRealtime => (!counters.is_priority_refused.load(Relaxed)).into(),
            Param::EngineLoad => self.sound.load.into(),
            Param::EngineDropouts => Value::Integer(counters.dropouts.load(Relaxed) as i32),
            _ => return None,
        })
    }

    pub(super) fn report_latencies(&mut self) {
        let all = self.show.tracks().map(|track| (track.id, self.sound.latency(track.id)));
        let now: HashMap<_, _> = all.filter(|(_, latency)| latency.0 > 0).collect();
        let before = std::mem::replace(&mut self.sound.latencies_reported, now);
        let now = &self.sound.latencies_reported;
        let changed = now.keys().filter(|track| before.get(track) != now.get(track));
        for track in changed.chain(before.keys().filter(|track| !now.contains_key(track))) {
            self.publish(track.at(Param::TrackLatency));
        }
    }

    pub(super) fn report_load(&mut self) {
        let (since, busy_before) = self.sound.load_mark;
        if since.elapsed() < LOAD_INTERVAL {
            return;
        }
        let counters = &self.device.counters;
        let (busy, dropouts) = (counters.busy_nanoseconds.load(Relaxed), counters.dropouts.load(Relaxed));
        self.sound.load = 100.0 * Duration::from_nanos(busy - busy_before).div_duration_f32(since.elapsed());
        self.sound.load_mark = (Instant::now(), busy);
        let is_refused = counters.is_priority_refused.load(Relaxed);
        if std::mem::replace(&mut self.sound.refusal_reported, is_refused) != is_refused {
            if is_refused {
                tracing::warn!(
                    "Real-time priority was refused, so a busy machine may cause dropouts. On Linux, raise the rtprio limit."
                );
            }
            self.publish(Param::EngineRealtime.into());
        }
        self.publish(Param::EngineFrames.into());
        self.publish(Param::EngineLoad.into());
        if std::mem::replace(&mut self.sound.dropouts_reported, dropouts) != dropouts {
            self.publish(Param::EngineDropouts.into());
        }
    }
}
