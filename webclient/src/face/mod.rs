//! The interpreter: turns a template's view into live controls.
//!
//! A template is not trusted. Its markup and styles go into a shadow tree, which keeps its rules in,
//! on a [`Stage`] that clips whatever it draws. Controls and words are the mixer's own, and are shown
//! through slots. Its script runs in a worker, and can only ask for changes.

mod controls;
mod markup;
mod orders;
mod pictures;
mod script;
mod stage;

use std::sync::Arc;

use foldback_pag::Template;
use foldback_protocol::{Address, InsertId, plugin::ParamInfo};
use leptos::{html, prelude::*};
pub use stage::{Fit, Stage};

use crate::link::plugins::described;

/// One of a template's parameters that the plug-in has.
#[derive(Clone)]
struct Bound {
    address: Address,
    info: ParamInfo,
}

/// What a view's script can do beyond its view and its plug-in.
#[derive(Clone, Copy)]
pub struct Scripting {
    /// The view that is on show.
    pub view: RwSignal<usize>,
    /// What has gone wrong with the script.
    pub problem: RwSignal<String>,
}

/// Draws one view. The insert must be watched. Without `scripting`, the script is not run.
pub fn draw(
    insert: InsertId,
    template: Arc<Template>,
    view: usize,
    fit: Fit,
    scripting: Option<Scripting>,
) -> impl IntoView {
    let offer = Memo::new(move |_| described(insert));
    move || {
        let offer = offer.get();
        let params = &offer.description.params;
        let bind = |info: &ParamInfo| Bound { address: insert.param(info.key), info: info.clone() };
        let bound: Vec<_> = template.bind(params).into_iter().map(|info| info.map(bind)).collect();
        let drawing = markup::Drawing::new(&template, view).ok()?;
        let slotted: Vec<_> = drawing
            .slots
            .iter()
            .enumerate()
            .map(|(slot, part)| {
                let inner = untrack(|| controls::view(part, insert, &template, &bound));
                view! {
                    <span class="slotted" slot=slot.to_string()>
                        {inner}
                    </span>
                }
            })
            .collect();
        // A script would take a plug-in that has yet to start for one with no parameters.
        let scripting =
            scripting.filter(|_| !template.script.is_empty() && (bound.is_empty() || !params.is_empty()));
        let (host, template) = (NodeRef::<html::Div>::new(), Arc::clone(&template));
        host.on_load(move |host| {
            let Ok(root) = drawing.attach(&host, move || fit.measure()) else { return };
            fit.measure();
            if let Some(scripting) = scripting {
                script::run(orders::Reach { insert, template, bound, root, scripting });
            }
        });
        Some(view! {
            <div class="face-view" node_ref=host>
                {slotted}
            </div>
        })
    }
}
