//! Which template gives each insert its face.

use std::collections::HashMap;

use foldback_protocol::{Address, InsertId, Owner, Param, Value};

use super::Desk;
use crate::templates::Templates;

#[derive(Default)]
pub struct Faces {
    templates: Templates,
    changes: i32,
    /// Only for inserts that have one.
    names: HashMap<InsertId, String>,
}

impl Desk {
    pub fn templates(&self) -> Templates {
        self.faces.templates.clone()
    }

    pub fn templates_changed(&mut self, templates: Templates) {
        (self.faces.templates, self.faces.changes) = (templates, self.faces.changes % i32::MAX + 1);
        self.sync_faces();
        self.publish(Param::TemplateChanges.into());
    }

    /// Call it when the inserts, the templates or the installed plug-ins have changed.
    pub(super) fn sync_faces(&mut self) {
        let (installed, mut by_uri) = (self.inventory().known().plugins, HashMap::new());
        let inserts = || self.show.tracks().flat_map(|track| &track.inserts);
        let named = inserts().filter_map(|insert| {
            let name = by_uri
                .entry(&insert.uri)
                .or_insert_with(|| self.faces.templates.serving(&insert.uri, &installed));
            Some((insert.id, (*name)?.to_owned()))
        });
        let named = named.collect();
        let before = std::mem::replace(&mut self.faces.names, named);
        for insert in inserts().filter(|insert| before.get(&insert.id) != self.faces.names.get(&insert.id)) {
            self.publish(insert.id.at(Param::InsertTemplate));
        }
    }

    /// The value at an address, if it is about templates.
    pub(super) fn face_value(&self, address: Address) -> Option<Value> {
        match (address.owner, address.param) {
            (_, Param::TemplateChanges) => Some(Value::Integer(self.faces.changes)),
            (Owner::Insert(id), Param::InsertTemplate) if self.show.insert(id).is_ok() => {
                Some(self.faces.names.get(&id).map_or("", String::as_str).into())
            }
            _ => None,
        }
    }
}
