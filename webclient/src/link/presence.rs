//! Whose finger is on which control.

use std::{
    cell::RefCell,
    collections::{HashMap, HashSet},
    sync::LazyLock,
};

use foldback_protocol::{
    Address, Param,
    osc::Command,
    replies::{Held, History},
};
use leptos::{prelude::*, task::spawn_local};

use super::{answer, is_live, items, request, rights};

/// Other people's, by name.
static HOLDERS: LazyLock<ArcRwSignal<HashMap<Address, String>>> = LazyLock::new(ArcRwSignal::default);

thread_local! {
    /// What the host knows that this connection holds.
    static ANNOUNCED: RefCell<HashSet<Address>> = RefCell::default();
}

pub(super) fn start() {
    let own = ArcRwSignal::new(None);
    let known = own.clone();
    Effect::new(move || {
        ANNOUNCED.take();
        let own = own.clone();
        own.set(None);
        is_live().then(|| {
            spawn_local(async move {
                own.set(answer(Command::History {}).await.ok().map(|history: History| history.connection));
            })
        });
    });
    Effect::new(move || {
        let others = items::<Held>(Param::Holding)
            .into_iter()
            .filter(|held| known.get().is_some_and(|own| own != held.connection));
        let others: HashMap<_, _> =
            others.filter_map(|held| Some((held.address.parse().ok()?, held.name))).collect();
        HOLDERS.maybe_update(|holders| std::mem::replace(holders, others) != *holders);
    });
}

pub fn holder(address: Address) -> Option<String> {
    HOLDERS.with(|holders| holders.get(&address).cloned())
}

pub(super) fn announce(address: Address, held: bool) {
    let is_fit = !held || untrack(|| is_live() && rights::check_set(address).is_ok());
    if is_fit
        && ANNOUNCED.with_borrow_mut(|all| if held { all.insert(address) } else { all.remove(&address) })
    {
        drop(request(Command::Hold { address, held }));
    }
}
