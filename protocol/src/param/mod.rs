//! The parameter table, and the values that its entries take.
//!
//! Addresses, validation, storage, widgets and the protocol reference all derive from the table.

mod kind;
mod range;
mod table;
mod value;
mod values;

pub use kind::Kind;
pub use range::{Range, Taper, Unit};
pub use table::{EQ_BANDS, Param};
pub use value::Value;
pub use values::{StoredValues, Values};

pub use crate::rights::Permission;
use crate::{Code, Refusal};

/// What has a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Every track, under `/track/ID/`.
    Track,
    /// The processing of every track, under `/track/ID/`. This is what a strip preset holds.
    Strip,
    /// Tracks of the kind `audio`, under `/track/ID/`.
    AudioTrack,
    /// Every send, under `/send/ID/`.
    Send,
    /// Every insert, under `/insert/ID/`.
    Insert,
    /// Inserts that run a third-party plug-in, under `/insert/ID/`.
    Plugin,
    /// Inserts that run a built-in instrument, under `/insert/ID/`.
    Instrument,
    /// An insert's own parameters.
    InsertParam,
    /// Every group, under `/group/ID/`.
    Group,
    /// DCA groups, under `/group/ID/`.
    Dca,
    /// The open show.
    Show,
    /// The host, whichever show is open.
    Host,
}

impl Scope {
    /// The scopes that apply to an audio track.
    pub const AUDIO_TRACK: &[Self] = &[Self::Track, Self::Strip, Self::AudioTrack];
    /// The scopes that apply to an insert of a third-party plug-in.
    pub const PLUGIN: &[Self] = &[Self::Insert, Self::Plugin];
    /// The scopes that apply to an insert of a built-in instrument.
    pub const INSTRUMENT: &[Self] = &[Self::Insert, Self::Instrument];
    /// The scopes that apply to a DCA group.
    pub const DCA: &[Self] = &[Self::Group, Self::Dca];
}

/// Whether a value can be set, and whether it is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Settable, and saved in the show or the settings.
    Stored(Permission),
    /// Settable, and forgotten when the host stops.
    Live(Permission),
    /// Reported by the host; it may follow from commands.
    ReadOnly,
}

/// One entry of the table.
#[derive(Debug)]
pub struct Spec {
    /// What has it.
    pub scope: Scope,
    /// The end of its address, and its key in a file.
    pub key: &'static str,
    /// Its name in the interface.
    pub label: &'static str,
    /// Its type, range and default.
    pub kind: Kind,
    /// Who may set it.
    pub access: Access,
    /// What it means, for the reference.
    pub help: &'static str,
}

impl Param {
    /// The parameters in any of `scopes`, in the table's order.
    pub fn within(scopes: &[Scope]) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|param| scopes.contains(&param.spec().scope))
    }

    /// The parameter with this key in one of `scopes`.
    pub fn find(scopes: &[Scope], key: &str) -> Option<Self> {
        Self::within(scopes).find(|param| param.spec().key == key)
    }

    /// Whether the value is saved.
    pub fn is_stored(self) -> bool {
        matches!(self.spec().access, Access::Stored(_))
    }

    /// Whether a MIDI control can set it: any number, switch or choice of the show, and the transport's switches.
    pub fn is_mappable(self) -> bool {
        let spec = self.spec();
        matches!(self, Self::TempoTap | Self::ClockRunning)
            || self.is_stored() && spec.scope != Scope::Host && spec.kind.steps().is_some()
    }

    /// The right that setting it needs.
    pub fn permission_to_set(self) -> Result<Permission, Refusal> {
        match self.spec().access {
            Access::Stored(permission) | Access::Live(permission) => Ok(permission),
            Access::ReadOnly => Err(Code::Invalid.because("this value is read-only")),
        }
    }
}
