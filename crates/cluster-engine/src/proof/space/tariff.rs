//! The model's prices, in the form that inner loops need.

use metric_core::Model;

/// Undoing a power loses a few digits, and sums along a path differ in their last digit between
/// the two directions.
const ROUNDING: f64 = 1.0 + 1e-12;

/// What a cluster costs: a fee, and a *charge* that depends on its extent.
///
/// The charge never falls as the extent grows, so the largest charge between a cluster's points is
/// the cluster's charge. That is all that the search knows of powers, caps and counting.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tariff {
    growth: Growth,
    cap: f64,
    fee: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Growth {
    Flat,
    Linear,
    Square,
    Fourth,
    Whole(i32),
    Real(f64),
}

impl Tariff {
    /// A cluster costs its extent.
    pub const PLAIN: Self = Self { growth: Growth::Linear, cap: f64::MAX, fee: 0.0 };

    /// The prices of a valid model.
    pub fn new(model: &Model) -> Self {
        let growth = match model.power {
            1.0 => Growth::Linear,
            2.0 => Growth::Square,
            4.0 => Growth::Fourth,
            power if power.fract() == 0.0 => Growth::Whole(power as i32),
            power => Growth::Real(power),
        };
        let cap = model.max_extent.unwrap_or(f64::MAX);
        let tariff = Self { growth, cap, fee: model.cluster_cost };
        if model.is_covering() { tariff.counting() } else { tariff }
    }

    /// The same cap, under which every cluster costs 1.
    pub(crate) fn counting(self) -> Self {
        Self { growth: Growth::Flat, fee: 1.0, ..self }
    }

    pub(super) fn with_cap(self, cap: f64) -> Self {
        Self { cap, ..self }
    }

    /// The charge for an extent, which is infinite beyond the cap.
    #[inline(always)]
    pub fn charge(&self, extent: f64) -> f64 {
        match self.growth {
            _ if extent > self.cap => f64::INFINITY,
            Growth::Linear => extent,
            Growth::Square => extent * extent,
            Growth::Fourth => (extent * extent) * (extent * extent),
            Growth::Flat => 0.0,
            Growth::Whole(power) => extent.powi(power),
            Growth::Real(power) => extent.powf(power),
        }
    }

    /// No allowed extent of at most this charge is larger.
    pub fn reach(&self, charge: f64) -> f64 {
        let extent = match self.growth {
            Growth::Flat => self.cap,
            Growth::Linear => charge,
            // Powers below the least normal number have lost their digits.
            _ => charge.max(f64::MIN_POSITIVE).powf(self.power().recip()),
        };
        (extent * ROUNDING).min(self.cap)
    }

    /// What each cluster costs besides its charge.
    #[inline]
    pub fn fee(&self) -> f64 {
        self.fee
    }

    /// What a cluster of this extent costs.
    pub fn cost(&self, extent: f64) -> f64 {
        self.fee + self.charge(extent)
    }

    /// The largest extent allowed, which is finite.
    pub fn cap(&self) -> f64 {
        self.cap
    }

    pub(crate) fn has_cap(&self) -> bool {
        self.cap < f64::MAX
    }

    /// Whether clusters are only counted.
    pub(crate) fn is_flat(&self) -> bool {
        self.growth == Growth::Flat
    }

    pub(crate) fn power(&self) -> f64 {
        match self.growth {
            Growth::Flat => 0.0,
            Growth::Linear => 1.0,
            Growth::Square => 2.0,
            Growth::Fourth => 4.0,
            Growth::Whole(power) => power.into(),
            Growth::Real(power) => power,
        }
    }
}
