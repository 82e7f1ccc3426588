//! Threads with room for the deepest formula that the limits on input allow.

use std::cell::Cell;
use std::io;
use std::panic::resume_unwind;
use std::thread::{self, Scope, ScopedJoinHandle};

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
