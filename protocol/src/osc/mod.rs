//! OSC on the wire: frames hold packets, packets hold messages, and a message is a [`Request`]
//! going to the host or a [`Response`] coming from it.

mod argument;
mod command;
mod framing;
mod packet;
mod request;
mod response;

pub use command::{Command, CommandSpec};
pub use framing::{Deframer, FrameError, Framing};
pub use packet::{decode, encode, encode_bundle};
pub use request::{Refused, Request};
pub use response::Response;
pub use rosc::{OscMessage, OscType};
