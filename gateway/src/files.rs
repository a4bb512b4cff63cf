//! The web client's files: compressed, cached by content, and under a content security policy.

use axum::{
    Router,
    extract::{Path, State},
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
    routing::get,
};
use tower_http::{compression::CompressionLayer, set_header::SetResponseHeaderLayer};

const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self' blob:; \
                      connect-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// The worker that runs a template's script has a policy of its own, under which it can reach nothing.
const WORKER: &str = "face-script.js";
const WORKER_POLICY: &str = "default-src 'none'; script-src 'unsafe-eval'";

/// The built web client.
#[derive(Clone, Copy, Debug)]
pub struct WebClient {
    /// A hash of all its content. Everything but the page is served under `/assets/HASH/`.
    pub hash: &'static str,
    /// The page.
    pub index: &'static str,
    /// The other files, by path.
    pub files: &'static [(&'static str, &'static [u8])],
}

pub fn router(client: WebClient) -> Router {
    let usually = |name, value| SetResponseHeaderLayer::if_not_present(name, HeaderValue::from_static(value));
    Router::new()
        .route("/", get(page))
        .route("/index.html", get(page))
        .route("/assets/{hash}/{*path}", get(asset))
        .with_state(client)
        .layer(CompressionLayer::new())
        .layer(usually(header::CONTENT_SECURITY_POLICY, POLICY))
        .layer(usually(header::X_CONTENT_TYPE_OPTIONS, "nosniff"))
}

/// The page is checked on every visit, since it is what names the current hash.
async fn page(State(client): State<WebClient>, headers: HeaderMap) -> Response {
    // Weak, because the bytes differ with the compression.
    let tag = format!("W/\"{}\"", client.hash);
    let is_current = headers.get(header::IF_NONE_MATCH).is_some_and(|known| known == &tag);
    let caching = [(header::ETAG, tag.as_str()), (header::CACHE_CONTROL, "no-cache")];
    if is_current {
        (StatusCode::NOT_MODIFIED, caching).into_response()
    } else {
        (caching, [(header::CONTENT_TYPE, "text/html; charset=utf-8")], client.index).into_response()
    }
}

async fn asset(State(client): State<WebClient>, Path((hash, path)): Path<(String, String)>) -> Response {
    let Some((_, bytes)) = client.files.iter().find(|(name, _)| hash == client.hash && *name == path) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let media_type = match path.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        Some("webmanifest") => "application/manifest+json",
        _ => "application/octet-stream",
    };
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CACHE_CONTROL, "public, max-age=31536000, immutable"),
        (header::CONTENT_SECURITY_POLICY, if path == WORKER { WORKER_POLICY } else { POLICY }),
    ];
    (headers, *bytes).into_response()
}
