//! The functions between the module and its loader, `web/src/solver/instance.ts`. Only text passes between them.

use std::cell::RefCell;

use crate::session::Session;

#[link(wasm_import_module = "s2s")]
unsafe extern "C" {
    /// Writes the request to a buffer of the length that [`serve`] was given.
    fn request(buffer: *mut u8);
    /// Reads the reply.
    fn reply(text: *const u8, length: usize);
    /// Reads what the solver is busy with.
    fn progress(text: *const u8, length: usize);
    /// Reads the message of a panic, after which the module traps.
    fn panicked(text: *const u8, length: usize);
}

thread_local! {
    static SESSION: RefCell<Session> = {
        std::panic::set_hook(Box::new(|panic| send(panicked, &panic.to_string())));
        RefCell::new(Session::new(|news| send(progress, news)))
    };
}

fn send(receiver: unsafe extern "C" fn(*const u8, usize), text: &str) {
    // SAFETY: the loader copies exactly these bytes before it returns.
    unsafe { receiver(text.as_ptr(), text.len()) }
}

/// Answers one request of so many bytes.
// SAFETY: nothing else in the module has this name.
#[unsafe(no_mangle)]
pub extern "C" fn serve(length: usize) {
    let mut buffer = vec![0; length];
    // SAFETY: the loader writes `length` bytes, which is the size of the buffer.
    unsafe { request(buffer.as_mut_ptr()) };
    send(reply, &SESSION.with_borrow_mut(|session| session.answer(&buffer)).to_string());
}
