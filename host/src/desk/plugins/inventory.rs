//! The desk's copy of what the scan has found.

use std::sync::Arc;

use foldback_protocol::{Param, Value};
use tokio::sync::oneshot;

use super::Desk;
use crate::desk::count_up;
use crate::scanner::Inventory;

impl Desk {
    pub fn inventory_changed(&mut self, inventory: Inventory) {
        self.plugins.inventory = Some(Arc::new(inventory));
        count_up(&mut self.plugins.inventory_changes);
        for param in [Param::PluginsScanning, Param::PluginsUnscanned, Param::PluginChanges] {
            self.publish(param.into());
        }
        self.sync_plugins();
        self.sync_faces();
    }

    pub fn inventory(&self) -> Arc<Inventory> {
        self.plugins.inventory.clone().unwrap_or_default()
    }

    /// Has the folders looked through again. The result completes when the scan is.
    pub fn look_for_plugins(&self, retry: Option<u32>) -> oneshot::Receiver<()> {
        self.plugins.scanner.look(retry)
    }

    /// The value of a parameter that describes the scan.
    pub(in crate::desk) fn scan_value(&self, param: Param) -> Option<Value> {
        Some(match param {
            Param::PluginsUnscanned => Value::Integer(self.inventory().progress().0 as i32),
            Param::PluginsScanning => Value::Text(self.inventory().progress().1.chars().take(255).collect()),
            Param::PluginChanges => Value::Integer(self.plugins.inventory_changes),
            _ => return None,
        })
    }
}
