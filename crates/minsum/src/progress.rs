//! Shows a status line on the terminal during long work, and reports work past the time limit in
//! logs too.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use cluster_facade::{ANY_K, Budget, Progress};
use cluster_io::support::{number, percent};
use indicatif::ProgressBar;

use crate::messages::tell;

/// Work that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const REFRESH: Duration = Duration::from_millis(100);
/// The least time between two lines in a log, and the least progress.
const LOG_PAUSE: Duration = Duration::from_secs(2);
const LOG_STEP: f64 = 0.1;

/// The status line, which is cleared when this is dropped.
pub struct StatusLine {
    stop: mpsc::Sender<()>,
    painter: Option<JoinHandle<()>>,
}

impl StatusLine {
    /// Returns the budget with a callback that feeds the line.
    pub fn attach(budget: Budget, is_quiet: bool) -> (Budget, Option<Self>) {
        if is_quiet {
            return (budget, None);
        }
        let latest = Arc::new(Mutex::new(None::<Progress>));
        let shown = Arc::clone(&latest);
        let (stop, stopped) = mpsc::channel();
        let painter = thread::spawn(move || {
            let (start, bar, mut pause) = (Instant::now(), ProgressBar::new_spinner(), DELAY);
            let mut overtime = Overtime::Unseen;
            while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                let progress = *shown.lock().unwrap_or_else(PoisonError::into_inner);
                if let Some(share) = progress.and_then(|progress| progress.measuring) {
                    bar.suspend(|| overtime.report(share));
                }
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

/// What the user has been told of a measurement that goes on after the search should have ended.
#[derive(Clone, Copy)]
enum Overtime {
    Unseen,
    /// It was seen once. A measurement that is over by the next look is not worth a note.
    SeenOnce,
    Told {
        at: Instant,
        share: f64,
    },
}

impl Overtime {
    fn report(&mut self, share: f64) {
        match *self {
            Self::Unseen => {
                *self = Self::SeenOnce;
                return;
            }
            Self::SeenOnce => tell(format_args!(
                "note: the time limit has passed (or Ctrl-C was pressed), but there is no answer until one diameter, or the balls for --apart or --prefer, are measured, so that goes on ({}); Ctrl-C twice quits without a result",
                measured(share)
            )),
            Self::Told { at, share: told }
                if !io::stderr().is_terminal()
                    && at.elapsed() >= LOG_PAUSE
                    && share >= told + LOG_STEP =>
            {
                tell(format_args!("note: {}", measured(share)));
            }
            Self::Told { .. } => return,
        }
        *self = Self::Told { at: Instant::now(), share };
    }
}

fn measured(share: f64) -> String {
    format!("about {:.0}% measured", (100.0 * share).floor())
}

fn message(elapsed: Duration, progress: Option<Progress>) -> String {
    let state = match progress {
        None => String::new(),
        Some(Progress { measuring: Some(share), .. }) => {
            format!("past the limit, {}", measured(share))
        }
        Some(Progress { k, cost, lower_bound, .. }) => {
            let limit = if k == ANY_K { String::new() } else { format!("k = {k}  ") };
            let gap = percent(if cost > 0.0 { 1.0 - lower_bound / cost } else { 0.0 });
            let bound = format!("lower bound {}", number(lower_bound));
            match cost.is_finite() {
                true => format!("{limit}best cost {}  {bound}  gap {gap}", number(cost)),
                false => format!("{limit}no clustering yet  {bound}"),
            }
        }
    };
    format!("{:.1} s  {state}", elapsed.as_secs_f64())
}
