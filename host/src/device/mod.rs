//! Sound cards, and the virtual device that stands in for one.

mod bridge;
#[cfg(target_os = "linux")]
mod cables;
mod callback;
mod card;
mod catalog;
mod drift;
mod format;
#[cfg(target_os = "linux")]
#[path = "linux.rs"]
mod platform;
#[cfg(not(target_os = "linux"))]
#[path = "elsewhere.rs"]
mod platform;
mod side_clients;
mod thread;
mod virtual_device;

pub use callback::Counters;
pub use catalog::list_devices;
use foldback_engine::Controller;
use foldback_protocol::{ChannelSet, Hertz, Param, Values};
pub use thread::DeviceThread;

/// What the settings ask for.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    /// Empty for the best one.
    device: String,
    /// Empty for the same one.
    input_device: String,
    rate: Option<Hertz>,
    block: Option<u32>,
    inputs: ChannelSet,
    outputs: ChannelSet,
}

impl Request {
    /// The block size when none is asked for: 2.7 ms at 48 kHz.
    const DEFAULT_BLOCK: u32 = 128;
    const DEFAULT_RATE: Hertz = Hertz(48_000);
}

impl From<&Values> for Request {
    fn from(settings: &Values) -> Self {
        let number = |param| Some(settings.number(param) as u32).filter(|&number| number != 0);
        Self {
            device: settings.text(Param::SettingDevice).to_owned(),
            input_device: settings.text(Param::SettingInputDevice).to_owned(),
            rate: number(Param::SettingRate).map(Hertz),
            block: number(Param::SettingBlock),
            inputs: settings.text(Param::SettingInputs).parse().unwrap_or_default(),
            outputs: settings.text(Param::SettingOutputs).parse().unwrap_or_default(),
        }
    }
}

/// What is making the clock tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum State {
    #[default]
    Starting,
    Running,
    Virtual,
    /// The virtual device is standing in until the chosen one can be opened.
    Waiting,
}

impl State {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Starting => "starting",
            Self::Running => "running",
            Self::Virtual => "virtual",
            Self::Waiting => "waiting",
        }
    }
}

/// What users are told about the device.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Status {
    pub name: String,
    pub state: State,
    pub message: String,
    pub rate: u32,
    pub block: u32,
    pub inputs: u16,
    pub outputs: u16,
}

/// News from the device thread.
pub enum Report {
    /// A fresh engine is running, and needs the show.
    Opened(Box<Controller>, Status),
    /// The same engine is running, but there is something else to say.
    Changed(Status),
    /// The engine will stop in a moment, and should be faded out.
    Closing,
}
