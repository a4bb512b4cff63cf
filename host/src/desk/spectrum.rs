//! Spectra of the tracks whose EQ someone is looking at.

use std::{
    collections::{HashMap, HashSet, VecDeque},
    f32::consts::TAU,
    sync::Arc,
    time::{Duration, Instant},
};

use foldback_engine::Probe;
use foldback_protocol::{
    Decibels, Hertz, Refusal, TrackId,
    meters::{SPECTRUM_BANDS, frequency_at},
    osc::Response,
};
use realfft::{RealFftPlanner, RealToComplex};
use rtrb::Consumer;

use super::{ClientId, Desk};
use crate::{
    audio_file::stereo_ring,
    server::{Packet, Topic},
};

const INTERVAL: Duration = Duration::from_millis(45);

/// Bins 12 Hz apart at 48 kHz.
const LENGTH: usize = 4096;

/// The engine's ring, and the latest samples from it.
type Watched = (Consumer<[f32; 2]>, VecDeque<f32>);

pub struct Spectra {
    watched: HashMap<TrackId, Watched>,
    transform: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    sent_at: Instant,
}

impl Spectra {
    pub fn new() -> Self {
        // A Hann window, scaled so that a full-scale sine reads 1.
        let window = (0..LENGTH)
            .map(|index| (1.0 - (TAU * index as f32 / LENGTH as f32).cos()) * 2.0 / LENGTH as f32)
            .collect();
        Self {
            watched: HashMap::new(),
            transform: RealFftPlanner::new().plan_fft_forward(LENGTH),
            window,
            sent_at: Instant::now(),
        }
    }

    /// Forgets rings that the engine no longer has.
    pub fn clear(&mut self) {
        self.watched.clear();
    }

    /// The strongest bin in each band, or what lies between two if a band is narrower than a bin.
    fn bands(&self, samples: &VecDeque<f32>, rate: Hertz) -> Vec<u8> {
        let mut windowed: Vec<f32> =
            samples.iter().zip(&self.window).map(|(sample, weight)| sample * weight).collect();
        let mut bins = self.transform.make_output_vec();
        self.transform.process(&mut windowed, &mut bins).expect("both have the transform's length");
        let edge = |band: usize| {
            frequency_at(band as f64 / SPECTRUM_BANDS as f64) * LENGTH as f64 / f64::from(rate.0)
        };
        let size = |bin: f64| bins.get(bin as usize).map_or(0.0, |bin| f64::from(bin.norm()));
        let level = |band| {
            let (low, high) = (edge(band), edge(band + 1));
            let middle = (low + high) / 2.0;
            let between = size(middle) + (size(middle + 1.0) - size(middle)) * middle.fract();
            let strongest =
                (low.ceil() as usize..=high as usize).map(|bin| size(bin as f64)).fold(between, f64::max);
            (-2.0 * Decibels::from_gain(strongest).0).round() as u8
        };
        (0..SPECTRUM_BANDS).map(level).collect()
    }
}

impl Desk {
    pub fn watch_spectrum(&mut self, id: ClientId, track: Option<TrackId>) -> Result<(), Refusal> {
        track.map(|track| self.show.track(track)).transpose()?;
        self.clients.get_mut(id)?.spectrum = track;
        Ok(())
    }

    pub(super) fn send_spectra(&mut self) {
        let Some(controller) =
            self.sound.controller.as_mut().filter(|_| self.spectra.sent_at.elapsed() >= INTERVAL)
        else {
            return;
        };
        self.spectra.sent_at = Instant::now();
        let wanted: HashSet<TrackId> = self
            .clients
            .iter()
            .filter_map(|client| client.spectrum)
            .filter(|&track| self.show.track(track).is_ok())
            .collect();
        for (track, _) in self.spectra.watched.extract_if(|track, _| !wanted.contains(track)) {
            controller.attach_listener(track, Probe::Spectrum, None);
        }
        for track in wanted {
            let (ring, samples) = self.spectra.watched.entry(track).or_insert_with(|| {
                let (ring, heard) = stereo_ring(controller.rate());
                controller.attach_listener(track, Probe::Spectrum, Some(ring));
                (heard, vec![0.0; LENGTH].into())
            });
            samples.extend(
                ring.read_chunk(ring.slots()).into_iter().flatten().map(|[left, right]| (left + right) / 2.0),
            );
            samples.drain(..samples.len() - LENGTH);
            let packet: Packet =
                Response::Spectrum(self.spectra.bands(&self.spectra.watched[&track].1, controller.rate()))
                    .encode()
                    .into();
            for client in self.clients.iter().filter(|client| client.spectrum == Some(track)) {
                client.outbox.update(Topic::Spectrum, packet.clone());
            }
        }
    }
}
