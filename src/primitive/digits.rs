//! Vector arithmetic on positions, whose digits in a prime base are their coordinates.

/// The largest group of digits added by one look-up. Its square is the size of the table.
const LARGEST_TABLE_RADIX: u32 = 128;

/// GF(prime)^dimension, as the numbers below `prime^dimension`, which is at most [`crate::Perm::MAX_DEGREE`].
#[derive(Clone)]
pub(crate) enum Digits {
    /// The prime is 2.
    Bits,
    /// The dimension is 1.
    Residues { prime: u32 },
    /// Digits are taken one at a time.
    Single(Radix),
    /// Digits are taken several at a time. Both tables are indexed by `a * radix + b`.
    Grouped { radix: Radix, sums: Box<[u8]>, differences: Box<[u8]> },
}

impl Digits {
    pub fn new(prime: u32, dimension: usize) -> Digits {
        let dimension = dimension as u32;
        if prime == 2 {
            return Digits::Bits;
        }
        if dimension <= 1 {
            return Digits::Residues { prime };
        }
        // Half the digits at most, so that the tables are no larger than the space.
        let widest = LARGEST_TABLE_RADIX.ilog(prime).min(dimension / 2);
        if widest <= 1 {
            return Digits::Single(Radix::new(prime, dimension));
        }
        let groups = dimension.div_ceil(widest);
        let width = dimension.div_ceil(groups);
        let [sums, differences] = [add_mod, sub_mod].map(|operation| table(prime, width, operation));
        Digits::Grouped { radix: Radix::new(prime.pow(width), groups), sums, differences }
    }

    #[inline]
    pub fn add(&self, a: u32, b: u32) -> u32 {
        match self {
            Digits::Bits => a ^ b,
            Digits::Residues { prime } => add_mod(a, b, *prime),
            Digits::Single(radix) => radix.combine(a, b, |x, y| add_mod(x, y, radix.base)),
            Digits::Grouped { radix, sums, .. } => radix.look_up(a, b, sums),
        }
    }

    #[inline]
    pub fn sub(&self, a: u32, b: u32) -> u32 {
        match self {
            Digits::Bits => a ^ b,
            Digits::Residues { prime } => sub_mod(a, b, *prime),
            Digits::Single(radix) => radix.combine(a, b, |x, y| sub_mod(x, y, radix.base)),
            Digits::Grouped { radix, differences, .. } => radix.look_up(a, b, differences),
        }
    }
}

#[inline]
fn add_mod(a: u32, b: u32, modulus: u32) -> u32 {
    (a + b).min((a + b).wrapping_sub(modulus))
}

#[inline]
fn sub_mod(a: u32, b: u32, modulus: u32) -> u32 {
    add_mod(a, modulus - b, modulus)
}

/// The digitwise `operation` on all pairs of numbers of `width` digits, built by appending one digit at a time.
fn table(prime: u32, width: u32, operation: fn(u32, u32, u32) -> u32) -> Box<[u8]> {
    let (mut table, mut radix) = (vec![0u8], 1);
    for _ in 0..width {
        let mut wider = Vec::with_capacity(table.len() * (prime * prime) as usize);
        for a in 0..prime {
            for row in table.chunks(radix as usize) {
                for top in (0..prime).map(|b| (operation(a, b, prime) * radix) as u8) {
                    wider.extend(row.iter().map(|&rest| top + rest));
                }
            }
        }
        (table, radix) = (wider, radix * prime);
    }
    nc::meter::charge(table.len());
    table.into()
}

/// Reads the digits of a number without dividing: as a fraction of `base^length`, it sheds its top digit each
/// time it is multiplied by the base.
#[derive(Clone, Copy)]
pub(crate) struct Radix {
    base: u32,
    length: u32,
    /// `2^64 / base^length`, rounded up. The error stays below one unit while `base^length` is below 2^37.
    unit: u64,
}

impl Radix {
    fn new(base: u32, length: u32) -> Radix {
        Radix { base, length, unit: u64::MAX / u64::from(base).pow(length) + 1 }
    }

    #[inline]
    fn combine(self, a: u32, b: u32, operation: impl Fn(u32, u32) -> u32) -> u32 {
        let shed = |fraction: &mut u64| {
            let wide = u128::from(*fraction) * u128::from(self.base);
            *fraction = wide as u64;
            (wide >> 64) as u32
        };
        let [mut a, mut b] = [a, b].map(|x| u64::from(x).wrapping_mul(self.unit));
        (0..self.length).fold(0, |result, _| result * self.base + operation(shed(&mut a), shed(&mut b)))
    }

    #[inline]
    fn look_up(self, a: u32, b: u32, table: &[u8]) -> u32 {
        self.combine(a, b, |x, y| table[(x * self.base + y) as usize].into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_division() {
        let rng = &mut nc::Rng::new(0);
        for p in [2u32, 3, 5, 7, 11, 13, 509, 11_579, 134_217_689] {
            for d in 1..=(crate::Perm::MAX_DEGREE as u32).ilog(p) {
                let (digits, n) = (Digits::new(p, d as usize), p.pow(d));
                let plain = |a: u32, factor: u32, b: u32| {
                    let digit = |x: u32, unit: u32| u64::from(x / unit % p);
                    let sum = |unit| (digit(a, unit) + u64::from(factor) * digit(b, unit)) % u64::from(p);
                    (0..d).map(|i| sum(p.pow(i)) as u32 * p.pow(i)).sum::<u32>()
                };
                let mut draw = |bound: u32| rng.below(bound as usize) as u32;
                for a in [0, 1, n / p, n - 1].into_iter().cycle().take(100) {
                    let (b, c) = (draw(n), draw(n));
                    for (a, b) in [(a, b), (b, a), (a, a), (b, c)] {
                        assert_eq!([digits.add(a, b), digits.sub(a, b)], [plain(a, 1, b), plain(a, p - 1, b)]);
                    }
                }
            }
        }
    }
}
