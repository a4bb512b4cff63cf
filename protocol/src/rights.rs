//! Who may do what. The host enforces this, and a client uses the same to grey out its controls.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::{Code, Refusal, quoted, show::TrackKind};

/// The right that a change needs. Reading needs [`Permission::View`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Permission {
    /// Reading values and meters, and listening.
    View,
    /// Levels, switches and players.
    Mix,
    /// Tracks, their names, and routing.
    Patch,
    /// Shows and media.
    Files,
    /// The device, and the scan for plug-ins.
    System,
    /// The sends into one's own mix, and its level. It is part of [`Permission::Mix`].
    Monitor,
    /// Playing and setting one's own instruments. It is part of [`Permission::Mix`].
    Play,
    /// Who may sign in, and with which rights.
    Users,
}

/// A set of permissions that users can be given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct UserGroup {
    /// Unlike any other group's, in any case.
    pub name: String,
    /// What its users may do.
    pub permissions: Vec<Permission>,
    /// Whether [`Permission::Mix`] and [`Permission::Patch`] hold only for a user's own tracks.
    pub narrowed: bool,
}

/// What one connection may do.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rights {
    /// Empty unless it has signed in as a user.
    pub user: String,
    /// Without permissions for a stranger.
    pub group: UserGroup,
}

/// The track that a change is about. For a send, that is its target.
#[derive(Clone, Copy, Debug)]
pub struct Target<'a> {
    /// Its kind.
    pub kind: TrackKind,
    /// The users and groups whose own it is, with commas between them.
    pub crew: &'a str,
}

impl Permission {
    /// Every permission, from the least to the greatest.
    pub const ALL: [Self; 8] = [
        Self::View,
        Self::Monitor,
        Self::Play,
        Self::Mix,
        Self::Patch,
        Self::Files,
        Self::System,
        Self::Users,
    ];

    /// What it lets one do. It completes "may …".
    pub fn action(self) -> &'static str {
        match self {
            Self::View => "see this mixer",
            Self::Mix | Self::Monitor | Self::Play => "change the mix",
            Self::Patch => "change tracks or routing",
            Self::Files => "work with shows and media",
            Self::System => "change the settings",
            Self::Users => "manage users",
        }
    }

    /// Whether it is about the open show, in which ids have their meaning.
    pub fn is_about_show(self) -> bool {
        matches!(self, Self::Mix | Self::Monitor | Self::Play | Self::Patch)
    }
}

impl fmt::Display for Permission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Permission {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        Self::ALL.into_iter().find(|known| known.to_string() == text).ok_or_else(|| {
            let known = Self::ALL.map(|known| known.to_string()).join(", ");
            Code::Invalid.because(format!("{} is not a permission: use {known}", quoted(text)))
        })
    }
}

/// Whether two names of users or groups are the same.
pub fn is_same_name(one: &str, other: &str) -> bool {
    one.trim().to_lowercase() == other.trim().to_lowercase()
}

/// The names in a track's `crew`.
pub fn crew_of(crew: &str) -> impl Iterator<Item = &str> {
    crew.split(',').map(str::trim).filter(|name| !name.is_empty())
}

impl UserGroup {
    /// Those that every host has, and that cannot be changed. The first has every right.
    pub fn built_in() -> [Self; 4] {
        use Permission::{Files, Mix, Monitor, Patch, Play, View};
        let groups: [(_, &[_]); 4] = [
            ("admin", &Permission::ALL),
            ("engineer", &[View, Monitor, Play, Mix, Patch, Files]),
            ("musician", &[View, Monitor, Play]),
            ("viewer", &[View]),
        ];
        groups.map(|(name, permissions)| Self {
            name: name.to_owned(),
            permissions: permissions.into(),
            narrowed: false,
        })
    }
}

impl Rights {
    /// Whether its group has a permission, for some tracks at least.
    pub fn has(&self, permission: Permission) -> bool {
        self.group.permissions.contains(&permission)
    }

    /// Whether a track's crew names its user or its group.
    pub fn owns(&self, crew: &str) -> bool {
        crew_of(crew).any(|name| is_same_name(name, &self.user) || is_same_name(name, &self.group.name))
    }

    /// Whether it may make a change that needs `permission`. With no `target`, the change is not
    /// about one track alone.
    pub fn allows(&self, permission: Permission, target: Option<Target<'_>>) -> bool {
        let owns = |fits: fn(TrackKind) -> bool| {
            target.is_some_and(|target| fits(target.kind) && self.owns(target.crew))
        };
        let mixes = || self.allows(Permission::Mix, target);
        match permission {
            Permission::Mix | Permission::Patch => {
                self.has(permission) && (!self.group.narrowed || owns(|_| true))
            }
            Permission::Monitor => mixes() || self.has(permission) && owns(TrackKind::is_bus),
            Permission::Play => mixes() || self.has(permission) && owns(|kind| kind == TrackKind::Instrument),
            Permission::View | Permission::Files | Permission::System | Permission::Users => {
                self.has(permission)
            }
        }
    }

    /// The same, with the reason for a refusal.
    pub fn check(&self, permission: Permission, target: Option<Target<'_>>) -> Result<(), Refusal> {
        let (action, group) = (permission.action(), quoted(&self.group.name));
        let elsewhere = |kind| self.allows(permission, Some(Target { kind, crew: &self.group.name }));
        Err(Code::Denied.because(if self.allows(permission, target) {
            return Ok(());
        } else if self.user.is_empty() {
            format!("sign in to {action}")
        } else if TrackKind::ALL.iter().copied().any(elsewhere) {
            format!("the group {group} may change that only on a mix or track of your own")
        } else if permission.is_about_show() && (self.has(Permission::Monitor) || self.has(Permission::Play))
        {
            format!("the group {group} may not change that")
        } else {
            format!("the group {group} may not {action}")
        }))
    }
}
