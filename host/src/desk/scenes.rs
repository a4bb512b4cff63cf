//! Recalling a scene, at once or over a fade.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use foldback_protocol::{
    Address, Code, Owner, Param, Refusal, Value, limits, param::Kind, replies::Difference, show::Show,
};

use super::{Action, Desk};

/// The values that are on their way, each from and to.
#[derive(Default)]
pub struct Fade {
    values: HashMap<Address, [Value; 2]>,
    span: Option<(Instant, Duration)>,
}

impl Fade {
    /// Leaves a value to whoever has set it. Returns where it was going.
    pub fn let_go(&mut self, address: Address) -> Option<Value> {
        self.values.remove(&address).map(|[_, to]| to)
    }
}

impl Desk {
    /// Returns what takes it back.
    pub fn change_scenes(
        &mut self,
        change: impl FnOnce(&mut Show) -> Result<(), Refusal>,
    ) -> Result<Action, Refusal> {
        let before = self.show.scenes().to_vec();
        change(&mut self.show)?;
        self.changed(Param::Scenes.into());
        self.publish(Param::CurrentScene.into());
        Ok(Action::Scenes(before, self.show.scenes().to_vec()))
    }

    pub fn preview(&self, name: &str) -> Result<Vec<Difference>, Refusal> {
        // By way of text, so that 0.1 stays 0.1.
        let json = |value: &Value| {
            serde_json::to_string(value).and_then(|text| serde_json::from_str(&text)).unwrap_or_default()
        };
        let each = |(address, to): (Address, Value)| {
            Ok(Difference {
                address: address.to_string(),
                from: json(&self.show.read(address)?),
                to: json(&to),
            })
        };
        self.show.recall_changes(name)?.into_iter().map(each).collect()
    }

    /// The name of the scene after the current one, or before it.
    pub fn neighbour(&self, is_next: bool) -> Result<String, Refusal> {
        let index = match self.show.scene_index(self.show.values().text(Param::CurrentScene)) {
            Ok(current) => current.checked_add_signed(if is_next { 1 } else { -1 }),
            Err(_) => is_next.then_some(0),
        };
        let none = || {
            Code::NotFound.because(format!("there is no {} scene", if is_next { "next" } else { "previous" }))
        };
        Ok(self.show.scenes().get(index.ok_or_else(none)?).ok_or_else(none)?.name.clone())
    }

    /// Returns what takes it back.
    pub fn recall(&mut self, name: &str, fade: Option<f32>) -> Result<Action, Refusal> {
        let scene = &self.show.scenes()[self.show.scene_index(name)?];
        let length = Duration::from_secs_f32(fade.unwrap_or(scene.fade).clamp(0.0, limits::FADE_SECONDS));
        let mut values = self.show.recall_changes(name)?;
        values.push((Param::CurrentScene.into(), scene.name.as_str().into()));
        // What is being muted is heard fading out first.
        let waits = |(address, to): &mut (Address, Value)| {
            let is_muting =
                matches!(address.param, Param::Mute | Param::SendMute | Param::GroupMute) && to.is_on();
            !length.is_zero() && (is_muting || self.is_continuous(*address))
        };
        let later: Vec<_> = values.extract_if(.., waits).collect();
        self.fade = Fade { values: HashMap::new(), span: Some((Instant::now(), length)) };
        let mut undo = self.set_together(values);
        for (address, to) in later {
            let from = self.show.read(address)?;
            undo.push((address, from.clone()));
            self.fade.values.insert(address, [from, to]);
            self.history.authors.note(address);
        }
        Ok(Action::Set(undo))
    }

    /// Sets those that can be set, for one block of the engine's. Returns what they were, or were fading to.
    pub(super) fn set_together(&mut self, values: Vec<(Address, Value)>) -> Vec<(Address, Value)> {
        let set = |(address, value): (Address, Value)| {
            let before = self.fade.let_go(address).or_else(|| self.show.read(address).ok())?;
            self.show.set(address, value).ok()?;
            self.changed(address);
            Some((address, before))
        };
        values.into_iter().filter_map(set).collect()
    }

    pub(super) fn follow_fade(&mut self) {
        let Some((start, length)) = self.fade.span else { return };
        self.fade.values.retain(|address, _| !self.show.is_safe(*address));
        let share = if start.elapsed() < length { start.elapsed().div_duration_f32(length) } else { 1.0 };
        let between = |(&address, [from, to]): (&Address, &[Value; 2])| match address.param.spec().kind {
            _ if share >= 1.0 => Some((address, to.clone())),
            // As a hand would move the control.
            Kind::Number(range) => {
                let [from, to] = [from, to].map(|value| range.position(value.number() as f32));
                Some((address, range.value_at(from + share * (to - from)).into()))
            }
            _ => None,
        };
        for (address, value) in self.fade.values.iter().filter_map(between).collect::<Vec<_>>() {
            self.show.set(address, value).into_iter().for_each(|()| self.changed(address));
        }
        (share >= 1.0).then(|| self.fade = Fade::default());
    }

    fn is_continuous(&self, address: Address) -> bool {
        match address.owner {
            Owner::InsertParam(id, key) => self
                .describe_insert(id)
                .is_ok_and(|offer| offer.params.iter().any(|param| param.key == key && param.steps == 0)),
            _ => matches!(address.param.spec().kind, Kind::Number(_)),
        }
    }
}
