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

/// Calls `found` with each number below `count` that passes the test.
#[inline(always)]
pub(crate) fn each_true(
    count: usize,
    passes: impl Fn(usize) -> bool,
    mut found: impl FnMut(usize),
) {
    // Few pass, and without an early exit the test of a whole stretch is vectorised.
    const STRETCH: usize = 32;
    for start in (0..count).step_by(STRETCH) {
        let stretch = start..count.min(start + STRETCH);
        if stretch.clone().fold(false, |any, at| any | passes(at)) {
            let mut bits =
                stretch.fold(0_u32, |bits, at| bits | u32::from(passes(at)) << (at - start));
            while bits != 0 {
                found(start + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }
}
