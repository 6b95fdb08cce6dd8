/// How many clusters each independent part gets.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Allocation {
    /// For each part, its number of clusters: at least 1.
    pub counts: Vec<usize>,
    /// The sum of the parts' costs.
    pub cost: f64,
}

/// Shares at most `k` clusters among independent parts at the least total cost (Proposition 3).
///
/// `curves[part][j]` is the cost of that part with `j + 1` clusters. Returns `None` if there are
/// more parts than clusters or no sharing has a finite cost. With s clusters to spare after one
/// for each part, it takes O(s) time for each entry of a curve.
///
/// ```
/// let curves = [vec![9.0, 8.0, 1.0], vec![5.0, 2.0]];
/// let best = metric_core::allocate_clusters(&curves, 4).unwrap();
/// assert_eq!((best.counts, best.cost), (vec![3, 1], 6.0));
/// ```
pub fn allocate_clusters(curves: &[impl AsRef<[f64]>], k: usize) -> Option<Allocation> {
    let usable = curves.iter().map(|curve| curve.as_ref().len().saturating_sub(1)).sum();
    let spare = k.checked_sub(curves.len())?.min(usable);
    // least[s]: the cost of the parts so far with at most s spare clusters.
    let mut least = vec![0.0; spare + 1];
    let mut choices: Vec<Vec<u32>> = Vec::with_capacity(curves.len());
    for curve in curves.iter().map(AsRef::as_ref) {
        let mut choice = vec![0; if curve.len() > 1 { spare + 1 } else { 0 }];
        for s in (0..=spare).rev() {
            let mut best = least[s] + curve.first()?;
            for (extra, cost) in curve.iter().enumerate().take(s + 1).skip(1) {
                if least[s - extra] + cost < best {
                    (best, choice[s]) = (least[s - extra] + cost, extra as u32);
                }
            }
            least[s] = best;
        }
        choices.push(choice);
    }
    let mut counts = vec![1; curves.len()];
    let mut left = spare;
    for (count, choice) in counts.iter_mut().zip(&choices).rev() {
        let extra = choice.get(left).map_or(0, |&extra| extra as usize);
        *count += extra;
        left -= extra;
    }
    least[spare].is_finite().then(|| Allocation { counts, cost: least[spare] })
}
