//! A render's built-in instruments. It reads their files first, and fails if one cannot be used.

use std::{
    collections::{HashMap, hash_map::Entry},
    sync::Arc,
};

use foldback_engine::Controller;
use foldback_instruments::{Assets, Handle};
use foldback_protocol::{Code, Param, Refusal, quoted, show::Show};

use crate::{sounds, storage::Shelf};

pub fn attach(show: &Show, media: &Shelf, controller: &mut Controller) -> Result<(), Refusal> {
    let mut files = HashMap::new();
    for (track, insert) in
        show.tracks().flat_map(|track| track.inserts.iter().map(move |insert| (track, insert)))
    {
        let Some(instrument) = insert.instrument().filter(|_| insert.values.is_on(Param::InsertActive))
        else {
            continue;
        };
        let place = format!("{} on {}", quoted(insert.values.text(Param::InsertName)), quoted(track.name()));
        let (mut handle, mut assets) = (Handle::new(instrument), Assets::new());
        for (key, kind, name) in instrument.files(&insert.data) {
            let asset = match files.entry((kind, name)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => {
                    let asset = sounds::read(media, kind, name, &mut |_| true)
                        .map_err(|refusal| refusal.at(&place))?;
                    asset
                        .contents()
                        .warnings
                        .iter()
                        .for_each(|warning| tracing::warn!("{}: {warning}", quoted(name)));
                    new.insert(Arc::new(asset))
                }
            };
            assets.insert(key, Arc::clone(asset));
        }
        if let Some(mismatch) = handle.update(insert, &assets) {
            return Err(Code::Invalid.because(mismatch).at(&place));
        }
        controller.attach_plugin(track.id, insert.id, Some(handle.maker(controller.rate())));
    }
    Ok(())
}
