//! A choice of device channels, written as `1-8,11,12`.

use std::{collections::BTreeSet, fmt, str::FromStr};

use crate::{Code, Port, Refusal, limits::DEVICE_CHANNELS, quoted};

/// Which of a device's inputs or outputs are in use.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum ChannelSet {
    /// Every channel that the device has: `all`.
    #[default]
    All,
    /// These channels, counted from 1. The empty set is written `none`.
    Only(BTreeSet<u16>),
}

impl ChannelSet {
    /// Whether `channel` is in use.
    pub fn contains(&self, channel: u16) -> bool {
        match self {
            Self::All => true,
            Self::Only(channels) => channels.contains(&channel),
        }
    }

    /// The highest channel in use on a device with `available` channels, or 0.
    pub fn highest(&self, available: u16) -> u16 {
        (1..=available).rev().find(|&channel| self.contains(channel)).unwrap_or(0)
    }

    /// Every usable port on a device with `available` channels, each pair after its two halves.
    pub fn ports(&self, available: u16) -> Vec<Port> {
        let mut ports = Vec::new();
        for channel in (1..=available).filter(|&channel| self.contains(channel)) {
            ports.push(Port::Mono(channel));
            if channel % 2 == 0 && self.contains(channel - 1) {
                ports.push(Port::Stereo(channel - 1));
            }
        }
        ports
    }
}

impl FromStr for ChannelSet {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let channel =
            |text: &str| text.trim().parse().ok().filter(|number| (1..=DEVICE_CHANNELS).contains(number));
        let mut channels = BTreeSet::new();
        match text.trim() {
            "all" => return Ok(Self::All),
            "none" => {}
            list => {
                for run in list.split(',') {
                    let (first, last) = run.split_once('-').unwrap_or((run, run));
                    match (channel(first), channel(last)) {
                        (Some(first), Some(last)) if first <= last => channels.extend(first..=last),
                        _ => {
                            return Err(Code::Invalid.because(format!(
                                "{} is not all, none or a list such as 1-8,11 of channels up to {DEVICE_CHANNELS}",
                                quoted(text)
                            )));
                        }
                    }
                }
            }
        }
        Ok(Self::Only(channels))
    }
}

impl fmt::Display for ChannelSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let channels: Vec<u16> = match self {
            Self::All => return f.write_str("all"),
            Self::Only(channels) if channels.is_empty() => return f.write_str("none"),
            Self::Only(channels) => channels.iter().copied().collect(),
        };
        for (index, run) in channels.chunk_by(|a, b| a + 1 == *b).enumerate() {
            write!(f, "{}{}", if index == 0 { "" } else { "," }, run[0])?;
            if let [_, .., last] = run {
                write!(f, "-{last}")?;
            }
        }
        Ok(())
    }
}
