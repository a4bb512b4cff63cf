//! Continuous values in their own units. An insert's parameters travel as 0 to 1, and this is
//! where they get their range back.

use foldback_protocol::{
    Address, InsertId, Owner, Param,
    effects::{Effect, EffectParam},
    param::{Kind, Range},
};

use super::{number, set, text, tracks};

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
    let Kind::Number(range) = kind else { unreachable!("{address} is not continuous") };
    match (address.owner, address.param) {
        (Owner::Track(track), Param::PlayerPosition) => {
            Range { max: number(track.at(Param::PlayerLength)).max(0.1), ..range }
        }
        _ => range,
    }
}

/// The value in its unit, or the index of an insert's choice.
pub fn quantity(address: Address) -> f32 {
    effect_param(address).map_or_else(|| number(address), |param| param.plain(number(address)))
}

pub fn set_quantity(address: Address, value: f32) {
    set(address, effect_param(address).map_or(value, |param| param.normalised(value)));
}

pub fn label_of(address: Address) -> &'static str {
    effect_param(address).map_or(address.param.spec().label, |param| param.name)
}

/// Such as "Kick level" or "Kick to Wedge send level".
pub fn control_name(address: Address) -> String {
    let owner = match address.owner {
        Owner::Mixer => return label_of(address).to_owned(),
        Owner::Track(track) => tracks::name(track),
        Owner::Send(send) => {
            [tracks::send_source(send), tracks::send_target(send)].map(tracks::name).join(" to ")
        }
        Owner::Insert(insert) | Owner::InsertParam(insert, _) => text(insert.at(Param::InsertName)),
        Owner::Group(group) => text(group.at(Param::GroupName)),
    };
    let (first, rest) = label_of(address).split_at(1);
    // "EQ" keeps its capitals.
    let is_word = !rest.starts_with(|next: char| next.is_ascii_uppercase());
    format!("{owner} {}{rest}", if is_word { first.to_lowercase() } else { first.to_owned() })
}
