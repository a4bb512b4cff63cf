//! The one dialog that can be open.

mod add_insert;
mod add_track;
mod crew;
mod group;
mod history;
mod insert;
mod layers;
mod listen;
mod mapping;
mod naming;
mod parts;
mod presets;
mod reorder;
mod routes;
mod scene;
mod send;
mod subscriptions;
mod track;
mod user;
mod user_group;
mod value;

use std::sync::{
    LazyLock,
    atomic::{AtomicBool, Ordering::Relaxed},
};

use foldback_protocol::{
    Address, GroupId, InsertId, Owner, SendId, TrackId, midi::Endpoint, osc::Command, replies::SignedIn,
};
pub use history::listen_for_shortcuts;
use leptos::{html, prelude::*, task::spawn_local};
pub use naming::Naming;
pub use parts::Check;

use super::banners::Refusal;
use crate::{
    browser::preferences::TOKEN,
    link::{self, refusals},
    widgets::{Icon, IconButton},
};

#[derive(Clone, PartialEq)]
pub enum Dialog {
    /// Types a value.
    Value(Address),
    AddTrack,
    AddInsert(TrackId),
    Track(TrackId),
    Insert(InsertId),
    Group(GroupId),
    Reorder,
    Send(SendId),
    Listen,
    Name(Naming),
    History,
    Layers,
    Scene(String),
    /// Those from one MIDI endpoint to another.
    Routes(Endpoint, Endpoint),
    Mapping(u32),
    /// Those of one MoE device that lead to another.
    Subscriptions(u8, u8),
    AddUser,
    User(u32),
    /// With no name, a new one.
    UserGroup(Option<String>),
    /// Asks before a command that everyone would hear, or that cannot be undone.
    Confirm {
        title: String,
        warning: &'static str,
        action: &'static str,
        command: Command,
    },
}

static OPEN: LazyLock<ArcRwSignal<Option<Dialog>>> = LazyLock::new(ArcRwSignal::default);

impl Dialog {
    pub fn open(self) {
        refusals::dismiss();
        OPEN.set(Some(self));
    }

    pub fn is_any_open() -> bool {
        OPEN.with(Option::is_some)
    }

    fn close() {
        OPEN.set(None);
    }

    fn subject(&self) -> Owner {
        match *self {
            Self::Value(address) => address.owner,
            Self::Track(id)
            | Self::AddInsert(id)
            | Self::Confirm { command: Command::TrackRemove { id }, .. } => Owner::Track(id),
            Self::Insert(id) => Owner::Insert(id),
            Self::Group(id) | Self::Confirm { command: Command::GroupRemove { id }, .. } => Owner::Group(id),
            Self::Send(id) => Owner::Send(id),
            Self::Routes(_, Endpoint::Track(id)) => Owner::Track(id),
            Self::Routes(_, Endpoint::Insert(id)) => Owner::Insert(id),
            _ => Owner::Mixer,
        }
    }

    pub(super) fn view(self) -> AnyView {
        match self {
            Self::Value(address @ Address { owner: Owner::InsertParam(insert, key), .. })
                if untrack(|| link::plugins::is_third_party(insert)) =>
            {
                view! { <value::TypeWords address insert key /> }.into_any()
            }
            Self::Value(address) => view! { <value::TypeValue address /> }.into_any(),
            Self::AddTrack => view! { <add_track::AddTrack /> }.into_any(),
            Self::Track(track) => view! { <track::TrackOptions track /> }.into_any(),
            Self::Insert(insert) => view! { <insert::InsertOptions insert /> }.into_any(),
            Self::AddInsert(track) => view! { <add_insert::AddInsert track /> }.into_any(),
            Self::Group(group) => view! { <group::GroupOptions group /> }.into_any(),
            Self::Reorder => view! { <reorder::ReorderTracks /> }.into_any(),
            Self::Send(send) => view! { <send::SendOptions send /> }.into_any(),
            Self::Listen => view! { <listen::Listen /> }.into_any(),
            Self::History => view! { <history::Steps /> }.into_any(),
            Self::Layers => view! { <layers::Layers /> }.into_any(),
            Self::Scene(name) => view! { <scene::SceneOptions name /> }.into_any(),
            Self::Routes(from, to) => view! { <routes::Routes from to /> }.into_any(),
            Self::Mapping(id) => {
                let mapping = untrack(link::midi::mappings).into_iter().find(|mapping| mapping.id == id);
                mapping.map(|mapping| view! { <mapping::MappingOptions mapping /> }).into_any()
            }
            Self::Subscriptions(owner, device) => {
                view! { <subscriptions::Subscriptions owner device /> }.into_any()
            }
            Self::AddUser => view! { <user::AddUser /> }.into_any(),
            Self::User(id) => view! { <user::UserOptions id /> }.into_any(),
            Self::UserGroup(name) => view! { <user_group::UserGroupOptions name /> }.into_any(),
            Self::Name(naming) => view! { <naming::NameShow naming /> }.into_any(),
            Self::Confirm { title, warning, action, command } => view! {
                <Frame
                    title
                    on_submit={
                        let command = command.clone();
                        move || match &command {
                            Command::Logout {} => {
                                link::sign_out();
                                Self::close();
                            }
                            command => carry_out(command.clone()),
                        }
                    }
                >
                    <p>{warning}</p>
                    <div class="row actions">
                        <button type="button" class="button" autofocus on:click=|_| Self::close()>
                            "Cancel"
                        </button>
                        <button
                            class="button primary"
                            class:danger=!matches!(command, Command::ShowOpen { .. })
                        >
                            {action}
                        </button>
                    </div>
                </Frame>
            }
            .into_any(),
        }
    }
}

