//! Each person's own undo, and who is holding what.

use serde_json::{Value as Json, json};

use crate::{args, support::*, users::Crew};

/// Without the counter of ids, which never goes back.
fn show(client: &mut Client) -> Json {
    let mut show = client.call("/show/get", args![]);
    show["next-id"].take();
    show
}

fn two_engineers() -> (Crew, Client, Client) {
    let mut crew = Crew::new();
    let (kim, sam) = (crew.join("Kim", "engineer").1, crew.join("Sam", "engineer").1);
    (crew, kim, sam)
}

#[test]
fn every_kind_of_edit_is_undone_and_redone_exactly() {
    let (_place, _host, mut client) = empty_mixer();
    let mut states = vec![show(&mut client)];
    let chorus =
        json!({"version": 2, "inserts": [{"id": 1, "uri": "builtin:chorus", "params": {"mix": 0.25}}]})
            .to_string();
    for (address, arguments) in [
        ("/track/add", args!["audio", "Voice", 1]),
        ("/track/add", args!["bus", "Bus", 2]),
        ("/track/add", args!["output", "Main", 2]),
        ("/connect", args!["in/3", "track/1"]),
        ("/connect", args!["track/1", "track/2"]),
        ("/connect", args!["track/2", "track/3"]),
        ("/connect", args!["track/3", "out/1-2"]),
        ("/insert/add", args![2, "builtin:chorus"]),
        ("/insert/add", args![2, "builtin:limiter"]),
        ("/send/add", args![2, 3, "insert/4"]),
        ("/send/add", args![1, 2, "pre-fader", -7.0_f32]),
        ("/send/add", args![1, 3, "pre-fader"]),
        ("/group/add", args!["dca", "All"]),
        ("/group/assign", args![9, 2, 1]),
        ("/track/3/comp/sidechain", args![2]),
        ("/track/2/comp/sidechain", args![1]),
        ("/track/2/name", args!["Renamed"]),
        ("/preset/paste", args!["insert/4", chorus]),
        ("/track/move", args![1, 2]),
        ("/send/move", args![8, 0]),
        ("/insert/move", args![5, 0]),
        ("/track/remove", args![2]),
        ("/undo", args![]),
        ("/insert/remove", args![4]),
        ("/group/remove", args![9]),
        ("/send/remove", args![7]),
        ("/disconnect", args!["track/1", "track/2"]),
        ("/track/remove", args![3]),
    ] {
        if address.matches('/').count() > 2 {
            client.set(address, arguments[0].clone())
        } else {
            drop(client.call(address, arguments))
        }
        if address == "/undo" {
            states.pop();
            assert_eq!(&show(&mut client), states.last().unwrap());
        } else {
            states.push(show(&mut client));
        }
    }
    for (command, states) in [
        ("/undo", states.iter().rev().skip(1).collect::<Vec<_>>()),
        ("/redo", states.iter().skip(1).collect()),
    ] {
        for state in states {
            let step = client.call(command, args![]);
            assert_eq!((&show(&mut client), &step["kept"]), (state, &json!(0)), "{command} {step}");
        }
        assert_eq!(client.refusal(command, args![]), "not-found");
    }
}

#[test]
fn a_drag_is_one_step_and_everyone_sees_who_holds_it() {
    let (_crew, mut kim, mut sam) = two_engineers();
    for levels in [[-4, -5, -6], [-7, -8, -9]] {
        kim.call("/hold", args!["/track/1/gain", 1]);
        levels.iter().for_each(|level| kim.set("/track/1/gain", *level));
        let held: Json = serde_json::from_str(&sam.text("/crew/holding")).unwrap();
        assert_eq!((&held[0]["address"], &held[0]["name"]), (&json!("/track/1/gain"), &json!("Kim")));
        kim.call("/hold", args!["/track/1/gain", 0]);
    }
    assert_eq!(sam.refusal("/undo", args![]), "not-found");
    for level in [-6.0, -3.0] {
        assert_eq!(kim.call("/undo", args![])["step"], "changing Level of \"Kick\"");
        assert_eq!(sam.number("/track/1/gain"), level);
    }
    kim.call("/hold", args!["/track/1/gain", 1]);
    eventually("Kim was there", || sam.text("/crew/present").contains("Kim"));
    drop(kim);
    eventually("Kim had gone", || {
        sam.text("/crew/holding") == "[]" && !sam.text("/crew/present").contains("Kim")
    });
}

#[test]
fn an_undo_never_overwrites_someone_elses_later_change() {
    let (mut crew, mut kim, mut sam) = two_engineers();
    kim.set("/track/1/name", "Kim's first");
    sam.set("/track/1/name", "Sam's");
    kim.set("/track/1/name", "Kim's second");
    kim.call("/undo", args![]);
    assert_eq!(
        (kim.refusal("/undo", args![]), kim.text("/track/1/name")),
        ("invalid".to_owned(), "Sam's".to_owned())
    );

    let added = kim.add_track("audio", "New", 1);
    sam.set(&format!("/track/{added}/mute"), 1);
    assert_eq!(kim.refusal("/undo", args![]), "invalid");
    assert_eq!(kim.text(&format!("/track/{added}/name")), "New");

    kim.call("/scene/store", args!["Open"]);
    [1, 2].iter().for_each(|track| kim.set(&format!("/track/{track}/mute"), 1));
    kim.call("/scene/recall", args!["Open"]);
    [1, 0].iter().for_each(|is_on| sam.set("/track/2/mute", *is_on));
    assert_eq!(kim.call("/undo", args![])["kept"], 1);
    assert_eq!([kim.read("/track/1/mute"), kim.read("/track/2/mute")], [1.into(), 0.into()]);

    kim.call("/scene/remove", args!["Open"]);
    sam.call("/scene/store", args!["Sam's"]);
    kim.call("/undo", args![]);
    assert!(
        sam.text("/scenes/list").ends_with(r#"3.0},{"name":"Open","fade":0.0},{"name":"Sam's","fade":0.0}]"#)
    );
    sam.call("/scene/fade", args!["Open", 2]);
    assert_eq!(kim.refusal("/redo", args![]), "invalid");

    crew.admin.call("/user-group/set", args!["Drums", "mix patch", 1]);
    crew.admin.set("/track/1/crew", "Drums");
    let mut narrowed = crew.join("Jo", "Drums").1;
    let insert = narrowed.call("/insert/add", args![1, "builtin:chorus"])["id"].as_i64().unwrap();
    narrowed.call("/insert/remove", args![insert]);
    narrowed.call("/undo", args![]);
    assert_eq!(narrowed.list("/track/1/inserts").last().unwrap(), insert);

    let (id, mut demoted, _) = crew.join("Alex", "engineer");
    demoted.call("/track/remove", args![1]);
    crew.admin.call("/user/move", args![id, "viewer"]);
    assert_eq!(demoted.refusal("/undo", args![]), "denied");
}
