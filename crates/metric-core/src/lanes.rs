//! Loops over distances, written so that they are vectorised.

/// `f64::max` without its handling of NaN, which stops loops from being vectorised.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `f64::min` without its handling of NaN.
#[inline(always)]
pub fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The first position of the largest value, or 0 if there is none.
pub fn position_of_largest(values: &[f64]) -> usize {
    position_of_best(values, f64::NEG_INFINITY, larger)
}

/// The first position of the smallest value, or 0 if there is none.
pub fn position_of_smallest(values: &[f64]) -> usize {
    position_of_best(values, f64::INFINITY, smaller)
}

/// Finds the best block in independent lanes, which vectorises, and then the value within it.
#[inline]
fn position_of_best(values: &[f64], worst: f64, better: impl Fn(f64, f64) -> f64) -> usize {
    const BLOCK: usize = 1024;
    let (mut best, mut start) = (worst, 0);
    for (index, block) in values.chunks(BLOCK).enumerate() {
        let ((octets, rest), mut lanes) = (block.as_chunks::<8>(), [best; 8]);
        for octet in octets {
            (0..8).for_each(|lane| lanes[lane] = better(octet[lane], lanes[lane]));
        }
        let found = rest.iter().chain(&lanes).fold(best, |best, &value| better(value, best));
        if found != best {
            (best, start) = (found, index * BLOCK);
        }
    }
    values[start..].iter().position(|&value| value == best).map_or(0, |at| start + at)
}

/// Raises each of `far` to the matching entry of `row`.
#[inline]
pub fn raise(far: &mut [f64], row: &[f64]) {
    far.iter_mut().zip(row).for_each(|(far, &distance)| *far = larger(*far, distance));
}

/// Joins the `term` of each value, starting from 0, in eight independent lanes.
#[inline(always)]
pub(crate) fn fold(
    values: &[f64],
    term: impl Fn(f64) -> f64,
    join: impl Fn(f64, f64) -> f64,
) -> f64 {
    let ((octets, rest), mut lanes) = (values.as_chunks::<8>(), [0.0; 8]);
    for octet in octets {
        (0..8).for_each(|lane| lanes[lane] = join(lanes[lane], term(octet[lane])));
    }
    rest.iter().map(|&x| term(x)).chain(lanes).fold(0.0, join)
}

/// Calls `found` with each position at which the values of `left` and `right` pass the test.
#[inline(always)]
pub(crate) fn each_passing<T: Copy>(
    left: &[T],
    right: &[T],
    passes: impl Fn(T, T) -> bool,
    mut found: impl FnMut(usize),
) {
    // Few pass, and without an early exit the test of a whole stretch is vectorised.
    const STRETCH: usize = 32;
    let stretches = left.as_chunks::<STRETCH>().0.iter().zip(right.as_chunks::<STRETCH>().0);
    for (index, (left, right)) in stretches.enumerate() {
        if (0..STRETCH).fold(false, |any, at| any | passes(left[at], right[at])) {
            let mut bits = (0..STRETCH)
                .fold(0, |bits, at| bits | u32::from(passes(left[at], right[at])) << at);
            while bits != 0 {
                found(index * STRETCH + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }
    let rest = left.len() / STRETCH * STRETCH..left.len();
    rest.filter(|&at| passes(left[at], right[at])).for_each(found);
}
