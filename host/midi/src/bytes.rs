//! Reading big-endian fields from bytes that may end anywhere.

/// What is left to read. Each method gives `None` if that is too little.
#[derive(Clone, Copy)]
pub struct Bytes<'a>(pub &'a [u8]);

impl<'a> Bytes<'a> {
    pub fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    pub fn u8(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    pub fn u16(&mut self) -> Option<u16> {
        self.array().map(u16::from_be_bytes)
    }

    pub fn u32(&mut self) -> Option<u32> {
        self.array().map(u32::from_be_bytes)
    }

    pub fn u64(&mut self) -> Option<u64> {
        self.array().map(u64::from_be_bytes)
    }

    /// Up to four groups of seven bits, the last without its top bit.
    pub fn variable(&mut self) -> Option<u32> {
        let length = self.0.iter().take(4).position(u8::is_ascii)? + 1;
        Some(self.take(length)?.iter().fold(0, |number, byte| number << 7 | u32::from(byte & 0x7F)))
    }
}
