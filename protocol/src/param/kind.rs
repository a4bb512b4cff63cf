//! The types of parameter, and the one place where a value is checked against its type.

use super::{Range, Taper, Unit, Value};
use crate::{ChannelSet, Code, Refusal, quoted, show::Tap};

/// What a parameter holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A continuous quantity.
    Number(Range),
    /// A whole number from `min` to `max`, or 0, the default, for "none" or "automatic".
    Integer {
        /// The lowest value other than 0.
        min: i32,
        /// The highest value.
        max: i32,
    },
    /// A 64-bit tally.
    Count,
    /// The nearest of these whole numbers; the first at first.
    Steps(&'static [i32]),
    /// On or off, and which it is at first.
    Switch(bool),
    /// A [`Tap`]; `post-fader` at first.
    Tap,
    /// Any Unicode up to this many characters; empty at first.
    Text(usize),
    /// `#rrggbb`.
    Color,
    /// One of these words; the first at first.
    Choice(&'static [&'static str]),
    /// A [`ChannelSet`]; `all` at first.
    Channels,
    /// A JSON array in a string.
    List,
}

impl Kind {
    /// A continuous quantity.
    pub const fn number(min: f32, max: f32, default: f32, unit: Unit, taper: Taper) -> Self {
        Self::Number(Range { min, max, default, unit, taper })
    }

    /// A quantity that moves by equal differences.
    pub const fn linear(min: f32, max: f32, default: f32, unit: Unit) -> Self {
        Self::number(min, max, default, unit, Taper::Linear)
    }

    /// A quantity that moves by equal ratios.
    pub const fn logarithmic(min: f32, max: f32, default: f32, unit: Unit) -> Self {
        Self::number(min, max, default, unit, Taper::Logarithmic)
    }

    /// The value before anyone has set it.
    pub fn default_value(&self) -> Value {
        match self {
            Self::Number(range) => range.default.into(),
            Self::Integer { .. } => Value::Integer(0),
            Self::Count => Value::Count(0),
            Self::Steps(steps) => Value::Integer(steps[0]),
            Self::Switch(is_on) => (*is_on).into(),
            Self::Tap => Value::Text(Tap::PostFader.to_string()),
            Self::Text(_) => "".into(),
            Self::Color => "#98a1b1".into(),
            Self::Choice(words) => words[0].into(),
            Self::Channels => "all".into(),
            Self::List => "[]".into(),
        }
    }

    /// How many values a control for it has: 0 if it is continuous, and `None` if it can have no control.
    pub fn steps(&self) -> Option<u32> {
        match self {
            Self::Number(range) if range.taper == Taper::Whole => Some((range.max - range.min) as u32 + 1),
            Self::Number(_) => Some(0),
            Self::Switch(_) => Some(2),
            Self::Steps(steps) => Some(steps.len() as u32),
            Self::Choice(words) => Some(words.len() as u32),
            _ => None,
        }
    }

    /// Where a value lies on such a control, from 0 to 1.
    pub fn position(&self, value: &Value) -> f32 {
        let index = match self {
            Self::Number(range) => return range.position(value.number() as f32),
            Self::Steps(steps) => steps.iter().filter(|step| f64::from(**step) < value.number()).count(),
            Self::Choice(words) => words.iter().position(|word| *word == value.text()).unwrap_or(0),
            _ => value.is_on().into(),
        };
        index as f32 / (self.steps().unwrap_or(2) - 1) as f32
    }

    /// The value at a position on such a control.
    pub fn value_at(&self, position: f32) -> Value {
        let index =
            (position.clamp(0.0, 1.0) * self.steps().unwrap_or(2).saturating_sub(1) as f32).round() as usize;
        match self {
            Self::Number(range) => range.value_at(position).into(),
            Self::Steps(steps) => Value::Integer(*steps.to_vec().select_nth_unstable(index).1),
            Self::Choice(words) => words[index].into(),
            _ => (index == 1).into(),
        }
    }

    /// Turns what a client or a file gave into this kind's own form. Numbers are clamped.
    pub fn accept(&self, given: Value) -> Result<Value, Refusal> {
        match *self {
            Self::Number(range) => {
                let number = number(&given)? as f32;
                let number = if range.unit == Unit::Attenuation { number.abs() } else { number };
                Ok(number.clamp(range.min, range.max).into())
            }
            Self::Steps(steps) => {
                let wanted = number(&given)? as i32;
                Ok(Value::Integer(
                    steps.iter().copied().min_by_key(|step| step.abs_diff(wanted)).unwrap_or(wanted),
                ))
            }
            Self::Tap => text(&given)?.parse::<Tap>().map(|_| given),
            Self::Integer { min, max } => {
                let whole = number(&given)?.round() as i32;
                Ok(Value::Integer(if whole <= 0 { 0 } else { whole.clamp(min, max) }))
            }
            Self::Count => Ok(Value::Count(number(&given)? as i64)),
            Self::Switch(_) => match given {
                Value::Switch(_) => Ok(given),
                Value::Text(_) => Err(invalid("expected 0, 1, true or false, not text")),
                _ => number(&given).map(|_| given.is_on().into()),
            },
            Self::Text(longest) => match text(&given)?.chars().count() {
                _ if given.text().contains('\0') => Err(invalid("text cannot hold a NUL character")),
                length if length > longest => {
                    Err(invalid(format!("the text has {length} characters; the most is {longest}")))
                }
                _ => Ok(given),
            },
            Self::Color => match text(&given)?.strip_prefix('#') {
                Some(digits)
                    if digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit()) =>
                {
                    Ok(given)
                }
                _ => Err(invalid(format!("{} is not a colour such as #3ddc84", quoted(given.text())))),
            },
            Self::Choice(words) if words.contains(&text(&given)?) => Ok(given),
            Self::Choice(words) => {
                Err(invalid(format!("{} is not one of {}", quoted(given.text()), words.join(", "))))
            }
            Self::Channels => Ok(Value::Text(text(&given)?.parse::<ChannelSet>()?.to_string())),
            Self::List => text(&given).map(Value::from),
        }
    }
}

fn number(given: &Value) -> Result<f64, Refusal> {
    match given {
        Value::Text(_) => Err(invalid("expected a number, not text")),
        Value::Switch(_) => Err(invalid("expected a number, not true or false")),
        _ if given.number().is_nan() => Err(invalid("expected a number, not NaN")),
        _ => Ok(given.number()),
    }
}

fn text(given: &Value) -> Result<&str, Refusal> {
    match given {
        Value::Text(text) => Ok(text),
        _ => Err(invalid("expected text")),
    }
}

fn invalid(message: impl Into<String>) -> Refusal {
    Code::Invalid.because(message)
}
