//! A fixed stock of voices, and the life of the note that each plays.

use foldback_protocol::{
    Hertz,
    midi::message::controller::{ALL_SOUND_OFF, SOSTENUTO, SUSTAIN, ends_notes},
};

use super::{Action, Channel};
use crate::dsp::Envelope;

/// A note that has to go takes this long about it.
const FADE_SECONDS: f32 = 0.005;
/// A pad may send a note's end together with its start. It is heard all the same.
const SHORTEST_SECONDS: f32 = 0.01;

#[derive(Clone, Debug, Default)]
pub struct Note {
    pub channel: usize,
    pub key: u8,
    pub velocity: u8,
    /// The groovebox's lane that plays it, in which case no key or pedal has a say.
    pub lane: Option<usize>,
    pub envelope: Envelope,
    /// In frames. The ages at which it is released and begins to fade may still lie ahead.
    pub age: u64,
    pub released: Option<u64>,
    faded: Option<u64>,
    /// Whether something has happened to it or to its channel that its sound has yet to follow.
    pub is_stale: bool,
    is_lifted: bool,
    is_caught: bool,
    rate: f32,
}

impl Note {
    pub fn new(channel: usize, key: u8, velocity: u8, rate: Hertz) -> Self {
        Self { channel, key, velocity, is_stale: true, rate: rate.0 as f32, ..Self::default() }
    }

    /// The velocity as a factor, by General MIDI's curve.
    pub fn strength(&self) -> f32 {
        (f32::from(self.velocity) / 127.0).powi(2)
    }

    /// What its envelope and its fade come to, some frames from now.
    #[inline]
    pub fn gain(&self, ahead: usize) -> f32 {
        let age = self.age + ahead as u64;
        let gone = self
            .faded
            .map_or(0.0, |from| (age.saturating_sub(from) as f32 / (FADE_SECONDS * self.rate)).min(1.0));
        self.envelope.gain(age, self.released) * (1.0 - gone * gone * (3.0 - 2.0 * gone))
    }

    /// Whether a gain of nothing would be for good.
    pub fn is_past_its_peak(&self) -> bool {
        self.is_released() || self.faded.is_some() || !self.envelope.is_rising(self.age)
    }

    pub fn is_released(&self) -> bool {
        self.released.is_some_and(|released| released <= self.age)
    }

    pub fn is_held(&self) -> bool {
        self.released.is_none() && self.faded.is_none()
    }

    pub fn release(&mut self) {
        self.released.get_or_insert(self.age.max((SHORTEST_SECONDS * self.rate) as u64));
        self.is_stale = true;
    }

    pub fn fade(&mut self) {
        self.faded.get_or_insert(self.age);
        self.is_stale = true;
    }

    fn follow(&mut self, action: Action, channels: &[Channel]) {
        let state = &channels[self.channel];
        match action {
            Action::Panic | Action::Reset => return self.fade(),
            Action::Retune => self.is_stale = true,
            Action::Move { channel } if channel == self.channel => self.is_stale = true,
            Action::Control { channel, number: ALL_SOUND_OFF } if channel == self.channel => self.fade(),
            Action::Control { channel, number } if channel == self.channel => {
                self.is_stale = true;
                self.is_lifted |= ends_notes(number);
                self.is_caught =
                    state.is_down(SOSTENUTO) && (self.is_caught || number == SOSTENUTO && !self.is_lifted);
            }
            Action::Lift { channel, key } if (channel, key) == (self.channel, self.key) => {
                self.is_lifted = true
            }
            // A key that is struck again gives up its note, pedal or no pedal.
            Action::Press { channel, key, .. }
                if (channel, key, None) == (self.channel, self.key, self.lane) =>
            {
                self.release();
            }
            _ => return,
        }
        if self.lane.is_none() && self.is_lifted && !self.is_caught && !state.is_down(SUSTAIN) {
            self.release();
        }
    }
}

pub struct Voice<T> {
    pub note: Note,
    pub sound: T,
}

/// Twice as many places as voices, so that each one that is stolen can fade beside its successor.
pub struct Voices<T> {
    places: Vec<Option<Voice<T>>>,
    /// None from here on is taken.
    end: usize,
}

impl<T> Voices<T> {
    pub fn new(most: usize) -> Self {
        Self { places: (0..2 * most).map(|_| None).collect(), end: 0 }
    }

    /// Up to the last that is taken. To end a voice, empty its place.
    pub fn places(&mut self) -> &mut [Option<Voice<T>>] {
        self.end = self.places[..self.end].iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        &mut self.places[..self.end]
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Voice<T>> {
        self.places().iter_mut().flatten()
    }

    /// Lets every note take in what has happened.
    pub fn follow(&mut self, action: Action, channels: &[Channel]) {
        self.iter_mut().for_each(|voice| voice.note.follow(action, channels));
    }

    /// Returns the voice's place.
    pub fn start(&mut self, note: Note, sound: T) -> usize {
        let most = self.places.len() / 2;
        if self.iter_mut().filter(|voice| voice.note.faded.is_none()).count() >= most {
            self.steal();
        }
        let free = self.places.iter().position(Option::is_none);
        let place =
            free.or_else(|| self.least(|note| Some(note.faded? as f32 - note.age as f32))).unwrap_or(0);
        self.places[place] = Some(Voice { note, sound });
        self.end = self.end.max(place + 1);
        place
    }

    /// The first to go is the note furthest into its release, then the oldest under a pedal, then the oldest.
    fn steal(&mut self) {
        let worth = |note: &Note| match note.released {
            Some(released) => -(note.age.saturating_sub(released) as f32) / note.envelope.release.max(1.0),
            None => f32::from(u8::from(!note.is_lifted)) + 1.0 / (1.0 + note.age as f32 / note.rate),
        };
        let Some(place) = self.least(|note| note.faded.is_none().then(|| worth(note))) else { return };
        match &mut self.places[place] {
            Some(voice) if voice.note.age > 0 => voice.note.fade(),
            unheard => *unheard = None,
        }
    }

    fn least(&self, measure: impl Fn(&Note) -> Option<f32>) -> Option<usize> {
        let places = self.places[..self.end].iter().enumerate();
        let measured = places.filter_map(|(place, voice)| Some((place, measure(&voice.as_ref()?.note)?)));
        measured.min_by(|one, other| one.1.total_cmp(&other.1)).map(|(place, _)| place)
    }
}
