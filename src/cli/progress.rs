//! Progress and warnings, on standard error.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// How often the bar is drawn. Work that ends sooner shows none.
const TICK: Duration = Duration::from_millis(500);
/// In a log, the seconds until the first line, and the most between two.
const LINES: [f64; 2] = [2.0, 60.0];
const BAR_STEPS: u64 = 1000;

/// A bar on a terminal, and a line now and then in a log. A thread of its own shows them, so they
/// come however long a piece of work takes. Threads may share it, and dropping it ends it.
pub struct Progress {
    state: Arc<Mutex<State>>,
    bar: ProgressBar,
    ticker: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

#[derive(Clone, Default)]
struct State {
    /// From 0 to 1.
    done: f64,
    /// The same in the work's own terms, such as simulated time.
    detail: String,
}

impl Progress {
    pub fn new(label: &'static str) -> Self {
        Self::ending(label, false)
    }

    /// For work that `may_end_early`, the estimate is of the most time that is left.
    pub fn ending(label: &'static str, may_end_early: bool) -> Self {
        let style = ProgressStyle::with_template("{prefix} {bar:10} {wide_msg}");
        let bar = ProgressBar::hidden()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_prefix(label);
        bar.set_length(BAR_STEPS);
        let (state, (stop, stopped)) = (Arc::default(), mpsc::channel());
        let (shown_state, shown_bar) = (Arc::clone(&state), bar.clone());
        let show = move || show_until(&stopped, &shown_state, &shown_bar, may_end_early);
        // The work goes on unwatched if the system has no thread to spare.
        let ticker = thread::Builder::new()
            .spawn(show)
            .ok()
            .map(|thread| (stop, thread));
        Self { state, bar, ticker }
    }

    pub fn set(&self, done: f64, detail: impl Display) {
        let mut state = lock(&self.state);
        (state.done, state.detail) = (done, detail.to_string());
    }

    /// As [`warn`], without breaking into the bar.
    pub fn warn(&self, message: impl Display) {
        self.bar.suspend(|| warn(message));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.ticker.take() {
            drop(stop);
            let _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}

fn show_until(
    stopped: &Receiver<()>,
    state: &Mutex<State>,
    bar: &ProgressBar,
    may_end_early: bool,
) {
    let (start, mut next_line) = (Instant::now(), LINES[0]);
    let at_most = if may_end_early { "at most " } else { "" };
    // The seconds and the share done at two earlier times. The pace is taken since the first, which
    // leaves out the start: runs are often slowest then.
    let mut marks = [(0.0, 0.0); 2];
    while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        let now = start.elapsed().as_secs_f64();
        let State { done, detail } = lock(state).clone();
        if now >= 2.0 * marks[1].0 && done > marks[1].1 {
            marks = [marks[1], (now, done)];
        }
        let (then, done_then) = marks[0];
        let left = (1.0 - done) * (now - then) / (done - done_then);
        let mut text = format!("{:.0}% after {}", (100.0 * done).floor(), duration(now));
        if left.is_finite() && left > 0.0 {
            text += &format!(", {at_most}about {} left", duration(left));
        }
        // A narrow terminal cuts off the end, so the estimate goes first.
        if !detail.is_empty() {
            text += &format!("; {detail}");
        }
        if io::stderr().is_terminal() {
            if bar.is_hidden() {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_position((done * BAR_STEPS as f64) as u64);
            bar.set_message(text);
        } else if now >= next_line {
            next_line = now + now.min(LINES[1]);
            report(&bar.prefix(), text);
        }
    }
}

/// A lock that a panic elsewhere does not spoil.
pub fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A wait, roughly.
pub fn duration(seconds: f64) -> String {
    let units = [
        (31_557_600.0, "years"),
        (86_400.0, "days"),
        (3600.0, "h"),
        (60.0, "min"),
    ];
    let (unit, name) = units
        .into_iter()
        .find(|(unit, _)| seconds >= 2.0 * unit)
        .unwrap_or((1.0, "s"));
    format!("{:.0} {name}", (seconds / unit).max(1.0))
}

pub fn warn(message: impl Display) {
    report("warning", message);
}

/// One line on standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn report(label: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{label}: {message}");
}
