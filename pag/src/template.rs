//! A template that has been checked. Two files that mean the same give equal templates.

use std::{fmt, sync::Arc};

use foldback_protocol::{plugin::ParamInfo, replies::PluginEntry};

use crate::css::number;

/// A face for one type of plug-in.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Template {
    /// Which.
    pub plugin: PluginType,
    /// In the file's order.
    pub parameters: Vec<Parameter>,
    /// At least one.
    pub views: Vec<View>,
    /// The view that opens.
    pub default_view: usize,
    /// Its pictures.
    pub images: Vec<Image>,
    /// JavaScript, or nothing.
    pub script: String,
}

/// How a template names its plug-in.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PluginType {
    /// Its `ref`.
    pub name: String,
    /// A URI, with or without its format.
    pub id: String,
}

/// A parameter that the views can use.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// Its `ref`.
    pub name: String,
    /// The values that a switch has, rising. A float has none.
    pub steps: Vec<Step>,
}

/// One value of a switch.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// From 0 to 1.
    pub value: f32,
    /// What a drop-down calls it, if the template says.
    pub label: String,
}

/// One page of a face.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    /// Unlike any other's.
    pub name: String,
    /// Its style sheets, joined.
    pub style: String,
    /// What it shows.
    pub parts: Vec<Part>,
}

/// A picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// Its `ref`.
    pub name: String,
    /// From its bytes.
    pub media_type: &'static str,
    /// In pixels.
    pub size: [usize; 2],
    /// The file.
    pub bytes: Arc<[u8]>,
}

/// Attributes that are safe to set, by their proper names.
pub type Attributes = Vec<(String, String)>;

/// Something in a view. A parameter or an image is given by its place in the template's list.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "each part's line describes its fields")]
pub enum Part {
    /// Plain text.
    Text(String),
    /// An element of HTML, or with `is_svg` of SVG.
    Markup { name: &'static str, is_svg: bool, attributes: Attributes, parts: Vec<Part> },
    /// `PAGImage`.
    Image { image: usize, attributes: Attributes },
    /// A component that stands for some words.
    Words { words: Words, attributes: Attributes },
    /// A component that shows or moves a parameter.
    Control { control: Control, attributes: Attributes },
}

/// What a text component shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Words {
    /// `PAGPluginName`.
    PluginName,
    /// `PAGPluginId`.
    PluginId,
    /// `PAGParameterName`.
    Name(usize),
    /// `PAGParameterValue`.
    Value(usize),
}

/// The kinds of control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `PAGRotarySlider`.
    Knob,
    /// `PAGLinearSlider`.
    Slider,
    /// `PAGButton`.
    Button,
    /// `PAGSelect`.
    Select,
    /// `PAGMeter`.
    Meter,
}

/// A control, with defaults for whatever its element leaves out.
#[derive(Clone, Debug, PartialEq)]
pub struct Control {
    /// Which.
    pub kind: Kind,
    /// What it is bound to.
    pub parameter: usize,
    /// Its width and height, in pixels.
    pub size: [f64; 2],
    /// The indicator's colour.
    pub accent: Option<Color>,
    /// The body's or the track's.
    pub fill: Option<Color>,
    /// Whether it runs from 1 to 0.
    pub is_inverted: bool,
    /// Whether a slider is lit up to its value.
    pub has_bar: bool,
    /// What a button says, in place of its parameter's name.
    pub text: Option<String>,
    /// Where a knob begins and ends, in degrees clockwise from the top.
    pub angles: [f64; 2],
    /// Its position is its value to this power.
    pub skew: f64,
}

/// A colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color {
    /// Red, green and blue.
    pub rgb: [u8; 3],
    /// From 0 to 1.
    pub alpha: f32,
}

impl Kind {
    /// Every kind.
    pub const ALL: [Self; 5] = [Self::Knob, Self::Slider, Self::Button, Self::Select, Self::Meter];

