//! One WebSocket to the gateway.

use foldback_protocol::osc::{self, Response};
use js_sys::Uint8Array;
use leptos::prelude::window;
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use web_sys::{BinaryType, MessageEvent, WebSocket};

/// Closes when dropped, and says nothing more from then on.
pub struct Socket {
    socket: WebSocket,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_close: Closure<dyn Fn()>,
}

impl Socket {
    pub fn open(hear: fn(Response), closed: fn()) -> Result<Self, JsValue> {
        let socket = WebSocket::new(&format!(
            "{}/ws?bundles",
            window().location().origin()?.replacen("http", "ws", 1)
        ))?;
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
            let messages = osc::decode(&Uint8Array::new(&event.data()).to_vec()).unwrap_or_default();
            messages.into_iter().filter_map(Response::parse).for_each(hear);
        });
        let on_close = Closure::<dyn Fn()>::new(closed);
        socket.set_binary_type(BinaryType::Arraybuffer);
        socket.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        socket.set_onclose(Some(on_close.as_ref().unchecked_ref()));
        Ok(Self { socket, _on_message: on_message, _on_close: on_close })
    }

    /// A packet that cannot go is lost with the connection, which the heartbeat finds out.
    pub fn send(&self, packet: &[u8]) {
        if self.socket.ready_state() == WebSocket::OPEN {
            let _ = self.socket.send_with_u8_array(packet);
        }
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        self.socket.set_onmessage(None);
        self.socket.set_onclose(None);
        let _ = self.socket.close();
    }
}
