//! A progress bar on one line of the terminal.
//!
//! It stays narrow. A bar as wide as the terminal wraps when that echoes Ctrl-C, and the line above
//! can then no longer be cleared.

use std::io::{IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};
use tguard::Progress;

const CELLS: usize = 20;
const WIDTH: usize = 60;
const INTERVAL: Duration = Duration::from_millis(100);

pub struct Bar {
    start: Instant,
    /// The share done, and when it was last drawn.
    state: Mutex<(f64, Instant)>,
}

fn show(text: &str) {
    if std::io::stderr().is_terminal() {
        _ = write!(std::io::stderr(), "{text}");
    }
}

/// Clears the bar, and whatever was echoed after it.
pub fn clear() {
    show(&format!("\r{:1$}\r", "", WIDTH + 8));
}

/// What to say beside the bar: the plan that a stop would return and its bound, once there is one.
pub fn message(progress: &Progress) -> String {
    match progress.best {
        Some(best) => format!("{best} guards, at least {}", progress.lower_bound),
        None => format!("round {}, {} guards", progress.round, progress.count),
    }
}

impl Bar {
    pub fn new() -> Self {
        Self { start: Instant::now(), state: Mutex::new((0.0, Instant::now())) }
    }

    pub fn advance(&self, share: f64, message: &str) {
        let Ok(mut state) = self.state.lock() else { return };
        state.0 += share;
        if state.1.elapsed() >= INTERVAL {
            state.1 = Instant::now();
            let done = "#".repeat((state.0 * CELLS as f64) as usize);
            let seconds = self.start.elapsed().as_secs();
            let line = format!("[{done:-<CELLS$}] {:3.0}% {seconds} s {message}", 100.0 * state.0);
            show(&format!("\r{line:WIDTH$.WIDTH$}"));
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if self.start.elapsed() >= INTERVAL {
            clear();
        }
    }
}
