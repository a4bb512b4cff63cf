//! Starting and ending a recording.

use std::{path::PathBuf, time::Instant};

use foldback_engine::Probe;
use foldback_protocol::{Code, Frames, Hertz, Param, Refusal, TrackId, Value, quoted};
use rtrb::Producer;
use tokio::sync::oneshot;

use super::Desk;
use crate::recording::{
    BACKLOG, CUT_OFF, Channel, Format, Recorder,
    takes::{self, Sheet},
};

/// What a recording that began now would be.
pub struct Plan {
    pub sheet: Sheet,
    /// For each of the sheet's tracks.
    pub channels: Vec<u8>,
    pub format: Format,
    pub rate: Hertz,
    show_serial: i32,
}

pub struct Recording {
    take: String,
    recorder: Recorder,
    probes: Vec<(TrackId, Probe)>,
    /// What had been written, and when that last grew.
    written: (Frames, Instant),
    rate: Hertz,
    show_serial: i32,
    /// Dropped when it has ended.
    waiting: Vec<oneshot::Sender<()>>,
}

impl Desk {
    pub fn plan_recording(&self) -> Result<Plan, Refusal> {
        let (sheet, invalid) = (Sheet::of(&self.show), |why: &str| Err(Code::Invalid.because(why)));
        match &self.sound.controller {
            _ if self.recording.is_some() => invalid("a recording is already under way"),
            _ if self.soundcheck.is_some() => {
                invalid("the inputs are not live; end the virtual soundcheck first")
            }
            _ if sheet.tracks.is_empty() => invalid("no track is armed"),
            None => Err(Code::Failed.because("the audio device is being opened")),
            Some(controller) => Ok(Plan {
                channels: sheet
                    .tracks
                    .iter()
                    .flat_map(|recorded| self.show.track(recorded.id))
                    .map(|track| track.channels)
                    .collect(),
                sheet,
                format: if self.show.values().text(Param::RecordFormat) == "float" {
                    Format::Float
                } else {
                    Format::Integer24
                },
                rate: controller.rate(),
                show_serial: self.show_serial,
            }),
        }
    }

    /// All its rings go into one schedule, and so begin on the same frame.
    pub fn start_recording(
        &mut self,
        plan: Plan,
        (take, folder): (String, PathBuf),
        files: Vec<(Channel, Producer<[f32; 2]>)>,
    ) -> Result<(), Refusal> {
        let (now, Plan { sheet, rate, show_serial, .. }) = (self.plan_recording()?, plan);
        let controller =
            self.sound.controller.as_mut().filter(|_| (now.rate, now.show_serial) == (rate, show_serial));
        let controller =
            controller.ok_or_else(|| Code::Failed.because("the show or the device has just been changed"))?;
        let (mut channels, mut probes) = (Vec::new(), Vec::new());
        for (recorded, (mut channel, ring)) in sheet.tracks.iter().zip(files) {
            let probe = if recorded.input { Probe::RecordInput } else { Probe::RecordFader };
            channel.set_latency(if recorded.input { Frames(0) } else { controller.latency(recorded.id) });
            controller.attach_listener(recorded.id, probe, Some(ring));
            channels.push(channel);
            probes.push((recorded.id, probe));
        }
        let (desk, name) = (self.inbox.handle.clone(), take.clone());
        let recorder = Recorder::spawn(folder, channels, move |outcome| {
            desk.post(move |desk| desk.recording_ended(&name, outcome))
        });
        self.recording = Some(Recording {
            take,
            recorder,
            probes,
            written: (Frames(0), Instant::now()),
            rate,
            show_serial,
            waiting: Vec::new(),
        });
        self.report_recording();
        Ok(())
    }

    /// Completes when its files are whole.
    pub fn stop_recording(&mut self) -> impl Future<Output = ()> + use<> {
        let (waiter, ended) = oneshot::channel();
        if let Some(recording) = &mut self.recording {
            recording.recorder.stop();
            recording.waiting.push(waiter);
        }
        async { _ = ended.await }
    }

    fn recording_ended(&mut self, take: &str, outcome: Result<(), String>) {
        if let Some(recording) = self.recording.take_if(|recording| recording.take == take) {
            if let Some(controller) =
                self.sound.controller.as_mut().filter(|_| recording.show_serial == self.show_serial)
            {
                recording
                    .probes
                    .iter()
                    .for_each(|&(track, probe)| controller.attach_listener(track, probe, None));
            }
            if let Err(reason) = outcome {
                let has_tracks = recording.probes.iter().any(|(track, _)| self.show.track(*track).is_ok());
                let reason = match reason.as_str() {
                    CUT_OFF if recording.show_serial != self.show_serial => "another show was opened",
                    CUT_OFF if has_tracks => "the audio device was changed or lost",
                    reason => reason,
                };
                self.tell_stopped(take, reason);
            }
        }
        self.report_recording();
    }

    fn tell_stopped(&mut self, take: &str, reason: &str) {
        self.tell(&format!(
            "The recording {} has stopped: {reason}. What came before is kept.",
            quoted(take)
        ));
    }

    /// Tells of a take that the host before this one did not live to finish. The sound does not wait for the disk.
    pub fn look_for_interrupted_takes(&self, recordings: PathBuf) {
        let desk = self.inbox.handle.clone();
        std::thread::spawn(move || {
            for take in takes::interrupted(&recordings) {
                desk.post(move |desk| desk.tell_stopped(&take, "the host ended without warning"));
            }
        });
    }

    /// A disk that hangs also hangs the thread that would say so.
    pub(super) fn watch_recording(&mut self) {
        let Some(Recording { take, recorder, written, rate, waiting, .. }) = &mut self.recording else {
            return;
        };
        let (before, now) = (written.0, recorder.frames());
        if now != before {
            *written = (now, Instant::now());
            (rate.duration_of(now).as_secs() != rate.duration_of(before).as_secs())
                .then(|| self.publish(Param::RecordSeconds.into()));
        } else if written.1.elapsed() > BACKLOG * if waiting.is_empty() { 2 } else { 15 } {
            let take = take.clone();
            self.recording_ended(&take, Err("the disk or the device does not answer".to_owned()));
        }
    }

    /// For a track that has been removed and put back.
    pub(super) fn warn_if_recorded(&mut self, id: TrackId) {
        let is_recorded =
            self.recording.iter().flat_map(|recording| &recording.probes).any(|(track, _)| *track == id);
        if let Some(track) = self.show.track(id).ok().filter(|_| is_recorded) {
            self.tell(&format!(
                "{} is back, but its file stays silent. Start a new take to record it.",
                quoted(track.name())
            ));
        }
    }

    fn report_recording(&mut self) {
        [Param::RecordTake, Param::RecordSeconds].into_iter().for_each(|param| self.publish(param.into()));
        self.files_changed();
    }

    pub fn is_take_in_use(&self, take: &str) -> bool {
        [Param::RecordTake, Param::SoundcheckTake]
            .into_iter()
            .any(|param| self.value(param.into()).is_ok_and(|name| name.text() == take))
    }

    pub(super) fn recording_value(&self, param: Param) -> Option<Value> {
        let recording = self.recording.as_ref();
        match param {
            Param::RecordTake => Some(recording.map_or("", |recording| &recording.take).into()),
            Param::RecordSeconds => Some(
                (recording.map_or(0, |recording| recording.rate.duration_of(recording.written.0).as_secs())
                    as f32)
                    .into(),
            ),
            _ => None,
        }
    }
}
