//! Two hundred WebSocket clients on one mixer, beside a relay that only copies the same messages.
//! `scripts/bench crowd` runs it.

use std::{
    cell::RefCell,
    env, fs,
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    rc::Rc,
    time::{Duration, Instant},
};

use foldback_protocol::{
    Address, Param, TrackId, Value,
    osc::{self, Request, Response},
};
use futures_util::{SinkExt, StreamExt};
use tokio::{
    net::{TcpListener, TcpStream},
    sync::broadcast,
    task::{LocalSet, spawn_local},
    time::{interval, sleep},
};
use tokio_tungstenite::{
    WebSocketStream, client_async_with_config,
    tungstenite::{Message, protocol::WebSocketConfig},
};

const CLIENTS: usize = 200;
const MOVERS: usize = 8;
const METERS: usize = 16;
const METER_RATE: f32 = 20.0;
const MOVE_INTERVAL: Duration = Duration::from_micros(1_000_000 / 60);
const LENGTH: Duration = Duration::from_secs(20);
/// A fader's level says which move it is, in steps of this many dB below zero.
const STEP: f32 = 1.0 / 32.0;

type Socket = WebSocketStream<TcpStream>;

#[derive(Default)]
struct Tally {
    /// For each mover, when each move was sent.
    sent: [Vec<Instant>; MOVERS],
    delays: Vec<Duration>,
    meter_bytes: usize,
}

/// As `console.py` numbers them.
fn track(index: usize) -> TrackId {
    TrackId(17 * (index as u32 + 1) + 1)
}

fn fader(mover: usize) -> Address {
    track(mover).at(Param::Gain)
}

fn small_buffers() -> Option<WebSocketConfig> {
    Some(WebSocketConfig::default().read_buffer_size(8 << 10))
}

async fn connect(port: u16, is_mixer: bool) -> Socket {
    let stream = TcpStream::connect(("127.0.0.1", port)).await.unwrap();
    stream.set_nodelay(true).unwrap();
    let mut socket = client_async_with_config(format!("ws://127.0.0.1:{port}/ws"), stream, small_buffers())
        .await
        .unwrap()
        .0;
    if is_mixer {
        let meters = Request::Meters { rate: METER_RATE, tracks: (0..METERS).map(track).collect() };
        for request in [Request::Subscribe("/".to_owned()), meters] {
            socket.send(Message::binary(request.encode())).await.unwrap();
        }
        while !socket.next().await.unwrap().unwrap().into_data().starts_with(b"/synced") {}
    }
    socket
}

fn hear(tally: &mut Tally, listener: usize, packet: &[u8]) {
    if packet.starts_with(b"/meters") {
        tally.meter_bytes += packet.len();
    } else if let Some(Response::Value(address, level)) =
        osc::decode(packet).unwrap().pop().and_then(Response::parse)
        && let Some(mover) = (0..MOVERS).find(|&mover| mover != listener && fader(mover) == address)
    {
        let sent = tally.sent[mover][(-level.number() as f32 / STEP) as usize - 1];
        tally.delays.push(sent.elapsed());
    }
}

