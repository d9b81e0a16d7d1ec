//! Prime fields, and the arithmetic of rows packed into 64-bit words.

use crate::vector::vectorised;
use bytemuck::{cast_slice, cast_slice_mut};

/// How entries lie in a word. Places past the end of a row are always zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Packing {
    /// GF(2): entry `i` is bit `i`.
    Bits,
    /// GF(3): bit `i` says that entry `i` is 1, and bit `32 + i` that it is 2.
    Trits,
    /// Primes below 256.
    Bytes,
    /// Larger primes, two entries a word.
    Halves,
}

/// The field GF(`prime`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Field {
    pub prime: u32,
    pub packing: Packing,
    /// `2^16 / prime`, for Barrett reduction of products of bytes.
    reciprocal: u16,
}

impl Field {
    pub fn new(prime: u32) -> Field {
        let packing = match prime {
            2 => Packing::Bits,
            3 => Packing::Trits,
            5..0x100 => Packing::Bytes,
            0x100..0x8000_0000 => Packing::Halves,
            _ => panic!("{prime} is not a prime below 2^31"),
        };
        Field { prime, packing, reciprocal: ((1 << 16) / prime) as u16 }
    }

    /// Runs a copy of `kernel` compiled for this packing and this processor. See [`vectorised`].
    #[inline(always)]
    pub fn specialised<R>(self, kernel: impl FnOnce(Field) -> R) -> R {
        vectorised(
            #[inline(always)]
            || match self.packing {
                Packing::Bits => kernel(Field { prime: 2, packing: Packing::Bits, ..self }),
                Packing::Trits => kernel(Field { prime: 3, packing: Packing::Trits, ..self }),
                Packing::Bytes => kernel(Field { packing: Packing::Bytes, ..self }),
                Packing::Halves => kernel(Field { packing: Packing::Halves, ..self }),
            },
        )
    }

    /// Whether entries are single bits of one or two planes, so that whole words add by logic alone.
    #[inline(always)]
    pub fn is_sliced(self) -> bool {
        matches!(self.packing, Packing::Bits | Packing::Trits)
    }

    /// The number of entries in a word.
    #[inline(always)]
    pub fn per_word(self) -> usize {
        1 << self.per_word_log()
    }

    #[inline(always)]
    fn per_word_log(self) -> u32 {
        match self.packing {
            Packing::Bits => 6,
            Packing::Trits => 5,
            Packing::Bytes => 3,
            Packing::Halves => 1,
        }
    }

    /// The number of words in a row of `columns` entries.
    #[inline(always)]
    pub fn words(self, columns: usize) -> usize {
        (columns + self.per_word() - 1) >> self.per_word_log()
    }

    /// The word that holds `column`, and its place there.
    #[inline(always)]
    pub fn locate(self, column: usize) -> (usize, usize) {
        (column >> self.per_word_log(), column & (self.per_word() - 1))
    }

    /// The word with `value` at `place` and zeros elsewhere.
    #[inline(always)]
    pub fn word_with(self, place: usize, value: u32) -> u64 {
        let value = u64::from(value);
        match self.packing {
            Packing::Bits => value << place,
            Packing::Trits => (value & 1 | value >> 1 << 32) << place,
            Packing::Bytes => value << (8 * place),
            Packing::Halves => value << (32 * place),
        }
    }

    /// All the bits that belong to `place`.
    #[inline(always)]
    pub fn mask(self, place: usize) -> u64 {
        let full = match self.packing {
            Packing::Bits => 1,
            Packing::Trits => 3,
            Packing::Bytes => 0xff,
            Packing::Halves => u32::MAX,
        };
        self.word_with(place, full)
    }

    /// The entry at `place` in `word`.
    #[inline(always)]
    pub fn entry(self, word: u64, place: usize) -> u32 {
        match self.packing {
            Packing::Bits => (word >> place) as u32 & 1,
            Packing::Trits => (word as u32 >> place & 1) | ((word >> 32) as u32 >> place & 1) << 1,
            Packing::Bytes => (word >> (8 * place)) as u32 & 0xff,
            Packing::Halves => (word >> (32 * place)) as u32,
        }
    }

    /// The first place with a nonzero entry in a nonzero word.
    #[inline(always)]
    pub fn first_place(self, word: u64) -> usize {
        (match self.packing {
            Packing::Bits => word.trailing_zeros(),
            Packing::Trits => (word | word >> 32).trailing_zeros(),
            Packing::Bytes => word.trailing_zeros() / 8,
            Packing::Halves => word.trailing_zeros() / 32,
        }) as usize
    }

