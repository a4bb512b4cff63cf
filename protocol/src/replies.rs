//! The JSON that commands answer with.

use serde::{Deserialize, Serialize};

/// Something was added.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Created {
    /// Its id.
    pub id: u32,
}

/// A file was stored. Its name differs from the one asked for if that was taken.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stored {
    /// The name that it has in the host's list.
    pub name: String,
}

/// The client is signed in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SignedIn {
    /// What to give `/authenticate` next time.
    pub token: String,
}

/// A way to sign in another device.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SignInLink {
    /// The link.
    pub url: String,
    /// The link's QR code, a row to a string, `1` for dark and `0` for light.
    pub qr: Vec<String>,
}

/// A show or an audio file on the host.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileEntry {
    /// Its name.
    pub name: String,
    /// Its size.
    pub bytes: u64,
    /// When it was last written, in seconds since 1970.
    pub modified: u64,
}

/// A device that the host could use.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DeviceEntry {
    /// What to set `/settings/device` to.
    pub id: String,
    /// What people call it.
    pub name: String,
    /// Whether it can record.
    pub input: bool,
    /// Whether it can play.
    pub output: bool,
}

/// Something that an insert can run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PluginEntry {
    /// What to give `/insert/add`.
    pub uri: String,
    /// What people call it.
    pub name: String,
    /// Who made it.
    pub vendor: String,
    /// `builtin`.
    pub format: String,
}

/// An insert was added.
#[derive(Clone, Debug, Serialize)]
pub struct InsertAdded {
    /// Its id.
    pub id: u32,
    /// Its own parameters.
    pub params: &'static [crate::effects::EffectParam],
}
