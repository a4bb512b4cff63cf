//! Third-party plug-ins: Debian's, and those in `tests/plugins`.

mod failures;
mod finding;
mod formats;
mod zam;

use std::{
    os::unix::fs::symlink,
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
};

use serde_json::Value as Json;

use crate::{args, render::render, support::*};

const FORMATS: [&str; 3] = ["clap", "vst3", "vst2"];
const MODES: [&str; 9] = ["Normal", "Key", "Tempo", "Highest", "Print", "Slow", "Crash", "Hang", "NaN"];

static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("plugins");
    let mut make = Command::new("make");
    make.args(["-sj2", "-C", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/plugins")])
        .arg(format!("OUT={}", folder.display()));
    assert!(make.status().unwrap().success(), "the tests' plug-ins were not built; run scripts/setup");
    folder
});

fn file_of(name: &str, format: &str) -> PathBuf {
    match (name.starts_with("Za"), format) {
        (true, "vst2") => format!("/usr/lib/vst/{name}-vst.so").into(),
        (true, _) => format!("/usr/lib/{format}/{name}.{format}").into(),
        (false, "vst2") => BUILT.join(format!("{name}.so")),
        (false, _) => BUILT.join(format!("{name}.{format}")),
    }
}

/// Returns where it now is.
pub fn install(place: &Place, name: &str, format: &str) -> PathBuf {
    let file = file_of(name, format);
    let link = place.path("data/plugins").join(file.file_name().unwrap());
    std::fs::create_dir_all(place.path("data/plugins")).unwrap();
    symlink(file, &link).unwrap();
    link
}

/// A host whose track 1 takes `in/1` or `in/1-2` to the same outputs, with a plug-in on it.
fn mixer_with(name: &str, format: &str, channels: i32) -> (Place, Running, Client, Insert) {
    let (place, host, mut client) = empty_mixer();
    install(&place, name, format);
    let ports = if channels == 1 { ["in/1", "out/1"] } else { ["in/1-2", "out/1-2"] };
    client.patch_through(channels, ports[0], ports[1]);
    let insert = Insert::add(&mut client, 1, name, format);
    (place, host, client, insert)
}

pub struct Insert {
    pub id: i32,
    params: Vec<Json>,
}

impl Insert {
    pub fn add(client: &mut Client, track: i32, name: &str, format: &str) -> Self {
        let listed = client.call("/plugins/list", args![]);
        let plugin = listed
            .as_array()
            .unwrap()
            .iter()
            .find(|plugin| plugin["name"] == name && plugin["format"] == format);
        let uri =
            plugin.unwrap_or_else(|| panic!("{name} is not installed as {format}"))["uri"].as_str().unwrap();
        let added = client.call("/insert/add", args![track, uri]);
        Self { id: added["id"].as_i64().unwrap() as i32, params: added["params"].as_array().unwrap().clone() }
    }

    fn at(&self, end: &str) -> String {
        format!("/insert/{}/{end}", self.id)
    }

    fn info(&self, name: &str) -> &Json {
        self.params
            .iter()
            .find(|param| param["name"] == name)
            .unwrap_or_else(|| panic!("no {name} in {:?}", self.params))
    }

    fn key(&self, name: &str) -> &str {
        self.info(name)["key"].as_str().unwrap()
    }

    fn param(&self, name: &str) -> String {
        self.at(&format!("param/{}", self.key(name)))
    }

    fn text(&self, name: &str) -> String {
        self.at(&format!("text/{}", self.key(name)))
    }

    fn set_mode(&self, client: &mut Client, mode: &str) {
        client.set(&self.param("Mode"), MODES.iter().position(|other| *other == mode).unwrap() as f32 / 8.0);
    }

    #[track_caller]
    fn wait_until(&self, client: &mut Client, status: &str) {
        eventually(&format!("the insert was {status}"), || client.text(&self.at("status")) == status);
    }
}

fn noise(frame: usize, channel: usize) -> f32 {
    let mixed = (frame as u32 * 3 + channel as u32).wrapping_mul(0x9E37_79B1);
    ((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 8) as f32 / (1 << 24) as f32 - 0.5
}

/// Saves the show, and renders half a second of [`noise`] on three inputs through it.
#[track_caller]
fn render_noise(place: &Place, client: &mut Client) -> Vec<Vec<f32>> {
    client.call("/show/save", args![]);
    write_wav(&place.path("in.wav"), 48_000, 3, 24_000, noise);
    render(place, &["--input", "in.wav"]).1
}

#[track_caller]
fn assert_samples(found: &[f32], expected: impl Fn(usize) -> f32, what: &str) {
    let wrong = found.iter().enumerate().find(|&(frame, sample)| (sample - expected(frame)).abs() > 1e-5);
    assert_eq!(wrong.map(|(frame, &sample)| (frame, sample, expected(frame))), None, "{what}");
}

/// The processes that a host has started for a plug-in.
fn children(host: &Running, name: &str) -> Vec<u32> {
    children_of(host.child.id(), name)
}

pub fn children_of(parent: u32, name: &str) -> Vec<u32> {
    let found = Command::new("pgrep")
        .args(["-P", &parent.to_string(), "-f", &format!("sandbox -- {name}$")])
        .output();
    String::from_utf8(found.unwrap().stdout).unwrap().lines().map(|pid| pid.parse().unwrap()).collect()
}

/// Waits until a strip is heard at this peak level.
#[track_caller]
fn hear(client: &mut Client, node: &str, decibels: f64) {
    eventually(&format!("{node} was at {decibels} dB"), || {
        let found = typical_peak(&client.listen(node, 9600));
        found == decibels || (found - decibels).abs() < 0.1
    });
}
