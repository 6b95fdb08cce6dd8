//! Refuses quickly where a small file stands for more numbers than memory holds.

use crate::ReadError;
use crate::error::fault;

/// Reading and solving each keep a copy of the numbers, and more besides.
const COPIES: usize = 3;

/// Refuses `count` doubles if memory cannot hold them.
pub(crate) fn check(count: usize) -> Result<(), ReadError> {
    check_bytes(count, count.saturating_mul(size_of::<f64>()))
}

/// Asks for the memory that `count` values of `bytes` in all will need, and gives it back untouched.
pub(crate) fn check_bytes(count: usize, bytes: usize) -> Result<(), ReadError> {
    let mut probe = Vec::<u8>::new();
    let outcome = probe.try_reserve_exact(bytes.saturating_mul(COPIES));
    std::hint::black_box(&probe);
    outcome.map_err(|_| {
        let gigabytes = bytes as f64 * COPIES as f64 / 1e9;
        fault!(Limit, "these {count} values need about {gigabytes:.1} GB, which memory cannot hold")
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_memory_cannot_hold_is_refused() {
        assert_eq!(super::check(1 << 20), Ok(()));
        assert_eq!(super::check(usize::MAX / 64).unwrap_err().kind(), crate::ErrorKind::Limit);
    }
}
