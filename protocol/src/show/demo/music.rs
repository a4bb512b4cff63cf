//! What the demo's band plays: four bars of A minor, F, C and G.

use crate::instruments::Instrument;

/// One track.
pub struct Part {
    pub name: &'static str,
    pub sound: Sound,
    pub bars: f32,
    /// Each has as many steps as words.
    pub lanes: &'static [&'static str],
}

/// What a part's groovebox plays.
pub enum Sound {
    /// Its own slots, counted from 0: one for each lane.
    Slots(&'static [usize]),
    /// The instrument after it, with these presets if that has any.
    Other(Instrument, &'static str),
}

const fn preset(program: &'static str) -> Sound {
    Sound::Other(Instrument::SoundFont, program)
}

pub const PARTS: [Part; 9] = [
    Part {
        name: "Kick",
        sound: Sound::Slots(&[0]),
        bars: 2.0,
        lanes: &[
            "60:122 - - - - - 60:96 - 60:118 - - - - - - - 60:122 - - - - - 60:96 - 60:118 - 60:100 - - - - 60:80:50",
        ],
    },
    Part {
        name: "Snare",
        sound: Sound::Slots(&[1]),
        bars: 2.0,
        lanes: &[
            "- - - - 60:120 - - - - 60:48:60 - - 60:122 - - - - - - - 60:120 - - 60:45:60 - - - - 60:122 - 60:70:40 60:85:40",
        ],
    },
    Part {
        name: "Hats",
        sound: Sound::Slots(&[2, 3]),
        bars: 1.0,
        lanes: &[
            "60:112 - 60:84 60:58:50 60:108 - 60:84 60:58:50 60:112 - 60:84 60:58:50 60:108 60:60:50 - -",
            "- - - - - - - 60:84",
        ],
    },
    Part {
        name: "Bass",
        sound: preset("0:32"),
        bars: 4.0,
        lanes: &["33:120 - - 33:100 33:116 - 40:100 43:96 29:120 - - 29:100 29:116 - 36:100 41:96 \
                  36:120 - - 36:100 36:116 - 43:100 40:96 31:120 - - 31:100 31:116 38:100 43:104 35:96"],
    },
    Part {
        name: "Guitar",
        sound: preset("0:25"),
        bars: 4.0,
        lanes: &[
            "57:104 60:92 57:98 60:92 53:104 57:92 53:98 57:92 55:104 60:92 55:98 60:92 55:104 59:92 55:98 59:92",
            "- 64:88 - 69:96 - 64:88 - 67:92 - 60:88 - 65:96 - 60:88 - 67:92 \
             - 64:88 - 67:96 - 64:88 - 72:92 - 62:88 - 67:96 - 62:88 - 71:92",
        ],
    },
    Part {
        name: "Keys",
        sound: preset("0:0"),
        bars: 4.0,
        lanes: &[
            "60:100 60:80 60:100 60:80 60:100 59:80 59:100 59:84",
            "64:94 64:76 64:94 65:76 64:94 64:76 62:94 62:80",
            "67:98 69:80 69:98 69:80 67:98 67:80 69:98 67:84",
        ],
    },
    Part {
        name: "Organ",
        sound: preset("0:16 0:40"),
        bars: 4.0,
        lanes: &["57:90 57:90 55:90 55:90", "64:90 65:90 64:90 62:90", "72:80 72:80 72:80 71:80"],
    },
    Part {
        name: "Lead",
        sound: Sound::Other(Instrument::TouchSynth, ""),
        bars: 8.0,
        lanes: &["76:110 - - 74:96 72:104 74:96 76:108 - 72:108 - 69:100 - - - 69:90 72:100 \
                  67:108 - - 72:96 76:108 - 79:112 76:100 74:110 - - - - - - - \
                  76:110 - - 79:100 81:116 79:100 76:104 - 77:108 76:98 72:104 - - 69:92 72:100 74:104 \
                  76:112 - 72:100 - 67:100 - 72:100 74:104 71:108 - 67:96 - - - - -"],
    },
    // Five against three.
    Part {
        name: "Bells",
        sound: Sound::Slots(&[5, 5]),
        bars: 2.0,
        lanes: &["81:96 76:80 84:88:70 79:80 86:84:70", "69:90 72:80:70 74:80"],
    },
];
