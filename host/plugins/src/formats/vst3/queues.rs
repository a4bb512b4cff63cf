//! The lists of changes and notes that go with a VST3 block. They are used on the audio thread
//! alone, and have all their room from the start.

use std::{
    cell::{Cell, RefCell},
    ptr,
};

use vst3::{
    Class, ComWrapper,
    Steinberg::{
        Vst::{
            Event, IEventList, IEventListTrait, IParamValueQueue, IParamValueQueueTrait, IParameterChanges,
            IParameterChangesTrait,
        },
        kResultFalse, tresult,
    },
};

use super::put;
use crate::formats::{BLOCK_EVENTS, Change};

/// One parameter's change. A block is so short that only the last counts.
#[derive(Default)]
struct Queue {
    id: Cell<u32>,
    /// The frame and the value.
    point: Cell<Option<(i32, f64)>>,
}

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> u32 {
        self.id.get()
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.point.get().is_some().into()
    }

    unsafe fn getPoint(&self, index: i32, frame: *mut i32, value: *mut f64) -> tresult {
        let Some(point) = self.point.get().filter(|_| index == 0) else { return kResultFalse };
        // SAFETY: they are places for the two.
        unsafe {
            put(frame, point.0);
            put(value, point.1)
        }
    }

    unsafe fn addPoint(&self, frame: i32, value: f64, index: *mut i32) -> tresult {
        self.point.set(Some((frame, value)));
        // SAFETY: it is null or a place for an index.
        unsafe { put(index, 0) }
    }
}

pub struct Changes {
    queues: Vec<ComWrapper<Queue>>,
    used: Cell<usize>,
}

impl Changes {
    pub fn new(room: usize) -> ComWrapper<Self> {
        ComWrapper::new(Self {
            queues: (0..room).map(|_| ComWrapper::new(Queue::default())).collect(),
            used: Cell::new(0),
        })
    }

    pub fn clear(&self) {
        self.used.set(0);
    }

    /// For a parameter that has no change yet. Returns its index.
    pub fn push(&self, id: u32, point: Option<(i32, f64)>) -> Option<usize> {
        let queue = self.queues.get(self.used.get())?;
        queue.id.set(id);
        queue.point.set(point);
        Some(self.used.replace(self.used.get() + 1))
    }

    /// For any parameter.
    pub fn set(&self, id: u32, frame: i32, value: f64) {
        self.find_or_push(id).inspect(|&index| self.queues[index].point.set(Some((frame, value))));
    }

    pub fn iter(&self) -> impl Iterator<Item = Change> {
        self.queues[..self.used.get()].iter().filter_map(|queue| Some((queue.id.get(), queue.point.get()?.1)))
    }

    fn find_or_push(&self, id: u32) -> Option<usize> {
        self.queues[..self.used.get()]
            .iter()
            .position(|queue| queue.id.get() == id)
            .or_else(|| self.push(id, None))
    }

    /// The list keeps the reference.
    fn pointer(&self, index: Option<usize>) -> *mut IParamValueQueue {
        let queue = index
            .and_then(|index| self.queues[..self.used.get()].get(index)?.as_com_ref::<IParamValueQueue>());
        queue.map_or(ptr::null_mut(), |queue| queue.as_ptr())
    }
}

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        self.used.get() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        self.pointer(usize::try_from(index).ok())
    }

    unsafe fn addParameterData(&self, id: *const u32, index: *mut i32) -> *mut IParamValueQueue {
        // SAFETY: the first is an id, and the second is null or a place for an index.
        unsafe { self.pointer(self.find_or_push(*id).inspect(|&found| _ = put(index, found as i32))) }
    }
}

pub struct Notes(pub RefCell<Vec<Event>>);

impl Notes {
    pub fn new() -> ComWrapper<Self> {
        ComWrapper::new(Self(RefCell::new(Vec::with_capacity(BLOCK_EVENTS))))
    }
}

impl Class for Notes {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Notes {
    unsafe fn getEventCount(&self) -> i32 {
        self.0.borrow().len() as i32
    }

    unsafe fn getEvent(&self, index: i32, event: *mut Event) -> tresult {
        // SAFETY: it is a place for an event.
        self.0.borrow().get(index as usize).map_or(kResultFalse, |found| unsafe { put(event, *found) })
    }

    /// A plug-in's own notes go nowhere.
    unsafe fn addEvent(&self, _event: *mut Event) -> tresult {
        kResultFalse
    }
}
