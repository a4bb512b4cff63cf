//! Binding to a plug-in, and the designer's edits.

use foldback_pag::{
    Document,
    design::{Alignment, Binding, Design, Edit, New, Rectangle, Tool, align},
    template::{Color, Kind, PluginType},
};
use foldback_protocol::{effects::DELAY, plugin::Description, replies::PluginEntry};

use super::*;

fn plugin(uri: &str, name: &str, vendor: &str) -> PluginEntry {
    let format = uri.split(':').next().unwrap().to_owned();
    PluginEntry {
        uri: uri.to_owned(),
        name: name.to_owned(),
        vendor: vendor.to_owned(),
        format,
        instrument: false,
    }
}

fn clean() -> Design {
    Design(Document::read(CLEAN).unwrap().0)
}

fn new(tool: Tool, binding: Option<Binding>) -> New {
    New { tool, binding, has_captions: true, centre: [100.0, 100.0] }
}

#[test]
fn a_ref_is_matched_by_key_then_by_name_then_by_position() {
    let params = Description::from(&DELAY).params;
    let refs =
        ["low-cut", "HIGH CUT", "unknown"].map(|name| format!("<parameter ref=\"{name}\" />")).concat();
    let template = template(with("<parameters>", &format!("<parameters>{refs}")));
    let keys = |count: usize| -> Vec<_> {
        template.bind(&params[..count]).iter().map(|found| found.map(|found| found.key.as_str())).collect()
    };
    assert_eq!(keys(7)[..3], [Some("low-cut"), Some("high-cut"), Some("feedback")]);
    assert_eq!(keys(2)[2], None);
}

#[test]
fn one_id_names_a_plug_in_in_all_its_formats_and_no_namesake() {
    let installed = [
        plugin("clap:a.Comp", "Comp", "A"),
        plugin("vst3:01", "Comp", "A"),
        plugin("vst2:02", "Comp", "B"),
        plugin("builtin:comp", "Comp", ""),
    ];
    let named = PluginType { name: "Comp".to_owned(), id: "a.Comp".to_owned() };
    assert_eq!(installed.each_ref().map(|plugin| named.is(plugin, &installed)), [true, true, false, false]);
    assert_eq!([1, 3].map(|index| named.is(&installed[index], &installed[1..])), [true, false]);
}

#[test]
fn the_generated_layout_suggests_a_kind_and_steps_for_each_parameter() {
    let design = Design::generated(&plugin("builtin:delay", "Delay", ""), &Description::from(&DELAY).params);
    let tools: Vec<_> = design.pieces(0).iter().map(|piece| piece.tool).collect();
    assert_eq!(tools[1..5], [Kind::Select, Kind::Knob, Kind::Knob, Kind::Button].map(Tool::Control));
    let steps: Vec<_> =
        template(design.0.to_string()).parameters.iter().map(|parameter| parameter.steps.len()).collect();
    assert_eq!(steps[..4], [Description::from(&DELAY).params[0].labels.len(), 0, 0, 2]);
}

#[test]
fn an_edit_changes_only_what_it_must() {
    let red = Color::parse("#f00").unwrap();
    for (edit, from, to) in [
        (Edit::Move([5.0, -20.0]), "left: 10px; top: 60px;", "left: 15px; top: 40px;"),
        (Edit::Resize([72.0, 9.0]), "size=\"50\"", "size=\"72\""),
        (Edit::Accent(red), "#AABBCC", "#ff0000"),
        (Edit::Invert(false), " inverted=\"1\"", ""),
        (Edit::Rename("<b> & co".to_owned()), "<PAGParameterName />", "&lt;b&gt; &amp; co"),
    ] {
        let mut design = clean();
        design.edit(1, 0, &edit);
        assert_eq!(design.0.to_string(), with(from, to));
    }
}

#[test]
fn a_shape_goes_over_the_picture_and_under_the_controls_and_removal_leaves_no_trace() {
    let mut design = clean();
    let gain = Binding { name: "Gain".to_owned(), steps: Vec::new() };
    assert_eq!(design.add(1, &new(Tool::Control(Kind::Slider), Some(gain)), [300.0, 200.0]), Some(1));
    assert_eq!(design.add(1, &new(Tool::Circle, None), [300.0, 200.0]), Some(0));
    let text = design.0.to_string();
    assert!(
        ["<PAGImage", "border-radius", "<PAGRotarySlider", "<PAGLinearSlider"]
            .map(|part| text.find(part).unwrap())
            .is_sorted()
    );
    design.remove_pieces(1, &[0, 2]);
    assert_eq!(design, clean());
}

#[test]
fn the_source_folds_a_picture_away_and_gets_it_back() {
    let source = clean().source();
    assert!(!source.contains("iVBOR"));
    assert_eq!(
        clean().with_source(&source.replace("two", "three")).0.unwrap().0.to_string(),
        with("two", "three")
    );
    let (design, checked) = clean().with_source(&source.replace("</p>", ""));
    assert_eq!((design, checked.error().unwrap().place.line), (None, 16));
}

#[test]
fn pieces_line_up_with_each_other_or_one_with_the_view() {
    let boxes = [(0.0, 10.0), (90.0, 10.0), (20.0, 30.0)]
        .map(|(left, width)| Rectangle { at: [left, 0.0], size: [width, 5.0] });
    let across = |boxes: &[Rectangle], alignment| -> Vec<_> {
        align(boxes, alignment, [200.0, 50.0]).iter().map(|by| by[0]).collect()
    };
    assert_eq!(across(&boxes, Alignment::Line { axis: 0, share: 1.0 }), [90.0, 0.0, 50.0]);
    assert_eq!(across(&boxes, Alignment::Spread { axis: 0 }), [0.0, 0.0, 15.0]);
    assert_eq!(across(&boxes[..1], Alignment::Line { axis: 0, share: 0.5 }), [95.0]);
}
