//! One matrix applied to many vectors, by the method of the Four Russians.

use super::{Field, Matrix};

/// The most rows in a table, which then stays in the nearest cache.
const TABLE_ROWS: usize = 256;

/// A matrix with all the combinations of each few consecutive rows.
pub(super) struct Multiplier<'a> {
    matrix: &'a Matrix,
    field: &'a Field,
    /// The rows that a table combines; 0 if there are no tables.
    rows: usize,
    /// Each combination is at the number whose digits, lowest first, are its coefficients.
    tables: Vec<Matrix>,
}

impl<'a> Multiplier<'a> {
    /// Prepares for about `uses` vectors.
    pub fn new(matrix: &'a Matrix, field: &'a Field, uses: usize) -> Multiplier<'a> {
        let (size, n) = (field.size() as usize, matrix.height());
        let rows = TABLE_ROWS.min(uses / n).max(1).ilog(size) as usize;
        let table = |start: usize| {
            let mut table = Matrix::zero(1, matrix.width());
            for row in start..n.min(start + rows) {
                let earlier = table.clone();
                for coefficient in 1..field.size() {
                    let first = table.height();
                    table.append(&earlier);
                    (first..table.height()).for_each(|i| field.add_multiple(&mut table[i], coefficient, &matrix[row]));
                }
            }
            nc::meter::charge(table.height() * table.width());
            table
        };
        let tables = if rows == 0 { Vec::new() } else { (0..n).step_by(rows).map(table).collect() };
        Multiplier { matrix, field, rows, tables }
    }

    /// Writes `vector` times the matrix.
    #[inline]
    pub fn apply_into(&self, vector: &[u32], image: &mut [u32]) {
        if self.rows == 0 {
            return self.matrix.apply_into(vector, image, self.field);
        }
        for (k, (digits, table)) in vector.chunks(self.rows).zip(&self.tables).enumerate() {
            let row = &table[digits.iter().rev().fold(0, |number, digit| number * self.field.size() + digit) as usize];
            if k == 0 { image.copy_from_slice(row) } else { self.field.add_multiple(image, 1, row) }
        }
    }
}
