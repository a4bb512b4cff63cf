//! The stream through which a VST3 plug-in's state comes and goes.

use std::{
    ffi::c_void,
    io::{Cursor, Read, Seek, SeekFrom, Write},
    slice,
    sync::{Mutex, MutexGuard, PoisonError},
};

use vst3::{
    Class, ComWrapper,
    Steinberg::{IBStream, IBStream_::IStreamSeekMode_, IBStreamTrait, kInvalidArgument, kResultOk, tresult},
};

use super::{pointer_to, put};

struct Stream(Mutex<Cursor<Vec<u8>>>);

/// What `write` puts in a stream, if it succeeds.
pub fn collect(write: impl FnOnce(*mut IBStream) -> tresult) -> Option<Vec<u8>> {
    let stream = ComWrapper::new(Stream(Mutex::default()));
    let result = write(pointer_to::<_, IBStream>(&stream).as_ptr());
    (result == kResultOk).then(|| std::mem::take(stream.cursor().get_mut()))
}

/// Gives `read` a stream of these bytes, and returns whether it succeeds.
pub fn offer(bytes: &[u8], read: impl FnOnce(*mut IBStream) -> tresult) -> bool {
    let stream = ComWrapper::new(Stream(Mutex::new(Cursor::new(bytes.to_vec()))));
    read(pointer_to::<_, IBStream>(&stream).as_ptr()) == kResultOk
}

impl Stream {
    fn cursor(&self) -> MutexGuard<'_, Cursor<Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, bytes: i32, count: *mut i32) -> tresult {
        let mut found = Vec::new();
        if bytes < 0 || Read::by_ref(&mut *self.cursor()).take(bytes as u64).read_to_end(&mut found).is_err()
        {
            return kInvalidArgument;
        }
        // SAFETY: the buffer has room for `bytes`, and the count is null or a place for one.
        unsafe {
            buffer.cast::<u8>().copy_from_nonoverlapping(found.as_ptr(), found.len());
            put(count, found.len() as i32)
        }
    }

    unsafe fn write(&self, buffer: *mut c_void, bytes: i32, count: *mut i32) -> tresult {
        // SAFETY: the buffer is as long as is said, and the count is null or a place for one.
        unsafe {
            let data =
                if bytes > 0 { slice::from_raw_parts(buffer.cast::<u8>(), bytes as usize) } else { &[] };
            self.cursor().write_all(data).map_or(kInvalidArgument, |()| put(count, data.len() as i32))
        }
    }

    unsafe fn seek(&self, offset: i64, mode: i32, position: *mut i64) -> tresult {
        let target = match mode {
            mode if mode == IStreamSeekMode_::kIBSeekCur as i32 => SeekFrom::Current(offset),
            mode if mode == IStreamSeekMode_::kIBSeekEnd as i32 => SeekFrom::End(offset),
            _ => SeekFrom::Start(offset.max(0) as u64),
        };
        // SAFETY: it is null or a place for a position.
        self.cursor()
            .seek(target)
            .map_or(kInvalidArgument, |reached| unsafe { put(position, reached as i64) })
    }

    unsafe fn tell(&self, position: *mut i64) -> tresult {
        // SAFETY: it is null or a place for a position.
        unsafe { put(position, self.cursor().position() as i64) }
    }
}
