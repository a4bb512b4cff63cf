//! Pages and their parts.

mod app;
mod banners;
mod designer;
mod detail;
mod dialogs;
mod faces;
mod header;
mod instruments;
mod later;
mod layers;
mod lock;
mod midi;
mod mix;
mod my_mix;
mod place;
mod player;
mod routing;
mod scenes;
mod settings;
mod shows;
mod sign_in;

pub use app::App;
pub use dialogs::Dialog;
