//! A sound card's two streams, through cpal.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use cpal::{
    BufferSize, ErrorKind, FromSample, I24, SampleFormat, SizedSample, Stream,
    traits::{DeviceTrait, StreamTrait},
};
use foldback_engine::Controller;
use foldback_midi::JackPorts;
use foldback_protocol::{ChannelSet, Hertz};

use super::{
    Counters, Request, State, Status,
    bridge::{self, Clocks, Reader, Writer},
    callback::Callback,
    catalog::{Card, Half},
    format::{self, Format},
};

/// An unplugged device may report nothing. It counts as gone when it has not called for this long.
const SILENCE_LIMIT: Duration = Duration::from_millis(1500);

/// The largest sample that every integer format can hold.
const INTEGER_CEILING: f32 = 1.0 - 1.0 / (1 << 23) as f32;

/// Signs of life from one stream's callbacks.
#[derive(Default)]
struct Pulse {
    callbacks: AtomicU64,
    frames: AtomicU32,
    failed: AtomicBool,
}

struct Watched {
    stream: Stream,
    pulse: Arc<Pulse>,
    seen: (u64, Instant),
}

impl Watched {
    fn is_alive(&mut self, is_jack: bool) -> bool {
        let callbacks = self.pulse.callbacks.load(Relaxed);
        if callbacks != self.seen.0 {
            self.seen = (callbacks, Instant::now());
        }
        let limit = if is_jack && callbacks == 0 { JackPorts::START_LIMIT } else { SILENCE_LIMIT };
        !self.pulse.failed.load(Relaxed) && self.seen.1.elapsed() < limit
    }
}

/// A card that is playing.
pub struct OpenCard {
    output: Watched,
    input: Option<Watched>,
    status: Status,
    /// Whether the inputs could not even be asked for their formats, and are worth asking again.
    pub awaits_input: bool,
}

impl OpenCard {
    /// Opens `card`, with the inputs of `input`. Without working inputs it still plays, and says so.
    pub fn open(
        card: &Card,
        input: Result<&Card, String>,
        request: &Request,
        counters: &Arc<Counters>,
    ) -> Result<(Self, Controller), String> {
        let half = card.output.as_ref().ok_or("it has no outputs")?;
        let (rate, block) =
            (request.rate.unwrap_or(Request::DEFAULT_RATE), request.block.unwrap_or(Request::DEFAULT_BLOCK));
        let offers: Vec<_> =
            half.device.supported_output_configs().map_err(|error| error.to_string())?.collect();
        let format =
            format::choose(&offers, half.channels, &request.outputs, rate, block).ok_or(NO_FORMAT)?;
        let rate = Hertz(format.config.sample_rate);
        let block = if let BufferSize::Fixed(frames) = format.config.buffer_size { frames } else { block };
        let mut status = Status {
            name: card.name.clone(),
            state: State::Running,
            rate: rate.0,
            block,
            outputs: format.available,
            ..Status::default()
        };
        let mut notes = Vec::from_iter(refusal_note(request, &status));

        let plan = input.and_then(|input| plan_input(card, input, &request.inputs, rate, block));
        let awaits_input = plan.is_err();
        let streams = Streams { counters, epoch: Instant::now() };
        let opened = plan.and_then(|plan| {
            let Some((half, format, clocks)) = plan else { return Ok(None) };
            status.inputs = format.available;
            (request.inputs.highest(format.available) > 0)
                .then(|| streams.input(&half, &format, rate, clocks))
                .transpose()
        });
        let (input, reader) = opened
            .unwrap_or_else(|cause| {
                notes.push(format!("The inputs cannot be opened: {cause}"));
                None
            })
            .unzip();

        let inputs = (reader.as_ref().map_or(0, Reader::channels), &request.inputs);
        let (callback, controller) =
            Callback::new(rate, counters, inputs, (format.config.channels.into(), &request.outputs));
        let output = streams.output(half, &format, callback, reader)?;
        for watched in input.iter().chain([&output]) {
            watched.stream.play().map_err(|error| error.to_string())?;
        }
        status.message = notes.join(" ");
        Ok((Self { output, input, status, awaits_input }, controller))
    }

    pub fn is_alive(&mut self, is_jack: bool) -> bool {
        self.input.iter_mut().chain([&mut self.output]).all(|stream| stream.is_alive(is_jack))
    }

    /// A JACK server's block size can change while it runs.
    pub fn status(&self, follow_block: bool) -> Status {
        let frames = self.output.pulse.frames.load(Relaxed);
        Status {
            block: if follow_block && frames > 0 { frames } else { self.status.block },
            ..self.status.clone()
        }
    }
}

const NO_FORMAT: &str = "it offers no 16-, 24- or 32-bit format";

/// How to open `input`'s inputs beside `output`; `None` if it has none.
pub fn plan_input(
    output: &Card,
    input: &Card,
    active: &ChannelSet,
    rate: Hertz,
    block: u32,
) -> Result<Option<(Half, Format, Clocks)>, String> {
    let Some(half) = &input.input else { return Ok(None) };
    let offers: Vec<_> = half.device.supported_input_configs().map_err(|error| error.to_string())?.collect();
    let format = format::choose(&offers, half.channels, active, rate, block).ok_or(NO_FORMAT)?;
    let clocks = match (input.id == output.id && format.config.sample_rate == rate.0, output.lockstep) {
        (true, true) => Clocks::Lockstep,
        (true, false) => Clocks::Shared,
        (false, _) => Clocks::Separate,
    };
    Ok(Some((half.clone(), format, clocks)))
}

