//! One TCP connection: bytes in, bytes out.

use std::{
    io,
    net::Ipv4Addr,
    sync::{Arc, OnceLock},
    time::Duration,
};

use foldback_protocol::{
    Code, Refusal, limits,
    osc::{Deframer, FrameError, Framing, Response},
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{
        TcpStream,
        tcp::{ReadHalf, WriteHalf},
    },
    time::{Instant, timeout, timeout_at},
};

use super::{Outbox, Services, session::Session};
use crate::desk::{Origin, Standing};

/// How long a closing connection gets to say or hear its last words.
const GRACE: Duration = Duration::from_secs(1);

/// News goes out in at most so many writes in this time. Otherwise each message of one client's
/// flood would cost a system call for every subscriber.
const BURST_WRITES: u64 = 4;
const BURST_TIME: Duration = Duration::from_millis(6);

pub async fn serve(mut stream: TcpStream, services: Arc<Services>) {
    // Without it, answers would only be a little later.
    let _ = stream.set_nodelay(true);
    let standing = if services.local_admin && is_from_this_machine(&stream) {
        Standing::LocalOperator
    } else {
        Standing::Stranger
    };
    let address = stream.peer_addr().map_or(Ipv4Addr::UNSPECIFIED.into(), |peer| peer.ip());
    let outbox = Arc::<Outbox>::default();
    let for_desk = Arc::clone(&outbox);
    let id = match services
        .desk
        .call(move |desk| desk.admit(for_desk, standing, Origin { address, is_browser: false }))
        .await
    {
        Ok(id) => id,
        Err(refusal) => {
            if let Ok(_permit) = services.refusals.try_acquire() {
                let _ = timeout(GRACE, refuse(&mut stream, refusal)).await;
            }
            return;
        }
    };

    let framing = OnceLock::new();
    let session =
        Session::new(id, Arc::clone(&outbox), Arc::clone(&services), address, is_from_this_machine(&stream));
    let (reader, writer) = stream.split();
    let reading = async {
        read(reader, session, &outbox, &framing).await;
        services.desk.call(move |desk| desk.dismiss(id)).await;
    };
    let writing = async {
        let too_slow = async {
            outbox.closed().await;
            tokio::time::sleep(GRACE).await;
        };
        tokio::select! {
            () = write(writer, &outbox, &framing) => {}
            () = too_slow => {}
        }
    };
    tokio::join!(reading, writing);
}

fn is_from_this_machine(stream: &TcpStream) -> bool {
    match (stream.peer_addr(), stream.local_addr()) {
        (Ok(peer), Ok(local)) => peer.ip().to_canonical().is_loopback() || peer.ip() == local.ip(),
        _ => false,
    }
}

/// A request that has begun is always carried through, even if the connection closes meanwhile.
async fn read(mut reader: ReadHalf<'_>, mut session: Session, outbox: &Outbox, framing: &OnceLock<Framing>) {
    let mut deframer = Deframer::new(limits::PACKET_BYTES);
    let mut buffer = vec![0; 16 << 10];
    loop {
        let next = deframer.next_packet();
        if let Some(detected) = deframer.framing() {
            framing.get_or_init(|| detected);
        }
        match next {
            Ok(Some(packet)) => session.handle_packet(&packet).await,
            Ok(None) => tokio::select! {
                biased;
                () = outbox.closed() => return,
                read = reader.read(&mut buffer) => match read {
                    Ok(count @ 1..) => deframer.feed(&buffer[..count]),
                    _ => return,
                },
            },
            Err(FrameError::NotOsc) => return,
            Err(error) => {
                let code = if matches!(error, FrameError::TooLong(_)) { Code::Limit } else { Code::Invalid };
                return outbox.send(Response::Error(code.because(error.to_string()).into()));
            }
        }
    }
}

/// Goes on draining the outbox after the peer has gone: a sender such as `oscsend` closes without
/// reading, and what it sent must still be carried out.
async fn write(mut writer: WriteHalf<'_>, outbox: &Outbox, framing: &OnceLock<Framing>) {
    let (mut is_heard, mut burst_began) = (true, Instant::now());
    for count in 1_u64.. {
        if count % BURST_WRITES == 0 {
            let _ = timeout_at(burst_began + BURST_TIME, outbox.answered()).await;
            burst_began = Instant::now();
        }
        let packets = outbox.take().await;
        // The host speaks only when spoken to, so the framing is known by now.
        let (Some(framing), false) = (framing.get(), packets.is_empty()) else { return };
        let mut bytes = Vec::new();
        packets.into_iter().for_each(|packet| framing.write(&packet, &mut bytes));
        is_heard = is_heard && writer.write_all(&bytes).await.is_ok();
    }
}

/// Waits for the client's first bytes, so as to answer in its own framing.
async fn refuse(stream: &mut TcpStream, refusal: Refusal) -> io::Result<()> {
    let (mut first, mut deframer) = ([0; 1024], Deframer::new(limits::PACKET_BYTES));
    let count = stream.read(&mut first).await?;
    deframer.feed(&first[..count]);
    // Only the framing matters here.
    let _ = deframer.next_packet();
    let mut bytes = Vec::new();
    deframer
        .framing()
        .inspect(|framing| framing.write(&Response::Error(refusal.into()).encode(), &mut bytes));
    stream.write_all(&bytes).await?;
    stream.shutdown().await
}
