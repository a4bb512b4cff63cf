//! The stated limits. Passing one gets the error code `limit`.

/// Bytes in one OSC packet sent to the host.
pub const PACKET_BYTES: usize = 1 << 20;
/// Bytes in one OSC packet sent by the host, which may hold a whole show.
pub const REPLY_BYTES: usize = 64 << 20;
/// Bundles inside one another.
pub const BUNDLE_DEPTH: usize = 8;
/// Bytes in one uploaded audio file.
pub const MEDIA_BYTES: u64 = 2 << 30;
/// Bytes in one show file.
pub const SHOW_BYTES: u64 = 60 << 20;
/// Bytes of a show file that its inserts' states and parameters may take, so that it always opens.
pub const PLUGIN_BYTES: usize = 32 << 20;
/// Parameters of one plug-in. Any more keep the values that its state gives them.
pub const PLUGIN_PARAMS: usize = 8192;
/// Bytes in one template file.
pub const TEMPLATE_BYTES: u64 = 8 << 20;
/// Users on a host.
pub const USERS: usize = 1000;
/// Groups of users on a host, beyond the built-in ones.
pub const USER_GROUPS: usize = 100;
/// Tokens of one user. A new one takes the place of the one that was used longest ago.
pub const TOKENS: usize = 256;
/// Scenes in a show.
pub const SCENES: usize = 500;
/// Bytes that all its scenes take in a show's file.
pub const SCENE_BYTES: usize = 12 << 20;
/// Seconds in the fade of a recall.
pub const FADE_SECONDS: f32 = 600.0;
/// Steps that one person can undo.
pub const UNDO_STEPS: usize = 200;
/// Tracks in a show.
pub const TRACKS: usize = 2048;
/// Sends in a show.
pub const SENDS: usize = 32_768;
/// Inserts on one track.
pub const TRACK_INSERTS: usize = 16;
/// Inserts in a show. An effect can take 3 MB.
pub const INSERTS: usize = 1024;
/// DCA groups and mute groups in a show.
pub const GROUPS: usize = 64;
/// Audio connections in a show.
pub const CONNECTIONS: usize = 16_384;
/// The highest device channel, in or out.
pub const DEVICE_CHANNELS: u16 = 256;
/// Network connections to the host, browsers included.
pub const CLIENTS: usize = 512;
/// Prefixes that one client is subscribed to.
pub const SUBSCRIPTIONS: usize = 4096;
/// Characters in the name of a track or a show.
pub const NAME_CHARS: usize = 64;
/// Meter frames a second.
pub const METER_RATE: f32 = 60.0;
/// MIDI routes and mappings in a show, together.
pub const MIDI_ENTRIES: usize = 2048;
/// Bytes in one SysEx message. A longer one is dropped.
pub const SYSEX_BYTES: usize = 64 << 10;
/// Bytes in one MIDI file.
pub const MIDI_FILE_BYTES: u64 = 16 << 20;
/// Sample points in one SoundFont, once it is decoded.
pub const BANK_POINTS: usize = 1 << 30;
/// Frames in the file of a groovebox's slot: ten minutes at 48 kHz.
pub const SAMPLE_FRAMES: usize = 28_800_000;
/// Bytes in one tuning file.
pub const TUNING_BYTES: u64 = 1 << 20;
