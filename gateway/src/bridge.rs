//! One browser and its connection to the host.
//!
//! Nothing is queued here. A stalled browser simply stops its own connection from being read,
//! and the host then keeps only the newest values for it.

use std::{io, net::SocketAddr, time::Duration};

use axum::extract::ws::{Message, WebSocket};
use foldback_protocol::{
    limits,
    osc::{Deframer, Framing, Response, encode_bundle},
};
use futures_util::{
    SinkExt, StreamExt,
    stream::{SplitSink, SplitStream},
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{
        TcpSocket, TcpStream, lookup_host,
        tcp::{ReadHalf, WriteHalf},
    },
    time::{sleep, timeout},
};

const CONNECT_LIMIT: Duration = Duration::from_secs(2);
const RETRY_INTERVAL: Duration = Duration::from_millis(250);

/// A browser that has taken nothing for this long is gone.
const STALL_LIMIT: Duration = Duration::from_secs(60);

/// What the system may hold in each direction. Kept small, because it would all be stale.
const BUFFER_BYTES: u32 = 64 << 10;

type ToBrowser = SplitSink<WebSocket, Message>;
type FromBrowser = SplitStream<WebSocket>;

/// Which side went away.
enum Gone {
    Browser,
    Host,
}

pub fn socket_for(address: SocketAddr) -> io::Result<TcpSocket> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    socket.set_send_buffer_size(BUFFER_BYTES)?;
    socket.set_recv_buffer_size(BUFFER_BYTES)?;
    socket.set_keepalive(true)?;
    Ok(socket)
}

/// Bridges until the browser leaves, through any number of restarts of the host. With `bundles`,
/// packets that arrive together go on as one, since a browser spends more on a frame than on what is in it.
pub async fn run(browser: WebSocket, host: &str, introduction: &[u8], bundles: bool) {
    let (mut to_browser, mut from_browser) = browser.split();
    // The first attempt is awaited plainly, so that a client that talks at once loses nothing.
    let mut connected = connect(host, introduction).await;
    loop {
        if let Some(mut stream) = connected {
            let (from_host, to_host) = stream.split();
            let gone = tokio::select! {
                gone = pass_down(from_host, &mut to_browser, bundles) => gone,
                gone = pass_up(&mut from_browser, to_host) => gone,
            };
            if matches!(gone, Gone::Browser) {
                return;
            }
        }
        if send(&mut to_browser, [Response::GatewayLost.encode()]).await.is_err() {
            return;
        }
        // What the browser says meanwhile is dropped: a late fader move would be a surprise.
        let ignore_browser = async { while let Some(Ok(_)) = from_browser.next().await {} };
        connected = tokio::select! {
            stream = reconnect(host, introduction) => Some(stream),
            () = ignore_browser => return,
        };
    }
}

async fn reconnect(host: &str, introduction: &[u8]) -> TcpStream {
    loop {
        sleep(RETRY_INTERVAL).await;
        if let Some(stream) = connect(host, introduction).await {
            return stream;
        }
    }
}

async fn connect(host: &str, introduction: &[u8]) -> Option<TcpStream> {
    for address in lookup_host(host).await.ok()? {
        let attempt = async {
            let mut stream = socket_for(address)?.connect(address).await?;
            stream.set_nodelay(true)?;
            stream.write_all(&framed(introduction)).await?;
            io::Result::Ok(stream)
        };
        if let Ok(Ok(stream)) = timeout(CONNECT_LIMIT, attempt).await {
            return Some(stream);
        }
    }
    None
}

async fn pass_up(browser: &mut FromBrowser, mut host: WriteHalf<'_>) -> Gone {
    while let Some(Ok(message)) = browser.next().await {
        // Text is no OSC, and the host's error will say so.
        let is_packet = matches!(message, Message::Binary(_) | Message::Text(_));
        if is_packet && host.write_all(&framed(&message.into_data())).await.is_err() {
            // The other direction ends too, once it has passed on the host's last words.
            return std::future::pending().await;
        }
    }
    Gone::Browser
}

async fn pass_down(mut host: ReadHalf<'_>, browser: &mut ToBrowser, bundles: bool) -> Gone {
    let (mut deframer, mut buffer) = (Deframer::new(limits::REPLY_BYTES), vec![0; 16 << 10]);
    let mut packets = vec![Response::GatewayReady.encode()];
    while send(browser, packets).await.is_ok() {
        let Ok(count @ 1..) = host.read(&mut buffer).await else { return Gone::Host };
        deframer.feed(&buffer[..count]);
        let Ok(whole) = std::iter::from_fn(|| deframer.next_packet().transpose()).collect() else {
            return Gone::Host;
        };
        packets = whole;
        if bundles && packets.len() > 1 {
            packets = vec![encode_bundle(packets)];
        }
    }
    Gone::Browser
}

async fn send(browser: &mut ToBrowser, packets: impl IntoIterator<Item = Vec<u8>>) -> Result<(), Gone> {
    let sending = async {
        for packet in packets {
            browser.feed(Message::Binary(packet.into())).await?;
        }
        browser.flush().await
    };
    timeout(STALL_LIMIT, sending).await.ok().and_then(Result::ok).ok_or(Gone::Browser)
}

fn framed(packet: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(4 + packet.len());
    Framing::Length.write(packet, &mut bytes);
    bytes
}
