//! The templates: those that are shipped, and those in the data folder, which is watched.

use std::{
    cmp::Reverse,
    fs::{self, File},
    hash::{DefaultHasher, Hash, Hasher},
    io::{self, Read},
    path::Path,
    sync::{Arc, mpsc},
    time::{Duration, SystemTime},
};

use foldback_pag::{Checked, check_file, limits, template::PluginType};
use foldback_protocol::{
    Code, Refusal, quoted,
    replies::{PluginEntry, TemplateEntry, TemplatePiece},
};
use tokio::sync::oneshot;

use crate::storage::{Shelf, disk_error, write_atomically};

const POLL_INTERVAL: Duration = Duration::from_millis(300);
/// Small, so that a fader move never waits long behind one.
const PIECE_BYTES: usize = 64 << 10;

macro_rules! shipped {
    ($($name:literal)*) => { [$(($name, include_bytes!(concat!("../../static/templates/", $name, ".xml")).as_slice())),*] };
}

/// With no ending, their names are unlike any file's.
const SHIPPED: [(&str, &[u8]); 7] =
    shipped!("Chorus" "Delay" "Limiter" "Reverb" "ZaMaximX2" "ZamComp" "ZamEQ2");

/// A file's time and length.
type Stamp = (SystemTime, u64);

#[derive(Debug)]
struct Held {
    entry: TemplateEntry,
    /// `None` if it has an error.
    plugin: Option<PluginType>,
    text: String,
    stamp: Option<Stamp>,
}

/// Every template at one moment. Of two for one plug-in the first is used: the newest file comes
/// first, and the shipped ones last.
#[derive(Clone, Debug, Default)]
pub struct Templates(Vec<Arc<Held>>);

impl Held {
    fn new(name: &str, bytes: io::Result<Vec<u8>>, stamp: Option<Stamp>) -> Self {
        let (text, plugin, problems) = match bytes.map(|bytes| check_file(&bytes)) {
            Ok((text, Checked { template, problems })) => (
                text,
                template.map(|template| template.plugin),
                problems.iter().map(ToString::to_string).collect(),
            ),
            Err(error) => (String::new(), None, vec![format!("it cannot be read: {error}")]),
        };
        let mut hasher = DefaultHasher::new();
        text.hash(&mut hasher);
        let PluginType { name: plugin_name, id } = plugin.clone().unwrap_or_default();
        let (name, revision) = (name.to_owned(), hasher.finish() as u32);
        let entry = TemplateEntry {
            name,
            plugin: plugin_name,
            id,
            shipped: stamp.is_none(),
            valid: plugin.is_some(),
            revision,
            problems,
        };
        Self { entry, plugin, text, stamp }
    }
}

impl Templates {
    pub fn list(&self) -> Vec<TemplateEntry> {
        self.0.iter().map(|held| held.entry.clone()).collect()
    }

    /// The piece of a template's text that begins at a byte.
    pub fn read(&self, name: &str, offset: usize) -> Result<TemplatePiece, Refusal> {
        let held = self.0.iter().find(|held| held.entry.name == name);
        let held =
            held.ok_or_else(|| Code::NotFound.because(format!("there is no template {}", quoted(name))))?;
        let rest = held
            .text
            .get(offset..)
            .ok_or_else(|| Code::Invalid.because(format!("no piece begins at {offset}")))?;
        let text = rest[..rest.floor_char_boundary(PIECE_BYTES)].to_owned();
        let next = (text.len() < rest.len()).then_some((offset + text.len()) as u32);
        Ok(TemplatePiece { text, next, revision: held.entry.revision })
    }

    /// The name of the one that serves an insert.
    pub fn serving(&self, uri: &str, installed: &[PluginEntry]) -> Option<&str> {
        let plugin = installed.iter().find(|plugin| plugin.uri == uri)?;
        let serves =
            |held: &&Arc<Held>| held.plugin.as_ref().is_some_and(|named| named.is(plugin, installed));
        self.0.iter().find(serves).map(|held| held.entry.name.as_str())
    }

    /// Reads whatever is new in the folder. Returns whether anything has changed.
    fn refresh(&mut self, shelf: &Shelf) -> bool {
        let hold = |(name, path): (String, std::path::PathBuf)| {
            let stamp = path.metadata().and_then(|about| Ok((about.modified()?, about.len()))).ok()?;
            let known = self.0.iter().find(|held| held.entry.name == name && held.stamp == Some(stamp));
            Some(
                known
                    .cloned()
                    .unwrap_or_else(|| Arc::new(Held::new(&name, read_bounded(&path), Some(stamp)))),
            )
        };
        let files = shelf.files().unwrap_or_default().into_iter().filter(|(name, _)| has_ending(name));
        let mut now: Vec<_> = files.filter_map(hold).collect();
        now.sort_by_key(|held| (Reverse(held.stamp.map(|(time, _)| time)), held.entry.name.clone()));
        now.extend(self.0.iter().filter(|held| held.entry.shipped).cloned());
        let before = std::mem::replace(&mut self.0, now);
        !before.iter().map(Arc::as_ptr).eq(self.0.iter().map(Arc::as_ptr))
    }
}

fn has_ending(name: &str) -> bool {
    [".xml", ".pag"].iter().any(|ending| name.to_lowercase().ends_with(ending))
}

fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
}

/// Stores a template as it came, if it has no error, and returns its name. With `replace`, one of
/// that name makes way and is kept as a spare; without, the new one gets a number.
pub fn store(shelf: &Shelf, name: &str, bytes: &[u8], replace: bool) -> Result<String, Refusal> {
    if let Some(error) = check_file(bytes).1.error() {
        return Err(Code::Invalid.because(format!("{} is not a usable template: {error}", quoted(name))));
    }
    let name = format!(
        "{}{}",
        name.trim(),
        if has_ending(name.trim()) || name.trim().is_empty() { "" } else { ".xml" }
    );
    if let Some(path) = shelf.find(&name).ok().filter(|_| replace) {
        fs::copy(&path, path.with_added_extension("bak"))
            .map_err(|error| disk_error("keep a copy of", &path, &error))?;
        return write_atomically(&path, bytes).map(|()| name);
    }
    let file = shelf.begin(&name)?;
    fs::write(file.path(), bytes)
        .and_then(|()| file.as_file().sync_all())
        .map_err(|error| disk_error("write", file.path(), &error))?;
    shelf.add(file, &name)
}

/// The thread that watches the folder.
pub struct Watcher(mpsc::Sender<oneshot::Sender<()>>);

impl Watcher {
    /// `report` is called on the thread, once at first and then after each change.
    pub fn spawn(shelf: Shelf, report: impl Fn(Templates) + Send + 'static) -> Self {
        let (orders, queue) = mpsc::channel::<oneshot::Sender<()>>();
        std::thread::spawn(move || {
            let mut templates = Templates(
                SHIPPED.map(|(name, bytes)| Arc::new(Held::new(name, Ok(bytes.to_vec()), None))).into(),
            );
            templates.refresh(&shelf);
            report(templates.clone());
            while let order @ (Ok(_) | Err(mpsc::RecvTimeoutError::Timeout)) =
                queue.recv_timeout(POLL_INTERVAL)
            {
                templates.refresh(&shelf).then(|| report(templates.clone()));
                // They may have left.
                let _ = order.map(|done| done.send(()));
            }
        });
        Self(orders)
    }

    /// Completes once the folder as it is now has been reported.
    pub async fn look(&self) {
        let (done, finished) = oneshot::channel();
        // If the thread is gone, `done` is dropped, which ends the wait too.
        let _ = self.0.send(done);
        let _ = finished.await;
    }
}
