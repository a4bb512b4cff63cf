//! The JSON that commands answer with.

use serde::{Deserialize, Serialize};

use crate::{
    effects::Effect,
    instruments::{Instrument, Program},
    plugin::ParamInfo,
    rights::UserGroup,
};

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
    /// `builtin`, `clap`, `vst3` or `vst2`.
    pub format: String,
    /// Whether it is played by MIDI, rather than changing a sound.
    pub instrument: bool,
}

impl From<&Effect> for PluginEntry {
    fn from(effect: &Effect) -> Self {
        Self {
            uri: effect.uri.to_owned(),
            name: effect.name.to_owned(),
            vendor: "Foldback".to_owned(),
            format: "builtin".to_owned(),
            instrument: Instrument::find(effect.uri).is_some(),
        }
    }
}

/// A file that could not be scanned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlockedFile {
    /// What to give `/plugins/retry`.
    pub id: u32,
    /// Where it is on the host.
    pub file: String,
    /// What went wrong.
    pub reason: String,
}

/// What the scan has found so far.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct KnownPlugins {
    /// What an insert can run.
    pub plugins: Vec<PluginEntry>,
    /// The block list.
    pub blocked: Vec<BlockedFile>,
    /// The folders that are scanned.
    pub folders: Vec<String>,
}

/// An insert was added.
#[derive(Clone, Debug, Serialize)]
pub struct InsertAdded {
    /// Its id.
    pub id: u32,
    /// Its own parameters.
    pub params: Vec<ParamInfo>,
}

/// A PAG template on the host.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TemplateEntry {
    /// Its file's name.
    pub name: String,
    /// What it calls its plug-in.
    pub plugin: String,
    /// The plug-in's id.
    pub id: String,
    /// Whether it is part of Foldback.
    pub shipped: bool,
    /// Whether it can be used.
    pub valid: bool,
    /// Changes with its text.
    pub revision: u32,
    /// Its errors and warnings, each with its line and column.
    pub problems: Vec<String>,
}

/// Part of a template's text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TemplatePiece {
    /// The part.
    pub text: String,
    /// Where the next begins, if there is one.
    pub next: Option<u32>,
    /// The whole text's. If two pieces differ in this, the template has changed in between.
    pub revision: u32,
}

/// Everyone who may sign in.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct UserList {
    /// In the order that they were added.
    pub users: Vec<UserEntry>,
    /// The built-in ones first.
    pub groups: Vec<UserGroup>,
    /// The group of those who have not signed in, if they have one.
    pub anonymous: Option<String>,
}

/// A user, without their secrets.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct UserEntry {
    /// Never reused.
    pub id: u32,
    /// What they sign in with.
    pub name: String,
    /// Its name.
    pub group: String,
    /// Without one they need an invitation.
    pub has_password: bool,
    /// Their sign-ins and invitations.
    pub tokens: Vec<TokenEntry>,
}

/// A token, without the token itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TokenEntry {
    /// Never reused.
    pub id: u32,
    /// Whether it was made for an invitation, and not by a password.
    pub invitation: bool,
    /// When it was made or last used, in seconds since 1970.
    pub used: u64,
    /// How many connections use it now.
    pub connections: usize,
}

/// One value that a recall would change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    /// Which.
    pub address: String,
    /// What it is.
    pub from: serde_json::Value,
    /// What it would be.
    pub to: serde_json::Value,
}

/// A step was undone or redone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Undone {
    /// What it was, such as "adding Kick".
    pub step: String,
    /// How many of its values, connections or sends were left as they are, because of later changes.
    pub kept: usize,
}

/// What one person can undo and redo.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct History {
    /// The step that is next to be undone.
    pub undo: Option<String>,
    /// The step that is next to be redone.
    pub redo: Option<String>,
    /// The asker's number, as `/crew/holding` gives it.
    pub connection: u64,
}

/// Someone in `/crew/present`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Presence {
    /// A user's name, or a description.
    pub name: String,
    /// How many they have open.
    pub connections: usize,
}

/// A control in `/crew/holding`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Held {
    /// Its value's.
    pub address: String,
    /// Who is holding it.
    pub name: String,
    /// The number of their connection.
    pub connection: u64,
}

/// One recording.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TakeEntry {
    /// Its folder's name.
    pub name: String,
    /// Its length.
    pub seconds: f64,
    /// One for each track.
    pub files: Vec<FileEntry>,
}

/// Part of a file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FilePiece {
    /// In Base64.
    pub data: String,
    /// Where the next begins, if there is one.
    pub next: Option<u64>,
}

/// What is in the file that a piece of an instrument's data names. It is all empty until that has been read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Contents {
    /// What the file calls itself, or what it is.
    pub description: String,
    /// A bank's presets, in order.
    pub presets: Vec<PresetEntry>,
    /// What was repaired or left out.
    pub warnings: Vec<String>,
    /// A sample's length.
    pub seconds: f32,
    /// A sample's peaks, in percent of full scale, from its start to its end.
    pub peaks: Vec<u8>,
}

/// One of a bank's presets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PresetEntry {
    /// What chooses it.
    #[serde(flatten)]
    pub program: Program,
    /// What the bank calls it.
    pub name: String,
}

/// A key in `/insert/ID/instrument/keys`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Struck {
    /// One more than that of the key before.
    pub serial: u32,
    /// From 0 to 127.
    pub key: u8,
    /// From 1 to 127.
    pub velocity: u8,
}
