//! Devices on systems whose hosts list only what is real: CoreAudio, WASAPI and ASIO.

use cpal::traits::HostTrait;

use super::catalog::Card;

pub fn cards() -> Vec<Card> {
    let hosts = cpal::available_hosts().into_iter().filter_map(|id| cpal::host_from_id(id).ok());
    hosts
        .filter_map(|host| host.devices().ok())
        .flatten()
        .filter_map(|device| Card::from_device(&device))
        .collect()
}

pub fn find(name: &str) -> Option<Card> {
    cards().into_iter().find(|card| card.answers_to(name))
}
