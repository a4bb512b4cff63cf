//! The colour of a view's picture at a place on the screen.

use foldback_pag::template::Color;
use leptos::prelude::document;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlImageElement, ShadowRoot};

use crate::model::drag::Point;

/// From the topmost picture there, if there is one.
pub fn color_at(view: &ShadowRoot, point: Point) -> Option<Color> {
    let pictures = view.query_selector_all("img").ok()?;
    (0..pictures.length())
        .rev()
        .filter_map(|index| pictures.get(index))
        .find_map(|picture| pixel(picture.unchecked_ref(), point))
}

fn pixel(picture: &HtmlImageElement, point: Point) -> Option<Color> {
    let bounds = picture.get_bounding_client_rect();
    let shares = [(point[0] - bounds.left()) / bounds.width(), (point[1] - bounds.top()) / bounds.height()];
    shares.iter().all(|share| (0.0..1.0).contains(share)).then_some(())?;
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    let [left, top] =
        [shares[0] * f64::from(picture.natural_width()), shares[1] * f64::from(picture.natural_height())]
            .map(f64::floor);
    context.draw_image_with_html_image_element(picture, -left, -top).ok()?;
    let found = context.get_image_data(0.0, 0.0, 1.0, 1.0).ok()?.data();
    Some(Color { rgb: *found.first_chunk()?, alpha: 1.0 }).filter(|_| found[3] > 0)
}
