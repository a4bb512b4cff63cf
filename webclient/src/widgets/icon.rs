//! Line icons on a grid of 24.

use leptos::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Icon {
    Add,
    Alert,
    Channel,
    Check,
    Close,
    Collapse,
    Design,
    Download,
    Dropper,
    Expand,
    Filter,
    Grip,
    Headphones,
    Keys,
    Layers,
    List,
    Lock,
    Loop,
    Minus,
    Mix,
    Next,
    Pause,
    Person,
    Play,
    Previous,
    Redo,
    Rewind,
    Routing,
    Scenes,
    Settings,
    Shows,
    Stop,
    Trash,
    Undo,
    Upload,
}

impl Icon {
    fn path(self) -> &'static str {
        match self {
            Self::Add => "M12 5v14M5 12h14",
            Self::Alert => "M12 4 21.5 20h-19ZM12 10v5M12 17.5v.1",
            Self::Channel => "M6.3 18.7a8 8 0 1 1 11.4 0M12 13l3.5-4.5",
            Self::Check => "m5.5 12.5 4.5 4.5 8.5-10",
            Self::Close => "m6.5 6.5 11 11M17.5 6.5l-11 11",
            Self::Collapse => "m6.5 15 5.5-5.5 5.5 5.5",
            Self::Design => "m4.5 19.5 1-4.5L16 4.5 19.5 8 9 18.5ZM13.5 7 17 10.5",
            Self::Dropper => "m4.5 19.5 1-4 8.5-8.5 3 3-8.5 8.5ZM12.5 5.5l6 6M15.5 8.5l3.5-3.5",
            Self::Download => "M12 4v11M7.5 10.5 12 15l4.5-4.5M5 19.5h14",
            Self::Expand => "m6.5 9.5 5.5 5.5 5.5-5.5",
            Self::Filter => "M5 6h14l-5.5 7v6l-3-2v-4Z",
            Self::Grip => "M6 8h12M6 12h12M6 16h12",
            Self::Headphones => "M4.5 15v-3a7.5 7.5 0 0 1 15 0v3M4.5 14H8v6H4.5ZM16 14h3.5v6H16Z",
            Self::Keys => "M3.5 5h17v14h-17ZM9 13v6M15 13v6M8 5v8h2V5M14 5v8h2V5",
            Self::Layers => "m12 4.5 8.5 5-8.5 5-8.5-5ZM3.5 14.5l8.5 5 8.5-5",
            Self::List => "M11 6.5h9M11 12h9M11 17.5h9M6 5v14M3.5 7.5 6 5l2.5 2.5M3.5 16.5 6 19l2.5-2.5",
            Self::Lock => "M6 11h12v9H6ZM8.5 11V8a3.5 3.5 0 0 1 7 0v3",
            Self::Loop => {
                "M4.5 11.5V10A3 3 0 0 1 7.5 7H19M16 4l3 3-3 3M19.5 12.5V14a3 3 0 0 1-3 3H5M8 20l-3-3 3-3"
            }
            Self::Minus => "M5 12h14",
            Self::Mix => "M6 4v16M12 4v16M18 4v16M3.5 14.5h5M9.5 8.5h5M15.5 12.5h5",
            Self::Next => "m9.5 6.5 5.5 5.5-5.5 5.5",
            Self::Pause => "M8.5 5.5v13M15.5 5.5v13",
            Self::Person => "M8.5 8a3.5 3.5 0 1 0 7 0 3.5 3.5 0 1 0-7 0M5 20a7 5.5 0 0 1 14 0",
            Self::Play => "M8 5.5v13L18.5 12Z",
            Self::Previous => "M14.5 6.5 9 12l5.5 5.5",
            Self::Redo => "m15 5.5 4 4-4 4M19 9.5H9.5a4.5 4.5 0 0 0 0 9H13",
            Self::Rewind => "M6.5 6v12M18 6v12l-8.5-6Z",
            Self::Routing => "M4.5 4.5h15v15h-15ZM4.5 9.5h15M4.5 14.5h15M9.5 4.5v15M14.5 4.5v15",
            Self::Scenes => "M4 9h16v10.5H4ZM6 6.5h12M8 4h8",
            Self::Settings => {
                "M4 7.5h9M18 7.5h2M4 16.5h2M11 16.5h9M13 7.5a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0M6 16.5a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0"
            }
            Self::Shows => "M3.5 6h6l2 2.5h9V19h-17Z",
            Self::Stop => "M6.5 6.5h11v11h-11Z",
            Self::Trash => "M4.5 7h15M9.5 7V4.5h5V7M6.5 7l1 12.5h9l1-12.5",
            Self::Undo => "m9 5.5-4 4 4 4M5 9.5h9.5a4.5 4.5 0 0 1 0 9H11",
            Self::Upload => "M12 15.5v-11M7.5 9 12 4.5 16.5 9M5 19.5h14",
        }
    }

    pub fn view(self) -> impl IntoView {
        view! {
            <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
                <path d=self.path() />
            </svg>
        }
    }
}

/// A button that shows only an icon, and has its name for a tooltip.
#[component]
pub fn IconButton(icon: Icon, #[prop(into)] name: Signal<String>) -> impl IntoView {
    view! {
        <button type="button" class="button square" aria-label=name title=name>
            {icon.view()}
        </button>
    }
}
