//! Devices on systems whose hosts list only what is real: CoreAudio, WASAPI and ASIO.

use std::path::Path;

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

/// Only JACK has connections to keep.
pub fn cables(_: &Path) -> Option<fn()> {
    None
}

/// Asks for the highest priority for this thread. Returns whether it has it.
pub fn make_real_time() -> bool {
    // CoreAudio's own thread has a better policy than any that could be asked for here.
    let is_core_audio = cfg!(target_os = "macos") && std::thread::current().name().is_none();
    is_core_audio
        || thread_priority::set_current_thread_priority(thread_priority::ThreadPriority::Max).is_ok()
}
