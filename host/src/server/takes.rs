//! Commands on recordings. Each waits for the disk beside the desk.

use foldback_protocol::{Code, Refusal, quoted};
use rtrb::RingBuffer;

use super::{beside, session::Session};
use crate::recording::{BACKLOG, Channel, takes};

impl Session {
    pub(super) async fn start_recording(&self) -> Result<(), Refusal> {
        let (_files, recordings) = (self.services.files.lock().await, self.services.folder.recordings());
        let plan = self.on_desk(|desk, _| desk.plan_recording()).await?;
        let (plan, take, files) = beside(move || {
            let take = plan.sheet.begin(&recordings)?;
            let files = plan.sheet.tracks.iter().zip(&plan.channels).map(|(recorded, &channels)| {
                let (ring, heard) = RingBuffer::new(plan.rate.frames_in(BACKLOG).0 as usize);
                Ok((
                    Channel::create(
                        &recordings.join(&take).join(&recorded.file),
                        plan.format,
                        plan.rate,
                        channels,
                        heard,
                    )?,
                    ring,
                ))
            });
            let files = files
                .collect::<Result<_, Refusal>>()
                .inspect_err(|_| drop(takes::delete(&recordings, &take)))?;
            Ok((plan, take, files))
        })
        .await?;
        let folder = self.services.folder.recordings().join(&take);
        self.on_desk(|desk, _| desk.start_recording(plan, (take, folder), files)).await
    }

    pub(super) async fn delete_take(&self, take: String) -> Result<(), Refusal> {
        let (_files, recordings, name) =
            (self.services.files.lock().await, self.services.folder.recordings(), take.clone());
        if self.on_desk(move |desk, _| !name.is_empty() && desk.is_take_in_use(&name)).await {
            return Err(Code::Invalid.because(format!("{} is being recorded or played", quoted(&take))));
        }
        beside(move || takes::delete(&recordings, &take)).await
    }

    pub(super) async fn start_soundcheck(&self, take: String) -> Result<(), Refusal> {
        let (_files, recordings, name) =
            (self.services.files.lock().await, self.services.folder.recordings(), take.clone());
        let opened = beside(move || takes::open(&recordings, &name)).await?;
        self.on_desk(|desk, _| desk.start_soundcheck(take, opened)).await
    }
}
