//! Handing a file to the user.

use std::time::Duration;

use foldback_protocol::{Code, Refusal};
use js_sys::Array;
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, HtmlAnchorElement, Url};

/// Saves text as a download. The browser makes the name safe for its system.
pub fn download(name: &str, text: &str) -> Result<(), Refusal> {
    download_blob(name, &Array::of1(&text.into()))
}

/// The same for pieces of text or blobs.
pub fn download_blob(name: &str, pieces: &Array) -> Result<(), Refusal> {
    offer(name, pieces).map_err(|_| Code::Failed.because("this browser would not save the file"))
}

fn offer(name: &str, pieces: &Array) -> Result<(), JsValue> {
    let url = Url::create_object_url_with_blob(&Blob::new_with_str_sequence(pieces)?)?;
    let anchor: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    anchor.set_href(&url);
    anchor.set_download(name);
    anchor.click();
    set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(60));
    Ok(())
}
