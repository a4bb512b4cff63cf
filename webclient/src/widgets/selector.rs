//! A built-in insert's switch or list.

use foldback_protocol::{Address, effects::EffectParam, param::Kind};
use leptos::prelude::*;

use super::{Choice, Pick, Switch};
use crate::link::quantities::{quantity, set_quantity};

#[component]
pub fn Selector(address: Address, param: &'static EffectParam) -> impl IntoView {
    let Kind::Choice(words) = param.kind else {
        return view! {
            <Switch address class="">
                {param.name}
            </Switch>
        }
        .into_any();
    };
    view! {
        <Choice
            name=param.name
            picks=move || words.iter().enumerate().map(|(index, word)| Pick::new(index, *word)).collect()
            value=Signal::derive(move || quantity(address).to_string())
            on_pick=move |index| set_quantity(address, index.parse().unwrap_or(0.0))
        />
    }
    .into_any()
}