fn refusal_note(request: &Request, status: &Status) -> Option<String> {
    let rate = request.rate.filter(|rate| rate.0 != status.rate).map(|rate| format!("{} Hz", rate.0));
    let block =
        request.block.filter(|&block| block != status.block).map(|block| format!("blocks of {block}"));
    let refused: Vec<String> = rate.into_iter().chain(block).collect();
    (!refused.is_empty()).then(|| format!("{} does not offer {}.", status.name, refused.join(" or ")))
}

macro_rules! for_sample_type {
    ($format:expr, $streams:ident.$build:ident $arguments:tt) => {
        match $format.sample_format {
            SampleFormat::I16 => $streams.$build::<i16> $arguments,
            SampleFormat::I24 => $streams.$build::<I24> $arguments,
            SampleFormat::I32 => $streams.$build::<i32> $arguments,
            _ => $streams.$build::<f32> $arguments,
        }
    };
}

/// Builds streams that share counters and a clock.
struct Streams<'a> {
    counters: &'a Arc<Counters>,
    epoch: Instant,
}

impl Streams<'_> {
    fn input(
        &self,
        half: &Half,
        format: &Format,
        output_rate: Hertz,
        clocks: Clocks,
    ) -> Result<(Watched, Reader), String> {
        let (writer, reader) =
            bridge::new(format.config.channels.into(), Hertz(format.config.sample_rate), output_rate, clocks);
        let pulse = Arc::default();
        let stream = for_sample_type!(format, self.typed_input(half, format, writer, &pulse));
        Ok((watch(stream, pulse)?, reader))
    }

    fn output(
        &self,
        half: &Half,
        format: &Format,
        callback: Callback,
        reader: Option<Reader>,
    ) -> Result<Watched, String> {
        let pulse = Arc::default();
        watch(for_sample_type!(format, self.typed_output(half, format, callback, reader, &pulse)), pulse)
    }

    fn typed_input<T: SizedSample>(
        &self,
        half: &Half,
        format: &Format,
        mut writer: Writer,
        pulse: &Arc<Pulse>,
    ) -> Result<Stream, cpal::Error>
    where
        f32: FromSample<T>,
    {
        let (epoch, beat) = (self.epoch, Arc::clone(pulse));
        let on_data = move |samples: &[T], _: &_| {
            beat.callbacks.fetch_add(1, Relaxed);
            writer.write(epoch.elapsed().as_secs_f64(), samples.iter().map(|sample| sample.to_sample()));
        };
        // The bridge counts what the input loses.
        half.device.build_input_stream(format.config, on_data, on_error(Arc::clone(pulse), None), None)
    }

    fn typed_output<T: SizedSample + FromSample<f32>>(
        &self,
        half: &Half,
        format: &Format,
        mut callback: Callback,
        mut reader: Option<Reader>,
        pulse: &Arc<Pulse>,
    ) -> Result<Stream, cpal::Error> {
        let (epoch, beat, counters) = (self.epoch, Arc::clone(pulse), Arc::clone(self.counters));
        let channels = usize::from(format.config.channels);
        let ceiling = if T::FORMAT.is_float() { f32::MAX } else { INTEGER_CEILING };
        let on_data = move |samples: &mut [T], _: &_| {
            let frames = samples.len() / channels;
            beat.callbacks.fetch_add(1, Relaxed);
            beat.frames.store(frames as u32, Relaxed);
            let mut lost =
                reader.as_mut().is_some_and(|reader| reader.begin(epoch.elapsed().as_secs_f64(), frames));
            let mut unwritten = samples.iter_mut();
            callback.run(
                frames,
                |input| lost |= reader.as_mut().is_some_and(|reader| reader.read(input)),
                |output| {
                    for (sample, slot) in output.iter().zip(&mut unwritten) {
                        *slot = T::from_sample(sample.clamp(-ceiling, ceiling));
                    }
                },
            );
            if lost {
                counters.count_dropout();
            }
        };
        half.device.build_output_stream(
            format.config,
            on_data,
            on_error(Arc::clone(pulse), Some(Arc::clone(self.counters))),
            None,
        )
    }
}

/// May run on the audio thread, so it only leaves marks.
fn on_error(pulse: Arc<Pulse>, counters: Option<Arc<Counters>>) -> impl FnMut(cpal::Error) + Send + 'static {
    move |error| match error.kind() {
        ErrorKind::Xrun => counters.iter().for_each(|counters| counters.count_dropout()),
        ErrorKind::DeviceNotAvailable | ErrorKind::HostUnavailable | ErrorKind::StreamInvalidated => {
            pulse.failed.store(true, Relaxed);
        }
        // If it matters, the callbacks stop, and that is noticed.
        _ => {}
    }
}

fn watch(stream: Result<Stream, cpal::Error>, pulse: Arc<Pulse>) -> Result<Watched, String> {
    Ok(Watched { stream: stream.map_err(|error| error.to_string())?, pulse, seen: (0, Instant::now()) })
}
