//! The command table: each command's address, arguments, right and reply, declared once.

use rosc::OscType;

use super::argument::{Argument, Arguments};
use crate::{
    Address, GroupId, InsertId, Key, Node, Owner, Refusal, SendId, TrackId,
    midi::{Control, Endpoint, Mode},
    param::Permission::{self, Files, Mix, Patch, Play, System, Users, View},
    show::{GroupKind, Starter, Subject, Tap, TrackKind, UploadKind},
};

/// One entry of the command table.
#[derive(Debug)]
pub struct CommandSpec {
    /// Where the command is sent.
    pub address: &'static str,
    /// The right that it needs; `None` if it works before signing in.
    pub permission: Option<Permission>,
    /// Name, OSC type and whether it is optional, for each argument after the request number.
    pub arguments: &'static [(&'static str, char, bool)],
    /// What it does and answers, for the reference.
    pub help: &'static str,
}

macro_rules! commands {
    ($(#[doc = $help:literal] $name:ident($address:literal, $permission:expr $(, $field:ident: $type:ty)*);)*) => {
        /// A request that is answered by `/reply` or `/error` once the work is done.
        #[derive(Clone, Debug, PartialEq)]
        #[expect(missing_docs, reason = "each command's line describes its fields")]
        pub enum Command { $(#[doc = $help] $name { $($field: $type),* },)* }

        impl Command {
            /// Every command.
            pub const SPECS: &[CommandSpec] = &[$(CommandSpec {
                address: $address,
                permission: $permission,
                arguments: &[$((stringify!($field), <$type>::TAG, <$type>::OPTIONAL)),*],
                help: $help.trim_ascii(),
            },)*];

            /// This command's entry in the table.
            pub fn spec(&self) -> &'static CommandSpec {
                let address = match self { $(Self::$name { .. } => $address,)* };
                Self::find(address).expect("every command is in the table")
            }

            pub(super) fn read(spec: &CommandSpec, arguments: &mut Arguments) -> Result<Self, Refusal> {
                match spec.address {
                    $($address => Ok(Self::$name { $($field: arguments.take(stringify!($field))?),* }),)*
                    _ => unreachable!("specs come from the table"),
                }
            }

            pub(super) fn write(self, arguments: &mut Vec<OscType>) {
                match self {
                    $(Self::$name { $($field),* } => { $(arguments.extend($field.write());)* })*
                }
            }
        }
    };
}

impl Command {
    /// Whether it changes the list of shows, of media, of presets or of takes.
    pub fn changes_files(&self) -> bool {
        use Command::{
            MediaDelete, PresetDelete, PresetSave, ShowCopy, ShowDelete, ShowNew, ShowRename, UploadEnd,
        };
        matches!(
            self,
            ShowNew { .. }
                | ShowRename { .. }
                | ShowCopy { .. }
                | ShowDelete { .. }
                | MediaDelete { .. }
                | UploadEnd {}
                | PresetSave { .. }
                | PresetDelete { .. }
                | Self::TakeDelete { .. }
        )
    }

    /// What it changes, where that is one track's affair. Narrowed rights allow nothing else.
    pub fn owner(&self) -> Owner {
        match *self {
            Self::TrackMove { id: track, .. }
            | Self::SendAdd { target: track, .. }
            | Self::InsertAdd { track, .. }
            | Self::TrackMidi { track, .. }
            | Self::PresetPaste { subject: Subject::Strip(track), .. }
            | Self::PresetLoad { subject: Subject::Strip(track), .. } => Owner::Track(track),
            Self::SendRemove { id } | Self::SendMove { id, .. } => Owner::Send(id),
            Self::InsertEnter { id, .. }
            | Self::InsertMidi { id, .. }
            | Self::InsertRestart { id }
            | Self::InsertRemove { id }
            | Self::InsertMove { id, .. }
            | Self::PresetPaste { subject: Subject::Insert(id), .. }
            | Self::PresetLoad { subject: Subject::Insert(id), .. } => Owner::Insert(id),
            _ => Owner::Mixer,
        }
    }

    pub(super) fn find(address: &str) -> Option<&'static CommandSpec> {
        Self::SPECS.iter().find(|spec| spec.address == address)
    }
}

commands! {
    /// Answers `{}`, after everything sent before it has been handled.
    Ping("/ping", None);
    /// Signs in by password. Answers `{"token"}`.
    Login("/login", None, user: String, password: String);
    /// Signs in with a token from `/login`, an invitation or the administrator's link. Answers `{"token"}`.
    Authenticate("/authenticate", None, token: String);
    /// Revokes the user's token that this connection gave, and closes any other that gave it.
    Logout("/logout", Some(View));
    /// Answers `{"user", "group": {"name", "permissions", "narrowed"}}` for this connection.
    AccessRights("/access/rights", Some(View));
    /// Answers `{"url", "qr"}`: the administrator's link for the gateway at `origin`, such as `http://localhost:5021`.
    AccessLink("/access/link", Some(Users), origin: String);
    /// Replaces the administrator's token and closes every other connection that used it. Answers `{"token"}`.
    AccessReset("/access/reset", Some(Users));
    /// Gives those who have not signed in the rights of a group, or with no group none.
    AccessAnonymous("/access/anonymous", Some(Users), group: Option<String>);

    /// Answers `{"users": [{"id", "name", "group", "has-password", "tokens": [{"id", "invitation", "used", "connections"}]}], "groups", "anonymous"}`.
    UserList("/user/list", Some(Users));
    /// Adds a user. One with an empty password can sign in only by invitation. Answers `{"id"}`.
    UserAdd("/user/add", Some(Users), name: String, password: String, group: String);
    /// Removes a user, and closes their connections.
    UserRemove("/user/remove", Some(Users), id: u32);
    /// Gives a user another password. Their tokens stay.
    UserPassword("/user/password", Some(Users), id: u32, password: String);
    /// Moves a user to another group. It holds at once.
    UserMove("/user/move", Some(Users), id: u32, group: String);
    /// Answers `{"url", "qr"}`: a link with a new token of that user's, for the gateway at `origin`.
    UserInvite("/user/invite", Some(Users), id: u32, origin: String);
    /// Revokes a token, and closes its connections.
    TokenRevoke("/token/revoke", Some(Users), id: u32);
    /// Adds or changes a group of users. `permissions` has spaces or commas between them; `view` is always one.
    UserGroupSet("/user-group/set", Some(Users), name: String, permissions: String, narrowed: bool);
    /// Removes a group that nobody is in.
    UserGroupRemove("/user-group/remove", Some(Users), name: String);

    /// Adds an unconnected track after the track `after`, or at the end. Answers `{"id"}`.
    TrackAdd("/track/add", Some(Patch), kind: TrackKind, name: String, channels: u32, after: Option<TrackId>);
    /// Removes a track with its connections and every send from or to it.
    TrackRemove("/track/remove", Some(Patch), id: TrackId);
    /// Moves a track to a position counted from 0.
    TrackMove("/track/move", Some(Patch), id: TrackId, position: u32);
    /// Connects two nodes. Connecting them again changes nothing.
    Connect("/connect", Some(Patch), from: Node, to: Node);
    /// Removes a connection.
    Disconnect("/disconnect", Some(Patch), from: Node, to: Node);
    /// Adds a send at `gain` dB, or at 0 dB. Answers `{"id"}`.
    SendAdd("/send/add", Some(Patch), source: TrackId, target: TrackId, tap: Tap, gain: Option<f32>);
    /// Removes a send.
    SendRemove("/send/remove", Some(Patch), id: SendId);
    /// Moves a send to a position among its track's sends, counted from 0.
    SendMove("/send/move", Some(Patch), id: SendId, position: u32);
    /// Turns off every solo.
    SoloClear("/solo/clear", Some(Mix));

    /// Answers `[{"uri", "name", "vendor", "format", "instrument"}]` once every new file has been scanned.
    PluginsList("/plugins/list", Some(View));
    /// Looks for new files, and answers at once with what is known: `{"plugins", "blocked": [{"id", "file", "reason"}], "folders"}`.
    PluginsKnown("/plugins/known", Some(View));
    /// Begins to scan a file of the block list again.
    PluginsRetry("/plugins/retry", Some(System), id: u32);
    /// Adds an insert at the end of a track's chain. Answers `{"id", "params"}` once its plug-in runs, or with `wait` 0 at once.
    InsertAdd("/insert/add", Some(Patch), track: TrackId, uri: String, wait: Option<bool>);
    /// Answers `{"params": [{"key", "name", "steps", "labels", "default", "read-only"}], "programs", "sidechain", "midi"}`.
    InsertDescribe("/insert/describe", Some(View), id: InsertId);
    /// Answers `{"description", "presets": [{"bank", "number", "name"}], "warnings", "seconds", "peaks"}` for the file that a piece of an instrument's data names.
    InsertContents("/insert/contents", Some(View), id: InsertId, key: Key);
    /// Answers the names of the banks that are installed on the host's system, such as `["system:FluidR3_GM.sf2"]`.
    BanksList("/banks/list", Some(View));
    /// Sets a third-party plug-in's parameter from text in its own unit, such as `-6 dB`.
    InsertEnter("/insert/enter", Some(Play), id: InsertId, key: Key, text: String);
    /// Starts a third-party plug-in again, and forgets its failures.
    InsertRestart("/insert/restart", Some(Mix), id: InsertId);
    /// Plays a MIDI channel message into a track's inserts. Notes that a connection holds end when it closes.
    TrackMidi("/track/midi", Some(Play), track: TrackId, status: u32, first: u32, second: Option<u32>);
    /// The same for one insert alone.
    InsertMidi("/insert/midi", Some(Play), id: InsertId, status: u32, first: u32, second: Option<u32>);
    /// Removes an insert. A send that tapped it then taps what came before it.
    InsertRemove("/insert/remove", Some(Patch), id: InsertId);
    /// Moves an insert to a position in its chain, counted from 0.
    InsertMove("/insert/move", Some(Patch), id: InsertId, position: u32);
    /// Adds an empty `dca` or `mute` group. Answers `{"id"}`.
    GroupAdd("/group/add", Some(Patch), kind: GroupKind, name: String);
    /// Removes a group. Its tracks go back to their own faders and mutes.
    GroupRemove("/group/remove", Some(Patch), id: GroupId);
    /// Puts a track in a group (1) or takes it out (0).
    GroupAssign("/group/assign", Some(Patch), group: GroupId, track: TrackId, member: bool);

    /// Adds a route to the MIDI matrix. Channel 0 is all, or the same. `kinds` has spaces or commas between them. Answers `{"id"}`.
    MidiRouteAdd("/midi/route/add", Some(Patch), from: Endpoint, to: Endpoint, channel: Option<u32>, to_channel: Option<u32>, kinds: Option<String>);
    /// Changes what a route passes, and releases what it was holding.
    MidiRouteSet("/midi/route/set", Some(Patch), id: u32, channel: u32, to_channel: u32, kinds: Option<String>);
    /// Lets a control move a value. A local port is patched to `control` if it was not. Answers `{"id"}`.
    MidiMappingAdd("/midi/mapping/add", Some(Patch), address: Address, source: Endpoint, channel: u32, control: Control, mode: Mode);
    /// Changes a mapping. `feedback` is an endpoint or empty; `low` and `high` run from 0 to 1.
    MidiMappingSet("/midi/mapping/set", Some(Patch), id: u32, source: Endpoint, channel: u32, control: Control, mode: Mode, feedback: String, low: f32, high: f32);
    /// Removes a route or a mapping.
    MidiRemove("/midi/remove", Some(Patch), id: u32);
    /// Maps the next control that is moved to a value, in place of what it did. With no address, stops waiting.
    MidiLearn("/midi/learn", Some(Patch), address: Option<Address>);
    /// Ends every note of every insert, and of every port and peer that is patched.
    MidiPanic("/midi/panic", Some(Mix));
    /// Starts (1) or stops (0) sending this connection `/midi/traffic`.
    MidiWatch("/midi/watch", Some(View), on: bool);
    /// Adds a subscription to the table of the MoE device `owner`, which may be this mixer.
    MoeSubscribe("/midi/moe/subscribe", Some(Patch), owner: u32, channel: u32, device: u32, to_channel: u32);
    /// Removes one from this mixer's own table. MoE has no way to remove another device's.
    MoeUnsubscribe("/midi/moe/unsubscribe", Some(Patch), owner: u32, channel: u32, device: u32, to_channel: u32);

    /// Stores the mix in the scene of that name, or in a new one at the end.
    SceneStore("/scene/store", Some(Patch), name: String);
    /// Recalls a scene over its own fade, or over `fade` seconds. Answers when it has begun.
    SceneRecall("/scene/recall", Some(Mix), name: String, fade: Option<f32>);
    /// Recalls the scene after the current one, or with none current the first.
    SceneNext("/scene/next", Some(Mix));
    /// Recalls the scene before the current one.
    ScenePrevious("/scene/previous", Some(Mix));
    /// Answers `[{"address", "from", "to"}]` for all that a recall would change.
    ScenePreview("/scene/preview", Some(View), name: String);
    /// Gives a scene a free name.
    SceneRename("/scene/rename", Some(Patch), name: String, new: String);
    /// Sets how long a scene's recall takes, up to 600 seconds.
    SceneFade("/scene/fade", Some(Patch), name: String, seconds: f32);
    /// Moves a scene to a position counted from 0.
    SceneMove("/scene/move", Some(Patch), name: String, position: u32);
    /// Removes a scene.
    SceneRemove("/scene/remove", Some(Patch), name: String);

    /// Takes back this person's last step, with the right that it needed. Answers `{"step", "kept"}`: what it was, and how many of its parts stayed as others have left them.
    Undo("/undo", Some(View));
    /// Takes back an undo, and answers likewise.
    Redo("/redo", Some(View));
    /// Answers `{"undo", "redo", "connection"}`: the step that each would take, or null, and this connection's number.
    History("/history", Some(View));
    /// Says that a finger is on a value (1) or has left it (0). All that is set in between is one step.
    Hold("/hold", Some(View), address: Address, held: bool);

    /// Answers the settings of `track/ID` (its processing and inserts) or of `insert/ID`.
    PresetCopy("/preset/copy", Some(View), subject: Subject);
    /// Gives a track or an insert the settings that `/preset/copy` answered.
    PresetPaste("/preset/paste", Some(Patch), subject: Subject, json: String);
    /// Answers `[{"name", "bytes", "modified"}]` for the presets that fit a track or an insert.
    PresetList("/preset/list", Some(View), subject: Subject);
    /// Stores the settings of a track or an insert under a free name. Answers `{"name"}`.
    PresetSave("/preset/save", Some(Files), subject: Subject, name: String);
    /// Gives a track or an insert the settings of a preset.
    PresetLoad("/preset/load", Some(Patch), subject: Subject, name: String);
    /// Deletes one of the presets that fit a track or an insert.
    PresetDelete("/preset/delete", Some(Files), subject: Subject, name: String);

    /// Refuses this connection's changes to the mix whenever `/show/serial` is not `serial`, since ids mean other tracks in another show.
    ShowPin("/show/pin", Some(View), serial: i32);
    /// Opens a new `empty`, `default` or `demo` show under a free name. The old show stays on disk.
    ShowNew("/show/new", Some(Files), starter: Starter, name: Option<String>);
    /// Answers the whole open show, as its file holds it.
    ShowGet("/show/get", Some(View));
    /// Answers once the open show is on disk. It is also saved by itself after every change.
    ShowSave("/show/save", Some(Files));
    /// Answers `[{"name", "bytes", "modified"}]`.
    ShowList("/show/list", Some(View));
    /// Saves the open show and opens another.
    ShowOpen("/show/open", Some(Files), name: String);
    /// Renames the open show.
    ShowRename("/show/rename", Some(Files), name: String);
    /// Stores a copy of the open show under a free name, and stays in the open one. Answers `{"name"}`.
    ShowCopy("/show/copy", Some(Files), name: String);
    /// Deletes a show other than the open one.
    ShowDelete("/show/delete", Some(Files), name: String);
    /// Answers a show from the list, as its file holds it.
    ShowExport("/show/export", Some(Files), name: String);

    /// Answers `[{"name", "plugin", "id", "shipped", "valid", "revision", "problems"}]`. Of two for one plug-in, the first is used.
    TemplateList("/template/list", Some(View));
    /// Answers `{"text", "next", "revision"}`: a piece of a template, and the `offset` of the next or null.
    TemplateRead("/template/read", Some(View), name: String, offset: Option<u32>);
    /// Deletes a template that is not shipped.
    TemplateDelete("/template/delete", Some(Files), name: String);

    /// Answers `[{"name", "bytes", "modified"}]` for the files in `media/`.
    MediaList("/media/list", Some(View));
    /// Deletes a file that no track of the open show has loaded.
    MediaDelete("/media/delete", Some(Files), name: String);
    /// Starts this connection's upload of `media`, a `show`, a `template` or a `template-update`, dropping an unfinished one.
    UploadBegin("/upload/begin", Some(Files), kind: UploadKind, name: String, bytes: u64);
    /// Adds the next piece of the file.
    UploadData("/upload/data", Some(Files), data: Vec<u8>);
    /// Checks the file and adds it to its list under a free name. Answers `{"name"}`.
    UploadEnd("/upload/end", Some(Files));
    /// Drops the unfinished upload, as closing the connection does.
    UploadCancel("/upload/cancel", Some(Files));

    /// Records the armed tracks into a new take.
    RecordStart("/record/start", Some(Files));
    /// Ends the recording, if there is one. Answers once its files are whole.
    RecordStop("/record/stop", Some(Files));
    /// Answers `[{"name", "seconds", "files": [{"name", "bytes", "modified"}]}]`, the newest first.
    TakeList("/take/list", Some(Files));
    /// Answers `{"data", "next"}`: a piece of a take's file in Base64, and the `offset` of the next or null.
    TakeRead("/take/read", Some(Files), take: String, file: String, offset: u64);
    /// Deletes a take that is not in use.
    TakeDelete("/take/delete", Some(Files), take: String);
    /// Plays a take in place of the inputs that it recorded.
    SoundcheckStart("/soundcheck/start", Some(Files), take: String);
    /// Goes back to the live inputs.
    SoundcheckStop("/soundcheck/stop", Some(Files));

    /// Answers `[{"id", "name", "input", "output"}]`.
    DevicesList("/devices/list", Some(View));
    /// Streams `solo` or `track/ID` to this connection as `/listen/audio`, in place of any other.
    ListenStart("/listen/start", Some(View), node: Node);
    /// Ends the stream.
    ListenStop("/listen/stop", Some(View));
    /// Sends this connection a track's `/spectrum`, taken before its inserts. With no track, stops.
    SpectrumWatch("/spectrum/watch", Some(View), track: Option<TrackId>);
}
