//! What the bytes of one whole MIDI 1.0 message mean.

#![expect(missing_docs, reason = "the constants have the names that the MIDI specification gives them")]

use super::MessageKind;

pub const NOTE_OFF: u8 = 0x80;
pub const NOTE_ON: u8 = 0x90;
pub const KEY_PRESSURE: u8 = 0xA0;
pub const CONTROL: u8 = 0xB0;
pub const PROGRAM: u8 = 0xC0;
pub const PRESSURE: u8 = 0xD0;
pub const BEND: u8 = 0xE0;
pub const SYSEX: u8 = 0xF0;
pub const SONG_POSITION: u8 = 0xF2;
pub const SYSEX_END: u8 = 0xF7;
pub const CLOCK: u8 = 0xF8;
pub const START: u8 = 0xFA;
pub const CONTINUE: u8 = 0xFB;
pub const STOP: u8 = 0xFC;
pub const ACTIVE_SENSING: u8 = 0xFE;
pub const RESET: u8 = 0xFF;

/// The numbers of controllers.
pub mod controller {
    pub const BANK: u8 = 0;
    pub const MODULATION: u8 = 1;
    pub const DATA: u8 = 6;
    pub const VOLUME: u8 = 7;
    pub const PAN: u8 = 10;
    pub const EXPRESSION: u8 = 11;
    pub const BANK_FINE: u8 = 32;
    pub const DATA_FINE: u8 = 38;
    pub const SUSTAIN: u8 = 64;
    pub const SOSTENUTO: u8 = 66;
    pub const PORTAMENTO_FROM: u8 = 84;
    pub const REVERB: u8 = 91;
    pub const CHORUS: u8 = 93;
    pub const INCREMENT: u8 = 96;
    pub const DECREMENT: u8 = 97;
    pub const NRPN_FINE: u8 = 98;
    pub const NRPN: u8 = 99;
    pub const RPN_FINE: u8 = 100;
    pub const RPN: u8 = 101;
    pub const ALL_SOUND_OFF: u8 = 120;
    pub const RESET_CONTROLLERS: u8 = 121;
    pub const ALL_NOTES_OFF: u8 = 123;

    /// Its value on an instrument that has just been reset.
    pub fn at_rest(number: u8) -> u8 {
        match number {
            VOLUME => 100,
            // Balance, and the sound controllers, which go both ways.
            8 | PAN | 70..=79 => 64,
            EXPRESSION | NRPN_FINE..=RPN => 127,
            _ => 0,
        }
    }

    /// Whether it selects or sets a numbered parameter, so that it has no meaning by itself.
    pub fn is_for_parameters(number: u8) -> bool {
        matches!(number, DATA | DATA_FINE | INCREMENT..=RPN)
    }

    /// Whether it ends its channel's notes, as every change of mode does.
    pub fn ends_notes(number: u8) -> bool {
        matches!(number, ALL_SOUND_OFF | ALL_NOTES_OFF..=127)
    }
}

/// The bytes in a message with this status. `None` for SysEx, for data, and for what is undefined.
pub fn length(status: u8) -> Option<usize> {
    match status {
        0x80..=0xBF | 0xE0..=0xEF | SONG_POSITION => Some(3),
        0xC0..=0xDF | 0xF1 | 0xF3 => Some(2),
        0xF6 | CLOCK | START..=STOP | ACTIVE_SENSING | RESET => Some(1),
        _ => None,
    }
}

/// Whether these bytes are one whole message other than SysEx.
pub fn is_short(bytes: &[u8]) -> bool {
    matches!(bytes, [status, data @ ..] if length(*status) == Some(bytes.len()) && data.is_ascii())
}

/// A channel message, padded with zero. A note-on with no velocity becomes the note-off that it means.
pub fn padded(bytes: &[u8]) -> Option<[u8; 3]> {
    match *bytes {
        [status @ 0x90..=0x9F, key, 0] => Some([NOTE_OFF | status & 0x0F, key, 0]),
        [status @ 0x80..SYSEX, first, second] => Some([status, first, second]),
        [status @ 0x80..SYSEX, first] => Some([status, first, 0]),
        _ => None,
    }
}

/// The value of two data bytes.
pub fn wide(coarse: u8, fine: u8) -> u16 {
    u16::from(coarse) << 7 | u16::from(fine)
}

/// Such as "C♯4", which is key 61.
pub fn note_name(key: u8) -> String {
    const NAMES: [&str; 12] = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];
    format!("{}{}", NAMES[usize::from(key % 12)], i32::from(key / 12) - 1)
}

impl MessageKind {
    /// The kind of the messages that have this status.
    pub fn of(status: u8) -> Self {
        match if status < SYSEX { status & 0xF0 } else { status } {
            NOTE_OFF | NOTE_ON => Self::Notes,
            CONTROL => Self::Controllers,
            PROGRAM => Self::Programs,
            KEY_PRESSURE | PRESSURE => Self::Pressure,
            BEND => Self::Bend,
            SYSEX => Self::SysEx,
            SONG_POSITION | CLOCK | START..=STOP => Self::Clock,
            _ => Self::System,
        }
    }
}

/// A message in words, for the monitor.
pub fn describe(bytes: &[u8]) -> String {
    const SHOWN: usize = 12;
    if let Some([status, first, second]) = padded(bytes) {
        let what = match status & 0xF0 {
            NOTE_OFF => format!("note off {}", note_name(first)),
            NOTE_ON => format!("note on {}, velocity {second}", note_name(first)),
            KEY_PRESSURE => format!("pressure {second} on {}", note_name(first)),
            CONTROL => format!("controller {first} at {second}"),
            PROGRAM => format!("program {}", first + 1),
            PRESSURE => format!("pressure {first}"),
            _ => format!("pitch bend {:+}", i32::from(wide(second, first)) - 8192),
        };
        return format!("Ch {} {what}", (status & 0x0F) + 1);
    }
    let hex: String = bytes.iter().take(SHOWN).map(|byte| format!(" {byte:02X}")).collect();
    match *bytes {
        [SYSEX, ..] if bytes.len() > SHOWN => format!("SysEx{hex} … ({} bytes)", bytes.len()),
        [SYSEX, ..] => format!("SysEx{hex}"),
        [SONG_POSITION, fine, coarse] => format!("Song position {}", wide(coarse, fine)),
        [START] => "Start".to_owned(),
        [CONTINUE] => "Continue".to_owned(),
        [STOP] => "Stop".to_owned(),
        [RESET] => "Reset".to_owned(),
        _ => format!("System{hex}"),
    }
}
