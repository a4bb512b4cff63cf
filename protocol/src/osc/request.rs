//! What a client can say to the host.

use rosc::{OscMessage, OscType};

use super::{Command, argument::Arguments};
use crate::{Address, Code, Refusal, TrackId, Value, limits, quoted};

/// One message to the host, understood but not yet authorised.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Asks for a value.
    Read(Address),
    /// Sets a value.
    Set(Address, Value),
    /// Asks for every value under a prefix, now and whenever it changes.
    Subscribe(String),
    /// Ends a subscription.
    Unsubscribe(String),
    /// Replaces the connection's meter subscription.
    Meters {
        /// Frames a second; 0 ends the subscription.
        rate: f32,
        /// The meters wanted; none means all.
        tracks: Vec<TrackId>,
    },
    /// A gateway's first message, saying whose connection this really is.
    Peer {
        /// The browser's IP address.
        address: String,
        /// Whether the browser is on the gateway's machine and came by a loopback name.
        local: bool,
    },
    /// A command with the number that its answer will carry.
    Command(i32, Command),
}

/// A refusal, and the request number that its `/error` carries.
#[derive(Clone, Debug, PartialEq)]
pub struct Refused(pub i32, pub Refusal);

impl From<Refusal> for Refused {
    fn from(refusal: Refusal) -> Self {
        Self(0, refusal)
    }
}

impl Request {
    /// Understands a message.
    pub fn parse(message: OscMessage) -> Result<Self, Refused> {
        let OscMessage { addr: path, args } = message;
        let mut arguments = Arguments(args.into_iter());
        let mut number = 0;
        let request = match path.as_str() {
            "/subscribe" => prefix(&mut arguments).map(Self::Subscribe),
            "/unsubscribe" => prefix(&mut arguments).map(Self::Unsubscribe),
            "/meters/subscribe" => meters(&mut arguments),
            "/gateway/peer" => peer(&mut arguments),
            _ => match (Command::find(&path), path.parse::<Address>()) {
                (Some(spec), _) => arguments.take("request number").and_then(|given| {
                    number = given;
                    Ok(Self::Command(number, Command::read(spec, &mut arguments)?))
                }),
                (None, Ok(address)) => match arguments.0.next() {
                    None => Ok(Self::Read(address)),
                    Some(argument) => argument.try_into().map(|value| Self::Set(address, value)),
                },
                (None, Err(unknown)) => {
                    return Err(Refused(unknown_command_number(&path, arguments), unknown));
                }
            },
        };
        request
            .and_then(|request| arguments.finish().map(|()| request))
            .map_err(|refusal| Refused(number, refusal.at(path)))
    }

    /// The packet that says this.
    pub fn encode(self) -> Vec<u8> {
        let (path, args) = match self {
            Self::Read(address) => (address.to_string(), vec![]),
            Self::Set(address, value) => (address.to_string(), vec![value.into()]),
            Self::Subscribe(prefix) => ("/subscribe".into(), vec![prefix.into()]),
            Self::Unsubscribe(prefix) => ("/unsubscribe".into(), vec![prefix.into()]),
            Self::Meters { rate, tracks } => {
                let ids = tracks.into_iter().map(|id| OscType::Int(id.0 as i32));
                ("/meters/subscribe".into(), [rate.into()].into_iter().chain(ids).collect())
            }
            Self::Peer { address, local } => {
                ("/gateway/peer".into(), vec![address.into(), OscType::Int(local.into())])
            }
            Self::Command(number, command) => {
                let (path, mut args) = (command.spec().address, vec![OscType::Int(number)]);
                command.write(&mut args);
                (path.into(), args)
            }
        };
        super::encode(OscMessage { addr: path, args })
    }
}

/// A client that sent a command which this host lacks is waiting for its own number. A command's
/// address has no id in it and at most two parts; anything else is taken for a set.
fn unknown_command_number(path: &str, mut arguments: Arguments) -> i32 {
    let like_a_command = path.matches('/').count() <= 2 && !path.contains(|c: char| c.is_ascii_digit());
    match arguments.0.next() {
        Some(OscType::Int(number)) if like_a_command => number,
        _ => 0,
    }
}

fn prefix(arguments: &mut Arguments) -> Result<String, Refusal> {
    const LONGEST: usize = 255;
    let prefix: String = arguments.take("prefix")?;
    if prefix.len() > LONGEST || !(prefix.is_empty() || prefix.starts_with('/')) {
        return Err(Code::Invalid.because(format!("{} is not the start of an address", quoted(&prefix))));
    }
    Ok(prefix)
}

fn meters(arguments: &mut Arguments) -> Result<Request, Refusal> {
    let rate = arguments.take::<f32>("rate")?.clamp(0.0, limits::METER_RATE);
    if arguments.0.len() > limits::TRACKS + 1 {
        return Err(Code::Limit.because("that is more meters than a show can have"));
    }
    let tracks = (0..arguments.0.len()).map(|_| arguments.take("track id")).collect::<Result<_, _>>()?;
    Ok(Request::Meters { rate, tracks })
}

fn peer(arguments: &mut Arguments) -> Result<Request, Refusal> {
    Ok(Request::Peer { address: arguments.take("address")?, local: arguments.take::<i32>("local")? == 1 })
}
