//! The settings of MoE and RTP-MIDI, and the boxes' tables.

use foldback_midi::{MoeSettings, Network, Order, RtpSettings};
use foldback_protocol::{
    Code, Param, Refusal,
    midi::{self, Subscription},
};

use crate::desk::Desk;

impl Desk {
    pub(in crate::desk) fn sync_network(&self) {
        let (settings, text) = (&self.settings, |param| self.settings.text(param).to_owned());
        let moe = MoeSettings {
            address: text(Param::SettingMoeAddress),
            welcomes: settings.is_on(Param::SettingMoeWelcome),
        };
        let port = settings.number(Param::SettingRtpPort) as u16;
        let rtp =
            RtpSettings { name: text(Param::SettingRtpName), port, peers: text(Param::SettingRtpPeers) };
        self.midi.hub.order(Order::Network(Network {
            moe: settings.is_on(Param::SettingMoe).then_some(moe),
            rtp: settings.is_on(Param::SettingRtp).then_some(rtp),
        }));
    }

    /// Adds or removes a subscription in the table of the device `owner`.
    pub fn subscribe_moe(
        &self,
        [owner, channel, device, to_channel]: [u32; 4],
        is_added: bool,
    ) -> Result<(), Refusal> {
        let invalid = |message: &str| Err(Code::Invalid.because(message));
        let [owner @ 1..=254, device @ 1..=254] =
            [owner, device].map(|number| u8::try_from(number).unwrap_or(0))
        else {
            return invalid("an MoE device has a number from 1 to 254");
        };
        let entry = Subscription {
            channel: midi::channel(channel, 1)?,
            device,
            to_channel: midi::channel(to_channel, 1)?,
        };
        let is_own = self.midi.status.devices.iter().any(|known| known.own && known.number == owner);
        if !self.settings.is_on(Param::SettingMoe) {
            return invalid("MoE is off; an administrator can turn it on");
        } else if !self.midi.status.moe_problem.is_empty() {
            return Err(Code::Failed.because(self.midi.status.moe_problem.trim_end_matches('.')));
        } else if owner == device {
            return invalid("a device cannot be subscribed to itself");
        } else if !is_added && !is_own {
            return invalid(
                "MoE has no way to remove another device's subscription; clear it on the box itself",
            );
        }
        self.midi.hub.order(Order::Subscribe(owner, entry, is_added));
        Ok(())
    }
}
