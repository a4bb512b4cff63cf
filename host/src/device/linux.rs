//! Devices on Linux: one for a running JACK server, and ALSA's without its converters.

use std::path::Path;

use cpal::{
    HostId,
    traits::{DeviceTrait, HostTrait},
};

use super::{
    cables::Cables,
    catalog::{Card, Half, JACK_ID},
};

/// What ALSA lists that is no sound card, or only another way to a `hw` device.
const NOT_CARDS: &[&str] = &[
    "a52",
    "dmix",
    "dsnoop",
    "front",
    "hdmi",
    "iec958",
    "jack",
    "lavrate",
    "null",
    "oss",
    "plughw",
    "rear",
    "samplerate",
    "side",
    "speex",
    "speexrate",
    "surround",
    "sysdefault",
    "upmix",
    "usbstream",
    "vdownmix",
    "center_lfe",
];

pub fn cards() -> Vec<Card> {
    let alsa = alsa_cards();
    // A card is listed by name and by number, and only the name survives being plugged in again.
    let numbered = |card: &Card| {
        card.id.split_once("CARD=").is_some_and(|(_, rest)| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    let has_names = alsa.iter().any(|card| plugin(card) == "hw" && !numbered(card));
    let is_card = |card: &&Card| !(NOT_CARDS.contains(&plugin(card)) || has_names && numbered(card));
    // Hardware is listed without opening it, since the host may be using it.
    let usable = |card: &Card| {
        if plugin(card) == "hw" { Some(card.clone()) } else { without_dead_halves(card.clone()) }
    };
    jack().into_iter().chain(alsa.iter().filter(is_card).filter_map(usable)).collect()
}

pub fn find(name: &str) -> Option<Card> {
    if name.eq_ignore_ascii_case(JACK_ID) {
        return jack();
    }
    let alsa = alsa_cards();
    let card = alsa
        .iter()
        .filter(|card| card.answers_to(name))
        .min_by_key(|card| NOT_CARDS.contains(&plugin(card)))?;
    Some(through_plughw_if_needed(card.clone(), &alsa))
}

/// cpal's JACK devices offer any number of channels, so the server is asked how many are real.
fn jack() -> Option<Card> {
    use jack::PortFlags as Flags;
    let (client, _) = jack::Client::new("foldback-probe", jack::ClientOptions::NO_START_SERVER).ok()?;
    let count = |direction| client.ports(None, Some("audio"), Flags::IS_PHYSICAL | direction).len() as u16;
    let (inputs, outputs) = (count(Flags::IS_OUTPUT), count(Flags::IS_INPUT));
    drop(client);
    let host = cpal::host_from_id(HostId::Jack).ok()?;
    Some(Card {
        id: JACK_ID.to_owned(),
        name: "JACK".to_owned(),
        input: host.default_input_device().map(|device| Half { device, channels: Some(inputs) }),
        output: host.default_output_device().map(|device| Half { device, channels: Some(outputs.max(2)) }),
        lockstep: true,
    })
}

/// What must be done from time to time to keep JACK's ports connected.
pub fn cables(file: &Path) -> Option<impl FnMut() + use<>> {
    let mut cables = Cables::open(file.to_owned())?;
    Some(move || cables.look())
}

fn alsa_cards() -> Vec<Card> {
    // ALSA prints its failures unless a thread has somewhere else for them to go.
    let _ = alsa::Output::local_error_handler();
    let devices = cpal::host_from_id(HostId::Alsa).and_then(|host| host.devices());
    devices.into_iter().flatten().filter_map(|device| Card::from_device(&device)).collect()
}

/// `hw` for `alsa:hw:CARD=X,DEV=0`, and `surround` for `alsa:surround51:CARD=X`.
fn plugin(card: &Card) -> &str {
    let name = card.id.split(':').nth(1).unwrap_or_default();
    if name.starts_with("surround") { "surround" } else { name }
}

/// `default` and `pulse` are listed even with nothing behind them.
fn without_dead_halves(mut card: Card) -> Option<Card> {
    let is_there = |result: Result<(), cpal::Error>| {
        result.map_or_else(|error| error.kind() == cpal::ErrorKind::DeviceBusy, |()| true)
    };
    card.input.take_if(|half| !is_there(half.device.supported_input_configs().map(drop)));
    card.output.take_if(|half| !is_there(half.device.supported_output_configs().map(drop)));
    (card.input.is_some() || card.output.is_some()).then_some(card)
}

/// Many USB interfaces speak only packed 24-bit, which cpal lacks. `plughw` converts it, but also
/// claims to have any number of channels.
fn through_plughw_if_needed(mut card: Card, all: &[Card]) -> Card {
    let Some(hw) = card.id.strip_prefix("alsa:").filter(|id| id.starts_with("hw:")) else { return card };
    let plug = all.iter().find(|other| other.id == format!("alsa:plug{hw}"));
    let Some(plug) = plug.and_then(|plug| plug.output.as_ref().or(plug.input.as_ref())) else { return card };
    for (half, direction) in
        [(&mut card.input, alsa::Direction::Capture), (&mut card.output, alsa::Direction::Playback)]
    {
        if let (Some(half), Ok(Some(channels))) = (half, packed_channels(hw, direction)) {
            *half = Half { device: plug.device.clone(), channels: Some(channels as u16) };
        }
    }
    card
}

/// The number of channels, if packed 24-bit is the best format that the hardware has.
fn packed_channels(hw: &str, direction: alsa::Direction) -> alsa::Result<Option<u32>> {
    use alsa::pcm::{Format, HwParams, PCM};
    let pcm = PCM::new(hw, direction, true)?;
    let offered = HwParams::any(&pcm)?;
    let has = |formats: &[Format]| formats.iter().any(|&format| offered.test_format(format).is_ok());
    let packed_only =
        has(&[Format::S243LE, Format::S243BE]) && !has(&[Format::float(), Format::s32(), Format::s24()]);
    packed_only.then(|| offered.get_channels_max()).transpose()
}

/// Asks for real-time scheduling for this thread, unless JACK has seen to it. Returns whether it has it.
pub fn make_real_time() -> bool {
    use thread_priority::{
        RealtimeThreadSchedulePolicy::Fifo, ThreadPriority, ThreadSchedulePolicy::Realtime,
    };
    /// Below a JACK server's usual 10, and above everything that is not real-time.
    const PRIORITY: u8 = 5;
    let Ok(priority) = PRIORITY.try_into().map(ThreadPriority::Crossplatform) else { return false };
    matches!(thread_priority::thread_schedule_policy(), Ok(Realtime(_)))
        || thread_priority::set_thread_priority_and_policy(
            thread_priority::thread_native_id(),
            priority,
            Realtime(Fifo),
        )
        .is_ok()
}
