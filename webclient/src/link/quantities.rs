//! Continuous values in their own units. An insert's parameters travel as 0 to 1, and this is
//! where they get their range back, or a third-party plug-in's own words.

use foldback_protocol::{
    Address, InsertId, Owner, Param,
    effects::{Effect, EffectParam},
    instruments::{Form, Lane},
    param::{Kind, Range},
    plugin::ParamInfo,
};

use super::{instruments, number, plugins::with_info, set, text, tracks};
use crate::model::format;

pub fn effect_of(insert: InsertId) -> Option<&'static Effect> {
    Effect::find(&text(insert.at(Param::InsertUri)))
}

fn effect_param(address: Address) -> Option<&'static EffectParam> {
    let Owner::InsertParam(insert, key) = address.owner else { return None };
    effect_of(insert)?.param(key.as_str())
}

/// A player's position ends with its file.
pub fn range_of(address: Address) -> Range {
    let kind = effect_param(address).map_or(address.param.spec().kind, |param| param.kind);
    let range = match (kind, address.param.spec().kind, effect_param(address)) {
        (Kind::Number(range), ..) => range,
        // A face can put a knob on a built-in effect's choice.
        (_, Kind::Number(range), Some(param)) => {
            Range { max: param.plain(1.0), default: param.plain(param.default()), ..range }
        }
        _ => unreachable!("{address} is not continuous"),
    };
    match (address.owner, address.param) {
        (Owner::Track(track), Param::PlayerPosition) => {
            Range { max: number(track.at(Param::PlayerLength)).max(0.1), ..range }
        }
        (_, Param::SoundcheckPosition) => Range { max: number(Param::SoundcheckLength).max(0.1), ..range },
        (_, Param::MidiPosition) => Range { max: number(Param::MidiLength).max(0.1), ..range },
        _ => Range { default: with_info(address, |info| info.default).unwrap_or(range.default), ..range },
    }
}

/// The value in its unit, or the index of an insert's choice.
pub fn quantity(address: Address) -> f32 {
    effect_param(address).map_or_else(|| number(address), |param| param.plain(number(address)))
}

pub fn set_quantity(address: Address, value: f32) {
    set(address, effect_param(address).map_or(value, |param| param.normalised(value)));
}

/// The words for each value of a built-in effect's choice or switch.
fn choices(address: Address) -> Option<Vec<String>> {
    effect_param(address)
        .filter(|param| !matches!(param.kind, Kind::Number(_)))
        .map(|param| ParamInfo::from(param).labels)
}

/// The value at a position of a control.
pub fn dragged(address: Address, position: f32) -> f32 {
    match with_info(address, |info| info.steps) {
        Some(steps @ 2..) => format::snapped(position, steps),
        _ if choices(address).is_some() => range_of(address).value_at(position).round(),
        _ => format::dragged(&range_of(address), position),
    }
}

/// The value after a number of presses of an arrow key.
pub fn stepped(address: Address, presses: f32) -> f32 {
    match with_info(address, |info| info.steps) {
        Some(steps) => format::nudged(quantity(address), steps, presses),
        None => format::stepped(&range_of(address), quantity(address), presses),
    }
}

/// The value as people read it. A third-party plug-in's words always have their unit.
pub fn words(address: Address, with_unit: bool) -> String {
    if let Some(word) = choices(address).and_then(|words| words.into_iter().nth(quantity(address) as usize)) {
        return word;
    }
    match address.owner {
        Owner::InsertParam(insert, key) if super::plugins::is_third_party(insert) => {
            format::tidied(&text(insert.text(key)))
        }
        _ if with_unit => format::full(range_of(address).unit, quantity(address)),
        _ => format::bare(range_of(address).unit, quantity(address)),
    }
}

/// The words for a value that an address does not have now. A third-party plug-in's are not known.
pub fn words_for(address: Address, value: &serde_json::Value) -> String {
    if let (Owner::InsertParam(insert, key), Some(text)) = (address.owner, value.as_str()) {
        return match instruments::kind(insert).and_then(|instrument| instrument.form(key)) {
            _ if text.is_empty() => "None".to_owned(),
            Some(Form::Lane) => match text.parse::<Lane>().unwrap_or_default().0.iter().flatten().count() {
                1 => "1 note".to_owned(),
                count => format!("{count} notes"),
            },
            Some(Form::Wave) => "A drawing".to_owned(),
            _ => format::sound_name(text),
        };
    }
    let Some(number) = value.as_f64().map(|number| number as f32) else {
        return value
            .as_bool()
            .map_or_else(|| value.as_str().unwrap_or_default(), |is_on| if is_on { "On" } else { "Off" })
            .to_owned();
    };
    let plain = effect_param(address).map(|param| param.plain(number));
    match (address.owner, address.param.spec().kind, choices(address)) {
        (_, _, Some(words)) => words.into_iter().nth(plain.unwrap_or(0.0) as usize).unwrap_or_default(),
        (Owner::InsertParam(..), ..) if plain.is_none() => format!("{:.0} %", 100.0 * number),
        (_, Kind::Number(_), _) => format::full(range_of(address).unit, plain.unwrap_or(number)),
        _ => number.to_string(),
    }
}

pub fn label_of(address: Address) -> String {
    if let (Owner::InsertParam(_, key), Param::InsertData) = (address.owner, address.param) {
        return key.as_str().replace("drawn", "drawn wave").replace('.', " ");
    }
    with_info(address, |info| info.name.clone()).unwrap_or_else(|| {
        effect_param(address).map_or(address.param.spec().label, |param| param.name).to_owned()
    })
}

/// Such as "Kick level" or "Kick to Wedge send level".
pub fn control_name(address: Address) -> String {
    let owner = match address.owner {
        Owner::Mixer => return label_of(address),
        Owner::Track(track) => tracks::name(track),
        Owner::Send(send) => {
            [tracks::send_source(send), tracks::send_target(send)].map(tracks::name).join(" to ")
        }
        Owner::Insert(insert) | Owner::InsertParam(insert, _) => text(insert.at(Param::InsertName)),
        Owner::Group(group) => text(group.at(Param::GroupName)),
    };
    let label = label_of(address);
    let (first, rest) = label.split_at(label.ceil_char_boundary(1));
    // "EQ" keeps its capitals.
    let is_word = !rest.starts_with(|next: char| next.is_ascii_uppercase());
    format!("{owner} {}{rest}", if is_word { first.to_lowercase() } else { first.to_owned() })
}
