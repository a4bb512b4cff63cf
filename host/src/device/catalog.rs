//! Which devices there are, and which one a name means.

use cpal::traits::{DeviceTrait, HostTrait};
use foldback_protocol::replies::DeviceEntry;

use super::platform;

pub const JACK_ID: &str = "jack";
pub const VIRTUAL_ID: &str = "virtual";
pub const VIRTUAL_NAME: &str = "Virtual device";

/// One direction of a device.
#[derive(Clone)]
pub struct Half {
    pub device: cpal::Device,
    /// How many channels it really has, where cpal's list of formats would mislead.
    pub channels: Option<u16>,
}

/// A device as users think of it, which cpal may know as two.
#[derive(Clone)]
pub struct Card {
    pub id: String,
    pub name: String,
    pub input: Option<Half>,
    pub output: Option<Half>,
    /// Whether both halves are called once in every cycle of one server.
    pub lockstep: bool,
}

impl Card {
    pub fn from_device(device: &cpal::Device) -> Option<Self> {
        let description = device.description().ok()?;
        let half = |present: bool| present.then(|| Half { device: device.clone(), channels: None });
        Some(Self {
            id: device.id().ok()?.to_string(),
            name: description.name().to_owned(),
            input: half(description.supports_input()),
            output: half(description.supports_output()),
            lockstep: false,
        })
    }

    /// A device is named by its id, with or without the host in front, or by its name.
    pub fn answers_to(&self, name: &str) -> bool {
        let short_id = self.id.split_once(':').map_or("", |(_, rest)| rest);
        [self.id.as_str(), short_id, &self.name].iter().any(|known| known.eq_ignore_ascii_case(name))
    }
}

/// Every device that could be chosen, the virtual one last.
pub fn list_devices() -> Vec<DeviceEntry> {
    let entry = |card: Card| DeviceEntry {
        id: card.id,
        name: card.name,
        input: card.input.is_some(),
        output: card.output.is_some(),
    };
    let virtual_device =
        DeviceEntry { id: VIRTUAL_ID.into(), name: VIRTUAL_NAME.into(), input: true, output: true };
    platform::cards().into_iter().map(entry).chain([virtual_device]).collect()
}

/// The device to use when none is chosen, and a different one for the inputs if it has none.
pub fn best() -> Option<(Card, Option<Card>)> {
    let cards = platform::cards();
    let host = cpal::default_host();
    let listed = |device: Option<cpal::Device>| {
        let id = device?.id().ok()?.to_string();
        cards.iter().find(|card| card.id == id)
    };
    let server = cards.iter().find(|card| card.lockstep);
    let output = server
        .or_else(|| listed(host.default_output_device()))
        .or_else(|| cards.iter().find(|card| card.output.is_some()))?;
    let input = listed(host.default_input_device()).filter(|_| output.input.is_none());
    Some((output.clone(), input.cloned()))
}
