//! A view's markup, built element by element. No text of a template's is ever parsed as HTML.

use foldback_pag::{
    Template,
    template::{Attributes, Part},
};
use js_sys::{Array, Reflect};
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use web_sys::{
    CssStyleDeclaration, CssStyleSheet, DocumentFragment, Element, Node, ShadowRoot, ShadowRootInit,
    ShadowRootMode,
};

use super::pictures;

const SVG: &str = "http://www.w3.org/2000/svg";

/// Comes before the view's own rules.
const BASE_STYLE: &str =
    "img { vertical-align: top; } :where([data-control]) { display: inline-block; vertical-align: top; }";

pub struct Drawing {
    content: DocumentFragment,
    style: String,
    /// What belongs in each slot. A slot is named by its place here.
    pub slots: Vec<Part>,
}

impl Drawing {
    pub fn new(template: &Template, view: usize) -> Result<Self, JsValue> {
        let view = template.views.get(view).ok_or("there is no such view")?;
        let content = document().create_document_fragment();
        let mut this = Self {
            content: content.clone(),
            style: format!("{BASE_STYLE}{}", view.style),
            slots: Vec::new(),
        };
        let urls: Vec<_> = template.images.iter().map(pictures::url_of).collect::<Result<_, _>>()?;
        this.fill(&content, &view.parts, &urls).map(|()| this)
    }

    /// Makes it the shadow tree of `host`. `on_load` is called as each picture arrives.
    pub fn attach(self, host: &Element, on_load: impl Fn() + 'static) -> Result<ShadowRoot, JsValue> {
        // A view that is drawn again for another set of parameters keeps its element.
        let root = host
            .shadow_root()
            .map_or_else(|| host.attach_shadow(&ShadowRootInit::new(ShadowRootMode::Open)), Ok)?;
        root.set_text_content(None);
        let sheet = CssStyleSheet::new()?;
        sheet.replace_sync(&self.style)?;
        Reflect::set(&root, &"adoptedStyleSheets".into(), &Array::of1(&sheet))?;
        let on_load = Closure::<dyn Fn()>::new(on_load).into_js_value();
        root.add_event_listener_with_callback_and_bool("load", on_load.unchecked_ref(), true)?;
        root.append_child(&self.content)?;
        Ok(root)
    }

    fn fill(&mut self, parent: &Node, parts: &[Part], urls: &[String]) -> Result<(), JsValue> {
        for part in parts {
            let child: Node = match part {
                Part::Text(text) => document().create_text_node(text).into(),
                Part::Markup { name, is_svg, attributes, parts } => {
                    let element = element(name, *is_svg, attributes)?;
                    self.fill(&element, parts, urls).map(|()| element.into())?
                }
                Part::Image { image, attributes } => {
                    let element = element("img", false, attributes)?;
                    element.set_attribute("draggable", "false")?;
                    element.set_attribute("src", &urls[*image]).map(|()| element.into())?
                }
                Part::Words { attributes, .. } | Part::Control { attributes, .. } => {
                    let (holder, slot) =
                        (element("span", false, attributes)?, document().create_element("slot")?);
                    holder
                        .toggle_attribute_with_force("data-control", matches!(part, Part::Control { .. }))?;
                    slot.set_attribute("name", &self.slots.len().to_string())?;
                    self.slots.push(part.clone());
                    holder.append_child(&slot).map(|_| holder.into())?
                }
            };
            parent.append_child(&child)?;
        }
        Ok(())
    }
}

/// Of an element of HTML or of SVG.
pub fn style_of(element: &Element) -> Result<CssStyleDeclaration, JsValue> {
    Reflect::get(element, &"style".into())?.dyn_into()
}

fn element(name: &str, is_svg: bool, attributes: &Attributes) -> Result<Element, JsValue> {
    let element =
        if is_svg { document().create_element_ns(Some(SVG), name) } else { document().create_element(name) }?;
    for (name, value) in attributes {
        // The page's policy forbids the attribute, but not this way to the same end.
        if name == "style" {
            style_of(&element)?.set_css_text(value)
        } else {
            element.set_attribute(name, value)?
        }
    }
    Ok(element)
}
