//! Windows: named events, and DLLs.

use std::{
    env,
    fs::File,
    io::{self, stderr, stdin, stdout},
    os::windows::{
        io::{AsHandle, AsRawHandle, FromRawHandle, IntoRawHandle, OwnedHandle},
        process::CommandExt,
    },
    path::{Path, PathBuf},
    process::{Child, Command},
    ptr,
    sync::atomic::AtomicU32,
    time::Duration,
};

use libloading::Library;
use windows_sys::Win32::System::{
    Console::{STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle},
    Threading::{
        BELOW_NORMAL_PRIORITY_CLASS, CREATE_NO_WINDOW, CreateEventW, GetCurrentProcess, GetCurrentThread,
        INFINITE, SetEvent, SetPriorityClass, SetThreadPriority, THREAD_PRIORITY_HIGHEST,
        THREAD_PRIORITY_NORMAL, TerminateProcess, WaitForSingleObject,
    },
};

use super::Streams;
use crate::formats::Format;

pub const VST2_EXTENSION: &str = "dll";
pub const VST3_EXIT: &[u8] = b"ExitDll";

pub fn usual_folders(format: Format) -> Vec<PathBuf> {
    let places: &[(&str, &str)] = match format {
        Format::Clap => &[("LOCALAPPDATA", r"Programs\Common\CLAP"), ("COMMONPROGRAMFILES", "CLAP")],
        Format::Vst3 => &[("LOCALAPPDATA", r"Programs\Common\VST3"), ("COMMONPROGRAMFILES", "VST3")],
        Format::Vst2 => &[
            ("COMMONPROGRAMFILES", "VST2"),
            ("PROGRAMFILES", "VSTPlugins"),
            ("PROGRAMFILES", r"Steinberg\VSTPlugins"),
        ],
    };
    places.iter().filter_map(|(root, rest)| Some(Path::new(&env::var_os(root)?).join(rest))).collect()
}

/// The folder under a bundle's `Contents` that holds code for this machine.
pub fn bundle_folder() -> String {
    format!("{}-win", if cfg!(target_arch = "aarch64") { "arm64" } else { env::consts::ARCH })
}

/// Keeps a child off the console, and so out of the reach of Ctrl-C.
pub fn set_apart(command: &mut Command) {
    command.creation_flags(CREATE_NO_WINDOW);
}

pub fn kill(child: &mut Child) {
    // It fails only if the child is dead already.
    let _ = child.kill();
}

/// A child ends when its pipe closes.
pub fn follow_parent() {}

/// Ends the process without running a plug-in's exit handlers, which may hang.
pub fn exit_at_once() -> ! {
    // SAFETY: a process's handle to itself is always valid.
    unsafe { TerminateProcess(GetCurrentProcess(), 0) };
    std::process::abort()
}

pub fn lower_priority() {
    // SAFETY: a process's handle to itself is always valid.
    unsafe { SetPriorityClass(GetCurrentProcess(), BELOW_NORMAL_PRIORITY_CLASS) };
}

pub fn set_real_time(is_on: bool) {
    // SAFETY: a thread's handle to itself is always valid.
    unsafe {
        SetThreadPriority(
            GetCurrentThread(),
            if is_on { THREAD_PRIORITY_HIGHEST } else { THREAD_PRIORITY_NORMAL },
        )
    };
}

pub fn take_streams() -> io::Result<Streams> {
    let [requests, reports, shared] = [stdin().as_handle(), stdout().as_handle(), stderr().as_handle()]
        .map(|handle| handle.try_clone_to_owned().map(File::from));
    let (printed, printing) = io::pipe()?;
    redirect(File::open("NUL")?.into(), 0)?;
    redirect(printing.try_clone()?.into(), 1)?;
    redirect(printing.into(), 2)?;
    Ok(Streams { requests: requests?, reports: reports?, shared: shared?, printed })
}

pub fn discard_printing() -> io::Result<()> {
    [1, 2].into_iter().try_for_each(|stream| redirect(File::create("NUL")?.into(), stream))
}

/// Both the system and the C library have an idea of each standard stream.
fn redirect(to: OwnedHandle, stream: usize) -> io::Result<()> {
    let (for_system, for_c) = (to.try_clone()?.into_raw_handle(), to.into_raw_handle());
    // SAFETY: both handles are open, and are given away for good.
    let is_done = unsafe {
        libc::dup2(libc::open_osfhandle(for_c as isize, 0), stream as i32) >= 0
            && SetStdHandle([STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE][stream], for_system) != 0
    };
    if is_done { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Lets one process sleep until another has changed a shared word.
#[derive(Debug)]
pub struct Bell(OwnedHandle);

impl Bell {
    pub fn open(name: &str) -> io::Result<Self> {
        let name: Vec<u16> = format!("Local\\{name}\0").encode_utf16().collect();
        // SAFETY: the name ends in NUL.
        let event = unsafe { CreateEventW(ptr::null(), 0, 0, name.as_ptr()) };
        if event.is_null() {
            return Err(io::Error::last_os_error());
        }
        // SAFETY: the new handle has no other owner.
        Ok(Self(unsafe { OwnedHandle::from_raw_handle(event) }))
    }

    /// A timed wait can overrun by a tick of the system's clock, so a shorter one only yields.
    pub fn wait(&self, _word: &AtomicU32, _seen: u32, longest: Option<Duration>) {
        const TICK: Duration = Duration::from_millis(16);
        match longest.map(|time| time.saturating_sub(TICK).as_millis() as u32) {
            Some(0) => std::thread::yield_now(),
            // SAFETY: the handle is open.
            time => _ = unsafe { WaitForSingleObject(self.0.as_raw_handle(), time.unwrap_or(INFINITE)) },
        }
    }

    pub fn ring(&self, _word: &AtomicU32) {
        // SAFETY: the handle is open.
        unsafe { SetEvent(self.0.as_raw_handle()) };
    }
}

/// Makes the call with which a VST3 library may begin. `None` if it refuses.
///
/// # Safety
///
/// It runs the library's code.
pub unsafe fn enter_vst3(library: Library, _bundle: &Path) -> Option<Library> {
    // SAFETY: the format gives the entry's type.
    unsafe { library.get::<unsafe extern "C" fn() -> bool>(b"InitDll").map_or(true, |entry| entry()) }
        .then_some(library)
}
