//! What a design can start from.

use base64::{Engine, prelude::BASE64_STANDARD};
use foldback_protocol::{plugin::ParamInfo, replies::PluginEntry};

use super::{Binding, Design, New, Tool, append, line_break, suggest, views::blank_view};
use crate::{Document, Element, check::identify, limits};

const BLANK_SIZE: [f64; 2] = [480.0, 320.0];
/// A wider picture is shown at this width. It is likely from a screen with two dots to a pixel.
const WIDEST: f64 = 1280.0;

const CELL: [f64; 2] = [132.0, 104.0];
const HEADING: f64 = 44.0;
const COLUMNS: usize = 5;
const ROWS: usize = 4;
/// The parameters that are laid out, well within the limit on elements.
const MOST: usize = 400;

impl Design {
    /// An empty panel.
    pub fn blank(plugin: &PluginEntry) -> Self {
        Self::with_view(plugin, BLANK_SIZE)
    }

    /// A fitting control for each parameter, over as many views as that takes.
    pub fn generated(plugin: &PluginEntry, params: &[ParamInfo]) -> Self {
        let size = |count: usize| {
            [
                count.clamp(2, COLUMNS) as f64 * CELL[0] + 16.0,
                count.div_ceil(COLUMNS) as f64 * CELL[1] + HEADING + 8.0,
            ]
        };
        let mut design = Self::with_view(plugin, size(params.len().clamp(1, COLUMNS * ROWS)));
        for (view, page) in params[..params.len().min(MOST)].chunks(COLUMNS * ROWS).enumerate() {
            (view > 0).then(|| design.add_view(size(page.len())));
            let heading = Element::new(
                "div",
                &[("style", "position: absolute; left: 16px; top: 12px; font-size: 16px; font-weight: 600;")],
            );
            design.panel_mut(view, BLANK_SIZE).into_iter().zip([heading]).for_each(|(panel, heading)| {
                append(panel, heading.with(Element::new("PAGPluginName", &[])), 5)
            });
            for (index, param) in page.iter().enumerate() {
                let centre = [
                    8.0 + ((index % COLUMNS) as f64 + 0.5) * CELL[0],
                    HEADING + ((index / COLUMNS) as f64 + 0.5) * CELL[1],
                ];
                let new = New {
                    tool: Tool::Control(suggest(param)),
                    binding: Some(Binding::of(param, params)),
                    has_captions: true,
                    centre,
                };
                design.add(view, &new, BLANK_SIZE);
            }
        }
        design
    }

    /// A picture of the plug-in's own window, or why it will not do.
    pub fn on_picture(plugin: &PluginEntry, bytes: &[u8]) -> Result<Self, String> {
        let (room, megapixels) = (limits::BYTES / 8 * 5, limits::PIXELS / 1_000_000);
        let too_large = || {
            format!(
                "that picture is too large: it can have {} MB and {megapixels} million pixels",
                room >> 20
            )
        };
        if bytes.len() > room {
            return Err(too_large());
        }
        let (_, [width, height]) = identify(bytes).map_err(|cause| format!("that file {cause}"))?;
        if width.saturating_mul(height) > limits::PIXELS {
            return Err(too_large());
        }
        let scale = (WIDEST / width.max(height) as f64).min(1.0);
        let size = [width, height].map(|side| (side as f64 * scale).round().max(1.0));
        let mut design = Self::with_view(plugin, size);
        let [width, height] = size.map(|side| side.to_string());
        let shown = Element::new("PAGImage", &[("ref", "picture"), ("width", &width), ("height", &height)]);
        design.panel_mut(0, size).into_iter().zip([shown]).for_each(|(panel, shown)| append(panel, shown, 5));
        let lines: Vec<String> =
            bytes.chunks(90).map(|line| format!("\n        {}", BASE64_STANDARD.encode(line))).collect();
        design.add_item(
            "images",
            Element::new("image", &[("ref", "picture")]).with((lines.concat() + "\n      ").as_str()),
        );
        Ok(design)
    }

    fn with_view(plugin: &PluginEntry, size: [f64; 2]) -> Self {
        // A CLAP id says what it is without its format, and is what other hosts' templates use.
        let id = plugin.uri.strip_prefix("clap:").unwrap_or(&plugin.uri);
        let mut own = Element::new("plugin", &[("ref", &plugin.name), ("version", "1"), ("id", id)]);
        append(&mut own, Element::new("parameters", &[]), 2);
        let root = Element::new("PAGConfig", &[("version", "1.0")])
            .with(line_break(1))
            .with(own)
            .with(line_break(0));
        let mut design = Self(Document { header: Vec::new(), root, footer: Vec::new() });
        design.add_item("views", blank_view("Front", size));
        design.make_default(0);
        design
    }
}
