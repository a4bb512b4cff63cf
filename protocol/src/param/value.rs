//! One value of any parameter.

use rosc::OscType;
use serde::{Deserialize, Serialize};

use crate::{Code, Refusal};

/// A value as it is stored and sent.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Value {
    /// Sent as `f`.
    Number(f32),
    /// Sent as `i`.
    Integer(i32),
    /// Sent as `h`.
    Count(i64),
    /// Sent as `i`, 0 or 1.
    Switch(bool),
    /// Sent as `s`.
    Text(String),
}

impl Value {
    /// A list, which travels as JSON text.
    pub fn list(items: impl IntoIterator<Item = impl Serialize>) -> Self {
        let items: Vec<_> = items.into_iter().collect();
        Self::Text(serde_json::to_string(&items).expect("ids and nodes always serialise"))
    }

    /// The items of a value made by [`Value::list`]; none for any other value.
    pub fn items<T: for<'de> Deserialize<'de>>(&self) -> Vec<T> {
        serde_json::from_str(self.text()).unwrap_or_default()
    }

    /// The value as a number; 0 for text.
    pub fn number(&self) -> f64 {
        match *self {
            Self::Number(number) => number.into(),
            Self::Integer(number) => number.into(),
            Self::Count(number) => number as f64,
            Self::Switch(on) => u8::from(on).into(),
            Self::Text(_) => 0.0,
        }
    }

    /// The value as a switch.
    pub fn is_on(&self) -> bool {
        self.number() >= 0.5
    }

    /// The value as text; empty for anything else.
    pub fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }
}

impl From<f32> for Value {
    fn from(number: f32) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for Value {
    fn from(on: bool) -> Self {
        Self::Switch(on)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<Value> for OscType {
    fn from(value: Value) -> Self {
        match value {
            Value::Number(number) => Self::Float(number),
            Value::Integer(number) => Self::Int(number),
            Value::Count(number) => Self::Long(number),
            Value::Switch(on) => Self::Int(on.into()),
            Value::Text(text) => Self::String(text),
        }
    }
}

impl TryFrom<OscType> for Value {
    type Error = Refusal;

    fn try_from(argument: OscType) -> Result<Self, Refusal> {
        match argument {
            OscType::Float(number) => Ok(Self::Number(number)),
            OscType::Double(number) => Ok(Self::Number(number as f32)),
            OscType::Int(number) => Ok(Self::Integer(number)),
            OscType::Long(number) => Ok(Self::Count(number)),
            OscType::Bool(on) => Ok(Self::Switch(on)),
            OscType::String(text) => Ok(Self::Text(text)),
            _ => Err(Code::Invalid.because("a value has the type i, f, d, h, s, T or F")),
        }
    }
}

impl TryFrom<serde_json::Value> for Value {
    type Error = Refusal;

    fn try_from(json: serde_json::Value) -> Result<Self, Refusal> {
        use serde_json::Value as Json;
        match json {
            Json::Number(number) => Ok(match number.as_i64() {
                Some(whole) => Self::Count(whole),
                None => Self::Number(number.as_f64().unwrap_or(f64::NAN) as f32),
            }),
            Json::Bool(on) => Ok(Self::Switch(on)),
            Json::String(text) => Ok(Self::Text(text)),
            _ => Err(Code::Invalid.because("a value is a number, true, false or text")),
        }
    }
}
