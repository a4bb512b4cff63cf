//! Sends a file to the host in pieces, over the same socket as everything else.

use std::{cell::Cell, collections::VecDeque, sync::LazyLock};

use foldback_protocol::{
    Address, Code, Refusal,
    osc::Command,
    quoted,
    replies::Stored,
    show::{MediaKind, UploadKind},
};
use futures_channel::oneshot;
use js_sys::Uint8Array;
use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, FileList};

use super::{answer, put, refusals, request, run, show_serial};

/// Few and small, so that a fader move never waits long behind them.
const PIECE_BYTES: u64 = 64 << 10;
const PIECES_UNDER_WAY: usize = 3;

/// The file's name and the share that has been sent.
static PROGRESS: LazyLock<ArcRwSignal<Option<(String, f64)>>> = LazyLock::new(ArcRwSignal::default);
static IS_CANCELLED: LazyLock<ArcRwSignal<bool>> = LazyLock::new(ArcRwSignal::default);

thread_local! {
    static LAST_IN_LINE: Cell<Option<oneshot::Receiver<()>>> = const { Cell::new(None) };
}

/// Those that were picked or dropped.
pub fn files_of(list: Option<FileList>) -> Vec<File> {
    list.into_iter().flat_map(|list| (0..list.length()).filter_map(move |index| list.get(index))).collect()
}

/// How the names of such files end, each with its dot.
pub fn endings(media: &[MediaKind]) -> Vec<String> {
    media.iter().flat_map(|kind| kind.extensions()).map(|end| format!(".{end}")).collect()
}

pub fn progress() -> Option<(String, f64)> {
    PROGRESS.get()
}

pub fn cancel() {
    IS_CANCELLED.set(true);
}

/// Returns the name that the host gave the file. A refusal is shown to the user.
pub async fn upload(kind: UploadKind, file: File) -> Option<String> {
    send(kind, &file).await.inspect_err(refusals::show).ok()?
}

/// A file that is refused does not keep the others from going. Cancelling does.
pub async fn upload_all(kind: UploadKind, files: Vec<File>) {
    let mut causes = Vec::new();
    for file in files {
        match send(kind, &file).await {
            Ok(Some(_)) => {}
            Ok(None) => break,
            Err(refusal) => {
                causes.push(refusals::sentence(&refusal));
                causes.dedup();
            }
        }
    }
    if !causes.is_empty() {
        refusals::show(&Code::Invalid.because(causes.join(" ")));
    }
}

/// Uploads a file and sets `address` to its name, whichever page is open by then.
pub fn upload_to(address: Address, media: &[MediaKind], file: File) {
    if !media.contains(&MediaKind::of(&file.name())) {
        let cause = format!(
            "{} does not go here: choose a file that ends in {}",
            quoted(&file.name()),
            endings(media).join(", ")
        );
        return refusals::show(&Code::Invalid.because(cause));
    }
    let show = untrack(show_serial);
    spawn_local(async move {
        if let Some(name) = upload(UploadKind::Media, file).await.filter(|_| untrack(show_serial) == show) {
            put(address, name.as_str());
        }
    });
}

/// A connection has one upload at a time, so each waits for the one before. `None` if the user gave up.
async fn send(kind: UploadKind, file: &File) -> Result<Option<String>, Refusal> {
    let (_turn, ended) = oneshot::channel();
    if let Some(before) = LAST_IN_LINE.replace(Some(ended)) {
        _ = before.await;
    }
    IS_CANCELLED.set(false);
    PROGRESS.set(Some((file.name(), 0.0)));
    let stored = match send_pieces(kind, file).await {
        Ok(true) => answer(Command::UploadEnd {}).await.map(|Stored { name }| Some(name)),
        Ok(false) => {
            run(Command::UploadCancel {});
            Ok(None)
        }
        Err(refusal) => Err(refusal),
    };
    PROGRESS.set(None);
    stored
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
