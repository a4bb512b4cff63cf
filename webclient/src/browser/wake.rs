//! Keeps the screen on. Browsers allow that only over HTTPS or on the host's own machine.

use js_sys::{Function, Promise, Reflect};
use leptos::{ev, prelude::*, task::spawn_local};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

/// A browser lets go of the lock whenever the page is hidden.
pub fn keep_awake() {
    // Without it, the screen sleeps as usual.
    let ask = || spawn_local(async { drop(request().await) });
    ask();
    window_event_listener(ev::visibilitychange, move |_| _ = (!document().hidden()).then(ask));
}

async fn request() -> Result<JsValue, JsValue> {
    let lock = Reflect::get(&window().navigator(), &"wakeLock".into())?;
    let request: Function = Reflect::get(&lock, &"request".into())?.dyn_into()?;
    JsFuture::from(request.call1(&lock, &"screen".into())?.dyn_into::<Promise>()?).await
}
