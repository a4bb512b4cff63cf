//! Scenes: the values of the mix at one moment. They hold no tracks, routing or names.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::{Show, check_room, edit::move_item};
use crate::{
    Address, Code, Owner, Param, Refusal, Value, limits,
    param::{Access, Permission, Scope},
    quoted,
};

/// Values by the start of their addresses, such as `/track/7`, and then by the rest.
type Grouped<T> = BTreeMap<String, BTreeMap<String, T>>;

/// One scene.
#[derive(Clone, Debug, Serialize)]
pub struct Scene {
    /// Unlike any other's.
    pub name: String,
    /// How long a recall takes, in seconds.
    pub fade: f32,
    /// As its file holds them, since the show is saved far more often than a scene is recalled.
    values: Arc<Box<RawValue>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredScene {
    name: String,
    #[serde(default)]
    fade: f32,
    values: Grouped<serde_json::Value>,
}

/// A scene in `/scenes/list`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SceneEntry {
    /// Its name.
    pub name: String,
    /// In seconds.
    pub fade: f32,
}

impl PartialEq for Scene {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, self.fade, self.values.get()) == (&other.name, other.fade, other.values.get())
    }
}

impl Param {
    /// The switch that keeps this from being recalled. `None` if no scene holds it.
    pub fn safe_switch(self) -> Option<Self> {
        let spec = self.spec();
        let Access::Stored(Permission::Mix | Permission::Monitor | Permission::Play) = spec.access else {
            return None;
        };
        Some(match (spec.scope, spec.key.split('/').next()?) {
            (Scope::Send, _) => Self::SafeSends,
            (Scope::Insert | Scope::Plugin | Scope::InsertParam, _) | (Scope::Show, "show") => {
                Self::SafeInserts
            }
            (_, "gain") => Self::SafeFaders,
            (_, "mute") => Self::SafeMutes,
            (_, "pan" | "pan-law") => Self::SafePans,
            (_, "trim" | "polarity" | "hpf" | "delay" | "signal") => Self::SafeInputs,
            (_, "eq") => Self::SafeEq,
            (_, "gate" | "comp") => Self::SafeDynamics,
            _ => return None,
        })
    }
}

/// The scales that a player has built are theirs to choose from, and no part of the sound.
fn switch_of(Address { owner, param }: Address) -> Option<Param> {
    let is_library = matches!(owner, Owner::InsertParam(_, key) if key.as_str() == "own-scales");
    param.safe_switch().filter(|_| !(is_library && param == Param::InsertData))
}

impl Scene {
    fn unpacked(&self) -> Result<Vec<(Address, Value)>, Refusal> {
        let grouped = serde_json::from_str(self.values.get());
        unpack(grouped.map_err(|error| Code::Failed.because(error.to_string()))?)
    }
}

fn proper_name(name: &str) -> Result<String, Refusal> {
    let name = Param::CurrentScene.spec().kind.accept(name.trim().into())?.text().to_owned();
    if name.is_empty() { Err(Code::Invalid.because("a scene needs a name")) } else { Ok(name) }
}

fn pack(values: impl Iterator<Item = (Address, Value)>) -> Arc<Box<RawValue>> {
    let mut grouped = Grouped::new();
    for (address, value) in values {
        let path = address.to_string();
        let (start, rest) = path.split_at(path.match_indices('/').nth(2).map_or(0, |(at, _)| at));
        grouped.entry(start.to_owned()).or_default().insert(rest[1..].to_owned(), value);
    }
    Arc::new(to_raw_value(&grouped).expect("values always serialise"))
}

fn unpack(grouped: Grouped<serde_json::Value>) -> Result<Vec<(Address, Value)>, Refusal> {
    let paths = grouped.into_iter().flat_map(|(start, values)| {
        values.into_iter().map(move |(rest, json)| (format!("{start}/{rest}"), json))
    });
    paths
        .map(|(path, json)| {
            let address: Address = path.parse()?;
            address
                .param
                .safe_switch()
                .ok_or_else(|| Code::Invalid.because(format!("a scene does not hold {path}")))?;
            Ok((
                address,
                address.param.spec().kind.accept(json.try_into()?).map_err(|refusal| refusal.at(&path))?,
            ))
        })
        .collect()
}

impl Show {
    /// The scenes, in order.
    pub fn scenes(&self) -> &[Scene] {
        &self.scenes
    }

    /// Where a scene is among them.
    pub fn scene_index(&self, name: &str) -> Result<usize, Refusal> {
        self.scenes
            .iter()
            .position(|scene| scene.name == name.trim())
            .ok_or_else(|| Code::NotFound.because(format!("there is no scene {}", quoted(name))))
    }

    /// Stores the mix in the scene of that name, or in a new one at the end. Returns the name as it is kept.
    pub fn store_scene(&mut self, name: &str) -> Result<String, Refusal> {
        let held = self.addresses().filter(|address| switch_of(*address).is_some());
        let (name, values) =
            (proper_name(name)?, pack(held.filter_map(|address| Some((address, self.read(address).ok()?)))));
        self.attach_scene(Scene { name: name.clone(), fade: 0.0, values }).map(|()| name)
    }

