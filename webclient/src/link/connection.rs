//! Getting connected and signed in, noticing when that ends, and commands.

use std::{cell::RefCell, collections::HashMap, sync::LazyLock, time::Duration};

use foldback_protocol::{
    Code, Refusal,
    osc::{self, Command, Refused, Request, Response},
};
use futures_channel::oneshot;
use leptos::{ev, prelude::*, task::spawn_local};
use serde::de::DeserializeOwned;

use super::{listen, meters, refusals, socket::Socket, values};
use crate::browser::{now, preferences::TOKEN};

const HEARTBEAT: Duration = Duration::from_secs(1);

/// In milliseconds. The socket of a phone that was locked looks open, and is dead.
const SILENCE_LIMIT: f64 = 3500.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Phase {
    #[default]
    Connecting,
    /// With why the last token was refused, if it was.
    SignIn(String),
    Live,
    /// The gateway cannot be reached.
    Offline,
    /// The gateway answers, but has lost the host.
    HostLost,
}

type Answer = Result<String, Refusal>;

#[derive(Default)]
struct Connection {
    socket: Option<Socket>,
    heard_at: f64,
    last_number: i32,
    awaited: HashMap<i32, oneshot::Sender<Answer>>,
}

thread_local! {
    static CONNECTION: RefCell<Connection> = RefCell::default();
}
static PHASE: LazyLock<ArcRwSignal<Phase>> = LazyLock::new(ArcRwSignal::default);
static HAS_BEEN_LIVE: LazyLock<ArcRwSignal<bool>> = LazyLock::new(ArcRwSignal::default);

pub fn phase() -> Phase {
    PHASE.get()
}

pub fn is_live() -> bool {
    phase() == Phase::Live
}

/// Whether there is a mixer to draw, however stale.
pub fn has_been_live() -> bool {
    HAS_BEEN_LIVE.get()
}

pub fn start() {
    take_token_from_address();
    connect();
    set_interval(beat, HEARTBEAT);
    window_event_listener(ev::hashchange, |_| {
        if take_token_from_address() {
            connect();
        }
    });
    window_event_listener(ev::visibilitychange, |_| reconnect_after(1500.0));
    window_event_listener(ev::online, |_| reconnect_after(0.0));
}

/// Signs in with a link, or with the token from one.
pub fn sign_in(link: &str) {
    TOKEN.set(link.rsplit("token=").next().unwrap_or(link).trim().to_owned());
    connect();
}

/// Has the host revoke this device's token, if it is a user's, and forgets it.
pub fn sign_out() {
    let answer = request(Command::Logout {});
    TOKEN.set(String::new());
    spawn_local(async {
        drop(answer.await);
        connect();
    });
}

/// Sends a command, after any changes made before it.
pub fn request(command: Command) -> impl Future<Output = Answer> {
    values::flush();
    request_after(Vec::new(), command)
}

/// Sends a command and reads its reply.
pub fn answer<T: DeserializeOwned>(command: Command) -> impl Future<Output = Result<T, Refusal>> {
    let reply = request(command);
    async { serde_json::from_str(&reply.await?).map_err(|error| Code::Failed.because(error.to_string())) }
}

/// The same, and a refusal is shown to the user.
pub async fn ask<T: DeserializeOwned>(command: Command) -> Option<T> {
    answer(command).await.inspect_err(refusals::show).ok()
}

/// Sends a command whose result will show in the values.
pub fn run(command: Command) {
    run_or(command, || {});
}

/// The same, with something to do if it is refused.
pub fn run_or(command: Command, on_refusal: impl FnOnce() + 'static) {
    let answer = request(command);
    spawn_local(async { _ = answer.await.inspect_err(refusals::show).map_err(|_| on_refusal()) });
}

