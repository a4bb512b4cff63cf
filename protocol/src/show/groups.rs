//! DCA groups and mute groups, which control tracks and carry no sound.

use serde::Serialize;

use super::{GroupKind, Show, Track, check_room};
use crate::{Address, Code, GroupId, Param, Refusal, TrackId, Values, limits, param::Scope};

/// A fader and a mute, or only a mute, over any tracks.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Group {
    /// Its id in the show.
    pub id: GroupId,
    /// Whether it has a fader.
    pub kind: GroupKind,
    /// Its stored parameters.
    pub values: Values,
}

impl Group {
    pub(super) fn new(id: GroupId, kind: GroupKind) -> Self {
        Self { id, kind, values: Values::new(scopes(kind)) }
    }

    /// Every address of this group.
    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        Param::within(scopes(self.kind)).map(|param| self.id.at(param))
    }
}

fn scopes(kind: GroupKind) -> &'static [Scope] {
    if kind == GroupKind::Dca { Scope::DCA } else { &[Scope::Group] }
}

impl Show {
    /// One group.
    pub fn group(&self, id: GroupId) -> Result<&Group, Refusal> {
        self.group_index(id).map(|index| &self.groups[index])
    }

    /// The tracks in a group.
    pub fn members(&self, id: GroupId) -> Vec<TrackId> {
        self.tracks().filter(|track| track.groups.contains(&id)).map(|track| track.id).collect()
    }

    /// Whether a track is muted, by itself or by a group.
    pub fn is_muted(&self, track: &Track) -> bool {
        track.values.is_on(Param::Mute)
            || self.groups_of(track).any(|group| group.values.is_on(Param::GroupMute))
    }

    /// The gain of a track's fader together with those of its DCA groups.
    pub fn fader_gain(&self, track: &Track) -> f64 {
        let dcas = self.groups_of(track).filter(|group| group.kind == GroupKind::Dca);
        track.values.gain(Param::Gain)
            * dcas.map(|group| group.values.gain(Param::GroupGain)).product::<f64>()
    }

    /// Adds an empty group.
    pub fn add_group(&mut self, kind: GroupKind, name: &str) -> Result<GroupId, Refusal> {
        let mut group = Group::new(GroupId(self.free_id()?), kind);
        group.values.set(Param::GroupName, name.into()).map_err(|refusal| refusal.at("name"))?;
        let id = group.id;
        self.attach_group(group)?;
        self.next_id += 1;
        Ok(id)
    }

    /// Removes a group, and returns the tracks that it let go of.
    pub fn remove_group(&mut self, id: GroupId) -> Result<Vec<TrackId>, Refusal> {
        self.groups.remove(self.group_index(id)?);
        let members = self.members(id);
        self.tracks.values_mut().for_each(|track| track.groups.retain(|&group| group != id));
        Ok(members)
    }

    /// Puts a track in a group, or takes it out.
    pub fn assign(&mut self, group: GroupId, track: TrackId, is_member: bool) -> Result<(), Refusal> {
        self.group(group)?;
        let groups = &mut self.track_mut(track)?.groups;
        groups.retain(|&other| other != group);
        groups.extend(is_member.then_some(group));
        Ok(())
    }

    pub(super) fn attach_group(&mut self, group: Group) -> Result<(), Refusal> {
        check_room(self.groups.len(), limits::GROUPS, "groups").map(|()| self.groups.push(group))
    }

    pub(super) fn group_index(&self, id: GroupId) -> Result<usize, Refusal> {
        self.groups
            .iter()
            .position(|group| group.id == id)
            .ok_or_else(|| Code::NotFound.because(format!("there is no group {id}")))
    }

    fn groups_of(&self, track: &Track) -> impl Iterator<Item = &Group> {
        track.groups.iter().filter_map(|&id| self.group(id).ok())
    }
}
