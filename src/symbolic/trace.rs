//! A running account of the prover's work on standard error, for those who work on it.

use std::sync::LazyLock;
use std::time::Instant;

/// The value of `SCHECK_TRACE`, and when it was read.
pub static LEVEL: LazyLock<(u8, Instant)> = LazyLock::new(|| {
    (std::env::var("SCHECK_TRACE").ok().and_then(|level| level.parse().ok()).unwrap_or(0), Instant::now())
});

/// Level 1 is for methods and guesses, 2 for cases and for failed conditions, and 3 for each query to Z3.
macro_rules! trace {
    ($level:literal, $($message:tt)*) => {
        if $crate::symbolic::trace::LEVEL.0 >= $level {
            eprintln!("{:8.1?} {}", $crate::symbolic::trace::LEVEL.1.elapsed(), format_args!($($message)*));
        }
    };
}
pub(crate) use trace;
