//! A status line on the terminal for long work.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use cluster_facade::{Budget, Progress};
use indicatif::ProgressBar;

use crate::summary::{number, percent};

/// Work that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const REFRESH: Duration = Duration::from_millis(100);

/// Clears the line when dropped.
pub struct StatusLine {
    stop: mpsc::Sender<()>,
    painter: Option<JoinHandle<()>>,
}

impl StatusLine {
    /// Returns the budget with a callback that feeds the line, if standard error is a terminal.
    pub fn attach(budget: Budget, is_quiet: bool) -> (Budget, Option<Self>) {
        if is_quiet || !io::stderr().is_terminal() {
            return (budget, None);
        }
        let latest = Arc::new(Mutex::new(None::<Progress>));
        let shown = Arc::clone(&latest);
        let (stop, stopped) = mpsc::channel();
        let painter = thread::spawn(move || {
            let (start, bar, mut pause) = (Instant::now(), ProgressBar::new_spinner(), DELAY);
            while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                let progress = *shown.lock().unwrap_or_else(PoisonError::into_inner);
                bar.set_message(message(start.elapsed(), progress));
                bar.tick();
                pause = REFRESH;
            }
            bar.finish_and_clear();
        });
        let budget = budget.on_progress(move |progress| {
            *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(*progress);
        });
        (budget, Some(Self { stop, painter: Some(painter) }))
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        self.stop.send(()).ok();
        self.painter.take().map(JoinHandle::join);
    }
}

fn message(elapsed: Duration, progress: Option<Progress>) -> String {
    let seconds = elapsed.as_secs_f64();
    let Some(Progress { k, cost, lower_bound, .. }) = progress else {
        return format!("{seconds:.1} s");
    };
    let gap = percent(if cost > 0.0 { 1.0 - lower_bound / cost } else { 0.0 });
    format!(
        "{seconds:.1} s  k = {k}  best cost {}  lower bound {}  gap {gap}",
        number(cost),
        number(lower_bound)
    )
}
