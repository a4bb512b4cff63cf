//! The HTML and SVG that a view may use. Whatever is not listed here is not drawn.

use super::Checker;
use crate::{Attribute, Element, css, problem::short, template::Attributes};

const HTML: &str = "abbr article aside b big blockquote br caption center code col colgroup dd div dl dt em fieldset \
    figcaption figure font footer h1 h2 h3 h4 h5 h6 header hr i label legend li main mark nav ol p pre s section small \
    span strong sub sup table tbody td tfoot th thead tr u ul wbr";
const SVG: &str = "svg circle clipPath defs ellipse g line linearGradient path polygon polyline radialGradient rect stop text tspan";

/// They would load, run or ask for something, and have nothing inside that is meant to be seen.
const REFUSED: &str = "applet audio base canvas embed frame frameset iframe image img input link meta object script select \
    source template textarea use video";

const ANYWHERE: &str = "class dir hidden id lang style title";
const IN_HTML: &str =
    "align bgcolor border cellpadding cellspacing color colspan face height rowspan size span valign width";
const IN_SVG: &str = "clip-path cx cy d dx dy fill fill-opacity fill-rule font-family font-size font-weight fx fy \
    gradientTransform gradientUnits height letter-spacing offset opacity pathLength points preserveAspectRatio r rx ry \
    stop-color stop-opacity stroke stroke-dasharray stroke-dashoffset stroke-linecap stroke-linejoin stroke-opacity \
    stroke-width text-anchor transform viewBox width x x1 x2 y y1 y2";

/// Where an attribute is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting<'a> {
    Html,
    Svg,
    Image,
    /// On a component, which reads these itself.
    Component(&'a [&'a str]),
}

/// The listed spelling of a name. JSX writes `stroke-width` as `strokeWidth`.
fn listed(list: &'static str, name: &str) -> Option<&'static str> {
    let letters = |name: &'_ str| {
        name.bytes().filter(|byte| *byte != b'-').map(|byte| byte.to_ascii_lowercase()).collect::<Vec<_>>()
    };
    let wanted = letters(name);
    list.split(' ').find(|known| known.len() >= wanted.len() && letters(known) == wanted)
}

/// An element's proper name, and whether it is SVG's.
pub fn known_element(name: &str, is_in_svg: bool) -> Option<(&'static str, bool)> {
    let is_svg = is_in_svg || name.eq_ignore_ascii_case("svg");
    (if is_svg { SVG } else { HTML })
        .split(' ')
        .find(|known| known.eq_ignore_ascii_case(name))
        .map(|name| (name, is_svg))
}

pub fn is_refused(name: &str) -> bool {
    REFUSED.split(' ').any(|refused| refused.eq_ignore_ascii_case(name))
}

impl Checker {
    /// The attributes that can be set as they are.
    pub(super) fn attributes(&mut self, element: &Element, setting: Setting<'_>) -> Attributes {
        let mut kept = Attributes::new();
        for attribute in &element.attributes {
            let lower = attribute.name.to_ascii_lowercase();
            let own = match setting {
                Setting::Html => IN_HTML,
                Setting::Svg => IN_SVG,
                Setting::Image => "alt",
                Setting::Component(_) => "",
            };
            let is_free = ["data-", "aria-"].iter().any(|start| lower.starts_with(start))
                && lower.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
            let is_read = match setting {
                Setting::Component(read) => read.iter().any(|name| name.eq_ignore_ascii_case(&lower)),
                Setting::Image => ["ref", "width", "height"].contains(&lower.as_str()),
                _ => lower.starts_with("xmlns"),
            };
            match listed(ANYWHERE, &lower).or_else(|| listed(own, &lower)).or(is_free.then_some(&lower)) {
                _ if is_read => {}
                Some(name @ ("style" | "fill" | "stroke" | "clip-path")) => {
                    kept.push((
                        name.to_owned(),
                        self.css(&attribute.value, attribute.place).trim().to_owned(),
                    ));
                }
                Some(name) => kept.push((name.to_owned(), attribute.value.clone())),
                None => self.drop_attribute(element, attribute),
            }
        }
        kept
    }

    pub(super) fn drop_attribute(&mut self, element: &Element, attribute: &Attribute) {
        let (name, lower) = (short(&attribute.name), attribute.name.to_ascii_lowercase());
        let cause = match lower.as_str() {
            _ if lower.starts_with("on") => {
                format!("the event attribute {name} was dropped; use the template's script")
            }
            "href" | "src" | "srcset" | "background" | "xlink:href" => {
                format!("{name} was dropped: a template cannot use a URL")
            }
            _ => format!("<{}> has no attribute {name}, so that was dropped", short(&element.name)),
        };
        self.warn(attribute.place, cause);
    }

    pub(super) fn css(&mut self, source: &str, place: crate::Place) -> String {
        let (kept, dropped) = css::without_loads(source);
        for piece in dropped {
            self.warn(
                place,
                format!(
                    "`{}` was dropped: a style cannot use a URL, or an escape outside a string",
                    short(piece)
                ),
            );
        }
        kept
    }
}
