//! Whatever arrives, the answer is an error that names the cause, and nothing changes.

use std::{
    fs,
    io::{Read, Write},
    net::TcpListener,
};

use foldback_protocol::limits;

use crate::{args, support::*};

fn bundle(elements: &[Vec<u8>]) -> Vec<u8> {
    [b"#bundle\0\0\0\0\0\0\0\0\x01".to_vec(), elements.iter().flat_map(|element| framed(element)).collect()]
        .concat()
}

#[test]
fn a_bad_message_gets_one_error_and_the_connection_carries_on() {
    let (_place, _host, mut client) = empty_mixer();
    client.add_track("bus", "x", 1);
    let before = client.call("/show/get", args![]);
    let good = packet("/track/1/gain", args![-9]);
    for (packet, code) in [
        (packet("/track/1/gain", args![f32::NAN]), "invalid"),
        (packet("/track/1/gain", args!["loud"]), "invalid"),
        (packet("/track/1/gain", args![vec![1_u8]]), "invalid"),
        (packet("/track/1/gain", args![1, 2]), "invalid"),
        (packet("/track/1/name", args!["x".repeat(65)]), "invalid"),
        (packet("/track/1/color", args!["red"]), "invalid"),
        (packet("/engine/frames", args![0]), "invalid"),
        (packet("/subscribe", args![1]), "invalid"),
        (packet("/ping", args![]), "invalid"),
        (packet("/track/1/source", args!["sine"]), "not-found"),
        (packet("/track/2/gain", args![]), "not-found"),
        (packet("/no/such/address", args![0.5_f32]), "not-found"),
        (Vec::new(), "invalid"),
        (good[..good.len() - 4].to_vec(), "invalid"),
        (b"/\xff\xfe\0,\0\0\0".to_vec(), "invalid"),
        (bundle(&[good.clone(), b"junk".to_vec()]), "invalid"),
        ((0..1000).fold(good.clone(), |inner, _| bundle(&[inner])), "limit"),
    ] {
        client.send_packet(&packet);
        assert_eq!(client.errors(), [code], "{:?}", String::from_utf8_lossy(&packet));
    }
    assert_eq!(client.call("/show/get", args![]), before);
    client.send_packet(&bundle(&[bundle(&[good])]));
    assert_eq!(client.number("/track/1/gain"), -9.0);
}

#[test]
fn an_oversized_packet_is_refused_on_its_length_alone() {
    let (_place, _host, mut client) = empty_mixer();
    client.stream.write_all(&(limits::PACKET_BYTES as u32 + 1).to_be_bytes()).unwrap();
    assert_eq!(client.receive().unwrap().args[1], "limit".into());
    assert_eq!(client.receive(), None);
}

#[test]
fn an_http_request_is_closed_on_and_its_body_is_not_obeyed() {
    let (_place, host, mut client) = empty_mixer();
    let mut page = host.client().stream;
    let body = [b"\xC0".to_vec(), packet("/solo/gain", args![-9]), b"\xC0".to_vec()].concat();
    page.write_all(&[b"POST / HTTP/1.1\r\nHost: localhost\r\n\r\n".to_vec(), body].concat()).unwrap();
    assert_eq!(page.read(&mut [0; 64]).unwrap(), 0);
    assert_eq!(client.number("/solo/gain"), 0.0);
}

#[test]
fn a_full_host_refuses_the_next_connection_until_one_leaves() {
    rlimit::increase_nofile_limit(8192).unwrap();
    let place = Place::new();
    let host = place.host();
    let mut clients: Vec<Client> = (0..limits::CLIENTS).map(|_| host.client()).collect();
    clients.iter_mut().for_each(|client| drop(client.drain()));
    let first_answer = || {
        let mut client = host.client();
        client.send("/ping", args![1]);
        client.receive().unwrap()
    };
    assert_eq!(first_answer().args[1], "limit".into());
    clients.pop();
    eventually("there was room", || first_answer().addr == "/reply");
}

#[test]
fn a_host_that_cannot_start_says_why_in_one_line() {
    let place = Place::new();
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    fs::write(place.path("notes.wav"), "not audio").unwrap();
    for (arguments, cause) in [
        (vec!["host", "--osc-port", &port], "in use"),
        (vec!["gateway", "--http-port", &port], "in use"),
        (vec!["--osc-port", &port], "in use"),
        (vec!["host", "--data-dir", "notes.wav/data"], "cannot write to the data folder notes.wav/data"),
        (vec!["host", "--input-file", "notes.wav"], "cannot read notes.wav"),
        (vec!["host", "--rate", "5"], "--rate runs from 8000"),
    ] {
        let said = place.refusal(&arguments);
        assert!(said.contains(cause), "{said}");
    }
}
