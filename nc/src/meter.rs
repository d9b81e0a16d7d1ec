//! Counts work and span through every fork.
//!
//! The unit is one step of an inner loop: a point looked up, or a machine word of a vector combined.
//! Sequential code reports its steps with [`charge`]; [`join`](crate::join) adds the work of its two
//! sides and keeps the larger span.
//!
//! ```
//! let ((), cost) = nc::meter::measure(|| {
//!     nc::join(|| nc::meter::charge(30), || nc::meter::charge(50));
//! });
//! assert_eq!((cost.work, cost.span), (81, 51)); // the fork itself is one step
//! ```

use std::cell::Cell;

/// The cost of a computation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// The number of steps in all.
    pub work: u64,
    /// The number of steps on the longest chain that has to run in order.
    pub span: u64,
}

thread_local! {
    /// The running task's account, or `None` when nobody is measuring it.
    static ACCOUNT: Cell<Option<Cost>> = const { Cell::new(None) };
}

/// Charges `steps` sequential steps to the running task. Does nothing outside [`measure`].
#[inline]
pub fn charge(steps: usize) {
    add(Cost { work: steps as u64, span: steps as u64 });
}

/// Runs `task` and returns its cost too. An enclosing measurement is charged the same.
pub fn measure<R>(task: impl FnOnce() -> R) -> (R, Cost) {
    let (result, cost) = on_own_account(true, task);
    add(cost);
    (result, cost)
}

#[inline]
pub(crate) fn add(cost: Cost) {
    if let Some(so_far) = ACCOUNT.get() {
        ACCOUNT.set(Some(Cost { work: so_far.work + cost.work, span: so_far.span + cost.span }));
    }
}

#[inline]
pub(crate) fn is_on() -> bool {
    ACCOUNT.get().is_some()
}

/// Runs `task` apart from the thread's current account, which may belong to a task that is waiting.
pub(crate) fn on_own_account<R>(on: bool, task: impl FnOnce() -> R) -> (R, Cost) {
    struct Restore(Option<Cost>);
    impl Drop for Restore {
        fn drop(&mut self) {
            ACCOUNT.set(self.0);
        }
    }
    let _restore = Restore(ACCOUNT.replace(on.then(Cost::default)));
    let result = task();
    (result, ACCOUNT.get().unwrap_or_default())
}
