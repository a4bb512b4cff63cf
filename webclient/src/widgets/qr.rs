//! A sign-in link, to scan or to copy.

use foldback_protocol::replies::SignInLink;
use leptos::prelude::*;

#[component]
pub fn Code(link: SignInLink) -> impl IntoView {
    /// The light border that a scanner needs, in modules.
    const QUIET: usize = 4;
    let dark =
        link.qr.iter().enumerate().flat_map(|(y, row)| row.match_indices('1').map(move |(x, _)| (x, y)));
    let path: String = dark.map(|(x, y)| format!("M{} {}h1v1h-1z", x + QUIET, y + QUIET)).collect();
    let side = link.qr.len() + 2 * QUIET;
    view! {
        <svg
            class="qr"
            viewBox=format!("0 0 {side} {side}")
            role="img"
            aria-label="QR code of the sign-in link"
        >
            <path d=path />
        </svg>
        <input type="text" readonly aria-label="Sign-in link" value=link.url />
    }
}
