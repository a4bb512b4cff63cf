//! The one owner of the show.
//!
//! Every change, whoever sent it, is a job that runs here alone and in order: authorise,
//! validate, apply, tell the engine, store, notify. No job waits for a disk, device or socket.

mod access;
mod clients;
mod edits;
mod faces;
mod handle;
mod instruments;
mod listen;
mod meters;
mod midi;
mod players;
mod plugins;
mod presence;
mod recording;
mod scenes;
mod shows;
mod sound;
mod soundcheck;
mod spectrum;
mod subscriptions;
mod undo;
mod values;

use std::time::Duration;

pub use access::Access;
pub use clients::{ClientId, Standing};
use foldback_midi::Hub;
use foldback_protocol::{Owner, Param, Refusal, Values, show::Show};
pub use handle::DeskHandle;
pub use presence::Origin;
use tokio::time::{Instant, MissedTickBehavior, interval, sleep_until};
pub use undo::Action;

use self::{
    clients::Clients, faces::Faces, handle::Inbox, instruments::Instruments, listen::Listeners, midi::Midi,
    players::Players, plugins::Plugins, presence::Roll, recording::Recording, scenes::Fade, shows::Autosave,
    sound::Sound, soundcheck::Soundcheck, spectrum::Spectra, undo::History,
};
use crate::{
    device::DeviceThread,
    scanner::Scanner,
    storage::{DataFolder, Storage},
};

/// Meters, Listen, players and saving are all looked after at this rate.
const TICK: Duration = Duration::from_micros(1_000_000 / 60);

/// Those that do the desk's slow work.
pub struct Threads {
    pub storage: Storage,
    pub device: DeviceThread,
    pub scanner: Scanner,
    pub hub: Hub,
}

pub struct Desk {
    inbox: Inbox,
    show: Show,
    /// As they hold now: the stored ones, under any from the command line.
    settings: Values,
    notice: String,
    access: Access,
    clients: Clients,
    roll: Roll,
    history: History,
    fade: Fade,
    recording: Option<Recording>,
    soundcheck: Option<Soundcheck>,
    /// Counts the soundcheck's starts, so that only the last one's rings are used.
    cues: u64,
    sound: Sound,
    players: Players,
    plugins: Plugins,
    instruments: Instruments,
    midi: Midi,
    faces: Faces,
    listeners: Listeners,
    spectra: Spectra,
    /// Counts the shows that have been open.
    show_serial: i32,
    /// Counts the changes to the lists of shows, media and presets.
    file_changes: i32,
    autosave: Autosave,
    storage: Storage,
    device: DeviceThread,
}

impl Desk {
    pub fn new(
        inbox: Inbox,
        show: Show,
        settings: Values,
        access: Access,
        folder: DataFolder,
        Threads { storage, device, scanner, hub }: Threads,
    ) -> Self {
        let mut desk = Self {
            inbox,
            show,
            settings,
            notice: String::new(),
            access,
            clients: Clients::default(),
            roll: Roll::new(),
            history: History::default(),
            fade: Fade::default(),
            recording: None,
            soundcheck: None,
            cues: 0,
            sound: Sound::new(),
            players: Players::new(folder.media()),
            plugins: Plugins::new(scanner),
            instruments: Instruments::default(),
            midi: Midi::new(hub),
            faces: Faces::default(),
            listeners: Listeners::default(),
            spectra: Spectra::new(),
            show_serial: 1,
            file_changes: 0,
            autosave: Autosave::due_now(),
            storage,
            device,
        };
        desk.instruments.is_stale = true;
        desk.sync_instruments();
        desk.sync_network();
        desk.restart_midi();
        desk
    }

    pub async fn run(&mut self) {
        let mut ticks = interval(TICK);
        ticks.set_missed_tick_behavior(MissedTickBehavior::Skip);
        loop {
            let update = self.sound.next_update();
            tokio::select! {
                job = self.inbox.next() => job(self),
                _ = ticks.tick() => self.tick(),
                () = sleep_until(update.unwrap_or_else(Instant::now)), if update.is_some() => {}
            }
            self.sync_instruments();
            self.sync_midi();
            if self.sound.update(&self.show) {
                self.report_latencies();
            }
        }
    }

    /// Fades out, saves and closes the device.
    pub async fn shut_down(mut self) -> Result<(), Refusal> {
        let (collected, recorded) = (self.collect_states(Owner::Mixer), self.stop_recording());
        tokio::select! {
            _ = async { tokio::join!(collected, recorded) } => {}
            () = self.run() => {}
        }
        self.midi.unpatch();
        self.sound.release();
        let saved = self.save().await.and(self.save_accounts().await);
        let closed = self.device.close();
        // A device that has hung is left to the end of the process.
        let deadline = Instant::now() + Duration::from_secs(1);
        while !closed.is_finished() && Instant::now() < deadline {
            tokio::time::sleep(TICK).await;
        }
        saved
    }

    /// Puts news in front of every user, and in the log.
    pub fn tell(&mut self, news: &str) {
        if !news.is_empty() && !self.notice.contains(news) {
            tracing::warn!("{news}");
            // What nobody has dismissed stays, as far as there is room.
            let both = format!("{news} {}", self.notice);
            self.notice = both.trim_end().chars().take(2000).collect();
            self.publish(Param::Notice.into());
        }
    }

    /// Lets every client know that a list of files has changed.
    pub fn files_changed(&mut self) {
        self.instruments.try_again();
        count_up(&mut self.file_changes);
        self.publish(Param::FileChanges.into());
    }

    fn tick(&mut self) {
        self.follow_fade();
        self.tend_surfaces();
        self.call_the_roll();
        self.send_meters();
        self.send_audio();
        self.send_spectra();
        self.check_plugins();
        self.tend_instruments();
        self.release_lost_keys();
        self.follow_players();
        self.watch_recording();
        self.follow_soundcheck();
        self.report_load();
        self.save_if_due();
        self.save_accounts_if_due();
    }
}

/// Gives a counter that clients watch its next value, which is never 0.
fn count_up(counter: &mut i32) {
    *counter = *counter % i32::MAX + 1;
}
