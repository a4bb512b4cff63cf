//! Virtual soundcheck: a take in place of the inputs. It is never stored, so a host always starts live.

use std::{path::PathBuf, time::Duration};

use foldback_protocol::{Code, Param, Refusal, TrackId, Value, quoted};

use super::Desk;
use crate::recording::{Playback, Rings, takes::Sheet};

const PARAMS: [Param; 6] = [
    Param::SoundcheckPlaying,
    Param::SoundcheckLoop,
    Param::SoundcheckPosition,
    Param::SoundcheckLength,
    Param::SoundcheckTracks,
    Param::SoundcheckTake,
];
/// The position is sent when it has moved this far.
const STEP: Duration = Duration::from_millis(200);

pub struct Soundcheck {
    take: String,
    files: Vec<(TrackId, PathBuf)>,
    length: Duration,
    position: Duration,
    is_playing: bool,
    is_looping: bool,
    playback: Option<Playback>,
}

impl Desk {
    pub fn start_soundcheck(
        &mut self,
        take: String,
        (folder, sheet, length): (PathBuf, Sheet, Duration),
    ) -> Result<(), Refusal> {
        let files: Vec<_> =
            sheet.cast(&self.show).into_iter().map(|(track, file)| (track, folder.join(file))).collect();
        if self.recording.is_some() {
            return Err(Code::Invalid.because("a recording is under way; stop it first"));
        } else if files.is_empty() || length.is_zero() {
            return Err(
                Code::Invalid.because(format!("{} has the input of no track of this show", quoted(&take)))
            );
        }
        self.stop_soundcheck();
        self.soundcheck = Some(Soundcheck {
            take,
            files,
            length,
            position: Duration::ZERO,
            is_playing: true,
            is_looping: false,
            playback: None,
        });
        self.cue_soundcheck();
        Ok(())
    }

    pub fn stop_soundcheck(&mut self) {
        if let Some((soundcheck, controller)) = self.soundcheck.take().zip(self.sound.controller.as_mut()) {
            soundcheck.files.iter().for_each(|(track, _)| controller.attach_take(*track, None));
        }
        PARAMS.into_iter().for_each(|param| self.publish(param.into()));
    }

    /// Silences its tracks, and if it is playing has them start together from its position.
    pub(super) fn cue_soundcheck(&mut self) {
        if let Some((soundcheck, controller)) = self.soundcheck.as_mut().zip(self.sound.controller.as_mut()) {
            soundcheck.files.iter().for_each(|(track, _)| controller.attach_take(*track, Some(None)));
            self.cues += 1;
            let (cue, desk) = (self.cues, self.inbox.handle.clone());
            let ready = move |rings| desk.post(move |desk| desk.soundcheck_ready(cue, rings));
            let Soundcheck { files, position, is_playing, is_looping, playback, .. } = soundcheck;
            *playback = is_playing
                .then(|| Playback::spawn(files.clone(), *position, controller.rate(), *is_looping, ready));
        }
        PARAMS.into_iter().for_each(|param| self.publish(param.into()));
    }

    fn soundcheck_ready(&mut self, cue: u64, rings: Rings) {
        if let Some(controller) =
            self.sound.controller.as_mut().filter(|_| cue == self.cues && self.soundcheck.is_some())
        {
            rings.into_iter().for_each(|(track, ring)| controller.attach_take(track, Some(Some(ring))));
        }
    }

    pub(super) fn set_soundcheck(&mut self, param: Param, value: &Value) -> Result<(), Refusal> {
        let soundcheck = self
            .soundcheck
            .as_mut()
            .ok_or_else(|| Code::Invalid.because("there is no virtual soundcheck"))?;
        match param {
            Param::SoundcheckLoop => {
                soundcheck.is_looping = value.is_on();
                soundcheck.playback.iter().for_each(|playback| playback.set_looping(value.is_on()));
                return Ok(());
            }
            Param::SoundcheckPlaying if soundcheck.is_playing == value.is_on() => return Ok(()),
            Param::SoundcheckPlaying => soundcheck.is_playing = value.is_on(),
            _ => soundcheck.position = Duration::from_secs_f64(value.number()).min(soundcheck.length),
        }
        self.cue_soundcheck();
        Ok(())
    }

    /// At its end it stays in place of the inputs, since open microphones would be a surprise.
    pub(super) fn follow_soundcheck(&mut self) {
        let Some(soundcheck) = &mut self.soundcheck else { return };
        match soundcheck.playback.as_ref().map(Playback::progress) {
            None => {}
            Some(Ok(progress))
                if !progress.ended && progress.position.abs_diff(soundcheck.position) < STEP => {}
            Some(Ok(progress)) if !progress.ended => {
                soundcheck.position = progress.position;
                self.publish(Param::SoundcheckPosition.into());
            }
            Some(end) => {
                (soundcheck.is_playing, soundcheck.position) = (false, Duration::ZERO);
                self.cue_soundcheck();
                end.err()
                    .inspect(|refusal| self.tell(&format!("The virtual soundcheck has paused: {refusal}.")));
            }
        }
    }

    pub(super) fn soundcheck_value(&self, param: Param) -> Option<Value> {
        let Some(soundcheck) = &self.soundcheck else {
            return PARAMS.contains(&param).then(|| param.spec().kind.default_value());
        };
        Some(match param {
            Param::SoundcheckTake => soundcheck.take.as_str().into(),
            Param::SoundcheckTracks => Value::list(soundcheck.files.iter().map(|(track, _)| *track)),
            Param::SoundcheckPlaying => soundcheck.is_playing.into(),
            Param::SoundcheckLoop => soundcheck.is_looping.into(),
            Param::SoundcheckPosition => soundcheck.position.as_secs_f32().into(),
            Param::SoundcheckLength => soundcheck.length.as_secs_f32().into(),
            _ => return None,
        })
    }
}
