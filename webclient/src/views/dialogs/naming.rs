//! Naming a show.

use foldback_protocol::{Param, osc::Command, show::Starter};
use leptos::prelude::*;

use super::{Frame, carry_out};
use crate::link;

/// What the name is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Naming {
    Rename,
    Copy,
    New(Starter),
}

#[component]
pub fn NameShow(naming: Naming) -> impl IntoView {
    let open = untrack(|| link::text(Param::ShowName));
    let (title, action, suggested, hint) = match naming {
        Naming::Rename => ("Rename the show", "Rename", open, ""),
        Naming::Copy => ("Save a copy", "Save", format!("{open} copy"), "You stay in the show that is open."),
        Naming::New(_) => {
            ("New show", "Create and open", "New show".to_owned(), super::show_change_warning())
        }
    };
    let typed = RwSignal::new(suggested);
    let submit = move || {
        let name = typed.get().trim().to_owned();
        carry_out(match naming {
            Naming::Rename => Command::ShowRename { name },
            Naming::Copy => Command::ShowCopy { name },
            Naming::New(starter) => Command::ShowNew { starter, name: Some(name) },
        });
    };
    view! {
        <Frame title on_submit=submit>
            <label class="field">
                <span>"Name"</span>
                <input
                    type="text"
                    dir="auto"
                    autofocus
                    autocomplete="off"
                    value=typed.get_untracked()
                    on:input=move |event| typed.set(event_target_value(&event))
                    on:focus=super::select_all
                />
            </label>
            <p class="hint">{hint}</p>
            <div class="row actions">
                <button class="button primary">{action}</button>
            </div>
        </Frame>
    }
}
