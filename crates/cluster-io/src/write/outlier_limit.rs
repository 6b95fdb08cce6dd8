use std::str::FromStr;

/// How many points may be outliers, as users write it: `12`, or a share such as `1%`.
///
/// ```
/// let limit: cluster_io::OutlierLimit = "2.5%".parse()?;
/// assert_eq!(limit.count(150), 3);
/// assert_eq!("4.6%".parse::<cluster_io::OutlierLimit>()?.count(1500), 69);
/// # Ok::<(), cluster_io::ParseOutlierLimitError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum OutlierLimit {
    /// This many.
    Count(usize),
    /// This many in a hundred, rounded down.
    Percent(f64),
}

/// The text is not an [`OutlierLimit`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("expected a whole number of points, or a share from 0% to 100%")]
#[non_exhaustive]
pub struct ParseOutlierLimitError;

impl OutlierLimit {
    /// The limit for an input of `points` points.
    pub fn count(self, points: usize) -> usize {
        match self {
            Self::Count(count) => count,
            // 4.6% of 1,500 is 69, though the product of the floats falls just short of it.
            Self::Percent(percent) => (percent * points as f64 / 100.0 * (1.0 + 1e-15)) as usize,
        }
    }
}

impl FromStr for OutlierLimit {
    type Err = ParseOutlierLimitError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let limit = match text.trim().strip_suffix('%') {
            Some(percent) => {
                let percent = percent.trim().parse().ok();
                percent.filter(|percent| (0.0..=100.0).contains(percent)).map(Self::Percent)
            }
            None => text.trim().parse().ok().map(Self::Count),
        };
        limit.ok_or(ParseOutlierLimitError)
    }
}
