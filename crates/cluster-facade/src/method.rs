use std::fmt;

/// A way to solve a [`Problem`](crate::Problem). Algorithms, theorems and propositions are those
/// of Behsaz and Salavatipour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Method {
    /// The fastest exact method for the problem.
    #[default]
    Auto,
    /// Exact search, for either objective and any distances.
    Search,
    /// Algorithm 5, for diameters on metrics.
    Witness,
    /// Hansen and Jaumard's exact method, for diameters with k = 2.
    TwoSat,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Search, Self::Witness, Self::TwoSat];

    /// Its name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Search => "search",
            Self::Witness => "witness",
            Self::TwoSat => "two-sat",
        }
    }

    /// The method with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|method| method.name() == name)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
