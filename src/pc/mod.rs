//! Power-conjugate presentations (Butler) and complements (Rákóczi, chapter X) of solvable groups.

mod complement;
mod derivative;
mod relations;

pub(crate) use complement::complement;
pub(crate) use relations::Relations;
