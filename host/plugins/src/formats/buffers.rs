//! A plug-in's audio ports, and memory for every channel of them.

use std::ffi::c_void;

use foldback_engine::LONGEST_BLOCK;

/// The one or two channels of a port that Foldback uses. The others get silence, and are not heard.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub port: usize,
    pub first: usize,
    pub count: usize,
}

impl Span {
    /// `None` if it would be empty.
    pub fn new(port: usize, first: usize, available: usize) -> Option<Self> {
        (available > 0).then_some(Self { port, first, count: available.min(2) })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Ports {
    /// The channels in each port.
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    pub input: Option<Span>,
    pub sidechain: Option<Span>,
    pub output: Option<Span>,
    /// Whether samples have 64 bits.
    pub is_wide: bool,
    pub takes_midi: bool,
}

impl Ports {
    /// For a format with a main port first, and any side-chain after it.
    pub fn new(inputs: Vec<usize>, outputs: Vec<usize>, is_wide: bool, takes_midi: bool) -> Self {
        let span = |ports: &[usize], port: usize| Span::new(port, 0, *ports.get(port)?);
        let (input, sidechain, output) = (span(&inputs, 0), span(&inputs, 1), span(&outputs, 0));
        Self { inputs, outputs, input, sidechain, output, is_wide, takes_midi }
    }

    /// Whether it can carry only one side of a stereo track.
    pub fn is_mono(&self) -> bool {
        [self.input, self.output].iter().all(|span| span.is_some_and(|span| span.count == 1))
    }
}

/// Aligned for any vector instruction that a plug-in may take for granted.
#[derive(Clone)]
#[repr(C, align(64))]
pub struct Channel<T>(pub [T; LONGEST_BLOCK]);

/// One of the two is empty.
pub struct Port {
    pub narrow: Vec<Channel<f32>>,
    pub wide: Vec<Channel<f64>>,
    pointers: Vec<*mut c_void>,
}

// SAFETY: the pointers lead only into the port's own channels, and are made anew before each use.
unsafe impl Send for Port {}

impl Port {
    fn new(channels: usize, is_wide: bool) -> Self {
        Self {
            narrow: vec![Channel([0.0; LONGEST_BLOCK]); if is_wide { 0 } else { channels }],
            wide: vec![Channel([0.0; LONGEST_BLOCK]); if is_wide { channels } else { 0 }],
            // Never empty, since plug-ins look at the first without counting.
            pointers: vec![std::ptr::null_mut(); channels + 1],
        }
    }

    pub fn channels(&self) -> usize {
        self.narrow.len() + self.wide.len()
    }

    /// The array of channels that a C interface takes. It holds until the port is next touched.
    pub fn pointers(&mut self) -> *mut *mut c_void {
        let narrow = self.narrow.iter_mut().map(|channel| channel.0.as_mut_ptr().cast());
        let all = narrow.chain(self.wide.iter_mut().map(|channel| channel.0.as_mut_ptr().cast()));
        self.pointers.iter_mut().zip(all).for_each(|(slot, pointer)| *slot = pointer);
        self.pointers.as_mut_ptr()
    }

    pub fn write(&mut self, channel: usize, samples: impl Iterator<Item = f64>) {
        match self.wide.get_mut(channel) {
            Some(wide) => wide.0.iter_mut().zip(samples).for_each(|(slot, sample)| *slot = sample),
            None => self.narrow[channel]
                .0
                .iter_mut()
                .zip(samples)
                .for_each(|(slot, sample)| *slot = sample as f32),
        }
    }

    pub fn read(&self, channel: usize) -> [f64; LONGEST_BLOCK] {
        self.wide.get(channel).map_or_else(|| self.narrow[channel].0.map(f64::from), |wide| wide.0)
    }
}

pub struct Buffers {
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
}

impl Buffers {
    pub fn new(ports: &Ports) -> Self {
        let make =
            |counts: &[usize]| counts.iter().map(|&channels| Port::new(channels, ports.is_wide)).collect();
        Self { inputs: make(&ports.inputs), outputs: make(&ports.outputs) }
    }

    /// Some plug-ins write to their inputs, and some leave a silent output as it was.
    pub fn clear(&mut self) {
        for port in self.inputs.iter_mut().chain(&mut self.outputs) {
            port.narrow.fill(Channel([0.0; LONGEST_BLOCK]));
            port.wide.fill(Channel([0.0; LONGEST_BLOCK]));
        }
    }
}