    /// Gives a scene a free name.
    pub fn rename_scene(&mut self, name: &str, new: &str) -> Result<(), Refusal> {
        let (index, new) = (self.scene_index(name)?, proper_name(new)?);
        if self.scene_index(&new).is_ok_and(|other| other != index) {
            return Err(Code::Invalid.because(format!("there is already a scene {}", quoted(&new))));
        } else if self.values.text(Param::CurrentScene) == self.scenes[index].name {
            self.values.set(Param::CurrentScene, new.as_str().into())?;
        }
        self.scenes[index].name = new;
        Ok(())
    }

    /// Sets how long its recall takes, which is clamped.
    pub fn fade_scene(&mut self, name: &str, seconds: f32) -> Result<(), Refusal> {
        self.scene_index(name).map(|index| self.scenes[index].fade = seconds.clamp(0.0, limits::FADE_SECONDS))
    }

    /// Moves a scene to `position`, counted from 0.
    pub fn move_scene(&mut self, name: &str, position: usize) -> Result<(), Refusal> {
        self.scene_index(name).map(|index| move_item(&mut self.scenes, index, position))
    }

    /// Removes a scene.
    pub fn remove_scene(&mut self, name: &str) -> Result<(), Refusal> {
        self.scene_index(name).map(|index| drop(self.scenes.remove(index)))
    }

    /// Takes back a change that made the scenes `after` out of `before`, and leaves later changes to other scenes.
    pub fn revert_scenes(&mut self, before: &[Scene], after: &[Scene]) -> Result<(), Refusal> {
        if self.scenes == after {
            self.scenes = before.to_vec();
            return Ok(());
        }
        let (gone, made): (Vec<_>, Vec<_>) = (
            before.iter().enumerate().filter(|(_, scene)| !after.contains(scene)).collect(),
            after.iter().filter(|scene| !before.contains(scene)).collect(),
        );
        let mut reverted = Self::new("");
        reverted.scenes = self.scenes.iter().filter(|scene| !made.contains(scene)).cloned().collect();
        let is_taken = gone.iter().any(|(_, scene)| reverted.scene_index(&scene.name).is_ok());
        if is_taken || reverted.scenes.len() + made.len() != self.scenes.len() || gone.len() + made.len() == 0
        {
            return Err(Code::Invalid.because("it has since been changed by someone else"));
        }
        for (position, scene) in gone {
            reverted.attach_scene(scene.clone()).and_then(|()| reverted.move_scene(&scene.name, position))?;
        }
        self.scenes = reverted.scenes;
        Ok(())
    }

    /// What a recall would change: each value that the show still has, is not safe, and differs.
    pub fn recall_changes(&self, name: &str) -> Result<Vec<(Address, Value)>, Refusal> {
        let mut values = self.scenes[self.scene_index(name)?].unpacked()?;
        values.retain(|(address, value)| {
            !self.is_safe(*address) && self.read(*address).is_ok_and(|now| now != *value)
        });
        Ok(values)
    }

    /// The first scene that gives a file to an instrument which the show still has.
    pub fn scene_with_file(&self, file: &str) -> Option<&Scene> {
        let json = serde_json::Value::from(file).to_string();
        let gives = |(address, value): &(Address, Value)| {
            address.param == Param::InsertData && value.text() == file && self.read(*address).is_ok()
        };
        // Unpacking is slow, so the text is searched first.
        let mut likely = self.scenes.iter().filter(|scene| scene.values.get().contains(&json));
        likely.find(|scene| scene.unpacked().is_ok_and(|values| values.iter().any(gives)))
    }

    /// Whether a recall must leave a value alone.
    pub fn is_safe(&self, address @ Address { owner, .. }: Address) -> bool {
        let tracks = match owner {
            Owner::Send(id) => {
                self.send(id).map(|(source, send)| vec![source.id, send.target]).unwrap_or_default()
            }
            Owner::Mixer | Owner::Group(_) => Vec::new(),
            _ => self.tracks_behind(owner),
        };
        switch_of(address).is_none_or(|switch| self.values.is_on(switch))
            || tracks.into_iter().flat_map(|id| self.track(id)).any(|track| track.values.is_on(Param::Safe))
    }

    pub(super) fn load_scene(
        &mut self,
        StoredScene { name, fade, values }: StoredScene,
    ) -> Result<(), Refusal> {
        if self.scene_index(&name).is_ok() {
            return Err(Code::Invalid.because(format!("there are two scenes called {}", quoted(&name))));
        }
        let values = pack(
            unpack(values)
                .map_err(|refusal| refusal.at(format_args!("scene {}", quoted(&name))))?
                .into_iter(),
        );
        self.attach_scene(Scene { name: proper_name(&name)?, fade: 0.0, values })?;
        self.fade_scene(&name, fade)
    }

    /// One of the same name keeps its place and its fade.
    fn attach_scene(&mut self, scene: Scene) -> Result<(), Refusal> {
        let others = self.scenes.iter().filter(|other| other.name != scene.name);
        if others.chain([&scene]).map(|each| each.values.get().len()).sum::<usize>() > limits::SCENE_BYTES {
            return Err(Code::Limit
                .because(format!("a show holds at most {} MB of scenes", limits::SCENE_BYTES >> 20)));
        }
        match self.scene_index(&scene.name) {
            Ok(index) => self.scenes[index].values = scene.values,
            Err(_) => {
                check_room(self.scenes.len(), limits::SCENES, "scenes").map(|()| self.scenes.push(scene))?
            }
        }
        Ok(())
    }
}
