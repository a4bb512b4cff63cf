//! The platform's own ports, through midir. They are listed twice a second, since not every platform says when they change.

use std::{
    collections::HashMap,
    io,
    path::Path,
    thread,
    time::{Duration, Instant},
};

use foldback_protocol::midi::Endpoint;
use midir::{MidiIO, MidiInput, MidiInputConnection, MidiOutput, MidiOutputConnection};

use super::{CLIENT, Driver, Outlet};
use crate::hub::{Event, Feed};

const LOOK_INTERVAL: Duration = Duration::from_millis(500);

impl Outlet for MidiOutputConnection {
    fn send(&mut self, _at: Instant, message: &[u8]) {
        // A port that has just gone is noticed at the next look.
        let _ = MidiOutputConnection::send(self, message);
    }
}

struct Watcher {
    feed: Feed,
    listers: (MidiInput, MidiOutput),
    /// Each with the system's id, which is another after it has been plugged in again.
    sources: HashMap<Endpoint, (String, MidiInputConnection<()>)>,
    destinations: HashMap<Endpoint, String>,
}

/// Its thread ends with the hub.
pub fn watch_system(feed: Feed) -> io::Result<()> {
    let watch = move || {
        let mut watcher = None;
        // ALSA's library prints an error whenever it finds no sequencer.
        let mut may_try = true;
        while feed.send(Event::Nothing) {
            if (!cfg!(target_os = "linux") || Path::new("/dev/snd/seq").exists())
                && std::mem::take(&mut may_try)
            {
                watcher = Watcher::new(feed.clone())
                    .inspect_err(|error| tracing::warn!("No MIDI ports: {error}."))
                    .ok();
            }
            watcher.iter_mut().for_each(|(watcher, _)| watcher.look());
            thread::sleep(LOOK_INTERVAL);
        }
    };
    thread::Builder::new().name("midi-ports".to_owned()).spawn(watch).map(drop)
}

fn pass_on(feed: &Feed, from: &Endpoint) -> impl FnMut(u64, &[u8], &mut ()) + Send + 'static {
    let (feed, from) = (feed.another(), from.clone());
    move |_, bytes, ()| {
        feed.send_in_turn(Event::Bytes(from.clone(), Driver::System, Instant::now(), bytes.to_vec()))
    }
}

/// The names that stay the same when a device is plugged in again. Those of twins are numbered.
fn lasting_names(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = HashMap::<String, usize>::new();
    let lasting = |name: String| {
        // ALSA's is "client:port 24:0", and the port's name mostly repeats the client's.
        let is_address = |end: &str| {
            end.split_once(':')
                .is_some_and(|(client, port)| client.parse::<u8>().and(port.parse::<u8>()).is_ok())
        };
        let name =
            name.rsplit_once(' ').filter(|(_, end)| is_address(end)).map_or(name.as_str(), |(name, _)| name);
        let name = name
            .split_once(':')
            .filter(|(client, port)| port.starts_with(client))
            .map_or(name, |(_, port)| port)
            .trim();
        let count = seen.entry(name.to_owned()).and_modify(|count| *count += 1).or_insert(1);
        if *count == 1 { name.to_owned() } else { format!("{name} #{count}") }
    };
    names.map(lasting).collect()
}

/// Leaves out the mixer's own, and those of any other mixer, or two would open each other's without end.
fn list<T: MidiIO>(lister: &T) -> HashMap<Endpoint, T::Port> {
    let named = lister.ports().into_iter().filter_map(|port| Some((lister.port_name(&port).ok()?, port)));
    let (names, ports): (Vec<_>, Vec<_>) = named.filter(|(name, _)| !name.starts_with(CLIENT)).unzip();
    let endpoints =
        lasting_names(names.into_iter()).into_iter().map(|name| format!("port/{name}").parse().ok());
    endpoints.zip(ports).filter_map(|(endpoint, port)| Some((endpoint?, port))).collect()
}

impl Watcher {
    /// With the virtual inputs, which last as long as they are kept.
    fn new(feed: Feed) -> Result<(Self, Vec<MidiInputConnection<()>>), midir::InitError> {
        let listers = (MidiInput::new(CLIENT)?, MidiOutput::new(CLIENT)?);
        let own = open_virtual(&feed)?;
        Ok((Self { feed, listers, sources: HashMap::new(), destinations: HashMap::new() }, own))
    }

    /// A port that cannot be opened, as when another program has it, is tried again each time.
    fn look(&mut self) {
        let (sources, destinations) = (list(&self.listers.0), list(&self.listers.1));
        for (from, _) in
            self.sources.extract_if(|from, (id, _)| sources.get(from).is_none_or(|port| port.id() != *id))
        {
            self.feed.send(Event::Source(from, Driver::System, false));
        }
        for (to, _) in
            self.destinations.extract_if(|to, id| destinations.get(to).is_none_or(|port| port.id() != *id))
        {
            self.feed.send(Event::Destination(to, Driver::System, None));
        }
        for (from, port) in sources {
            let connect = || {
                MidiInput::new(CLIENT)
                    .ok()?
                    .connect(&port, "from a port", pass_on(&self.feed, &from), ())
                    .ok()
            };
            if let Some(connection) = (!self.sources.contains_key(&from)).then(connect).flatten() {
                self.sources.insert(from.clone(), (port.id(), connection));
                self.feed.send(Event::Source(from, Driver::System, true));
            }
        }
        for (to, port) in destinations {
            let connect = || MidiOutput::new(CLIENT).ok()?.connect(&port, "to a port").ok();
            if let Some(connection) = (!self.destinations.contains_key(&to)).then(connect).flatten() {
                self.destinations.insert(to.clone(), port.id());
                self.feed.send(Event::Destination(to, Driver::System, Some(Box::new(connection))));
            }
        }
    }
}

#[cfg(unix)]
fn open_virtual(feed: &Feed) -> Result<Vec<MidiInputConnection<()>>, midir::InitError> {
    use midir::os::unix::{VirtualInput, VirtualOutput};
    let mut inputs = Vec::new();
    for number in 1..=Endpoint::VIRTUAL_PORTS {
        let (own, name) = (Endpoint::Virtual(number), format!("{CLIENT} {number}"));
        if let Ok(input) = MidiInput::new(CLIENT)?.create_virtual(&name, pass_on(feed, &own), ()) {
            inputs.push(input);
            feed.send(Event::Source(own.clone(), Driver::System, true));
        }
        if let Ok(output) = MidiOutput::new(CLIENT)?.create_virtual(&name) {
            feed.send(Event::Destination(own, Driver::System, Some(Box::new(output))));
        }
    }
    Ok(inputs)
}

/// Windows has none.
#[cfg(not(unix))]
fn open_virtual(_: &Feed) -> Result<Vec<MidiInputConnection<()>>, midir::InitError> {
    Ok(Vec::new())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_does_not_depend_on_the_order_of_plugging_in() {
        let given =
            ["Keys:Keys MIDI 1 24:0", "Keys:Keys MIDI 1 28:0", "FLUID:Synth input 128:0", "IAC Bus 1"];
        assert_eq!(
            lasting_names(given.map(str::to_owned).into_iter()),
            ["Keys MIDI 1", "Keys MIDI 1 #2", "FLUID:Synth input", "IAC Bus 1"]
        );
    }
}
