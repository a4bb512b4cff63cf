//! Fetches a take's file in pieces, over the same socket as everything else.

use std::sync::LazyLock;

use base64::{Engine, prelude::BASE64_STANDARD};
use foldback_protocol::{
    Code, Refusal,
    osc::Command,
    replies::{FileEntry, FilePiece},
};
use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use web_sys::Blob;

use super::{refusals, request};
use crate::browser::files::download_blob;

/// The file's name and the share that has come. Emptying it gives up.
static PROGRESS: LazyLock<ArcRwSignal<Option<(String, f64)>>> = LazyLock::new(ArcRwSignal::default);

pub fn progress() -> Option<(String, f64)> {
    PROGRESS.get()
}

pub fn cancel() {
    PROGRESS.set(None);
}

/// A refusal is shown to the user.
pub async fn take_file(take: String, file: FileEntry) {
    PROGRESS.set(Some((file.name.clone(), 0.0)));
    drop(fetch(take, file).await.inspect_err(refusals::show));
    cancel();
}

/// Each piece becomes a blob, which the browser can keep on its disk.
async fn fetch(take: String, FileEntry { name, bytes, .. }: FileEntry) -> Result<(), Refusal> {
    let (pieces, mut next) = (Array::new(), Some(0));
    let failed = || Code::Failed.because("this browser cannot hold that file");
    while let Some(offset) = next {
        let json = request(Command::TakeRead { take: take.clone(), file: name.clone(), offset }).await?;
        if PROGRESS.get_untracked().is_none() {
            return Ok(());
        }
        let piece: FilePiece = serde_json::from_str(&json).map_err(|_| failed())?;
        let data = Uint8Array::from(BASE64_STANDARD.decode(piece.data).map_err(|_| failed())?.as_slice());
        pieces.push(Blob::new_with_u8_array_sequence(&Array::of1(&data)).map_err(|_| failed())?.as_ref());
        PROGRESS.set(Some((name.clone(), offset as f64 / bytes as f64)));
        next = piece.next;
    }
    download_blob(&name, &pieces)
}
