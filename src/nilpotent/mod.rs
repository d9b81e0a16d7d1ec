//! Nilpotent groups: recognition, chief series, and the problems that elsewhere need a backtrack search
//! (Rákóczi, chapters III to VII; Luks, Rákóczi and Wright; Luks's lectures).
//!
//! Groups passed in together have the same degree. Subgroups come back on a few generators, with their orders.

mod chief;
mod condition;
mod coset;
mod flag;
mod halving;
mod intersection;
mod parts;
mod problems;
mod recognition;
mod spanning;

pub(crate) use chief::{chief_series, strong_generating_sequence};
pub(crate) use flag::invariant_flag;
pub(crate) use intersection::intersection;
pub(crate) use parts::Nilpotent;
pub(crate) use recognition::{is_nilpotent, is_p_group};