/// Sends a command in one bundle behind `packets`.
pub(super) fn request_after(packets: Vec<Vec<u8>>, command: Command) -> impl Future<Output = Answer> {
    let (answered, answer) = oneshot::channel();
    CONNECTION.with_borrow_mut(|connection| {
        if let Some(socket) = &connection.socket {
            connection.last_number = connection.last_number % i32::MAX + 1;
            connection.awaited.insert(connection.last_number, answered);
            socket.send(&osc::encode_bundle(
                packets.into_iter().chain([Request::Command(connection.last_number, command).encode()]),
            ));
        }
    });
    async {
        answer.await.unwrap_or_else(|_| Err(Code::Failed.because("the connection to the mixer was lost")))
    }
}

pub(super) fn send(request: Request) {
    CONNECTION.with_borrow(|connection| {
        connection.socket.iter().for_each(|socket| socket.send(&request.clone().encode()))
    });
}

/// The token leaves the address bar at once, so that it is not bookmarked or seen over a shoulder.
fn take_token_from_address() -> bool {
    let hash = window().location().hash().unwrap_or_default();
    let Some(token) = hash.strip_prefix("#token=") else { return false };
    TOKEN.set(token.to_owned());
    let _ = window()
        .history()
        .and_then(|history| history.replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some("/")));
    true
}

fn connect() {
    if is_live() {
        lose(Phase::Offline);
    }
    let socket = Socket::open(hear, closed).ok();
    CONNECTION.with_borrow_mut(|connection| (connection.socket, connection.heard_at) = (socket, now()));
}

fn closed() {
    CONNECTION.with_borrow_mut(|connection| connection.socket = None);
    lose(Phase::Offline);
}

fn lose(phase: Phase) {
    CONNECTION.with_borrow_mut(|connection| connection.awaited.clear());
    values::disconnect();
    enter(phase);
}

fn enter(phase: Phase) {
    if PHASE.get_untracked() != phase {
        PHASE.set(phase);
    }
}

fn beat() {
    // While the host is away nothing answers, and a fresh socket now and then does no harm.
    reconnect_after(SILENCE_LIMIT);
    send(Request::Command(0, Command::Ping {}));
}

fn reconnect_after(silence: f64) {
    if CONNECTION
        .with_borrow(|connection| connection.socket.is_none() || now() - connection.heard_at >= silence)
    {
        if phase() != Phase::HostLost {
            lose(Phase::Offline);
        }
        connect();
    }
}

fn hear(response: Response) {
    CONNECTION.with_borrow_mut(|connection| connection.heard_at = now());
    match response {
        Response::Value(address, value) => values::hear(address, value),
        Response::Meters(blob) => meters::hear(blob),
        Response::Spectrum(bands) => super::spectrum::hear(&bands),
        Response::Traffic(json) => super::midi::hear(&json),
        Response::Audio(rate, samples) => listen::hear(rate, &samples),
        Response::Reply(number, json) => settle(number, Ok(json)),
        Response::Error(Refused(0, refusal)) if is_live() || refusal.code == Code::Limit => {
            refusals::show(&refusal)
        }
        Response::Error(Refused(number, refusal)) => settle(number, Err(refusal)),
        Response::GatewayReady => spawn_local(join()),
        Response::GatewayLost => lose(Phase::HostLost),
        Response::Synced(_) => {
            enter(Phase::Live);
            if !HAS_BEEN_LIVE.get_untracked() {
                HAS_BEEN_LIVE.set(true);
            }
        }
    }
}

fn settle(number: i32, answer: Answer) {
    if let Some(awaited) = CONNECTION.with_borrow_mut(|connection| connection.awaited.remove(&number)) {
        let _ = awaited.send(answer);
    }
}

/// Signs in if it can, and reads everything. Nothing is written.
async fn join() {
    let token = TOKEN.get();
    let refusal = if token.is_empty() { None } else { request(Command::Authenticate { token }).await.err() };
    // The local operator needs no token, so only a refused command shows that one is needed.
    match super::rights::fetch().await {
        Ok(()) => send(Request::Subscribe("/".to_owned())),
        Err(denied) if denied.code == Code::Denied => {
            enter(Phase::SignIn(refusal.map(|refusal| refusals::sentence(&refusal)).unwrap_or_default()))
        }
        Err(_) => {}
    }
}
