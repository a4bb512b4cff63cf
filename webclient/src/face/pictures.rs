//! Addresses for a template's pictures.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
    sync::Arc,
    time::Duration,
};

use foldback_pag::template::Image;
use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::{Blob, BlobPropertyBag, Url};

/// The designer draws a view anew after each edit, and its picture would blink at a new address.
const KEPT_FOR: Duration = Duration::from_secs(2);

struct Picture {
    bytes: Arc<[u8]>,
    url: String,
}

thread_local! {
    static IN_USE: RefCell<Vec<Weak<Picture>>> = RefCell::default();
}

impl Drop for Picture {
    fn drop(&mut self) {
        let _ = Url::revoke_object_url(&self.url);
    }
}

/// It is good while the calling component lives.
pub fn url_of(image: &Image) -> Result<String, JsValue> {
    let known = IN_USE.with_borrow_mut(|all| {
        all.retain(|picture| picture.strong_count() > 0);
        all.iter().filter_map(Weak::upgrade).find(|picture| picture.bytes == image.bytes)
    });
    let picture = known.map_or_else(|| make(image), Ok)?;
    let (url, held) = (picture.url.clone(), StoredValue::new_local(picture));
    on_cleanup(move || {
        let picture = held.try_get_value();
        set_timeout(move || drop(picture), KEPT_FOR);
    });
    Ok(url)
}

fn make(image: &Image) -> Result<Rc<Picture>, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(image.media_type);
    let blob = Blob::new_with_u8_array_sequence_and_options(
        &Array::of1(&Uint8Array::from(&*image.bytes)),
        &options,
    )?;
    let picture =
        Rc::new(Picture { bytes: Arc::clone(&image.bytes), url: Url::create_object_url_with_blob(&blob)? });
    IN_USE.with_borrow_mut(|all| all.push(Rc::downgrade(&picture)));
    Ok(picture)
}
