//! An OSC client written from the contract, which shares no code with the host but `rosc`.

use std::{
    io::{BufReader, Read, Write},
    net::TcpStream,
};

use rosc::{OscMessage, OscPacket, OscType};
use serde_json::Value as Json;

use super::PATIENCE;
use crate::args;

pub struct Client {
    pub stream: TcpStream,
    reader: BufReader<TcpStream>,
    /// What arrived while an answer was awaited.
    pub heard: Vec<OscMessage>,
    last_number: i32,
}

pub fn packet(address: &str, args: Vec<OscType>) -> Vec<u8> {
    rosc::encoder::encode(&OscPacket::Message(OscMessage { addr: address.into(), args })).unwrap()
}

pub fn framed(packet: &[u8]) -> Vec<u8> {
    [&(packet.len() as u32).to_be_bytes(), packet].concat()
}

pub fn message(packet: &[u8]) -> OscMessage {
    let OscPacket::Message(message) = rosc::decoder::decode_udp(packet).unwrap().1 else {
        panic!("a bundle")
    };
    message
}

fn text(argument: &OscType) -> String {
    argument.clone().string().unwrap()
}

impl Client {
    pub fn connect(port: u16) -> Self {
        Self::connect_to([127, 0, 0, 1], port)
    }

    pub fn connect_to(address: [u8; 4], port: u16) -> Self {
        let stream = TcpStream::connect(std::net::SocketAddr::from((address, port))).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.set_nodelay(true).unwrap();
        Self {
            reader: BufReader::new(stream.try_clone().unwrap()),
            stream,
            heard: Vec::new(),
            last_number: 0,
        }
    }

    pub fn send_packet(&mut self, packet: &[u8]) {
        self.stream.write_all(&framed(packet)).unwrap();
    }

    pub fn send(&mut self, address: &str, args: Vec<OscType>) {
        self.send_packet(&packet(address, args));
    }

    /// `None` once the host has closed the connection.
    pub fn receive(&mut self) -> Option<OscMessage> {
        let mut length = [0; 4];
        if let Err(error) = self.reader.read_exact(&mut length) {
            assert_ne!(error.kind(), std::io::ErrorKind::WouldBlock, "the host said nothing");
            return None;
        }
        let mut packet = vec![0; u32::from_be_bytes(length) as usize];
        self.reader.read_exact(&mut packet).unwrap();
        Some(message(&packet))
    }

    pub fn wait_for(&mut self, is_it: impl Fn(&OscMessage) -> bool) -> OscMessage {
        loop {
            let message = self.receive().expect("the connection closed");
            if is_it(&message) {
                return message;
            }
            self.heard.push(message);
        }
    }

    /// A command's reply, or its code and message.
    pub fn try_call(&mut self, address: &str, args: Vec<OscType>) -> Result<Json, (String, String)> {
        self.last_number += 1;
        let number = OscType::Int(self.last_number);
        self.send(address, [vec![number.clone()], args].concat());
        let answer = self.wait_for(|message| {
            matches!(message.addr.as_str(), "/reply" | "/error") && message.args[0] == number
        });
        match &answer.args[1..] {
            [json] => Ok(serde_json::from_str(&text(json)).unwrap()),
            [code, message] => Err((text(code), text(message))),
            _ => panic!("{answer:?}"),
        }
    }

    #[track_caller]
    pub fn call(&mut self, address: &str, args: Vec<OscType>) -> Json {
        self.try_call(address, args).unwrap()
    }

    /// The code that a command is refused with.
    #[track_caller]
    pub fn refusal(&mut self, address: &str, args: Vec<OscType>) -> String {
        self.try_call(address, args).unwrap_err().0
    }

    /// Everything that the host has sent up to now.
    pub fn drain(&mut self) -> Vec<OscMessage> {
        self.call("/ping", args![]);
        std::mem::take(&mut self.heard)
    }

    /// The codes of the errors with request 0 that the host has sent up to now.
    pub fn errors(&mut self) -> Vec<String> {
        let errors = self
            .drain()
            .into_iter()
            .filter(|message| message.addr == "/error" && message.args[0] == OscType::Int(0));
        errors.map(|message| text(&message.args[1])).collect()
    }

    #[track_caller]
    pub fn set(&mut self, address: &str, value: impl Into<OscType>) {
        self.send(address, vec![value.into()]);
        self.call("/ping", args![]);
        assert_eq!(self.heard.iter().find(|message| message.addr == "/error"), None);
    }

    pub fn read(&mut self, address: &str) -> OscType {
        self.send(address, args![]);
        let mut answer = self.wait_for(|message| message.addr == address || message.addr == "/error");
        assert_eq!(answer.addr, address, "{answer:?}");
        answer.args.remove(0)
    }

    pub fn text(&mut self, address: &str) -> String {
        text(&self.read(address))
    }

    pub fn list(&mut self, address: &str) -> Vec<Json> {
        serde_json::from_str(&self.text(address)).unwrap()
    }

    pub fn number(&mut self, address: &str) -> f32 {
        self.read(address).float().unwrap()
    }

    pub fn add_track(&mut self, kind: &str, name: &str, channels: i32) -> i32 {
        self.call("/track/add", args![kind, name, channels])["id"].as_i64().unwrap() as i32
    }

    pub fn chain(&mut self, nodes: &[&str]) {
        for pair in nodes.windows(2) {
            self.call("/connect", args![pair[0], pair[1]]);
        }
    }

    /// In an empty show: `from` into audio track 1, into output track 2, out of `to`.
    pub fn patch_through(&mut self, channels: i32, from: &str, to: &str) {
        self.add_track("audio", "Source", channels);
        self.add_track("output", "Main", channels);
        self.chain(&[from, "track/1", "track/2", to]);
    }

    pub fn upload(&mut self, kind: &str, name: &str, bytes: &[u8]) -> Result<String, (String, String)> {
        self.try_call("/upload/begin", args![kind, name, bytes.len() as i64])?;
        for piece in bytes.chunks(100_000) {
            self.try_call("/upload/data", args![piece.to_vec()])?;
        }
        Ok(self.try_call("/upload/end", args![])?["name"].as_str().unwrap().to_owned())
    }

    pub fn names(&mut self, list: &str) -> Vec<String> {
        self.call(list, args![])
            .as_array()
            .unwrap()
            .iter()
            .map(|entry| entry["name"].as_str().unwrap().to_owned())
            .collect()
    }

    /// The left side of the next `frames` of a strip, through Listen.
    pub fn listen(&mut self, node: &str, frames: usize) -> Vec<f32> {
        self.call("/listen/start", args![node]);
        let mut samples = Vec::new();
        while samples.len() < frames {
            let blob =
                self.wait_for(|message| message.addr == "/listen/audio").args.remove(1).blob().unwrap();
            samples.extend(
                blob.chunks(4).map(|frame| f32::from(i16::from_be_bytes([frame[0], frame[1]])) / 32_768.0),
            );
        }
        self.call("/listen/stop", args![]);
        self.heard.clear();
        samples
    }
}
