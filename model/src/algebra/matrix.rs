//! Gaussian elimination over a field. A matrix is a list of rows.

use super::{Field, poly};

/// Brings `rows` to reduced row echelon form and drops those that vanish. Returns the pivot
/// column of each row that is left.
pub fn reduce(field: &Field, rows: &mut Vec<Vec<u32>>) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in 0..rows.first().map_or(0, Vec::len) {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&i| rows[i][column] != 0) else { continue };
        rows.swap(rank, found);
        let pivot = poly::scale(field, &rows[rank], field.inv(rows[rank][column]));
        for row in rows.iter_mut() {
            let factor = field.neg(row[column]);
            poly::add_scaled(field, row, factor, &pivot);
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    rows.truncate(pivots.len());
    pivots
}

/// The inverse of a square matrix, if it has one.
pub fn invert(field: &Field, rows: &[Vec<u32>]) -> Option<Vec<Vec<u32>>> {
    let n = rows.len();
    let beside_identity = |(i, row): (usize, &Vec<u32>)| {
        row.iter().copied().chain((0..n).map(|j| u32::from(i == j))).collect()
    };
    let mut wide: Vec<Vec<u32>> = rows.iter().enumerate().map(beside_identity).collect();
    let regular = reduce(field, &mut wide).into_iter().eq(0..n);
    regular.then(|| wide.into_iter().map(|row| row[n..].to_vec()).collect())
}

/// The combination of `rows` with the given coefficients.
pub fn combine(field: &Field, coefficients: &[u32], rows: &[Vec<u32>]) -> Vec<u32> {
    let mut sum = vec![0; rows.first().map_or(0, Vec::len)];
    for (&c, row) in coefficients.iter().zip(rows) {
        poly::add_scaled(field, &mut sum, c, row);
    }
    sum
}
