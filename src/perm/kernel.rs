//! The inner loop of every product: looking points up in an image list.

/// Replaces each point by its image in `table`.
///
/// # Panics
/// The portable version panics on a point outside the table; the vector ones return some entry of it.
pub(crate) fn look_up(table: &[u32], points: &mut [u32]) {
    nc::meter::charge(points.len());
    portable(table, points);
}

fn portable(table: &[u32], points: &mut [u32]) {
    for x in points {
        *x = table[*x as usize];
    }
}

/// As [`look_up`], in a table of 16-bit images.
pub(crate) fn look_up_narrow(table: &[u16], points: &mut [u32]) {
    nc::meter::charge(points.len());
    for x in points {
        *x = table[*x as usize].into();
    }
}
