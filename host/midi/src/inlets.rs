//! The ways into a show's inserts.

use std::collections::HashMap;

use foldback_engine::{Controller, MidiInlet};
use foldback_protocol::{midi::Endpoint, show::Show};

/// Those behind each track and each insert.
pub type Inlets = HashMap<Endpoint, Vec<MidiInlet>>;

/// As they are until an insert is next attached, added, removed or switched off.
pub fn inlets(show: &Show, controller: &Controller) -> Inlets {
    let mut inlets = Inlets::new();
    for (track, insert) in
        show.tracks().flat_map(|track| track.inserts.iter().map(|insert| (track.id, insert)))
    {
        if let Some(inlet) = controller.midi_inlet(insert) {
            for endpoint in [Endpoint::Track(track), Endpoint::Insert(insert.id)] {
                inlets.entry(endpoint).or_default().push(inlet.clone());
            }
        }
    }
    inlets
}
