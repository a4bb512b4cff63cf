//! `settings.json`: the host's stored parameters, which show is open, and more folders of plug-ins.

use foldback_protocol::{
    Param, Values,
    param::{Scope, StoredValues},
    show::{FileError, check_version},
};
use serde::{Deserialize, Serialize};

const VERSION: u32 = 3;

#[derive(Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
pub struct Settings {
    version: u32,
    pub show: String,
    pub plugin_folders: Vec<String>,
    pub values: Values,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct Stored {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default)]
    show: String,
    #[serde(default)]
    plugin_folders: Vec<String>,
    #[serde(default)]
    values: StoredValues,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            show: String::new(),
            plugin_folders: Vec::new(),
            values: Values::new(&[Scope::Host]),
        }
    }
}

impl Settings {
    pub fn from_json(json: &str) -> Result<Self, FileError> {
        check_version(json, VERSION)?;
        let stored: Stored = serde_json::from_str(json)?;
        // Clamping would turn 44.1 into the lowest rate that there is.
        let rate = stored.values.get(Param::SettingRate.spec().key).and_then(serde_json::Value::as_f64);
        if let Some(rate) = rate.filter(|rate| *rate > 0.0 && *rate < 1000.0) {
            return Err(FileError::Damaged(format!("settings/rate is in Hz, such as 44100, and not {rate}")));
        }
        let mut settings =
            Self { show: stored.show, plugin_folders: stored.plugin_folders, ..Self::default() };
        settings.values.restore(stored.values)?;
        Ok(settings)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("settings always serialise") + "\n"
    }
}
