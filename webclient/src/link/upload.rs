//! Sends a file to the host in pieces, over the same socket as everything else.

use std::{collections::VecDeque, sync::LazyLock};

use foldback_protocol::{Code, Refusal, osc::Command, quoted, replies::Stored, show::UploadKind};
use js_sys::Uint8Array;
use leptos::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

use super::{ask, refusals, request, run};

/// Few and small, so that a fader move never waits long behind them.
const PIECE_BYTES: u64 = 64 << 10;
const PIECES_UNDER_WAY: usize = 3;

/// The file's name and the share that has been sent.
static PROGRESS: LazyLock<ArcRwSignal<Option<(String, f64)>>> = LazyLock::new(ArcRwSignal::default);
static IS_CANCELLED: LazyLock<ArcRwSignal<bool>> = LazyLock::new(ArcRwSignal::default);

pub fn progress() -> Option<(String, f64)> {
    PROGRESS.get()
}

pub fn cancel() {
    IS_CANCELLED.set(true);
}

/// Returns the name that the host gave the file. A refusal is shown to the user.
pub async fn upload(kind: UploadKind, file: File) -> Option<String> {
    IS_CANCELLED.set(false);
    PROGRESS.set(Some((file.name(), 0.0)));
    let stored: Option<Stored> = match send_pieces(kind, &file).await.inspect_err(refusals::show) {
        Ok(true) => ask(Command::UploadEnd {}).await,
        Ok(false) => {
            run(Command::UploadCancel {});
            None
        }
        Err(_) => None,
    };
    PROGRESS.set(None);
    stored.map(|stored| stored.name)
}

/// Returns false if the user gave up.
async fn send_pieces(kind: UploadKind, file: &File) -> Result<bool, Refusal> {
    let (name, bytes) = (file.name(), file.size() as u64);
    let unreadable = |_| Code::Failed.because(format!("{} cannot be read on this device", quoted(&name)));
    request(Command::UploadBegin { kind, name: name.clone(), bytes }).await?;
    let mut under_way = VecDeque::new();
    for start in (0..bytes).step_by(PIECE_BYTES as usize) {
        if IS_CANCELLED.get_untracked() {
            return Ok(false);
        }
        let piece =
            file.slice_with_f64_and_f64(start as f64, (start + PIECE_BYTES) as f64).map_err(unreadable)?;
        let data = Uint8Array::new(&JsFuture::from(piece.array_buffer()).await.map_err(unreadable)?).to_vec();
        under_way.push_back(request(Command::UploadData { data }));
        if under_way.len() == PIECES_UNDER_WAY
            && let Some(oldest) = under_way.pop_front()
        {
            oldest.await?;
        }
        PROGRESS.set(Some((name.clone(), start as f64 / bytes as f64)));
    }
    for piece in under_way {
        piece.await?;
    }
    Ok(true)
}
