//! Picks the stream format nearest to what the settings ask for.

use cpal::{BufferSize, SampleFormat, StreamConfig, SupportedBufferSize, SupportedStreamConfigRange};
use foldback_protocol::{ChannelSet, Hertz};

/// Best first.
const SAMPLE_FORMATS: [SampleFormat; 4] =
    [SampleFormat::F32, SampleFormat::I32, SampleFormat::I24, SampleFormat::I16];

/// A device that offers every number of channels up to this is a converter, not that wide a card.
const ELASTIC_CHANNELS: u16 = 32;

#[derive(Debug, PartialEq)]
pub struct Format {
    pub config: StreamConfig,
    pub sample_format: SampleFormat,
    /// The channels that the device has, of which `config` may open fewer.
    pub available: u16,
}

/// `None` if the device offers no usable format.
pub fn choose(
    offers: &[SupportedStreamConfigRange],
    real_channels: Option<u16>,
    active: &ChannelSet,
    rate: Hertz,
    block: u32,
) -> Option<Format> {
    let rank = |offer: &SupportedStreamConfigRange| {
        SAMPLE_FORMATS.iter().position(|&format| format == offer.sample_format())
    };
    let offers: Vec<_> = offers.iter().filter(|offer| rank(offer).is_some()).collect();
    let most = offers.iter().map(|offer| offer.channels()).max()?;
    let is_elastic = most >= ELASTIC_CHANNELS
        && (1..=most).all(|count| offers.iter().any(|offer| offer.channels() == count));
    let usual = real_channels.unwrap_or(if is_elastic { 2 } else { most }).min(most);
    // Naming a higher channel gets it from a device that can make more, as JACK can.
    let available = if *active == ChannelSet::All { usual } else { usual.max(active.highest(most)) };
    let needed = active.highest(available).max(1);

    let nearest_rate =
        |offer: &SupportedStreamConfigRange| rate.0.clamp(offer.min_sample_rate(), offer.max_sample_rate());
    let offer = offers.into_iter().min_by_key(|offer| {
        let channels = offer.channels();
        (nearest_rate(offer).abs_diff(rate.0), needed.saturating_sub(channels), rank(offer), channels)
    })?;
    let buffer_size = match *offer.buffer_size() {
        SupportedBufferSize::Range { min, max } => BufferSize::Fixed(block.max(min).min(max)),
        SupportedBufferSize::Unknown => BufferSize::Default,
    };
    let config = StreamConfig { channels: offer.channels(), sample_rate: nearest_rate(offer), buffer_size };
    Some(Format { config, sample_format: offer.sample_format(), available })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offer(channels: u16, rate: u32, format: SampleFormat) -> SupportedStreamConfigRange {
        SupportedStreamConfigRange::new(
            channels,
            rate,
            rate,
            SupportedBufferSize::Range { min: 64, max: 1024 },
            format,
        )
    }

    fn chosen(offers: &[SupportedStreamConfigRange], active: &str) -> (u16, u16, u32, SampleFormat) {
        let format = choose(offers, None, &active.parse().unwrap(), Hertz(48_000), 32).unwrap();
        assert_eq!(format.config.buffer_size, BufferSize::Fixed(64));
        (format.available, format.config.channels, format.config.sample_rate, format.sample_format)
    }

    #[test]
    fn an_interface_opens_at_its_best_depth_with_just_enough_channels() {
        use SampleFormat::{I16, I32, U8};
        let offers = [
            offer(2, 48_000, I16),
            offer(2, 48_000, I32),
            offer(18, 48_000, I32),
            offer(18, 96_000, I32),
            offer(20, 48_000, U8),
        ];
        assert_eq!(chosen(&offers, "all"), (18, 18, 48_000, I32));
        assert_eq!(chosen(&offers, "1-2"), (18, 2, 48_000, I32));
        assert_eq!(chosen(&offers, "3,40"), (18, 18, 48_000, I32));
    }

    #[test]
    fn a_converter_is_stereo_unless_more_is_asked_for() {
        let offers: Vec<_> = (1..=64).map(|channels| offer(channels, 44_100, SampleFormat::F32)).collect();
        assert_eq!(chosen(&offers, "all"), (2, 2, 44_100, SampleFormat::F32));
        assert_eq!(chosen(&offers, "1-8"), (8, 8, 44_100, SampleFormat::F32));
    }
}
