use foldback_protocol::{
    Code, Node, Port, TrackId, limits,
    meters::{self, Reading},
    osc::{self, Command, OscMessage, OscType, Refused, Request},
};
use proptest::{collection::vec, prelude::*};

fn message(address: &str, args: Vec<OscType>) -> OscMessage {
    OscMessage { addr: address.into(), args }
}

fn nested(depth: usize) -> Vec<u8> {
    (0..depth).fold(osc::encode(message("/ping", vec![1.into()])), |inner, _| osc::encode_bundle([inner]))
}

proptest! {
    #[test]
    fn a_corrupted_packet_is_refused_or_read_whole(changes in vec((any::<usize>(), any::<u8>()), 1..6), cut in 0..8_usize) {
        let set = osc::encode(message("/track/1/name", vec!["Kick".into()]));
        let mut packet = osc::encode_bundle([set, nested(2)]);
        for (at, byte) in changes {
            let at = at % packet.len();
            packet[at] = byte;
        }
        packet.truncate(packet.len() - cut);
        if let Ok(messages) = osc::decode(&packet) {
            prop_assert!(cut == 0 || messages.len() <= 2);
            for message in messages {
                if let Err(Refused(_, refusal)) = Request::parse(message) {
                    prop_assert!(!refusal.message.contains(['\0', '\n']));
                }
            }
        }
    }
}

#[test]
fn bundles_nest_up_to_the_limit() {
    assert_eq!(osc::decode(&nested(limits::BUNDLE_DEPTH)).unwrap().len(), 1);
    assert_eq!(osc::decode(&nested(limits::BUNDLE_DEPTH + 1)).unwrap_err().code, Code::Limit);
}

#[test]
fn one_broken_element_refuses_the_whole_bundle() {
    assert!(osc::decode(&osc::encode_bundle([nested(0), b"/a\0\0,f\0\0".to_vec()])).is_err());
}

#[test]
fn endlessly_nested_arrays_are_refused() {
    let tags = format!(",{}{}\0\0\0", "[".repeat(400_000), "]".repeat(400_000));
    assert!(osc::decode(&[b"/a\0\0", tags.as_bytes()].concat()).is_err());
}

#[test]
fn a_message_without_type_tags_is_a_read() {
    assert_eq!(osc::decode(b"/solo/gain\0\0").unwrap(), [message("/solo/gain", vec![])]);
}

#[test]
fn a_refused_command_keeps_its_request_number_and_a_refused_set_has_none() {
    let refuse = |address, args| Request::parse(message(address, args)).unwrap_err();
    let Refused(number, refusal) = refuse("/track/add", vec![7.into(), "drum".into()]);
    assert_eq!((number, refusal.code), (7, Code::Invalid));
    assert!(refusal.message.contains("\"drum\" is not a kind of track"), "{refusal}");
    assert_eq!(refuse("/track/levitate", vec![8.into()]).0, 8);
    assert_eq!(refuse("/track/1/levitate", vec![1.into()]).0, 0);
    assert_eq!(refuse("/track/1/gain", vec![1.into(), 2.into()]).0, 0);
}

#[test]
fn a_command_is_written_as_the_contract_spells_it() {
    let command = Command::Connect { from: Node::Input(Port::Stereo(3)), to: Node::Track(TrackId(7)) };
    assert_eq!(
        Request::Command(5, command).encode(),
        b"/connect\0\0\0\0,iss\0\0\0\0\0\0\0\x05in/3-4\0\0track/7\0"
    );
}

#[test]
fn nodes_have_one_spelling() {
    for text in ["in/0", "in/2-3", "in/1-3", "in/01", "in/+1", "out/257", "track/", "track/-1", "solo/1", ""]
    {
        assert!(text.parse::<Node>().is_err(), "{text}");
    }
}

#[test]
fn meters_travel_in_hundredths_of_a_decibel() {
    let reading =
        Reading { peak: [1.0, 0.1], rms: [0.5, 0.0], key: 0.01, reduction: [60.0, 3.5, 0.0], clip: true };
    let blob = meters::encode([(TrackId(258), reading)]);
    let levels = [0_i16, -2000, -602, -14400, -4000, 6000, 350, 0].map(i16::to_be_bytes).concat();
    assert_eq!(blob, [&[21, 0, 0, 1, 2, 1], &levels[..]].concat());
    let (id, decoded) = meters::decode(&blob).next().unwrap();
    assert_eq!((id, decoded.peak, decoded.clip), (TrackId(258), reading.peak, true));
}
