//! Files as people type and save them.

use std::{env, fs, path::Path};

use foldback_pag::{
    Document,
    template::{Control, Kind, Part},
};

use super::*;

fn controls(parts: &[Part]) -> Vec<&Control> {
    parts
        .iter()
        .flat_map(|part| match part {
            Part::Markup { parts, .. } => controls(parts),
            Part::Control { control, .. } => vec![control],
            _ => Vec::new(),
        })
        .collect()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_clean_file_means_what_it_says() {
    let template = template(CLEAN);
    let knob = controls(&template.views[template.default_view].parts)[0];
    assert_eq!((knob.kind, knob.parameter, knob.size, knob.is_inverted), (Kind::Knob, 0, [50.0; 2], true));
    assert_eq!(knob.accent.unwrap().rgb, [0xAA, 0xBB, 0xCC]);
    assert_eq!(
        (template.parameters[1].steps[1].value, &*template.parameters[1].steps[1].label),
        (0.25, "Tempo")
    );
    assert_eq!((template.images[0].media_type, template.images[0].size), ("image/png", [1, 1]));
    assert_eq!(template.script, r#"if (1 < 2 && 2 > 1) pluginModel.setText("p", "x");"#);
}

#[test]
fn every_way_of_saving_gives_the_same() {
    let wide = with("UTF-8", "UTF-16");
    let files = [
        format!("\u{FEFF}{CLEAN}").into_bytes(),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        utf16(&format!("\u{FEFF}{wide}"), u16::to_le_bytes),
        utf16(&format!("\u{FEFF}{CLEAN}"), u16::to_be_bytes),
        utf16(&wide, u16::to_le_bytes),
        with("UTF-8", "windows-1252").chars().map(|letter| letter as u8).collect(),
        with("UTF-8", "ISO-8859-1").chars().map(|letter| letter as u8).collect(),
    ];
    for file in files {
        assert_eq!(template(file), template(CLEAN));
    }
    let czech = with("UTF-8", "windows-1250")
        .replace("Größe&#160;©", "\u{F8}")
        .chars()
        .map(|letter| letter as u8)
        .collect::<Vec<_>>();
    assert_eq!(template(czech), template(with("Größe&#160;©", "ř")));
}

#[test]
fn every_way_of_typing_gives_the_same() {
    for (clean, typed) in [
        ("<views>", "<views><!-- a <comment> -- & more -->"),
        ("<PAGImage", "{/* as in JSX */}<PAGImage"),
        ("Größe&#160;©", "Gr&ouml;&szlig;e&nbsp;&copy;"),
        ("&amp;", "&"),
        ("<br />two<hr />", "<br>two<HR>"),
        ("class=", "className="),
        ("color-accent", "colorAccent"),
        ("size=\"50\"", "size={50}"),
        ("size=\"50\"", "size=\"50px\""),
        ("size=\"50\"", "size=50"),
        ("#AABBCC", "#abc"),
        ("#AABBCC", "rgb(170, 187, 204)"),
        ("inverted=\"1\"", "inverted"),
        ("0.25", "0,25"),
        ("iVBORw0KGgo", "\n  iVBOR w0K\tGgo"),
        (r#""position: absolute; left: 10px; top: 60px;""#, "{{position: 'absolute', left: 10, top: 60}}"),
    ] {
        assert_eq!(template(with(clean, typed)), template(CLEAN), "{typed}");
    }
    assert_eq!(template(with("<![CDATA[", "").replace("]]>", "")), template(CLEAN));
}

#[test]
fn the_parts_come_in_any_order() {
    let (start, end) = (CLEAN.find("<parameters>").unwrap(), CLEAN.find("<views>").unwrap());
    let moved =
        with(&CLEAN[start..end], "").replace("</plugin>", &format!("{}</plugin>", &CLEAN[start..end]));
    assert_eq!(template(moved), template(CLEAN));
}

#[test]
fn the_shipped_templates_have_no_warnings() {
    let files: Vec<_> =
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../static/templates")).unwrap().collect();
    assert_eq!(files.len(), 7);
    for file in files {
        let template = template(fs::read(file.unwrap().path()).unwrap());
        assert_eq!(controls(&template.views[0].parts).len(), template.parameters.len());
    }
}

#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn the_sample_is_read_whole_and_written_back() {
    let text = fs::read_to_string(Path::new(&env::var_os("FOLDBACK_CORPUS").unwrap()).join("pag/sample.xml"))
        .unwrap();
    let sample = template(&text);
    let found: Vec<_> = controls(&sample.views[0].parts)
        .iter()
        .map(|control| (control.kind, control.parameter, control.has_bar))
        .collect();
    assert_eq!(
        found,
        [(Kind::Knob, 0, true), (Kind::Slider, 1, true), (Kind::Slider, 3, false), (Kind::Button, 2, true)]
    );
    assert_eq!(sample.images[0].size, [360, 200]);
    assert_eq!(template(Document::read(&text).unwrap().0.to_string()), sample);
}

#[test]
fn rules_for_the_page_are_rules_for_the_view() {
    let styled =
        |sheet: &str| template(with("<p>", &format!("<style>{sheet}</style><p>"))).views.remove(1).style;
    assert_eq!(
        styled(":root{--a: 1} /* c */ html, body > p { font-family: a, body } tbody, .body {}"),
        ":host{--a: 1} /* c */ :host, :host > p { font-family: a, body } tbody, .body {}\n"
    );
}