#[component]
pub fn Dialogs() -> impl IntoView {
    // What a dialog was about may be gone, or be something else, after a gap or in another show.
    Effect::new(|| {
        link::phase();
        link::show_serial();
        Dialog::close();
    });
    Effect::new(|| {
        if OPEN.get().is_some_and(|dialog| !link::tracks::exists(dialog.subject())) {
            Dialog::close();
        }
    });
    move || OPEN.get().and_then(|dialog| super::later::with(|views| (views.dialog)(dialog)))
}

/// A modal dialog with a form in it.
#[component]
fn Frame(
    #[prop(into)] title: Signal<String>,
    on_submit: impl Fn() + 'static,
    children: Children,
) -> impl IntoView {
    let element = NodeRef::<html::Dialog>::new();
    element.on_load(|dialog| drop(dialog.show_modal()));
    // Closing it properly gives the focus back to where it was.
    on_cleanup(move || element.try_get_untracked().flatten().iter().for_each(|dialog| dialog.close()));
    let dismiss_outside = move |event: web_sys::MouseEvent| {
        if event.target() == event.current_target() {
            Dialog::close();
        }
    };
    view! {
        <dialog
            node_ref=element
            aria-label=title
            on:cancel=|_: web_sys::Event| Dialog::close()
            on:mousedown=dismiss_outside
        >
            <form
                class="form"
                on:submit=move |event| {
                    event.prevent_default();
                    on_submit();
                }
            >
                <div class="row title">
                    <h2 dir="auto">{title}</h2>
                    <IconButton icon=Icon::Close name="Close" on:click=|_| Dialog::close() />
                </div>
                <Refusal />
                {children()}
            </form>
        </dialog>
    }
}

/// Sends a command. The dialog closes when it is done, and stays to show a refusal.
fn carry_out(command: Command) {
    carry_out_then(command, |reply| {
        if let Ok(SignedIn { token }) = serde_json::from_str(reply) {
            TOKEN.set(token);
        }
    });
}

/// A second press while the first is under way does nothing.
fn carry_out_then(command: Command, on_reply: impl FnOnce(&str) + 'static) {
    static IS_BUSY: AtomicBool = AtomicBool::new(false);
    if !IS_BUSY.swap(true, Relaxed) {
        spawn_local(async move {
            if let Ok(reply) = link::request(command).await.inspect_err(refusals::show) {
                on_reply(&reply);
                Dialog::close();
            }
            IS_BUSY.store(false, Relaxed);
        });
    }
}

/// What to say before another show is opened.
pub fn show_change_warning() -> &'static str {
    if untrack(link::is_recording) {
        "This ends the recording, and the mix changes at once, for everyone. The show that is open now stays saved."
    } else {
        "The mix changes at once, for everyone. The show that is open now stays saved."
    }
}

/// Lets typing replace a field's suggestion.
fn select_all(event: web_sys::FocusEvent) {
    event_target::<web_sys::HtmlInputElement>(&event).select();
}
