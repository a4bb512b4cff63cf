//! What Linux and macOS share.

use std::{
    fs::File,
    io::{self, stderr, stdin, stdout},
    os::{
        fd::{AsFd, AsRawFd, RawFd},
        unix::process::CommandExt,
    },
    process::{Child, Command},
};

use super::Streams;

/// Gives a child a group of its own, which Ctrl-C does not reach and which is killed as one.
pub fn set_apart(command: &mut Command) {
    command.arg0("foldback").process_group(0);
}

/// Kills a child that has not been waited for, and whatever it started.
pub fn kill(child: &mut Child) {
    // SAFETY: this takes no pointers. Until the child is waited for, its number is nobody else's.
    unsafe { libc::killpg(child.id().cast_signed(), libc::SIGKILL) };
    // In case it has left its group. It fails only if it is dead already.
    let _ = child.kill();
}

/// Ends the process without running a plug-in's exit handlers, which may hang.
pub fn exit_at_once() -> ! {
    // SAFETY: it takes no pointers, and does not return.
    unsafe { libc::_exit(0) }
}

pub fn lower_priority() {
    // SAFETY: it takes no pointers.
    unsafe { libc::setpriority(libc::PRIO_PROCESS, 0, 10) };
}

pub fn take_streams() -> io::Result<Streams> {
    let [requests, reports, shared] = [stdin().as_fd(), stdout().as_fd(), stderr().as_fd()]
        .map(|fd| fd.try_clone_to_owned().map(File::from));
    let (printed, printing) = io::pipe()?;
    redirect(&File::open("/dev/null")?, &[0])?;
    redirect(&printing, &[1, 2])?;
    Ok(Streams { requests: requests?, reports: reports?, shared: shared?, printed })
}

pub fn discard_printing() -> io::Result<()> {
    redirect(&File::create("/dev/null")?, &[1, 2])
}

fn redirect(to: &impl AsRawFd, streams: &[RawFd]) -> io::Result<()> {
    for &stream in streams {
        // SAFETY: the standard streams are owned by nothing, and stay open across the change.
        if unsafe { libc::dup2(to.as_raw_fd(), stream) } < 0 {
            return Err(io::Error::last_os_error());
        }
    }
    Ok(())
}
