//! Signs of life on a terminal, for work that takes more than a second.

use std::{
    io::IsTerminal,
    sync::{
        Mutex,
        mpsc::{self, RecvTimeoutError, Sender},
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressStyle};

/// The spinner's thread, which ends when the sender is dropped.
static SPINNER: Mutex<Option<(Sender<()>, JoinHandle<()>)>> = Mutex::new(None);

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(120);

pub fn start() {
    stop();
    if !std::io::stderr().is_terminal() {
        return;
    }
    let ((sender, receiver), began) = (mpsc::channel(), Instant::now());
    let spin = move || {
        let is_running = |wait| receiver.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        if is_running(DELAY) {
            let spinner = ProgressBar::new_spinner();
            while is_running(TICK) {
                spinner.set_message(format!("working, {} s (Ctrl-C stops)", began.elapsed().as_secs()));
                spinner.tick();
            }
            spinner.finish_and_clear();
        }
    };
    if let (Ok(thread), Ok(mut slot)) = (thread::Builder::new().spawn(spin), SPINNER.lock()) {
        *slot = Some((sender, thread));
    }
}

pub fn stop() {
    if let Some((sender, thread)) = SPINNER.lock().ok().and_then(|mut slot| slot.take()) {
        drop(sender);
        let _ = thread.join();
    }
}

/// Hides the spinner while `work` uses the terminal.
pub fn paused<T>(work: impl FnOnce() -> T) -> T {
    let was_running = SPINNER.lock().is_ok_and(|slot| slot.is_some());
    stop();
    let value = work();
    if was_running {
        start();
    }
    value
}

/// A bar in place of the spinner, for work of known size. It is hidden unless stderr is a terminal.
pub fn bar(done: usize, total: usize) -> ProgressBar {
    stop();
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} rod sets, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(total as u64)
        .with_style(style)
        .with_position(done as u64)
        .with_finish(indicatif::ProgressFinish::AndClear);
    bar.reset_eta();
    bar
}
