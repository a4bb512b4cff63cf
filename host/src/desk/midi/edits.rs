//! Changes to routes and mappings, each of which can be undone.

use foldback_protocol::{
    Code, Owner, Param, Refusal,
    midi::{Endpoint, Mapping, Route},
    param::Permission,
    show::{MidiChange, MidiEntry, Show},
};

use crate::desk::{Action, ClientId, Desk};

impl Desk {
    pub fn add_route(&mut self, client: ClientId, route: Route) -> Result<u32, Refusal> {
        self.edit_midi(client, |show, undo| add(show, MidiEntry::Route(route), undo))
    }

    /// With `replaces`, its control lets go of whatever else it moved.
    pub fn add_mapping(
        &mut self,
        client: ClientId,
        mapping: Mapping,
        replaces: bool,
    ) -> Result<u32, Refusal> {
        self.authorise_on(client, mapping.address.param.permission_to_set()?, mapping.address.owner)?;
        self.edit_midi(client, |show, undo| {
            let old = show
                .mappings()
                .filter(|old| old.shares_control(&mapping) && (replaces || old.address == mapping.address));
            for id in old.map(|old| old.id).collect::<Vec<_>>() {
                undo.push(show.put_midi((id, None))?);
            }
            let route = Route::new(0, mapping.source.clone(), Endpoint::Control);
            let id = add(show, MidiEntry::Mapping(mapping), undo)?;
            // A peer reaches nothing until someone patches it on purpose.
            if route.from.is_local_port()
                && !show.routes().any(|old| (&old.from, &old.to) == (&route.from, &route.to))
            {
                add(show, MidiEntry::Route(route), undo)?;
            }
            Ok(id)
        })
    }

    pub fn change_route(
        &mut self,
        client: ClientId,
        id: u32,
        change: impl FnOnce(Route) -> Result<Route, Refusal>,
    ) -> Result<(), Refusal> {
        let MidiEntry::Route(route) = self.show.midi_entry(id)? else {
            return Err(Code::Invalid.because(format!("{id} is a mapping, not a route")));
        };
        self.replace_midi(client, id, Some(MidiEntry::Route(change(route.clone())?)))
    }

    pub fn change_mapping(
        &mut self,
        client: ClientId,
        id: u32,
        change: impl FnOnce(Mapping) -> Mapping,
    ) -> Result<(), Refusal> {
        let MidiEntry::Mapping(mapping) = self.show.midi_entry(id)?.clone() else {
            return Err(Code::Invalid.because(format!("{id} is a route, not a mapping")));
        };
        self.authorise_on(client, mapping.address.param.permission_to_set()?, mapping.address.owner)?;
        self.replace_midi(client, id, Some(MidiEntry::Mapping(change(mapping))))
    }

    pub fn replace_midi(
        &mut self,
        client: ClientId,
        id: u32,
        entry: Option<MidiEntry>,
    ) -> Result<(), Refusal> {
        self.show.midi_entry(id)?;
        self.edit_midi(client, |show, undo| show.put_midi((id, entry)).map(|before| undo.push(before)))
    }

    /// `work` lists what takes back each of its changes. If it is refused halfway, they are taken back.
    pub(in crate::desk) fn change_midi<T>(
        &mut self,
        work: impl FnOnce(&mut Show, &mut Vec<MidiChange>) -> Result<T, Refusal>,
    ) -> Result<(T, Action), Refusal> {
        let mut undo = Vec::new();
        let result = work(&mut self.show, &mut undo);
        undo.reverse();
        let result =
            result.inspect_err(|_| undo.drain(..).for_each(|change| drop(self.show.put_midi(change))))?;
        self.changed(Param::MidiRoutes.into());
        self.changed(Param::MidiMappings.into());
        Ok((result, Action::Midi(undo)))
    }

    fn edit_midi<T>(
        &mut self,
        client: ClientId,
        work: impl FnOnce(&mut Show, &mut Vec<MidiChange>) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        self.edit(client, (Permission::Patch, Owner::Mixer), |desk| desk.change_midi(work))
    }
}

fn add(show: &mut Show, entry: MidiEntry, undo: &mut Vec<MidiChange>) -> Result<u32, Refusal> {
    show.add_midi(entry).inspect(|id| undo.push((*id, None)))
}
