//! Values that are built on first use, by parallel work.

use std::sync::OnceLock;

/// As [`OnceLock::get_or_init`], but `build` runs outside the lock, and so may run on several threads at once.
/// Within the lock, its parallel work could steal a task that asks for the same value, and wait forever.
pub fn get_or_build<T>(cell: &OnceLock<T>, build: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let built = build();
        cell.get_or_init(|| built)
    })
}
