use foldback_protocol::osc::{Deframer, FrameError, Framing};
use proptest::{collection::vec, prelude::*};

fn drain(deframer: &mut Deframer) -> Result<Vec<Vec<u8>>, FrameError> {
    std::iter::from_fn(|| deframer.next_packet().transpose()).collect()
}

fn read(stream: &[u8], limit: usize) -> Result<Vec<Vec<u8>>, FrameError> {
    let mut deframer = Deframer::new(limit);
    deframer.feed(stream);
    drain(&mut deframer)
}

fn awkward_byte() -> impl Strategy<Value = u8> {
    prop_oneof![any::<u8>(), Just(0xC0), Just(0xDB), Just(0xDC), Just(0xDD), Just(0)]
}

proptest! {
    #[test]
    fn packets_survive_any_split_of_the_stream(
        packets in vec(vec(awkward_byte(), 1..200), 1..10),
        framing in prop_oneof![Just(Framing::Length), Just(Framing::Slip)],
        piece in 1..64_usize,
    ) {
        let mut stream = Vec::new();
        for packet in &packets {
            framing.write(packet, &mut stream);
        }
        let mut deframer = Deframer::new(200);
        let mut found = Vec::new();
        for bytes in stream.chunks(piece) {
            deframer.feed(bytes);
            found.extend(drain(&mut deframer).unwrap());
        }
        prop_assert_eq!(found, packets);
        prop_assert_eq!(deframer.framing(), Some(framing));
    }

    #[test]
    fn no_stream_yields_a_packet_over_the_limit(stream in vec(awkward_byte(), 0..400)) {
        let mut deframer = Deframer::new(16);
        deframer.feed(&stream);
        while let Ok(Some(packet)) = deframer.next_packet() {
            prop_assert!(packet.len() <= 16);
        }
    }
}

#[test]
fn slip_is_escaped_as_rfc_1055_says() {
    let mut stream = Vec::new();
    Framing::Slip.write(&[1, 0xC0, 0xDB], &mut stream);
    assert_eq!(stream, [0xC0, 1, 0xDB, 0xDC, 0xDB, 0xDD, 0xC0]);
}

#[test]
fn slip_needs_no_leading_end() {
    assert_eq!(read(b"/a\0\0\xC0/b\0\0\xC0", 16).unwrap(), [b"/a\0\0", b"/b\0\0"]);
}

#[test]
fn an_oversized_length_is_refused_before_its_bytes_arrive() {
    assert_eq!(read(&17_u32.to_be_bytes(), 16), Err(FrameError::TooLong(16)));
}

#[test]
fn http_is_not_osc() {
    assert_eq!(read(b"POST / HTTP/1.1\r\n", 1 << 20), Err(FrameError::NotOsc));
}