    /// Its element's name.
    pub fn element(self) -> &'static str {
        ["PAGRotarySlider", "PAGLinearSlider", "PAGButton", "PAGSelect", "PAGMeter"][self as usize]
    }

    /// The kind of control that an element is, if it is one.
    pub fn of(element: &crate::Element) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| element.is(kind.element()))
    }

    /// The width and height of one whose element gives none.
    pub fn usual_size(self) -> [f64; 2] {
        [[56.0, 56.0], [160.0, 32.0], [88.0, 44.0], [120.0, 44.0], [120.0, 12.0]][self as usize]
    }
}

impl Color {
    /// Reads `#abc`, `#AB12CD`, either with an alpha, `rgb(42, 42, 42)` or `rgba(42, 42, 42, 0.2)`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_ascii_lowercase();
        let channels: Vec<f64> = if let Some(digits) = text.strip_prefix('#') {
            let digits: Vec<u32> = digits.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
            let width = [0, 0, 0, 1, 1, 0, 2, 0, 2].get(digits.len()).filter(|width| **width > 0)?;
            let bytes = digits.chunks(*width).map(|pair| f64::from(16 * pair[0] + pair[pair.len() - 1]));
            bytes.enumerate().map(|(index, byte)| if index == 3 { byte / 255.0 } else { byte }).collect()
        } else {
            let list = text
                .strip_prefix("rgb")?
                .trim_start_matches('a')
                .trim_start()
                .strip_prefix('(')?
                .strip_suffix(')')?;
            let mut parts: Vec<_> = list.split([',', ' ', '/']).filter(|part| !part.is_empty()).collect();
            // An alpha with a decimal comma.
            let alpha = parts.split_off(parts.len().min(3)).join(".");
            parts
                .into_iter()
                .chain(Some(alpha.as_str()).filter(|alpha| !alpha.is_empty()))
                .map(number)
                .collect::<Option<_>>()?
        };
        let (rgb, alpha) = (channels.first_chunk::<3>()?, channels.get(3).copied().unwrap_or(1.0));
        let is_in_range =
            rgb.iter().all(|channel| (0.0..=255.0).contains(channel)) && (0.0..=1.0).contains(&alpha);
        is_in_range.then(|| Self { rgb: rgb.map(|channel| channel.round() as u8), alpha: alpha as f32 })
    }

    /// `#rrggbb`, without the alpha.
    pub fn hex(self) -> String {
        format!("#{:02x}{:02x}{:02x}", self.rgb[0], self.rgb[1], self.rgb[2])
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.rgb;
        if self.alpha == 1.0 {
            f.write_str(&self.hex())
        } else {
            write!(f, "rgba({red}, {green}, {blue}, {})", self.alpha)
        }
    }
}

impl PluginType {
    /// Whether its id is this URI.
    pub fn names(&self, uri: &str) -> bool {
        self.id.eq_ignore_ascii_case(uri)
            || uri.split_once(':').is_some_and(|(_, id)| self.id.eq_ignore_ascii_case(id))
    }

    /// Whether it is this plug-in, in any of its formats. Each format has an id of its own, so they
    /// are known for one by their name and their maker. If the id names nothing that is `installed`,
    /// the name alone must do.
    pub fn is(&self, plugin: &PluginEntry, installed: &[PluginEntry]) -> bool {
        match installed.iter().find(|other| self.names(&other.uri)) {
            Some(named) => {
                self.names(&plugin.uri) || (&named.name, &named.vendor) == (&plugin.name, &plugin.vendor)
            }
            None => {
                plugin.format != "builtin"
                    && [&self.name, &self.id].iter().any(|name| name.eq_ignore_ascii_case(&plugin.name))
            }
        }
    }
}

impl Template {
    /// For each of its parameters, the plug-in's: by key, else by name in any case, else by position.
    pub fn bind<'a>(&self, params: &'a [ParamInfo]) -> Vec<Option<&'a ParamInfo>> {
        let names: Vec<String> = params.iter().map(|param| param.name.to_lowercase()).collect();
        let bind = |(position, parameter): (usize, &Parameter)| {
            let wanted = parameter.name.to_lowercase();
            let by_key = params.iter().position(|param| param.key.as_str() == parameter.name);
            params.get(by_key.or_else(|| names.iter().position(|name| *name == wanted)).unwrap_or(position))
        };
        self.parameters.iter().enumerate().map(bind).collect()
    }
}
