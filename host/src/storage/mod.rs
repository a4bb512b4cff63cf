//! The data folder: shows, settings and media on disk.

mod folder;
mod guarded;
mod library;
mod media;
mod names;
mod plugins;
mod presets;
mod settings;
mod shelf;
mod text;
mod thread;
mod users;

pub use folder::{DataFolder, disk_error, write_atomically};
pub use library::Library;
pub use media::{check_media, open_song, read_song, unplayable};
pub use plugins::{plugin_folders, read_catalog, write_catalog};
pub use presets::Presets;
pub use shelf::Shelf;
pub use text::decode;
pub use thread::Storage;
pub use users::{read_users, write_users};
