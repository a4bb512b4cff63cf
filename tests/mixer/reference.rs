//! Keeps docs/reference.md equal to the tables that the program runs on, and the manual's examples working.
//!
//! `FOLDBACK_WRITE_REFERENCE=1 cargo test reference` rewrites it.

use std::{fmt::Write, fs, net::TcpListener};

use foldback_protocol::{
    Param, Value,
    effects::Effect,
    osc::Command,
    param::{Access, Kind, Permission, Scope},
};

use crate::support::Place;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");

fn right(permission: Permission) -> String {
    format!("{permission:?}").to_lowercase()
}

fn plain(value: Value) -> String {
    if let Value::Text(text) = value { text } else { (value.number() as f32).to_string() }
}

fn describe(kind: &Kind) -> String {
    match kind {
        Kind::Number(range) => {
            format!("`f` {} to {} {}", range.min, range.max, range.unit.symbol()).trim_end().to_owned()
        }
        Kind::Integer { max: i32::MAX, .. } => "`i`".to_owned(),
        Kind::Integer { min, max } => format!("`i` {min} to {max}"),
        Kind::Count => "`h`".to_owned(),
        Kind::Steps(steps) => {
            format!("`i` {}", steps.iter().map(i32::to_string).collect::<Vec<_>>().join(" or "))
        }
        Kind::Switch(_) => "switch".to_owned(),
        Kind::Tap => "`s` `pre-insert`, `insert/ID`, `pre-fader`, `post-fader`".to_owned(),
        Kind::Text(longest) => format!("`s` up to {longest} characters"),
        Kind::Color => "`s` `#rrggbb`".to_owned(),
        Kind::Choice(words) => format!("`s` `{}`", words.join("`, `")),
        Kind::Channels => "`s` `all`, `none` or a list such as `1-8,11`".to_owned(),
        Kind::List => "`s` JSON array".to_owned(),
    }
}

fn reference() -> String {
    let mut page = "# Addresses and commands\n\nGenerated from the tables in `protocol/`. [OSC](osc.md) explains how to use them.\n".to_owned();
    for (scope, title, prefix) in [
        (Scope::Track, "Every track", "/track/ID/"),
        (Scope::Strip, "Every track's processing", "/track/ID/"),
        (Scope::AudioTrack, "Audio tracks", "/track/ID/"),
        (Scope::Send, "Sends", "/send/ID/"),
        (Scope::Insert, "Inserts", "/insert/ID/"),
        (Scope::Plugin, "Inserts of third-party plug-ins", "/insert/ID/"),
        (Scope::Instrument, "Inserts of built-in instruments", "/insert/ID/"),
        (Scope::InsertParam, "An insert's own parameters", "/insert/ID/"),
        (Scope::Group, "Groups", "/group/ID/"),
        (Scope::Dca, "DCA groups", "/group/ID/"),
        (Scope::Show, "The show", "/"),
        (Scope::Host, "The host", "/"),
    ] {
        write!(
            page,
            "\n## {title}\n\n| address | value | default | right to set | meaning |\n|---|---|---|---|---|\n"
        )
        .unwrap();
        for spec in Param::within(&[scope]).map(Param::spec) {
            let has_default = spec.access != Access::ReadOnly && spec.kind != Kind::Color;
            let default = if has_default { plain(spec.kind.default_value()) } else { String::new() };
            let access = match spec.access {
                Access::Stored(permission) => right(permission),
                Access::Live(permission) => right(permission) + ", not saved",
                Access::ReadOnly => "read-only".to_owned(),
            };
            writeln!(
                page,
                "| `{prefix}{}` | {} | {default} | {access} | {} |",
                spec.key,
                describe(&spec.kind),
                spec.help
            )
            .unwrap();
        }
    }
    page += "\n## Built-in effects and instruments\n\nEach parameter is at `/insert/ID/param/KEY` and runs from 0 to 1, which is spread over its \
             range by its taper. A choice's entries are evenly spaced. The keys for lanes and slots 2 to 6 are like those that end in `.1`.\n";
    for effect in Effect::with_instruments() {
        write!(page, "\n### `{}`\n\n| key | name | range | default |\n|---|---|---|---|\n", effect.uri)
            .unwrap();
        for param in effect
            .params
            .iter()
            .filter(|param| param.key.split_once('.').is_none_or(|(_, number)| number == "1"))
        {
            let range = match param.kind {
                Kind::Number(range) => format!(
                    "{} to {} {}, {}",
                    range.min,
                    range.max,
                    range.unit.symbol(),
                    format!("{:?}", range.taper).to_lowercase()
                ),
                Kind::Choice(words) => words.join(", "),
                _ => "switch".to_owned(),
            };
            writeln!(
                page,
                "| `{}` | {} | {range} | {} |",
                param.key,
                param.name,
                plain(param.kind.default_value())
            )
            .unwrap();
        }
    }
    page += "\n## Commands\n\nThe arguments follow the request number; one in brackets may be left out. The reply is `{}` unless \
             another is given.\n\n| command | arguments | right | meaning |\n|---|---|---|---|\n";
    for spec in Command::SPECS {
        let argument = |&(name, tag, optional): &(&str, char, bool)| {
            if optional { format!("[{name} `{tag}`]") } else { format!("{name} `{tag}`") }
        };
        let arguments: Vec<String> = spec.arguments.iter().map(argument).collect();
        let right = spec.permission.map_or("none".to_owned(), right);
        writeln!(page, "| `{}` | {} | {right} | {} |", spec.address, arguments.join(", "), spec.help)
            .unwrap();
    }
    page
}

#[test]
fn the_reference_is_up_to_date() {
    if std::env::var_os("FOLDBACK_WRITE_REFERENCE").is_some() {
        fs::write(PATH, reference()).unwrap();
    }
    assert!(
        fs::read_to_string(PATH).unwrap() == reference(),
        "run FOLDBACK_WRITE_REFERENCE=1 cargo test reference"
    );
}

/// The words of a command line, in which quotes hold some together.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').enumerate();
    pieces
        .flat_map(|(at, piece)| if at % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() })
        .collect()
}

#[test]
fn every_oscsend_example_in_the_manual_works_on_the_demo() {
    let place = Place::new();
    let (host, pages) = (place.host(), fs::read_dir(std::path::Path::new(PATH).parent().unwrap()).unwrap());
    let (mut client, catcher) = (host.client(), TcpListener::bind("127.0.0.1:0").unwrap());
    let manual: String = pages.filter_map(|page| fs::read_to_string(page.unwrap().path()).ok()).collect();
    let examples: Vec<_> =
        manual.lines().filter_map(|line| line.strip_prefix("oscsend osc.tcp://127.0.0.1:5020 ")).collect();
    assert!(examples.len() > 10);
    for example in examples {
        // oscsend reads no answer, so its bytes are passed on by a client that does.
        let mut oscsend = std::process::Command::new("oscsend");
        oscsend.arg(format!("osc.tcp://{}", catcher.local_addr().unwrap()));
        assert!(oscsend.args(words(example.split(" #").next().unwrap())).status().unwrap().success());
        std::io::copy(&mut catcher.accept().unwrap().0, &mut client.stream).unwrap();
        let answers = client.drain();
        assert!(answers.iter().all(|answer| answer.addr != "/error"), "{example}: {answers:?}");
    }
}
