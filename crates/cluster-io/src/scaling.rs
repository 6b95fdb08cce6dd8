//! Standardized coordinates.

/// The mean and the standard deviation of each coordinate.
#[derive(Debug, Clone)]
pub(crate) struct Scaling(Vec<Moments>);

#[derive(Debug, Clone, Copy)]
pub(crate) struct Moments {
    pub mean: f64,
    /// The root of the mean squared difference from the mean.
    pub deviation: f64,
}

impl Moments {
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        // Measured from the first value, a constant column has a deviation of exactly 0.
        let first = values.clone().next().unwrap_or(0.0);
        let count = values.clone().count().max(1) as f64;
        let mean = first + values.clone().map(|x| x - first).sum::<f64>() / count;
        let variance = values.map(|x| (x - mean).powi(2)).sum::<f64>() / count;
        Self { mean, deviation: variance.sqrt() }
    }
}

impl Scaling {
    /// A constant coordinate is shifted, but not scaled.
    pub fn standardizing(values: &[f64], dimension: usize) -> Self {
        let spread = |axis: usize| {
            let spread = Moments::of(values[axis..].iter().step_by(dimension).copied());
            if spread.deviation > 0.0 { spread } else { Moments { deviation: 1.0, ..spread } }
        };
        Self((0..dimension).map(spread).collect())
    }

    pub fn apply(&self, values: &mut [f64]) {
        for (x, spread) in values.iter_mut().zip(self.0.iter().cycle()) {
            *x = (*x - spread.mean) / spread.deviation;
        }
    }

    pub fn undo(&self, values: &mut [f64]) {
        for (x, spread) in values.iter_mut().zip(self.0.iter().cycle()) {
            *x = x.mul_add(spread.deviation, spread.mean);
        }
    }
}
