//! The host with an operating system. Its threads have room for the deepest formula that the limits on input allow.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "this is where the library uses them")]

use std::cell::Cell;
use std::io;
use std::panic::resume_unwind;
use std::thread::{self, Scope, ScopedJoinHandle};

pub use std::time::Instant;

pub const HAS_THREADS: bool = true;

/// Address space only: pages that recursion never reaches cost nothing.
pub const STACK_BYTES: usize = 256 << 20;

thread_local! {
    static DEEP: Cell<bool> = const { Cell::new(false) };
}

/// Starts a thread with a deep stack.
pub fn deep_thread<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    run: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, marked_deep(run))
}

/// Starts a thread with a deep stack that nobody waits for.
pub fn detached_deep_thread(run: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn(marked_deep(run)).map(drop)
}

fn marked_deep<T>(run: impl FnOnce() -> T) -> impl FnOnce() -> T {
    || {
        DEEP.set(true);
        run()
    }
}

/// Runs `run` on a deep stack: this thread's if it has one, else a new thread's, if the system grants one.
pub fn on_deep_stack<T: Send>(run: impl FnOnce() -> T + Send) -> T {
    let mut run = Some(run);
    let mut once = || run.take().expect("a thread that failed to start has run nothing")();
    if DEEP.get() {
        return once();
    }
    let finished = thread::scope(|scope| deep_thread(scope, &mut once).map(ScopedJoinHandle::join));
    match finished {
        Ok(result) => result.unwrap_or_else(|panic| resume_unwind(panic)),
        Err(_) => once(),
    }
}

/// The memory that the process holds, if the system tells.
pub fn resident_bytes() -> Option<usize> {
    memory_stats::memory_stats().map(|usage| usage.physical_mem)
}

/// Gives freed memory back to the system. glibc would keep it for the thread that freed it, so that the process could
/// grow to the limit once for each thread.
pub fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: this is glibc's signature, and the function may be called at any time with any argument.
        unsafe extern "C" {
            safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}

/// Reading the file system. Links are followed.
pub mod files {
    use std::fs::{self, File};
    use std::io::{self, Read};
    use std::path::{Path, PathBuf};

    /// The bytes of a file, or its first `most` if it has more.
    pub fn read(path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// The paths of what a directory holds, in no particular order.
    pub fn entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
        fs::read_dir(directory)?.map(|entry| Ok(entry?.path())).collect()
    }

    pub fn exists(path: &Path) -> bool {
        path.exists()
    }

    /// Whether it is a regular file, and not a directory, a device or a pipe.
    pub fn is_file(path: &Path) -> bool {
        path.is_file()
    }

    pub fn is_directory(path: &Path) -> bool {
        path.is_dir()
    }

    /// The one name that all paths to a file share. A path that leads nowhere stays as it is.
    pub fn canonical(path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}
