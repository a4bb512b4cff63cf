//! The instruments, by measuring what they play.

mod banks;
mod fluidsynth;
mod groovebox;
mod measure;
mod sf2;
mod slots;
mod soundfont;
mod spec;
mod stand;
mod touchsynth;
mod tunings;
