//! The host in a browser: one thread, no files, and the clock of `performance.now()`.

use std::arch::wasm32::memory_size;
use std::io;

#[cfg(not(s2s_imported_clock))]
pub use web_time::Instant;

#[cfg(s2s_imported_clock)]
pub use super::imported_clock::Instant;

pub const HAS_THREADS: bool = false;

/// The unit in which WebAssembly's memory grows.
const PAGE_BYTES: usize = 1 << 16;

/// Drops `run` and fails, so that the caller goes on alone.
pub fn detached_deep_thread(_run: impl FnOnce() + Send + 'static) -> io::Result<()> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "a browser has no threads"))
}

/// Runs `run` on the only stack there is, whose depth the linker and the browser choose.
pub fn on_deep_stack<T: Send>(run: impl FnOnce() -> T + Send) -> T {
    run()
}

/// The size of the module's memory, which never shrinks.
pub fn resident_bytes() -> Option<usize> {
    Some(memory_size::<0>().saturating_mul(PAGE_BYTES))
}

/// Does nothing, as WebAssembly cannot give memory back.
pub fn release_freed_memory() {}

/// A file system in which nothing exists and nothing can be read.
pub mod files {
    use std::io;
    use std::path::{Path, PathBuf};

    fn no_files() -> io::Error {
        io::Error::new(io::ErrorKind::Unsupported, "a browser has no files")
    }

    pub fn read(_path: &Path, _most: usize) -> io::Result<Vec<u8>> {
        Err(no_files())
    }

    pub fn entries(_directory: &Path) -> io::Result<Vec<PathBuf>> {
        Err(no_files())
    }

    pub fn exists(_path: &Path) -> bool {
        false
    }

    pub fn is_file(_path: &Path) -> bool {
        false
    }

    pub fn is_directory(_path: &Path) -> bool {
        false
    }

    pub fn canonical(path: &Path) -> PathBuf {
        path.to_owned()
    }
}
