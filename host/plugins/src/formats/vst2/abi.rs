//! VST2's binary interface, as far as it is used. The layouts and numbers are those that
//! independent descriptions agree on, and are tested against plug-ins built on one of them.

use std::ffi::c_void;

pub type Dispatcher = unsafe extern "C" fn(*mut Effect, i32, i32, isize, *mut c_void, f32) -> isize;
pub type Process = unsafe extern "C" fn(*mut Effect, *mut *mut c_void, *mut *mut c_void, i32);
pub type Entry = unsafe extern "C" fn(Dispatcher) -> *mut Effect;

pub const MAGIC: i32 = i32::from_be_bytes(*b"VstP");

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Effect {
    pub magic: i32,
    pub dispatch: Option<Dispatcher>,
    /// Adds to its outputs. Only the oldest plug-ins have no other.
    pub process_adding: Option<Process>,
    pub set_parameter: Option<unsafe extern "C" fn(*mut Effect, i32, f32)>,
    pub get_parameter: Option<unsafe extern "C" fn(*mut Effect, i32) -> f32>,
    pub programs: i32,
    pub parameters: i32,
    pub inputs: i32,
    pub outputs: i32,
    pub flags: i32,
    reserved: [isize; 2],
    pub latency: i32,
    unused: [i32; 3],
    private: [isize; 2],
    pub id: i32,
    version: i32,
    pub process_narrow: Option<Process>,
    pub process_wide: Option<Process>,
}

pub mod flag {
    pub const HAS_CHUNKS: i32 = 1 << 5;
    pub const IS_INSTRUMENT: i32 = 1 << 8;
    pub const CAN_BE_WIDE: i32 = 1 << 12;
}

/// The category of a file that only leads to other plug-ins.
pub const SHELL: isize = 10;

/// What a host says to a plug-in.
#[derive(Clone, Copy)]
pub enum Order {
    Open = 0,
    Close = 1,
    SetProgram = 2,
    GetProgram = 3,
    ParameterUnit = 6,
    ParameterText = 7,
    ParameterName = 8,
    SetRate = 10,
    SetBlock = 11,
    SetActive = 12,
    GetChunk = 23,
    SetChunk = 24,
    Events = 25,
    CanAutomate = 26,
    SetFromText = 27,
    ProgramName = 29,
    Category = 35,
    Name = 45,
    Vendor = 47,
    Product = 48,
    CanDo = 51,
    ParameterProperties = 56,
    BeginProgram = 67,
    EndProgram = 68,
    StartProcessing = 71,
    StopProcessing = 72,
    SetPrecision = 77,
}

/// What a plug-in asks of its host.
pub mod question {
    pub const VERSION: i32 = 1;
    pub const WANT_MIDI: i32 = 6;
    pub const TIME: i32 = 7;
    pub const PORTS_CHANGED: i32 = 13;
    pub const RATE: i32 = 16;
    pub const BLOCK: i32 = 17;
    pub const THREAD: i32 = 23;
    pub const VENDOR: i32 = 32;
    pub const PRODUCT: i32 = 33;
    pub const CAN_DO: i32 = 37;
    pub const DISPLAY_CHANGED: i32 = 42;
}

#[repr(C)]
pub struct Properties {
    steps: [f32; 3],
    pub name: [u8; 64],
    pub flags: i32,
    pub min: i32,
    pub max: i32,
    /// The rest, and room to spare.
    rest: [u8; 256],
}

impl Properties {
    pub const EMPTY: Self = Self { steps: [0.0; 3], name: [0; 64], flags: 0, min: 0, max: 0, rest: [0; 256] };
    pub const IS_SWITCH: i32 = 1;
    pub const IS_WHOLE: i32 = 1 << 1;
}

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Time {
    pub frames: f64,
    pub rate: f64,
    pub nanoseconds: f64,
    pub beats: f64,
    pub tempo: f64,
    pub bar_start: f64,
    pub cycle: [f64; 2],
    pub signature: [i32; 2],
    pub unused: [i32; 3],
    pub flags: i32,
}

impl Time {
    /// Playing, and with valid beats, tempo, bar and signature.
    pub const FLAGS: i32 = 1 << 1 | 1 << 9 | 1 << 10 | 1 << 11 | 1 << 13;
}

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Event {
    /// 1 for MIDI.
    pub kind: i32,
    pub size: i32,
    pub frame: i32,
    pub unused: [i32; 3],
    pub bytes: [u8; 8],
}

#[repr(C)]
pub struct Events<const N: usize> {
    pub count: i32,
    pub reserved: isize,
    pub events: [*const Event; N],
}
