//! A pool of a chosen size, for programs that have none of their own.

use std::fmt;

/// The operating system would not start the threads.
#[derive(Debug)]
pub struct PoolError(rayon::ThreadPoolBuildError);

impl fmt::Display for PoolError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot start the threads: {}", self.0)
    }
}

impl std::error::Error for PoolError {}

/// Runs `task` in a new pool of `threads` threads; 0 means one a core.
pub fn with_threads<R: Send>(threads: usize, task: impl FnOnce() -> R + Send) -> Result<R, PoolError> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(16 << 20).build().map_err(PoolError)?;
    Ok(pool.install(task))
}
