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

fn builder(threads: usize) -> rayon::ThreadPoolBuilder {
    rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(16 << 20)
}

/// Runs `task` in a new pool of `threads` threads; 0 means one a core.
pub fn with_threads<R: Send>(threads: usize, task: impl FnOnce() -> R + Send) -> Result<R, PoolError> {
    Ok(builder(threads).build().map_err(PoolError)?.install(task))
}

/// Starts the global pool, with the calling thread as one of its `threads`; 0 means one a core. A program's main thread
/// can do this once, and saves starting a thread and handing over to it.
pub fn start_threads(threads: usize) -> Result<(), PoolError> {
    builder(threads).use_current_thread().build_global().map_err(PoolError)
}
