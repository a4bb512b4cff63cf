//! Every address and every command, for every group. What each may do is written out here, and not
//! taken from the tables.

use foldback_protocol::{
    Param,
    osc::Command,
    param::{Access, Scope},
};

use crate::{access::example, args, support::*, users::Crew};

const FOR_ANYONE: &str = "/ping /access/rights /plugins/list /plugins/known /insert/describe /insert/contents /banks/list /preset/copy /preset/list /show/pin \
    /show/get /show/list /template/list /template/read /media/list /devices/list /listen/start /listen/stop /spectrum/watch \
    /scene/preview /undo /redo /history /hold /midi/watch";
const ABOUT_FILES: &str =
    "/show/ /media/ /upload/ /template/ /preset/save /preset/delete /notice/ /record/ /take/ /soundcheck/";
const FOR_ADMINISTRATORS: &str = "/access/ /user /token/ /settings/ /plugins/retry";
const ABOUT_NO_ONE_TRACK: &str = "/track/add /track/remove /connect /disconnect /solo/ /group/ /scene /midi/";

/// A microphone, an instrument and a mix, with a send and inserts.
#[derive(Clone, Copy)]
struct Stage {
    tracks: [i32; 3],
    send: i32,
    inserts: [i32; 2],
    is_own: bool,
}

fn id(reply: serde_json::Value) -> i32 {
    reply["id"].as_i64().unwrap() as i32
}

fn stage(admin: &mut Client, crew: &str) -> Stage {
    let tracks = ["audio", "instrument", "output"].map(|kind| admin.add_track(kind, kind, 2));
    tracks.iter().for_each(|track| admin.set(&format!("/track/{track}/crew"), crew));
    let send = id(admin.call("/send/add", args![tracks[0], tracks[2], "pre-fader"]));
    let inserts =
        [0, 1].map(|index| id(admin.call("/insert/add", args![tracks[index], "builtin:groovebox"])));
    Stage { tracks, send, inserts, is_own: crew.contains("Kim") }
}

fn starts(address: &str, prefixes: &str) -> bool {
    prefixes.split(' ').any(|prefix| address.starts_with(prefix))
}

/// `for_musicians` lists what a musician may do on this stage if it is theirs.
fn is_allowed(group: &str, address: &str, stage: Stage, for_musicians: &[String]) -> bool {
    let is_for_administrators = starts(address, FOR_ADMINISTRATORS) || address.ends_with("/crew");
    FOR_ANYONE.split(' ').any(|open| open == address)
        || match group {
            "admin" => true,
            "engineer" => !is_for_administrators,
            "narrowed" => {
                stage.is_own
                    && !is_for_administrators
                    && !starts(address, ABOUT_FILES)
                    && !starts(address, ABOUT_NO_ONE_TRACK)
            }
            "musician" => stage.is_own && for_musicians.iter().any(|own| own == address),
            _ => false,
        }
}

fn each_group(walk: impl Fn(&str, &mut Client, &mut Client, &str)) {
    for group in ["admin", "engineer", "narrowed", "musician", "viewer"] {
        let mut crew = Crew::new();
        crew.admin.call("/user-group/set", args!["narrowed", "mix patch", 1]);
        // One of the commands replaces the administrator's token.
        let (mut admin, mut client) = (crew.join("Sam", "admin").1, crew.join("Kim", group).1);
        ["Akim", "Sam, Kim"].iter().for_each(|owners| walk(group, &mut admin, &mut client, owners));
    }
}

#[test]
fn every_address_is_read_by_all_and_set_only_by_those_who_may() {
    each_group(|group, admin, client, owners| {
        let stage @ Stage { tracks, send, inserts, .. } = stage(admin, owners);
        let dca = id(admin.call("/group/add", args!["dca", "x"]));
        let for_musicians = [
            format!("/track/{}/gain", tracks[2]),
            format!("/send/{send}/gain"),
            format!("/send/{send}/pan"),
            format!("/send/{send}/mute"),
            format!("/insert/{}/param/level", inserts[1]),
            format!("/insert/{}/data/tuning", inserts[1]),
            format!("/insert/{}/instrument/position", inserts[1]),
            format!("/insert/{}/program", inserts[1]),
        ];
        let under =
            |kind: &str, ids: &[i32]| ids.iter().map(|id| format!("/{kind}/{id}/")).collect::<Vec<_>>();
        for spec in Param::ALL.iter().map(|param| param.spec()).filter(|spec| spec.access != Access::ReadOnly)
        {
            let prefixes = match spec.scope {
                Scope::Track | Scope::Strip => under("track", &tracks),
                Scope::AudioTrack => under("track", &tracks[..1]),
                Scope::Send => under("send", &[send]),
                Scope::Insert | Scope::Plugin | Scope::Instrument | Scope::InsertParam => {
                    under("insert", &inserts)
                }
                Scope::Group | Scope::Dca => under("group", &[dca]),
                Scope::Show | Scope::Host => vec!["/".to_owned()],
            };
            for address in prefixes
                .into_iter()
                .map(|prefix| prefix + &spec.key.replace("data/KEY", "data/tuning").replace("KEY", "level"))
            {
                // A built-in insert has none of a third-party plug-in's values, but rights are checked first.
                let value = if spec.scope == Scope::Plugin { 0.into() } else { client.read(&address) };
                client.send(&address, vec![value]);
                let is_denied = client.errors() == ["denied"];
                assert_eq!(
                    !is_denied,
                    is_allowed(group, &address, stage, &for_musicians),
                    "{group} {address} {owners}"
                );
            }
        }
    });
}

#[test]
fn every_command_is_carried_out_only_for_those_who_may() {
    each_group(|group, admin, client, owners| {
        let signs_in_or_out = ["/login", "/authenticate", "/logout"];
        for spec in Command::SPECS.iter().filter(|spec| !signs_in_or_out.contains(&spec.address)) {
            let stage = stage(admin, owners);
            let id = |name: &str| match (name, spec.address.split('/').nth(1).unwrap()) {
                ("id", "send") => stage.send,
                ("id", "insert") => stage.inserts[1],
                ("id", "track") | ("track", _) => stage.tracks[1],
                ("target", _) => stage.tracks[2],
                _ => 999_999,
            };
            let is_denied =
                client.try_call(spec.address, example(spec, id)).is_err_and(|(code, _)| code == "denied");
            let for_musicians = ["/track/midi", "/insert/midi", "/insert/enter"].map(str::to_owned);
            assert_eq!(
                !is_denied,
                is_allowed(group, spec.address, stage, &for_musicians),
                "{group} {} {owners}",
                spec.address
            );
            client.call("/show/pin", vec![admin.read("/show/serial")]);
        }
    });
}
