//! Compiles a loop once for each family of vector instructions, and picks at run time.

/// Runs `kernel` with the widest vector instructions that the processor has.
///
/// Only code inlined into `kernel` gains, so mark the closure and what it calls `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,avx512bw,avx512vl,bmi2")]
        fn avx512<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        #[target_feature(enable = "avx2,bmi2")]
        fn avx2<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
            if is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vl") {
                // SAFETY: the features were just detected, and each of the last two implies avx512f.
                return unsafe { avx512(kernel) };
            }
            // SAFETY: the features were just detected.
            return unsafe { avx2(kernel) };
        }
    }
    kernel()
}
