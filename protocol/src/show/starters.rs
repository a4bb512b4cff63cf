//! What a new show holds. None of them can be loud or feed back when it opens.

use super::{Show, Starter, TrackKind, demo};
use crate::{Decibels, Node, Param, Port, Refusal, TrackId};

impl Starter {
    /// A new show, named after this starter.
    pub fn show(self) -> Show {
        let mut show = Show::new(self.as_str());
        match self {
            Self::Empty => Ok(()),
            Self::Default => three_tracks(&mut show),
            Self::Demo => demo::band(&mut show),
        }
        .expect("the starters keep the show's rules");
        show
    }
}

pub(super) fn add(
    show: &mut Show,
    kind: TrackKind,
    name: &str,
    channels: u32,
    gain: f32,
) -> Result<TrackId, Refusal> {
    let id = show.add_track(kind, name, channels, None)?;
    show.set(id.at(Param::Gain), gain.into())?;
    Ok(id)
}

/// The inputs are patched with their faders down, so no microphone reaches a speaker unasked.
fn three_tracks(show: &mut Show) -> Result<(), Refusal> {
    let mut inputs = Vec::new();
    for channel in 1..=3 {
        let id = add(show, TrackKind::Audio, &format!("Input {channel}"), 1, Decibels::SILENCE.0 as f32)?;
        show.connect(Node::Input(Port::Mono(channel)), Node::Track(id))?;
        inputs.push(id);
    }
    let group = Node::Track(add(show, TrackKind::Bus, "Group", 2, 0.0)?);
    let main = Node::Track(add(show, TrackKind::Output, "Main", 2, 0.0)?);
    for id in inputs {
        show.connect(Node::Track(id), group)?;
    }
    show.connect(group, main)?;
    show.connect(main, Node::Output(Port::Stereo(1)))?;
    Ok(())
}
