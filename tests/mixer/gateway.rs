//! The gateway's files and its WebSocket.

use std::{
    collections::HashMap,
    io::{Read, Write},
    net::TcpStream,
};

use futures_util::{SinkExt, StreamExt};
use rosc::{OscMessage, OscType};
use tokio_tungstenite::{
    WebSocketStream, client_async,
    tungstenite::{Error, Message, client::IntoClientRequest},
};

use crate::{args, support::*};

pub struct Browser(WebSocketStream<tokio::net::TcpStream>);

impl Browser {
    pub async fn connect(port: u16, headers: &[(&'static str, &str)]) -> Result<Self, Error> {
        let mut request = format!("ws://127.0.0.1:{port}/ws").into_client_request()?;
        for (name, value) in headers {
            request.headers_mut().insert(*name, value.parse().unwrap());
        }
        Ok(Self(client_async(request, tokio::net::TcpStream::connect(("127.0.0.1", port)).await?).await?.0))
    }

    pub async fn ready(port: u16, headers: &[(&'static str, &str)]) -> Self {
        let mut browser = Self::connect(port, headers).await.unwrap();
        assert_eq!(browser.receive().await.addr, "/gateway/ready");
        browser
    }

    pub async fn send(&mut self, address: &str, args: Vec<OscType>) {
        self.0.send(Message::binary(packet(address, args))).await.unwrap();
    }

    pub async fn receive(&mut self) -> OscMessage {
        message(&tokio::time::timeout(PATIENCE, self.0.next()).await.unwrap().unwrap().unwrap().into_data())
    }

    pub async fn ask(&mut self, address: &str, args: Vec<OscType>) -> Vec<OscType> {
        self.send(address, args).await;
        self.receive().await.args
    }
}

fn start_gateway(place: &Place, host_port: u16) -> Running {
    place.start(&["gateway", "--host", &format!("127.0.0.1:{host_port}")])
}

/// Status, headers and body.
pub fn get(port: u16, path: &str, header: &str) -> (u16, HashMap<String, String>, Vec<u8>) {
    let mut stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
    write!(stream, "GET {path} HTTP/1.0\r\n{header}\r\n\r\n").unwrap();
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).unwrap();
    let (head, body) = bytes.split_at(bytes.windows(4).position(|end| end == b"\r\n\r\n").unwrap() + 4);
    let head = String::from_utf8_lossy(head);
    let headers = head
        .lines()
        .filter_map(|line| line.split_once(": "))
        .map(|(name, value)| (name.into(), value.into()));
    (head[9..12].parse().unwrap(), headers.collect(), body.to_vec())
}

#[test]
fn the_client_is_served_compressed_cached_by_hash_and_under_a_policy() {
    let (place, host, _client) = empty_mixer();
    let gateway = start_gateway(&place, host.port);
    let (status, headers, page) = get(gateway.port, "/", "Accept: */*");
    assert_eq!((status, headers["cache-control"].as_str()), (200, "no-cache"));
    assert!(headers["content-security-policy"].starts_with("default-src 'none'; script-src 'self'"));
    assert_eq!(get(gateway.port, "/", &format!("If-None-Match: {}", headers["etag"])).0, 304);

    let page = String::from_utf8(page).unwrap();
    let folder = page.split('"').find_map(|part| part.strip_suffix("start.js")).unwrap();
    let wasm = format!("{folder}foldback_bg.wasm");
    let (_, headers, plain) = get(gateway.port, &wasm, "Accept: */*");
    assert!(
        plain.starts_with(b"\0asm")
            && headers["content-type"] == "application/wasm"
            && headers["cache-control"].contains("immutable")
    );
    for encoding in ["br", "gzip"] {
        let (_, headers, packed) = get(gateway.port, &wasm, &format!("Accept-Encoding: {encoding}"));
        assert!(headers["content-encoding"] == encoding && packed.len() < plain.len() / 2);
    }
    for path in ["/assets/0000/start.js".to_owned(), format!("{folder}../../Cargo.toml")] {
        assert_eq!(get(gateway.port, &path, "Accept: */*").0, 404);
    }
}

#[tokio::test]
async fn a_foreign_origin_is_refused() {
    let (place, host, _client) = empty_mixer();
    let gateway = start_gateway(&place, host.port);
    let refused = Browser::connect(gateway.port, &[("origin", "http://other.test")]).await;
    assert!(matches!(refused, Err(Error::Http(response)) if response.status() == 403));
    let mut own =
        Browser::ready(gateway.port, &[("origin", &format!("http://127.0.0.1:{}", gateway.port))]).await;
    assert_eq!(own.ask("/show/name", args![]).await, args!["empty"]);
}

#[tokio::test]
async fn a_proxied_or_rebound_browser_is_not_local_and_cannot_say_that_it_is() {
    let (place, host, _client) = empty_mixer();
    let gateway = start_gateway(&place, host.port);
    for headers in
        [&[("x-forwarded-for", "127.0.0.1")][..], &[("host", "other.test"), ("origin", "http://other.test")]]
    {
        let mut browser = Browser::ready(gateway.port, headers).await;
        assert_eq!(browser.ask("/gateway/peer", args!["127.0.0.1", 1]).await[1], "denied".into());
        assert_eq!(browser.ask("/show/name", args![]).await[1], "denied".into());
        browser.ask("/authenticate", args![1, place.token()]).await;
        assert_eq!(browser.ask("/show/name", args![]).await, args!["empty"]);
    }
}

#[tokio::test]
async fn it_reconnects_when_the_host_restarts_and_replays_nothing() {
    let (place, host, _client) = empty_mixer();
    let (gateway, port) = (start_gateway(&place, host.port), host.port.to_string());
    let mut browser = Browser::ready(gateway.port, &[]).await;
    drop(host);
    assert_eq!(browser.receive().await.addr, "/gateway/lost");
    browser.send("/solo/gain", args![-9]).await;
    assert_eq!(Browser::connect(gateway.port, &[]).await.unwrap().receive().await.addr, "/gateway/lost");

    let _host = place.start(&["host", "--device", "virtual", "--osc-port", &port]);
    assert_eq!(browser.receive().await.addr, "/gateway/ready");
    assert_eq!(browser.ask("/solo/gain", args![]).await, args![0.0_f32]);
}

#[tokio::test]
async fn a_stalled_browser_delays_nobody_and_ends_on_the_newest_value() {
    const CHANGES: usize = 60_000;
    let (place, host, mut client) = empty_mixer();
    client.add_track("bus", "x", 1);
    let gateway = start_gateway(&place, host.port);
    let (mut stalled, mut lively) =
        (Browser::ready(gateway.port, &[]).await, Browser::ready(gateway.port, &[]).await);
    stalled.ask("/subscribe", args!["/track/1/name"]).await;
    for index in 0..CHANGES {
        lively.send("/track/1/name", args![format!("{index:064}")]).await;
    }
    lively.send("/track/1/name", args!["newest"]).await;
    assert_eq!(lively.ask("/track/1/name", args![]).await, args!["newest"]);

    let mut backlog = 0;
    while stalled.receive().await.args != args!["newest"] {
        backlog += 1;
    }
    assert!(backlog < CHANGES / 4, "{backlog} changes were kept");
}

#[tokio::test]
async fn only_a_browser_that_asks_for_bundles_gets_them_and_they_hold_the_same_messages() {
    let (place, host, mut client) = empty_mixer();
    client.add_track("audio", "Vocal", 1);
    let gateway = start_gateway(&place, host.port);
    let hear = async |path: &str| {
        let stream = tokio::net::TcpStream::connect(("127.0.0.1", gateway.port)).await.unwrap();
        let url = format!("ws://127.0.0.1:{}{path}", gateway.port);
        let mut browser = Browser(client_async(url, stream).await.unwrap().0);
        assert_eq!(browser.receive().await.addr, "/gateway/ready");
        browser.send("/subscribe", args!["/track"]).await;
        let (mut frames, mut packets) = (0, Vec::new());
        while !matches!(packets.last(), Some(rosc::OscPacket::Message(last)) if last.addr == "/synced") {
            let frame = tokio::time::timeout(PATIENCE, browser.0.next()).await.unwrap().unwrap().unwrap();
            frames += 1;
            match rosc::decoder::decode_udp(&frame.into_data()).unwrap().1 {
                rosc::OscPacket::Bundle(bundle) => packets.extend(bundle.content),
                message => packets.push(message),
            }
        }
        (frames, packets)
    };
    let (plain, bundled) = (hear("/ws").await, hear("/ws?bundles").await);
    assert_eq!((plain.0, &plain.1), (bundled.1.len(), &bundled.1));
    assert!(bundled.0 < plain.0 / 4, "{} frames, and {} without bundles", bundled.0, plain.0);
}
