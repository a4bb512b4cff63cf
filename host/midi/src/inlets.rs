//! The ways into a show's inserts.

use std::collections::{BTreeSet, HashMap};

use foldback_engine::{Controller, MidiInlet};
use foldback_protocol::{midi::Endpoint, show::Show};

use crate::Router;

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

/// Those that a message gets into. A groovebox that plays its own track does not hear itself.
pub fn reached<'a>(
    inlets: &'a Inlets,
    from: &Endpoint,
    to: &Endpoint,
) -> impl Iterator<Item = &'a MidiInlet> + use<'a> {
    let own = inlets.get(from).and_then(|own| own.first());
    inlets.get(to).into_iter().flatten().filter(move |inlet| !own.is_some_and(|own| own.is_same(inlet)))
}

/// Each insert that is the source of a route, in order.
pub fn sequencers(router: &Router, inlets: &Inlets) -> Vec<(Endpoint, MidiInlet)> {
    let sources: BTreeSet<_> = router.routes().map(|route| &route.from).collect();
    sources.into_iter().filter_map(|from| Some((from.clone(), inlets.get(from)?.first()?.clone()))).collect()
}
