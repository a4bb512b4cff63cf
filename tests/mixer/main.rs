//! Tests of the real `foldback` program from outside, in one binary.

mod access;
mod bad_input;
mod devices;
mod gateway;
mod instruments;
mod launcher;
mod media;
mod midi;
mod osc;
mod peers;
mod plugins;
mod recording;
mod reference;
mod render;
mod rights;
mod scenes;
mod shows;
mod strips;
mod support;
mod templates;
mod tunings;
mod undo;
mod users;
