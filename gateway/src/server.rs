//! The HTTP server and its routes.

use std::{io, net::SocketAddr, sync::Arc};

use axum::{
    Router,
    extract::{ConnectInfo, RawQuery, State, WebSocketUpgrade},
    http::{HeaderMap, StatusCode, header},
    middleware::{Next, from_fn},
    response::{IntoResponse, Redirect, Response},
    routing::get,
};
use foldback_protocol::{limits, osc::Request};
use tokio::{
    net::{TcpListener, TcpSocket},
    sync::Semaphore,
};

use crate::{
    WebClient, bridge, files,
    listener::{Certificate, Listener, Peer},
    trust,
};

/// More than the host takes, which knows who is signed in and so makes the better choice.
const BROWSERS: usize = 2 * limits::CLIENTS;

/// How to run a gateway.
#[derive(Clone, Debug)]
pub struct Options {
    /// Where to serve HTTP.
    pub address: SocketAddr,
    /// The host's OSC port, as `ADDR:PORT`.
    pub host: String,
    /// Whether a browser on this machine may be passed on as local.
    pub local_admin: bool,
    /// What to serve.
    pub client: WebClient,
}

/// A gateway that has its port.
pub struct Gateway {
    listener: TcpListener,
    certificate: Option<Certificate>,
    options: Options,
}

struct Shared {
    options: Options,
    places: Arc<Semaphore>,
}

impl Gateway {
    /// Takes the port. Call it inside a Tokio runtime.
    pub fn bind(mut options: Options) -> io::Result<Self> {
        let socket = bridge::socket_for(options.address)?;
        // On Unix this lets a restarted gateway have its port at once; on Windows two could share it.
        socket.set_reuseaddr(cfg!(unix))?;
        socket.bind(options.address)?;
        options.address = socket.local_addr()?;
        Ok(Self { listener: TcpSocket::listen(socket, 1024)?, certificate: None, options })
    }

    /// Has the port speak HTTPS too. Plain HTTP is then only for this machine.
    #[must_use]
    pub fn with_certificate(self, certificate: Option<Certificate>) -> Self {
        Self { certificate, ..self }
    }

    /// Where HTTP is served.
    pub fn address(&self) -> SocketAddr {
        self.options.address
    }

    /// Serves until the future is dropped.
    pub async fn run(self) -> io::Result<()> {
        let files = files::router(self.options.client);
        let shared = Arc::new(Shared { options: self.options, places: Arc::new(Semaphore::new(BROWSERS)) });
        let app = Router::new().route("/ws", get(upgrade)).with_state(shared).merge(files);
        let app = app.layer(from_fn(lead_to_https)).into_make_service_with_connect_info::<Peer>();
        axum::serve(Listener::new(self.listener, self.certificate), app).await
    }
}

/// A browser keeps a link's fragment, and so its token, through a redirection, and never sends it.
async fn lead_to_https(
    ConnectInfo(peer): ConnectInfo<Peer>,
    request: axum::extract::Request,
    next: Next,
) -> Response {
    if !peer.is_needlessly_plain || trust::is_local(peer.address.ip().to_canonical(), request.headers()) {
        return next.run(request).await;
    }
    match request.headers().get(header::HOST).and_then(|host| host.to_str().ok()) {
        Some(host) => Redirect::temporary(&format!("https://{host}/")).into_response(),
        None => (StatusCode::BAD_REQUEST, "This mixer speaks HTTPS.\n").into_response(),
    }
}

async fn upgrade(
    State(shared): State<Arc<Shared>>,
    ConnectInfo(peer): ConnectInfo<Peer>,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
    socket: WebSocketUpgrade,
) -> Response {
    if !trust::is_own_origin(&headers) {
        return (StatusCode::FORBIDDEN, "A page from another origin cannot use this mixer.\n")
            .into_response();
    }
    let Ok(place) = Arc::clone(&shared.places).try_acquire_owned() else {
        return (
            StatusCode::SERVICE_UNAVAILABLE,
            format!("The gateway takes at most {BROWSERS} browsers.\n"),
        )
            .into_response();
    };
    let address = peer.address.ip().to_canonical();
    let local = shared.options.local_admin && trust::is_local(address, &headers);
    let introduction = Request::Peer { address: address.to_string(), local }.encode();
    // A packet somewhat over the limit is passed on, so that the host can say why it is refused.
    let longest = 2 * limits::PACKET_BYTES;
    socket
        .max_message_size(longest)
        .max_frame_size(longest)
        .read_buffer_size(8 << 10)
        .write_buffer_size(16 << 10)
        .on_upgrade(async move |browser| {
            bridge::run(browser, &shared.options.host, &introduction, query.as_deref() == Some("bundles"))
                .await;
            drop(place);
        })
}
