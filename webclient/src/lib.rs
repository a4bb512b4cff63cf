//! The web client: the whole user interface, as a Leptos application in WebAssembly.
//!
//! It runs on the page's one thread and depends only on `foldback-protocol` and `foldback-pag`.
//! [`model`] is plain
//! Rust with native tests; the rest needs a browser and is built for WebAssembly alone.

pub mod model;

#[cfg(target_arch = "wasm32")]
mod browser;
#[cfg(target_arch = "wasm32")]
mod face;
#[cfg(target_arch = "wasm32")]
mod link;
#[cfg(target_arch = "wasm32")]
mod views;
#[cfg(target_arch = "wasm32")]
mod widgets;

#[cfg(target_arch = "wasm32")]
#[wasm_bindgen::prelude::wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(views::App);
}
