//! Progress and warnings, on standard error.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, RecvTimeoutError},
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

#[derive(Default)]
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
        let mut display = Ticker {
            state: Arc::clone(&state),
            bar: bar.clone(),
            may_end_early,
            start: Instant::now(),
            next_line: LINES[0],
            marks: [(0.0, 0.0); 2],
        };
        let show = move || {
            while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                display.tick();
            }
        };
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

struct Ticker {
    state: Arc<Mutex<State>>,
    bar: ProgressBar,
    may_end_early: bool,
    start: Instant,
    next_line: f64,
    /// The seconds and the share done at two earlier times. The pace is taken since the first, which
    /// leaves out the start: runs are often slowest then.
    marks: [(f64, f64); 2],
}

impl Ticker {
    fn tick(&mut self) {
        let (now, state) = (self.start.elapsed().as_secs_f64(), lock(&self.state));
        if now >= 2.0 * self.marks[1].0 && state.done > self.marks[1].1 {
            self.marks = [self.marks[1], (now, state.done)];
        }
        let (then, done_then) = self.marks[0];
        let left = (1.0 - state.done) * (now - then) / (state.done - done_then);
        let about = if self.may_end_early {
            "at most about"
        } else {
            "about"
        };
        let mut text = format!(
            "{:.0}% after {}",
            (100.0 * state.done).floor(),
            duration(now)
        );
        if left.is_finite() && left > 0.0 {
            text += &format!(", {about} {} left", duration(left));
        }
        // A narrow terminal cuts off the end, so the estimate goes first.
        if !state.detail.is_empty() {
            text += &format!("; {}", state.detail);
        }
        let position = (state.done * BAR_STEPS as f64) as u64;
        drop(state);

        if io::stderr().is_terminal() {
            if self.bar.is_hidden() {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            self.bar.set_position(position);
            self.bar.set_message(text);
        } else if now >= self.next_line {
            self.next_line = now + now.min(LINES[1]);
            report(&self.bar.prefix(), text);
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
