//! Linux: sealed memory, futexes, and ELF libraries.

use std::{
    env,
    ffi::c_void,
    fs::File,
    io::{self, Seek, SeekFrom},
    os::fd::{AsRawFd, FromRawFd},
    path::{Path, PathBuf},
    ptr,
    sync::atomic::AtomicU32,
    time::Duration,
};

use libloading::Library;

use crate::formats::Format;

pub const VST2_EXTENSION: &str = "so";
pub const VST3_EXIT: &[u8] = b"ModuleExit";

/// Just below the host's audio threads, so that a plug-in that spins cannot keep them from a core.
const AUDIO_PRIORITY: i32 = 4;

pub fn usual_folders(format: Format) -> Vec<PathBuf> {
    let names: &[&str] = match format {
        Format::Clap => &["clap"],
        Format::Vst3 => &["vst3"],
        Format::Vst2 => &["vst", "lxvst"],
    };
    let own = names.iter().filter_map(|name| Some(env::home_dir()?.join(format!(".{name}"))));
    let libraries = ["/usr/local/lib", "/usr/local/lib64", "/usr/lib", "/usr/lib64"];
    own.chain(
        libraries.iter().flat_map(|library| names.iter().map(move |name| Path::new(library).join(name))),
    )
    .collect()
}

/// The folder under a bundle's `Contents` that holds code for this machine.
pub fn bundle_folder() -> String {
    format!("{}-linux", if cfg!(target_arch = "x86") { "i386" } else { env::consts::ARCH })
}

/// The running program, even after an upgrade has replaced its file.
pub fn own_program() -> io::Result<PathBuf> {
    let link = Path::new("/proc/self/exe");
    if link.exists() { Ok(link.to_owned()) } else { env::current_exe() }
}

/// Has the system kill this process with its parent, even if it is stopped by then.
pub fn follow_parent() {
    // SAFETY: the first takes no pointers, and the second reads a string that ends in NUL.
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
        libc::prctl(libc::PR_SET_NAME, c"foldback-plugin".as_ptr());
    }
}

/// Where this is refused it was refused to the host too, which reports it.
pub fn set_real_time(is_on: bool) {
    let (policy, priority) = if is_on { (libc::SCHED_FIFO, AUDIO_PRIORITY) } else { (libc::SCHED_OTHER, 0) };
    // SAFETY: zero is valid for each of its fields, and the call only reads it.
    unsafe {
        let mut parameters: libc::sched_param = std::mem::zeroed();
        parameters.sched_priority = priority;
        libc::pthread_setschedparam(libc::pthread_self(), policy, &raw const parameters);
    }
}

/// A file with no name, whose length nobody can change: a shorter one would crash the host.
pub fn shared_file(bytes: u64) -> io::Result<File> {
    let checked = |result| if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) };
    // SAFETY: the name ends in NUL, and the new descriptor has no other owner.
    let mut file = unsafe {
        File::from_raw_fd(checked(libc::memfd_create(
            c"foldback".as_ptr(),
            libc::MFD_CLOEXEC | libc::MFD_ALLOW_SEALING,
        ))?)
    };
    file.set_len(bytes)?;
    // SAFETY: it takes no pointers.
    checked(unsafe {
        libc::fcntl(file.as_raw_fd(), libc::F_ADD_SEALS, libc::F_SEAL_SHRINK | libc::F_SEAL_GROW)
    })?;
    // It is a child's standard error at first, and what the loader prints must go nowhere.
    file.seek(SeekFrom::End(0))?;
    Ok(file)
}

/// Lets one process sleep on a shared word until another has changed it.
#[derive(Debug)]
pub struct Bell;

impl Bell {
    pub fn open(_name: &str) -> io::Result<Self> {
        Ok(Self)
    }

    pub fn wait(&self, word: &AtomicU32, seen: u32, longest: Option<Duration>) {
        let time = longest
            .map(|time| libc::timespec { tv_sec: time.as_secs() as _, tv_nsec: time.subsec_nanos() as _ });
        let time = time.as_ref().map_or(ptr::null(), ptr::from_ref);
        // SAFETY: the word and the time outlive the call, which only reads them.
        unsafe { libc::syscall(libc::SYS_futex, word.as_ptr(), libc::FUTEX_WAIT, seen, time) };
    }

    pub fn ring(&self, word: &AtomicU32) {
        // SAFETY: the word outlives the call, which uses only its address.
        unsafe { libc::syscall(libc::SYS_futex, word.as_ptr(), libc::FUTEX_WAKE, i32::MAX) };
    }
}

/// Makes the call with which a VST3 library must begin. `None` if it refuses.
///
/// # Safety
///
/// It runs the library's code.
pub unsafe fn enter_vst3(library: Library, _bundle: &Path) -> Option<Library> {
    let handle = libloading::os::unix::Library::from(library).into_raw();
    // SAFETY: the handle was just taken from a library, and the format gives the entry's type.
    unsafe {
        let library = Library::from(libloading::os::unix::Library::from_raw(handle));
        let entry = library.get::<unsafe extern "C" fn(*mut c_void) -> bool>(b"ModuleEntry");
        entry.map_or(true, |entry| entry(handle)).then_some(library)
    }
}
