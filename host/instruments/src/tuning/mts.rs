//! The MIDI Tuning Standard. A message counts at once, whatever bank and program it names.

use foldback_protocol::midi::message::{SYSEX, SYSEX_END, wide};

use super::{KEYS, Pitches, Scale, Tuning};

const NAME: usize = 16;

/// Retunes one channel, counted from 0, by a whole SysEx message. `None` if it is not a tuning
/// message, or is cut short. It never allocates.
pub fn apply(message: &[u8], channel: usize, tuning: &mut Tuning) -> Option<()> {
    let [SYSEX, 0x7E | 0x7F, _, 0x08, form, body @ .., SYSEX_END] = message else { return None };
    match form {
        1 | 4 => {
            let pitches = body.get(usize::from(*form == 4) + 1 + NAME..)?.get(..3 * KEYS)?;
            (0..).zip(pitches.chunks(3)).for_each(|(key, pitch)| set(tuning, key, pitch));
        }
        2 | 7 => {
            let (count, changes) = body.get(usize::from(*form == 7) + 1..)?.split_first()?;
            for change in changes.get(..4 * usize::from(*count))?.chunks(4) {
                set(tuning, change[0], &change[1..]);
            }
        }
        5 | 6 => *tuning = by_octave(body.get(2 + NAME..)?, *form == 6)?,
        8 | 9 => {
            let (channels, offsets) = body.split_first_chunk::<3>()?;
            let octave = by_octave(offsets, *form == 9)?;
            if channels[2 - channel / 7] >> (channel % 7) & 1 == 1 {
                *tuning = octave;
            }
        }
        _ => return None,
    }
    Some(())
}

fn set(tuning: &mut Tuning, key: u8, pitch: &[u8]) {
    const NO_CHANGE: [u8; 3] = [0x7F; 3];
    if let Some(place) = tuning.0.get_mut(usize::from(key)).filter(|_| pitch != NO_CHANGE) {
        *place = Some(f64::from(pitch[0]) + f64::from(wide(pitch[1], pitch[2])) / 16_384.0);
    }
}

/// Equal temperament, with each of the twelve notes from C moved by one byte of cents or by two of 100/8192 cents.
fn by_octave(offsets: &[u8], is_fine: bool) -> Option<Tuning> {
    let offsets = offsets.get(..if is_fine { 24 } else { 12 })?;
    let offset = |note: usize| match is_fine {
        true => f64::from(wide(offsets[2 * note], offsets[2 * note + 1])) / 8192.0 - 1.0,
        false => (f64::from(offsets[note]) - 64.0) / 100.0,
    };
    Some(Tuning(std::array::from_fn(|key| Some(key as f64 + offset(key % 12)))))
}

pub(super) fn read_file(bytes: &[u8]) -> Result<Scale, String> {
    let mut tuning = Tuning::default();
    let messages = bytes.split_inclusive(|byte| *byte == SYSEX_END);
    match messages.filter_map(|message| apply(message, 0, &mut tuning)).count() {
        0 => Err("it holds no whole message of the MIDI Tuning Standard".to_owned()),
        _ => {
            Ok(Scale { description: "MIDI tuning dump".to_owned(), pitches: Pitches::Keys(Box::new(tuning)) })
        }
    }
}
