//! Takes connections. With a certificate, one port speaks both HTTPS and HTTP.

use std::{io, net::SocketAddr, sync::Arc, time::Duration};

use axum::{extract::connect_info::Connected, serve::IncomingStream};
use tokio::{
    io::{AsyncRead, AsyncWrite},
    net::{TcpListener, TcpStream},
    task::JoinSet,
    time::timeout,
};
use tokio_rustls::{
    TlsAcceptor,
    rustls::{
        ServerConfig, crypto,
        pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject},
    },
};

/// How every TLS connection begins, and no HTTP request.
const HANDSHAKE: u8 = 0x16;
const HANDSHAKE_LIMIT: Duration = Duration::from_secs(10);

/// A certificate with its key.
#[derive(Clone)]
pub struct Certificate(TlsAcceptor);

impl Certificate {
    /// From PEM: the server's certificate with any that vouch for it, and its private key. An error is the cause.
    pub fn from_pem(chain: &[u8], key: &[u8]) -> Result<Self, String> {
        let chain = CertificateDer::pem_slice_iter(chain)
            .collect::<Result<Vec<_>, _>>()
            .ok()
            .filter(|chain| !chain.is_empty());
        let chain = chain.ok_or("the certificate is not in PEM form")?;
        let key = PrivateKeyDer::from_pem_slice(key)
            .map_err(|_| "the key is not in PEM form, or has a password")?;
        #[expect(
            deprecated,
            reason = "ring has no post-quantum key exchange, but is far quicker to build than AWS-LC"
        )]
        let provider = crypto::ring::default_provider();
        let versions =
            ServerConfig::builder_with_provider(Arc::new(provider)).with_safe_default_protocol_versions();
        let config =
            versions.map_err(|error| error.to_string())?.with_no_client_auth().with_single_cert(chain, key);
        config
            .map(|config| Self(Arc::new(config).into()))
            .map_err(|error| format!("the key does not suit the certificate ({error})"))
    }
}

/// The other end of a connection.
#[derive(Clone, Copy, Debug)]
pub struct Peer {
    pub address: SocketAddr,
    /// Whether it speaks plain HTTP where HTTPS is to be had.
    pub is_needlessly_plain: bool,
}

pub trait Stream: AsyncRead + AsyncWrite + Send + Unpin {}
impl<T: AsyncRead + AsyncWrite + Send + Unpin> Stream for T {}

pub struct Listener {
    socket: TcpListener,
    certificate: Option<Certificate>,
    /// Each in a task of its own, so that a slow one holds up no other.
    greetings: JoinSet<Option<(Box<dyn Stream>, Peer)>>,
}

impl Listener {
    pub fn new(socket: TcpListener, certificate: Option<Certificate>) -> Self {
        Self { socket, certificate, greetings: JoinSet::new() }
    }
}

async fn greet(
    stream: TcpStream,
    address: SocketAddr,
    certificate: Certificate,
) -> Option<(Box<dyn Stream>, Peer)> {
    let mut first = [0];
    stream.peek(&mut first).await.ok()?;
    let peer = Peer { address, is_needlessly_plain: first != [HANDSHAKE] };
    Some((
        if peer.is_needlessly_plain {
            Box::new(stream)
        } else {
            Box::new(certificate.0.accept(stream).await.ok()?)
        },
        peer,
    ))
}

impl axum::serve::Listener for Listener {
    type Io = Box<dyn Stream>;
    type Addr = Peer;

    async fn accept(&mut self) -> (Self::Io, Peer) {
        loop {
            let (stream, address) = tokio::select! {
                accepted = axum::serve::Listener::accept(&mut self.socket) => accepted,
                Some(greeted) = self.greetings.join_next() => match greeted {
                    Ok(Some(greeted)) => return greeted,
                    _ => continue,
                },
            };
            // Without it, a fader would only be a little later.
            let _ = stream.set_nodelay(true);
            let Some(certificate) = self.certificate.clone() else {
                return (Box::new(stream), Peer { address, is_needlessly_plain: false });
            };
            self.greetings.spawn(async move {
                timeout(HANDSHAKE_LIMIT, greet(stream, address, certificate)).await.ok()?
            });
        }
    }

    fn local_addr(&self) -> io::Result<Peer> {
        self.socket.local_addr().map(|address| Peer { address, is_needlessly_plain: false })
    }
}

impl Connected<IncomingStream<'_, Listener>> for Peer {
    fn connect_info(stream: IncomingStream<'_, Listener>) -> Self {
        *stream.remote_addr()
    }
}
