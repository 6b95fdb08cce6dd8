//! Chooses from a sample how short the vectors of a screen are, or that no screen pays.

use std::sync::{Arc, Mutex, OnceLock};

use super::shortened::{Shortened, Shortening};
use crate::clock::Clock;
use crate::once::get_or_build;
use crate::points::coordinates::Points;

/// Each of so many points is tried with each of so many centres.
const SAMPLE: usize = 384;
/// A new screen replaces one that exists only if it costs at most this share of it.
const REPLACING_SHARE: f64 = 0.7;

/// All points and centres, shortened to one width.
pub(crate) struct Screen<T> {
    pub points: Shortened<T>,
    /// `None` if the centres are the points.
    centers: Option<Shortened<T>>,
}

impl<T: Copy + Default + Send + Sync> Screen<T> {
    pub(super) fn new(
        way: &impl Shortening<Entry = T>,
        (points, centers): (&Points<'_>, Option<&Points<'_>>),
        width: usize,
        clock: &Clock,
    ) -> Option<Self> {
        let shortened = |all: &Points<'_>| {
            Shortened::new(way, (all, &Vec::from_iter(0..all.count())), width, clock)
        };
        let centers = match centers {
            Some(centers) => Some(shortened(centers)?),
            None => None,
        };
        Some(Self { points: shortened(points)?, centers })
    }

    pub fn centers(&self) -> &Shortened<T> {
        self.centers.as_ref().unwrap_or(&self.points)
    }
}

/// The screens of some points and centres. Only the latest is kept.
pub(crate) struct Screens<S: Shortening> {
    pub way: S,
    trials: Vec<Trial<S::Entry>>,
    latest: Mutex<Latest<S::Entry>>,
}

/// A width, and the sample of the points and that of the centres at that width.
type Trial<T> = (usize, OnceLock<[Shortened<T>; 2]>);

#[derive(Clone, Default)]
struct Latest<T> {
    screen: Option<Arc<Screen<T>>>,
    /// The radius of the last choice, and whether `screen` pays for it.
    choice: Option<(f64, bool)>,
}

impl<S: Shortening> Screens<S> {
    pub fn new(way: S) -> Self {
        let trials = way.widths().into_iter().map(|width| (width, OnceLock::new())).collect();
        Self { way, trials, latest: Mutex::default() }
    }

    /// The screen for `radius`. `None` if none pays, or the clock runs out. `sides` are the points and the
    /// centres, and must be the same in each call.
    pub fn for_radius(
        &self,
        sides: (&Points<'_>, Option<&Points<'_>>),
        radius: f64,
        clock: &Clock,
    ) -> Option<Arc<Screen<S::Entry>>> {
        // The lock is not held during parallel work, which could steal a task that asks again.
        let latest = || self.latest.lock().expect("nothing panics under this lock");
        let Latest { mut screen, choice } = latest().clone();
        if let Some((_, pays)) = choice.filter(|&(known, _)| known == radius) {
            return screen.filter(|_| pays);
        }
        let width =
            self.best_width(sides, radius, screen.as_ref().map(|screen| screen.points.width));
        if let Some(width) = width
            && screen.as_ref().is_none_or(|screen| screen.points.width != width)
        {
            // The old one is freed first.
            drop(screen);
            *latest() = Latest::default();
            screen = Some(Arc::new(Screen::new(&self.way, sides, width, clock)?));
        }
        *latest() = Latest { screen: screen.clone(), choice: Some((radius, width.is_some())) };
        screen.filter(|_| width.is_some())
    }

    /// The width at which screening and measuring the survivors cost least, if that is less than comparing
    /// whole vectors. A screen of the width `existing` needs no building.
    pub(super) fn best_width(
        &self,
        sides: (&Points<'_>, Option<&Points<'_>>),
        radius: f64,
        existing: Option<usize>,
    ) -> Option<usize> {
        let ([mut least, measuring], mut best) = (self.way.costs(), None);
        for (width, trial) in &self.trials {
            let discount = if existing == Some(*width) { REPLACING_SHARE } else { 1.0 };
            if *width as f64 * discount >= least {
                continue;
            }
            let [points, centers] = get_or_build(trial, || self.sample(sides, *width));
            let mut survivors = 0_u32;
            self.way.survivors(centers.all(), points.all(), radius, &mut |_, _| survivors += 1);
            let share = f64::from(survivors) / (SAMPLE * SAMPLE) as f64;
            let cost = (*width as f64 + share * measuring) * discount;
            if cost < least {
                (least, best) = (cost, Some(*width));
            }
        }
        best
    }

    fn sample(
        &self,
        (points, centers): (&Points<'_>, Option<&Points<'_>>),
        width: usize,
    ) -> [Shortened<S::Entry>; 2] {
        let mut random = fastrand::Rng::with_seed(2);
        let mut shortened = |all: &Points<'_>| {
            let ids = Vec::from_iter((0..SAMPLE).map(|_| random.usize(..all.count())));
            Shortened::new(&self.way, (all, &ids), width, &Clock::unlimited())
                .expect("there is no limit")
        };
        [shortened(points), shortened(centers.unwrap_or(points))]
    }
}
