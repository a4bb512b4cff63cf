//! Handing a file to the user.

use std::time::Duration;

use foldback_protocol::{Code, Refusal};
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, HtmlAnchorElement, Url};

/// Saves text as a download. The browser makes the name safe for its system.
pub fn download(name: &str, text: &str) -> Result<(), Refusal> {
    offer(name, text).map_err(|_| Code::Failed.because("this browser would not save the file"))
}

fn offer(name: &str, text: &str) -> Result<(), JsValue> {
    let url =
        Url::create_object_url_with_blob(&Blob::new_with_str_sequence(&js_sys::Array::of1(&text.into()))?)?;
    let anchor: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    anchor.set_href(&url);
    anchor.set_download(name);
    anchor.click();
    set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(60));
    Ok(())
}
