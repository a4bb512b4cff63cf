//! One client's messages, handled one after another.

use std::{net::IpAddr, sync::Arc};

use foldback_protocol::{
    Address, Code, Param, Refusal, Value,
    osc::{self, Refused, Request, Response},
    param::Permission,
};

use super::{Outbox, Services, beside, upload::Upload};
use crate::desk::{ClientId, Desk};

pub struct Session {
    pub(super) id: ClientId,
    outbox: Arc<Outbox>,
    pub(super) services: Arc<Services>,
    has_spoken: bool,
    /// Where the client is; behind a gateway on this machine, where its browser is.
    pub(super) address: IpAddr,
    is_from_this_machine: bool,
    pub(super) upload: Option<Upload>,
}

impl Session {
    pub fn new(
        id: ClientId,
        outbox: Arc<Outbox>,
        services: Arc<Services>,
        address: IpAddr,
        is_from_this_machine: bool,
    ) -> Self {
        Self { id, outbox, services, has_spoken: false, address, is_from_this_machine, upload: None }
    }

    pub async fn handle_packet(&mut self, packet: &[u8]) {
        let requests = match osc::decode(packet) {
            Ok(messages) => messages.into_iter().map(Request::parse).collect(),
            Err(refusal) => vec![Err(refusal.into())],
        };
        for request in requests {
            self.outbox.room_for_answers().await;
            let handled = match request {
                Ok(request) => self.handle(request).await,
                Err(refused) => Err(refused),
            };
            if let Err(refused) = handled {
                self.outbox.send(Response::Error(refused));
                // A flood of bad messages never waits for the desk, and must not starve it.
                tokio::task::coop::consume_budget().await;
            }
            self.has_spoken = true;
        }
    }

    /// Runs a job on the desk, as this client.
    pub(super) async fn on_desk<T: Send + 'static>(
        &self,
        job: impl FnOnce(&mut Desk, ClientId) -> T + Send + 'static,
    ) -> T {
        let id = self.id;
        self.services.desk.call(move |desk| job(desk, id)).await
    }

    async fn handle(&mut self, request: Request) -> Result<(), Refused> {
        Ok(match request {
            Request::Read(address) => self
                .on_desk(move |desk, id| desk.read(id, address))
                .await
                .map_err(|refusal| refusal.at(address)),
            Request::Set(address, value) => {
                self.set(address, value).await.map_err(|refusal| refusal.at(address))
            }
            Request::Subscribe(prefix) => self.on_desk(|desk, id| desk.subscribe(id, prefix)).await,
            Request::Unsubscribe(prefix) => self.on_desk(move |desk, id| desk.unsubscribe(id, &prefix)).await,
            Request::Meters { rate, tracks } => {
                self.on_desk(move |desk, id| desk.subscribe_meters(id, rate, tracks)).await
            }
            Request::Peer { address, local } => self.introduce(&address, local).await,
            Request::Command(number, command) => {
                let json = self.command(command).await.map_err(|refusal| Refused(number, refusal))?;
                self.outbox.send(Response::Reply(number, json));
                Ok(())
            }
        }?)
    }

    async fn set(&self, address: Address, value: Value) -> Result<(), Refusal> {
        if address.param == Param::PlayerFile && !value.text().is_empty() {
            self.on_desk(|desk, id| desk.authorise(id, Permission::View)).await?;
            let (media, name) = (self.services.folder.media(), value.text().to_owned());
            beside(move || media.find(&name)).await?;
        }
        self.on_desk(move |desk, id| desk.set(id, address, value)).await
    }

    /// A gateway speaks first, so its browser never can. All that this can do is take rights away.
    async fn introduce(&mut self, address: &str, local: bool) -> Result<(), Refusal> {
        if self.has_spoken {
            return Err(Code::Denied.because("/gateway/peer is only taken as a connection's first message"));
        }
        // Another machine could claim a new address for each guess at a password.
        self.address = address.parse().ok().filter(|_| self.is_from_this_machine).unwrap_or(self.address);
        let address = self.address;
        self.on_desk(move |desk, id| desk.locate(id, address)).await?;
        if local { Ok(()) } else { self.on_desk(Desk::treat_as_remote).await }
    }
}
