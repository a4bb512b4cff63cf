//! One path of sound, in the engine's terms.

use foldback_protocol::{InsertId, Port, SendId, TrackId};

/// Tells one ring from the next, so that a replaced player fades out as its successor fades in.
pub type Serial = u64;

/// A source of sound inside the mixer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GeneratorId {
    Sine(TrackId),
    Pink(TrackId),
    Player(Serial),
    /// A recording, in place of a track's source.
    Take(Serial),
}

/// A processor in a strip's chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Link {
    Insert(InsertId),
    /// An insert that is not built in. With another maker, it is another link.
    Plugin(InsertId, Serial),
    /// A track's delay, which is in the chain only while it is not zero.
    Delay(TrackId),
}

/// Where a route starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outlet {
    Device(Port),
    Generator(GeneratorId),
    PreInsert(TrackId),
    After(Link),
    PreFader(TrackId),
    PostFader(TrackId),
}

/// Where a route ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Inlet {
    Strip(TrackId),
    Sidechain(TrackId),
    InsertSidechain(Link),
    Device(Port),
    Listener(Serial),
    /// Like a listener, but at full level from its first frame.
    Recorder(Serial),
}

/// Identifies a route from one schedule to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RouteId {
    pub from: Outlet,
    pub to: Inlet,
    pub send: Option<SendId>,
}

/// A connection, a send, a solo or a generator's feed.
///
/// It has a left and a right leg, or only a left one if both ends are mono. At a mono end the two
/// legs meet.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    pub id: RouteId,
    pub from_channels: usize,
    pub to_channels: usize,
    pub gains: [f64; 2],
    /// The frames that it waits for slower paths; known only when a schedule is compiled.
    pub delay: usize,
}

impl Route {
    /// The channel at each end of each leg.
    pub fn legs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.from_channels.max(self.to_channels))
            .map(|leg| (leg.min(self.from_channels - 1), leg.min(self.to_channels - 1)))
    }
}