/// Returns the 99th percentile, in milliseconds.
async fn measure(name: &str, port: u16, is_mixer: bool) -> f64 {
    let (tally, mut movers, mut listeners) = (Rc::<RefCell<Tally>>::default(), Vec::new(), Vec::new());
    for client in 0..CLIENTS {
        let ((sending, mut hearing), tally) = (connect(port, is_mixer).await.split(), Rc::clone(&tally));
        movers.extend((client < MOVERS).then_some(sending));
        listeners.push(spawn_local(async move {
            while let Some(Ok(message)) = hearing.next().await {
                hear(&mut tally.borrow_mut(), client, &message.into_data());
            }
        }));
    }
    // One more, which never reads again.
    let _stalled = connect(port, is_mixer).await;
    sleep(Duration::from_secs(2)).await;
    tally.borrow_mut().meter_bytes = 0;
    // The movers take turns, as hands that are not in step would.
    let (began, mut ticks) = (Instant::now(), interval(MOVE_INTERVAL / MOVERS as u32));
    for mover in (0..MOVERS).cycle().take_while(|_| began.elapsed() < LENGTH) {
        ticks.tick().await;
        tally.borrow_mut().sent[mover].push(Instant::now());
        let level = Value::Number(-STEP * tally.borrow().sent[mover].len() as f32);
        movers[mover].send(Message::binary(Request::Set(fader(mover), level).encode())).await.unwrap();
    }
    let meter_rate =
        tally.borrow().meter_bytes as f64 / CLIENTS as f64 / began.elapsed().as_secs_f64() / 1000.0;
    sleep(Duration::from_secs(1)).await;
    listeners.iter().for_each(|listener| listener.abort());
    let Tally { sent, mut delays, .. } = tally.take();
    delays.sort();
    let at = |share: f64| delays[((delays.len() - 1) as f64 * share) as usize].as_secs_f64() * 1000.0;
    let moves: usize = sent.iter().map(Vec::len).sum();
    println!(
        "{name}: median {:.1} ms, 99th percentile {:.1} ms, worst {:.1} ms; {moves} moves, {:.2} % of them heard; meters {meter_rate:.1} kB/s",
        at(0.5),
        at(0.99),
        at(1.0),
        100.0 * delays.len() as f64 / (moves * (CLIENTS - 1)) as f64
    );
    at(0.99)
}

/// The peer: each message goes to every client, with no mixer, no meters and no second process.
async fn relay(listener: std::net::TcpListener) {
    listener.set_nonblocking(true).unwrap();
    let (listener, all) = (TcpListener::from_std(listener).unwrap(), broadcast::channel::<Message>(1024).0);
    while let Ok((stream, _)) = listener.accept().await {
        stream.set_nodelay(true).unwrap();
        let socket = tokio_tungstenite::accept_async_with_config(stream, small_buffers()).await.unwrap();
        let ((mut sending, mut hearing), mut news, all) = (socket.split(), all.subscribe(), all.clone());
        tokio::spawn(async move {
            while hearing.next().await.and_then(Result::ok).is_some_and(|message| all.send(message).is_ok()) {
            }
        });
        tokio::spawn(async move {
            while let Ok(message) = news.recv().await
                && sending.feed(message).await.is_ok()
            {
                if news.is_empty() && sending.flush().await.is_err() {
                    return;
                }
            }
        });
    }
}

/// It ends when its input closes.
fn start(program: &str, arguments: &[&str]) -> (Child, u16) {
    let usual =
        ["--bind", "127.0.0.1", "--osc-port", "0", "--http-port", "0", "--no-system-plugins", "--launched"];
    let mut child = Command::new(program)
        .args(arguments)
        .args(usual)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (child, line.rsplit(':').next().unwrap().parse().unwrap())
}

fn block_on<T>(work: impl Future<Output = T>) -> T {
    LocalSet::new()
        .block_on(&tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap(), work)
}

fn main() {
    let [program, data, input] =
        [1, 2, 3].map(|index| env::args().nth(index).expect("run it with scripts/bench crowd"));
    rlimit::increase_nofile_limit(8192).unwrap();
    let host = start(&program, &["host", "--data-dir", &data, "--input-file", &input]);
    let gateway = start(&program, &["gateway", "--host", &format!("127.0.0.1:{}", host.1)]);
    let own = block_on(measure("Foldback", gateway.1, true));
    for (name, (mut child, _)) in [("gateway", gateway), ("host", host)] {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown");
        println!("The {name}'s peak memory: {}", peak.trim());
        child.wait().unwrap();
    }
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    std::thread::spawn(|| block_on(relay(listener)));
    println!("Ratio of the 99th percentiles: {:.1}", own / block_on(measure("A bare relay", port, false)));
}
