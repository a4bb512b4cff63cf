//! The stored values of one track, send or show, or of the settings.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::{Param, Scope, Value};
use crate::{Code, Decibels, Refusal, quoted};

/// Values as a file holds them, not yet checked.
pub type StoredValues = BTreeMap<String, serde_json::Value>;

/// A valid value for every stored parameter of some scopes.
///
/// Defaults are held and written out too, so that a later change of default cannot alter a show.
#[derive(Clone, Debug, PartialEq)]
pub struct Values(BTreeMap<Param, Value>);

impl Values {
    /// The defaults.
    pub fn new(scopes: &[Scope]) -> Self {
        let stored = Param::within(scopes).filter(|param| param.is_stored());
        Self(stored.map(|param| (param, param.spec().kind.default_value())).collect())
    }

    /// Takes over values from a file. An unknown key is refused, since saving would drop it.
    pub fn restore(&mut self, stored: StoredValues) -> Result<(), Refusal> {
        for (key, json) in stored {
            let Some(&param) = self.0.keys().find(|param| param.spec().key == key) else {
                return Err(Code::Invalid.because(format!("there is no value {} here", quoted(&key))));
            };
            json.try_into().and_then(|value| self.set(param, value)).map_err(|refusal| refusal.at(&key))?;
        }
        Ok(())
    }

    /// The values in one scope.
    pub fn only(&self, scope: Scope) -> Self {
        Self(
            self.0
                .iter()
                .filter(|(param, _)| param.spec().scope == scope)
                .map(|(param, value)| (*param, value.clone()))
                .collect(),
        )
    }

    /// Takes over every value that `other` has.
    pub fn adopt(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// The value, if this owner has the parameter.
    pub fn get(&self, param: Param) -> Option<&Value> {
        self.0.get(&param)
    }

    /// Checks and stores a value.
    pub fn set(&mut self, param: Param, value: Value) -> Result<(), Refusal> {
        let slot =
            self.0.get_mut(&param).ok_or_else(|| Code::NotFound.because("there is no such value here"))?;
        *slot = param.spec().kind.accept(value)?;
        Ok(())
    }

    /// A number; 0 if this owner has no such parameter.
    pub fn number(&self, param: Param) -> f64 {
        self.get(param).map_or(0.0, Value::number)
    }

    /// A level in dB as a factor.
    pub fn gain(&self, param: Param) -> f64 {
        Decibels(self.number(param)).to_gain()
    }

    /// A switch; off if this owner has no such parameter.
    pub fn is_on(&self, param: Param) -> bool {
        self.get(param).is_some_and(Value::is_on)
    }

    /// A text or a choice; empty if this owner has no such parameter.
    pub fn text(&self, param: Param) -> &str {
        self.get(param).map_or("", Value::text)
    }
}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(param, value)| (param.spec().key, value)))
    }
}