    #[inline(always)]
    pub fn get(self, row: &[u64], column: usize) -> u32 {
        let (word, place) = self.locate(column);
        self.entry(row[word], place)
    }

    #[inline(always)]
    pub fn set(self, row: &mut [u64], column: usize, value: u32) {
        let (word, place) = self.locate(column);
        row[word] = row[word] & !self.mask(place) | self.word_with(place, value);
    }

    #[inline(always)]
    pub fn pack(self, entries: &[u32], row: &mut [u64]) {
        for (word, entries) in row.iter_mut().zip(entries.chunks(self.per_word())) {
            *word = entries.iter().enumerate().fold(0, |word, (place, &value)| word | self.word_with(place, value));
        }
    }

    #[inline(always)]
    pub fn unpack(self, row: &[u64], entries: &mut [u32]) {
        for (&word, entries) in row.iter().zip(entries.chunks_mut(self.per_word())) {
            for (place, value) in entries.iter_mut().enumerate() {
                *value = self.entry(word, place);
            }
        }
    }

    /// `a + b * c`.
    #[inline(always)]
    pub fn mul_add(self, a: u32, b: u32, c: u32) -> u32 {
        match self.packing {
            Packing::Bits => a ^ b & c,
            Packing::Trits | Packing::Bytes => u32::from(self.reduce_short((a + b * c) as u16)),
            Packing::Halves => ((u64::from(a) + u64::from(b) * u64::from(c)) % u64::from(self.prime)) as u32,
        }
    }

    /// The inverse of a nonzero element, by Fermat's little theorem.
    pub fn inverse(self, value: u32) -> u32 {
        let (mut result, mut square, mut exponent) = (1, value, self.prime - 2);
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul_add(0, result, square);
            }
            square = self.mul_add(0, square, square);
            exponent >>= 1;
        }
        result
    }

    /// `value` modulo a prime below 256.
    #[inline(always)]
    pub fn reduce_short(self, value: u16) -> u16 {
        let prime = self.prime as u16;
        let quotient = ((u32::from(value) * u32::from(self.reciprocal)) >> 16) as u16;
        let rest = value.wrapping_sub(quotient.wrapping_mul(prime));
        rest.min(rest.wrapping_sub(prime))
    }

    /// The entrywise sum of two words of a sliced field.
    #[inline(always)]
    pub fn add_sliced(self, a: u64, b: u64) -> u64 {
        if self.packing == Packing::Bits {
            return a ^ b;
        }
        let (minus_a, minus_b) = (a.rotate_left(32), b.rotate_left(32));
        (a | minus_b) ^ (minus_a | b) ^ (minus_a | minus_b)
    }

    /// A word of a sliced field times `factor`, without a branch.
    #[inline(always)]
    pub fn scale_sliced(self, word: u64, factor: u32) -> u64 {
        let when = |bit: u32| u64::from(bit).wrapping_neg();
        match self.packing {
            Packing::Bits => word & when(factor),
            _ => word & when(factor & 1) | word.rotate_left(32) & when(factor >> 1),
        }
    }

    /// Adds `factor * source` to `target`.
    #[inline(always)]
    pub fn add_multiple(self, target: &mut [u64], source: &[u64], factor: u32) {
        match self.packing {
            Packing::Bits | Packing::Trits => {
                for (x, &y) in target.iter_mut().zip(source) {
                    *x = self.add_sliced(*x, self.scale_sliced(y, factor));
                }
            }
            Packing::Bytes => {
                for (x, &y) in cast_slice_mut::<_, u8>(target).iter_mut().zip(cast_slice::<_, u8>(source)) {
                    *x = self.reduce_short(u16::from(y).wrapping_mul(factor as u16).wrapping_add(u16::from(*x))) as u8;
                }
            }
            Packing::Halves => {
                // Shoup's multiplication: one division a row gives every quotient to within one.
                let ratio = ((u64::from(factor) << 32) / u64::from(self.prime)) as u32;
                let lower = |value: u32| value.min(value.wrapping_sub(self.prime));
                for (x, &y) in cast_slice_mut::<_, u32>(target).iter_mut().zip(cast_slice::<_, u32>(source)) {
                    let quotient = ((u64::from(y) * u64::from(ratio)) >> 32) as u32;
                    let product = y.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(self.prime));
                    *x = lower(x.wrapping_add(lower(product)));
                }
            }
        }
    }
}
