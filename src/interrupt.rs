//! Stopping long work from outside.

use std::cell::Cell;

use crate::{Error, ErrorKind, Result};

#[derive(Clone, Copy)]
enum State {
    Unwatched,
    Watched(fn() -> bool),
    Stopped,
}

thread_local! {
    static STATE: Cell<State> = const { Cell::new(State::Unwatched) };
}

/// Runs `work` on this thread, and asks `should_stop` between its steps. It is asked often, so keep it cheap.
///
/// A single product or factorization inside FLINT runs to its end.
///
/// ```
/// use rodset::{ErrorKind, RodSet};
///
/// let rods: RodSet = "[2, 3]".parse()?;
/// let stopped = rodset::interruptible(|| true, || rods.all_two_expansions());
/// assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Interrupted);
/// assert!(rodset::interruptible(|| false, || rods.all_two_expansions()).is_ok());
/// # Ok::<(), rodset::Error>(())
/// ```
///
/// # Errors
/// [`ErrorKind::Interrupted`] once `should_stop` has said so, or the error of `work`.
pub fn interruptible<T>(should_stop: fn() -> bool, work: impl FnOnce() -> Result<T>) -> Result<T> {
    struct Restore(State);
    impl Drop for Restore {
        fn drop(&mut self) {
            STATE.set(self.0);
        }
    }
    let _restore = Restore(STATE.replace(State::Watched(should_stop)));
    let outcome = work();
    // A step that tries several ways may have taken the interruption for one way's failure.
    if matches!(STATE.get(), State::Stopped) { Err(interrupted()) } else { outcome }
}

/// Fails if the work is to stop, and from then on.
pub(crate) fn poll() -> Result<()> {
    match STATE.get() {
        State::Unwatched => Ok(()),
        State::Watched(should_stop) if !should_stop() => Ok(()),
        _ => {
            STATE.set(State::Stopped);
            Err(interrupted())
        }
    }
}

fn interrupted() -> Error {
    Error::new(ErrorKind::Interrupted, "the work was interrupted")
}
