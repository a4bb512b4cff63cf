//! What the host knows of plug-ins: which are installed, and what each insert's has to offer.

use std::{cell::RefCell, collections::HashMap, sync::Arc, time::Duration};

use foldback_protocol::{
    Address, InsertId, Key, Owner, Param,
    effects::Effect as Builtin,
    osc::{Command, Request},
    plugin::{Description, ParamInfo},
    replies::KnownPlugins,
};
use leptos::{prelude::*, task::spawn_local};

use super::{answer, connection::send, is_live, number, show_serial, text};

/// During a scan the list changes with every file.
const LIST_INTERVAL: Duration = Duration::from_millis(400);

/// A description, with a quick way to each parameter.
#[derive(Default, PartialEq)]
pub struct Described {
    pub description: Description,
    places: HashMap<Key, usize>,
}

#[derive(Default)]
struct Watched {
    watchers: usize,
    described: ArcRwSignal<Arc<Described>>,
}

thread_local! {
    /// By the show's serial number too, since in another show an id means another insert.
    static WATCHED: RefCell<HashMap<(u32, InsertId), Watched>> = RefCell::default();
}

impl Described {
    fn new(description: Description) -> Self {
        let places = description.params.iter().enumerate().map(|(place, param)| (param.key, place)).collect();
        Self { description, places }
    }

    pub fn param(&self, key: Key) -> Option<&ParamInfo> {
        self.places.get(&key).map(|&place| &self.description.params[place])
    }
}

pub fn is_third_party(insert: InsertId) -> bool {
    Builtin::find(&text(insert.at(Param::InsertUri))).is_none()
}

/// Empty unless some view is watching the insert.
pub fn described(insert: InsertId) -> Arc<Described> {
    let show = untrack(show_serial);
    WATCHED.with_borrow_mut(|all| all.entry((show, insert)).or_default().described.clone()).get()
}

/// Reads what a third-party plug-in says about the parameter at an address.
pub fn with_info<T>(address: Address, read: impl FnOnce(&ParamInfo) -> T) -> Option<T> {
    let Owner::InsertParam(insert, key) = address.owner else { return None };
    is_third_party(insert).then(|| described(insert).param(key).map(read))?
}

/// Keeps an insert's description, meters and value texts coming while the calling component lives.
pub fn watch(insert: InsertId) {
    let (key, prefix) = ((untrack(show_serial), insert), format!("/insert/{insert}"));
    WATCHED.with_borrow_mut(|all| all.entry(key).or_default().watchers += 1);
    watch_names(Owner::Insert(insert));
    let subscribe = Request::Subscribe(prefix.clone());
    Effect::new(move || _ = is_live().then(|| send(subscribe.clone())));
    on_cleanup(move || {
        WATCHED.with_borrow_mut(|all| {
            all.entry(key).and_modify(|watched| watched.watchers -= 1);
            if !all.iter().any(|((_, other), watched)| *other == insert && watched.watchers > 0) {
                send(Request::Unsubscribe(prefix));
            }
        });
    });
}

/// Keeps only the description coming, if the owner is an insert or a part of one.
pub fn watch_names(owner: Owner) {
    let (Owner::Insert(insert) | Owner::InsertParam(insert, _)) = owner else { return };
    let described = WATCHED
        .with_borrow_mut(|all| all.entry((untrack(show_serial), insert)).or_default().described.clone());
    Effect::new(move || {
        number(insert.at(Param::InsertRevision));
        if is_live() {
            let (answer, described) = (answer(Command::InsertDescribe { id: insert }), described.clone());
            // The insert may have just gone, which is nothing to tell the user about.
            spawn_local(async move {
                if let Ok(description) = answer.await
                    && described.with_untracked(|known| known.description != description)
                {
                    described.set(Arc::new(Described::new(description)));
                }
            });
        }
    });
}

/// Why an insert is not being heard, in a word, if it should be.
pub fn trouble(insert: InsertId) -> Option<&'static str> {
    match text(insert.at(Param::InsertStatus)).as_str() {
        _ if !is_third_party(insert) => super::instruments::trouble(insert),
        "restarting" if text(insert.at(Param::InsertProblem)).is_empty() => Some("Starting"),
        "restarting" => Some("Restarting"),
        "failed" => Some("Failed"),
        "missing" => Some("Missing"),
        _ => (!text(insert.at(Param::InsertProblem)).is_empty()).then_some("Too slow"),
    }
}

/// What is installed, kept up to date while the calling component lives. Asking for it has the host
/// look for new files.
pub fn known() -> RwSignal<KnownPlugins> {
    let (known, is_resting) = (RwSignal::default(), RwSignal::new(false));
    Effect::new(move |asked: Option<Option<f32>>| {
        let changes = is_live().then(|| number(Param::PluginChanges));
        if is_resting.get() || changes == asked.flatten() {
            return asked.flatten();
        }
        if changes.is_some() {
            is_resting.set(true);
            spawn_local(async move {
                super::ask(Command::PluginsKnown {}).await.map(|list| known.try_set(list));
                set_timeout(move || _ = is_resting.try_set(false), LIST_INTERVAL);
            });
        }
        changes
    });
    known
}
