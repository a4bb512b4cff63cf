//! macOS 14.4 and later: waits on shared addresses, and bundles.

use std::{
    env,
    ffi::c_void,
    io,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    ptr,
    sync::atomic::AtomicU32,
    time::Duration,
};

use libloading::Library;

use crate::formats::Format;

pub const VST2_EXTENSION: &str = "vst";
pub const VST3_EXIT: &[u8] = b"bundleExit";

#[link(name = "CoreFoundation", kind = "framework")]
unsafe extern "C" {
    fn CFURLCreateFromFileSystemRepresentation(
        allocator: *const c_void,
        path: *const u8,
        length: isize,
        is_directory: bool,
    ) -> *const c_void;
    fn CFBundleCreate(allocator: *const c_void, url: *const c_void) -> *mut c_void;
}

pub fn usual_folders(format: Format) -> Vec<PathBuf> {
    let name = match format {
        Format::Clap => "CLAP",
        Format::Vst3 => "VST3",
        Format::Vst2 => "VST",
    };
    let roots = env::home_dir().into_iter().chain([PathBuf::from("/")]);
    roots.map(|root| root.join("Library/Audio/Plug-Ins").join(name)).collect()
}

/// The folder under a bundle's `Contents` that holds code for this machine.
pub fn bundle_folder() -> String {
    "MacOS".to_owned()
}

/// The system offers nothing here. A child ends when its pipe closes.
pub fn follow_parent() {}

pub fn set_real_time(is_on: bool) {
    use libc::qos_class_t::{QOS_CLASS_DEFAULT, QOS_CLASS_USER_INTERACTIVE};
    // SAFETY: it takes no pointers.
    unsafe {
        libc::pthread_set_qos_class_self_np(
            if is_on { QOS_CLASS_USER_INTERACTIVE } else { QOS_CLASS_DEFAULT },
            0,
        )
    };
}

/// Lets one process sleep on a shared word until another has changed it.
#[derive(Debug)]
pub struct Bell;

impl Bell {
    pub fn open(_name: &str) -> io::Result<Self> {
        Ok(Self)
    }

    pub fn wait(&self, word: &AtomicU32, seen: u32, longest: Option<Duration>) {
        let nanoseconds = longest.unwrap_or(Duration::from_secs(60)).as_nanos().max(1) as u64;
        let (shared, clock) = (libc::OS_SYNC_WAIT_ON_ADDRESS_SHARED, libc::OS_CLOCK_MACH_ABSOLUTE_TIME);
        // SAFETY: the word is four bytes long and outlives the call, which only reads it.
        unsafe {
            libc::os_sync_wait_on_address_with_timeout(
                word.as_ptr().cast(),
                seen.into(),
                4,
                shared,
                clock,
                nanoseconds,
            )
        };
    }

    pub fn ring(&self, word: &AtomicU32) {
        // SAFETY: the word outlives the call, which uses only its address.
        unsafe {
            libc::os_sync_wake_by_address_all(word.as_ptr().cast(), 4, libc::OS_SYNC_WAKE_BY_ADDRESS_SHARED)
        };
    }
}

/// Makes the call with which a VST3 library must begin. `None` if it refuses.
///
/// # Safety
///
/// It runs the library's code.
pub unsafe fn enter_vst3(library: Library, bundle: &Path) -> Option<Library> {
    let path = bundle.as_os_str().as_bytes();
    // SAFETY: the path is as long as is said, and the format gives the entry's type. The URL and the
    // bundle are kept until the process ends.
    unsafe {
        let url =
            CFURLCreateFromFileSystemRepresentation(ptr::null(), path.as_ptr(), path.len() as isize, true);
        let entry = library.get::<unsafe extern "C" fn(*mut c_void) -> bool>(b"bundleEntry").ok()?;
        (!url.is_null() && entry(CFBundleCreate(ptr::null(), url))).then_some(library)
    }
}
