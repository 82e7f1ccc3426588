//! Measuring the memory of the process.
//!
//! The program counts its allocations, which is exact and forgets a goal's memory as soon as it is freed. A program
//! that embeds the library has its own allocator; there the resident size stands in.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};
use std::time::Duration;

use super::clock::Instant;
use super::host::resident_bytes;

/// Bytes that the system allocator adds to a block, roughly.
const OVERHEAD: isize = 16;
/// A thread adds its count to the shared one in steps of this many bytes, so that threads do not contend.
const STEP: isize = 1 << 16;
/// The least time between two readings of the resident size, which take a system call.
const READING_INTERVAL: Duration = Duration::from_millis(10);

static IN_USE: AtomicIsize = AtomicIsize::new(0);
static COUNTING: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// Bytes not yet added to `IN_USE`.
    static UNREPORTED: Cell<isize> = const { Cell::new(0) };
    /// The largest block this thread has asked for since it last freed one as large.
    static LARGEST: Cell<isize> = const { Cell::new(0) };
}

/// The system allocator with a count of the bytes in use, for `#[global_allocator]`.
pub struct CountingAllocator;

#[inline]
fn count(change: isize) {
    let unreported = UNREPORTED.get() + change;
    if unreported.abs() < STEP {
        return UNREPORTED.set(unreported);
    }
    UNREPORTED.set(0);
    IN_USE.fetch_add(unreported, Relaxed);
    COUNTING.store(true, Relaxed);
    if change > LARGEST.get() {
        LARGEST.set(change);
    } else if -change >= LARGEST.get() {
        LARGEST.set(0);
    }
}

// SAFETY: every call goes unchanged to the system allocator. The counters neither allocate nor have destructors.
// Implementing this trait is the only way to see every allocation, and it cannot be done without `unsafe`.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize + OVERHEAD);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize + OVERHEAD);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize) - OVERHEAD);
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, size) }
    }
}

/// Compares the memory of the process with a limit.
#[derive(Default)]
pub struct Gauge {
    last_reading: Cell<Option<Instant>>,
}

impl Gauge {
    /// Whether the limit is passed, or would be when the thread's largest table next grows.
    pub fn exceeds(&self, limit: usize) -> bool {
        if COUNTING.load(Relaxed) {
            let counted = (IN_USE.load(Relaxed) + LARGEST.get()).max(0) as usize;
            // Near the limit, what the allocator wastes matters too.
            if counted > limit || counted < limit / 3 * 2 {
                return counted > limit;
            }
        }
        if self.last_reading.get().is_some_and(|time| time.elapsed() < READING_INTERVAL) {
            return false;
        }
        let exceeded = resident_bytes().is_some_and(|bytes| bytes > limit);
        self.last_reading.set((!exceeded).then(Instant::now));
        exceeded
    }
}
