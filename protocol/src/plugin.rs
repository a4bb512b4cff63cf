//! What a plug-in says about itself.

use serde::{Deserialize, Serialize};

use crate::{
    Key,
    effects::{Effect, EffectParam},
    instruments::Instrument,
    param::Kind,
};

/// One of a plug-in's parameters. Its value runs from 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct ParamInfo {
    /// The end of its address.
    pub key: Key,
    /// What the plug-in calls it.
    pub name: String,
    /// How many evenly spaced values it has; 0 if it is continuous.
    pub steps: u32,
    /// The plug-in's word for each step, if there are few.
    pub labels: Vec<String>,
    /// Its value on a new insert.
    pub default: f32,
    /// Whether it is a meter, which only the plug-in moves.
    pub read_only: bool,
}

/// What an insert's plug-in offers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Description {
    /// Its parameters, in its own order.
    pub params: Vec<ParamInfo>,
    /// The names of its programs.
    pub programs: Vec<String>,
    /// Whether it has a side-chain input.
    pub sidechain: bool,
    /// Whether it takes MIDI.
    pub midi: bool,
}

impl From<&EffectParam> for ParamInfo {
    fn from(param: &EffectParam) -> Self {
        let labels = match param.kind {
            Kind::Choice(words) => words,
            Kind::Switch(_) => &["Off", "On"],
            _ => &[],
        };
        Self {
            key: param.key(),
            name: param.name.to_owned(),
            steps: param.kind.steps().unwrap_or(0),
            labels: labels.iter().map(|&label| label.to_owned()).collect(),
            default: param.default(),
            read_only: false,
        }
    }
}

impl From<&Effect> for Description {
    fn from(effect: &Effect) -> Self {
        let midi = Instrument::find(effect.uri).is_some();
        Self { params: effect.params.iter().map(Into::into).collect(), midi, ..Self::default() }
    }
}
