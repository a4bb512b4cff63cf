//! Tests of the protocol crate, in one binary.

mod framing;
mod graph;
mod messages;
mod show_file;
mod table;
