//! Templates on the host, and `foldback pag check`.

use std::fs;

use crate::{args, support::*};

fn for_reverb(words: &str) -> String {
    format!(
        "<PAGConfig><plugin ref='Reverb' id='builtin:reverb'><views>\n<view lang='pag-jsx'>{words}</view></views></plugin></PAGConfig>"
    )
}

fn text_of(client: &mut Client, name: &str) -> String {
    let (mut text, mut offset) = (String::new(), Some(0));
    while let Some(start) = offset {
        let piece = client.call("/template/read", args![name, start as i32]);
        text += piece["text"].as_str().unwrap();
        offset = piece["next"].as_i64();
    }
    text
}

#[test]
fn the_newest_good_template_serves_an_insert_however_it_arrives() {
    let (place, _host, mut client) = empty_mixer();
    let track = client.add_track("fx", "Hall", 2);
    let serving =
        format!("/insert/{}/template", client.call("/insert/add", args![track, "builtin:reverb"])["id"]);
    eventually("the shipped one served", || client.text(&serving) == "Reverb");

    let long = for_reverb(&"ü".repeat(100_000));
    let utf16: Vec<u8> = format!("\u{FEFF}{long}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(client.upload("template", "Mine.xml", &utf16).unwrap(), "Mine.xml");
    assert_eq!((client.text(&serving), text_of(&mut client, "Mine.xml")), ("Mine.xml".to_owned(), long));

    fs::write(place.path("data/templates/Dropped.XML"), for_reverb("dropped")).unwrap();
    eventually("the dropped one served", || client.text(&serving) == "Dropped.XML");
    fs::write(place.path("data/templates/Dropped.XML"), for_reverb("<PAGButton />")).unwrap();
    eventually("a broken one was passed over", || client.text(&serving) == "Mine.xml");
    assert_eq!(
        client.call("/template/list", args![])[0]["problems"][0],
        "line 2, column 22: error: <PAGButton> is outside any <PAGParameter>"
    );

    client.call("/template/delete", args!["Mine.xml"]);
    assert_eq!(client.text(&serving), "Reverb");
    assert_eq!(client.refusal("/template/delete", args!["Reverb"]), "invalid");
}

#[test]
fn an_import_replaces_nothing_and_an_update_keeps_a_spare() {
    let (place, _host, mut client) = empty_mixer();
    client.upload("template", "A.xml", for_reverb("first").as_bytes()).unwrap();
    assert_ne!(client.upload("template", "A.xml", for_reverb("second").as_bytes()).unwrap(), "A.xml");
    let (code, reason) = client.upload("template-update", "A.xml", for_reverb("<b>").as_bytes()).unwrap_err();
    assert!(code == "invalid" && reason.contains("line 2, column 22: error: <b> is not closed"), "{reason}");
    assert_eq!(client.upload("template-update", "A.xml", for_reverb("third").as_bytes()).unwrap(), "A.xml");
    assert_eq!(
        (text_of(&mut client, "A.xml"), read(&place.path("data/templates/A.xml.bak"))),
        (for_reverb("third"), for_reverb("first"))
    );
    for command in ["/template/read", "/template/delete"] {
        client.refusal(command, args!["../admin-token"]);
    }
    assert!(place.path("data/admin-token").exists());
}

#[test]
fn check_reports_warnings_and_fails_on_an_error() {
    let place = Place::new();
    let check = |words: &str| {
        fs::write(place.path("a.xml"), for_reverb(words)).unwrap();
        let output = place.command(&["pag", "check", "a.xml"]).output().unwrap();
        (
            output.status.success(),
            String::from_utf8(output.stderr).unwrap().lines().next().unwrap_or_default().to_owned(),
        )
    };
    assert_eq!(check("fine"), (true, String::new()));
    assert_eq!(
        check("<blink>x</blink>"),
        (
            true,
            "a.xml: line 2, column 22: warning: <blink> is unknown, so only its content is shown".to_owned()
        )
    );
    assert_eq!(
        check("<PAGImage />"),
        (false, "a.xml: line 2, column 22: error: <PAGImage> has no ref".to_owned())
    );
}
