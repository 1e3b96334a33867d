//! Writes literals and matches as one block (RFC 1951, section 3.2).

use super::huffman::Code;
use super::matcher::Token;

const END_OF_BLOCK: usize = 256;
const FIRST_LENGTH_SYMBOL: usize = 257;
const LITERAL_AND_LENGTH_SYMBOLS: usize = 286;
const DISTANCE_SYMBOLS: usize = 30;
/// The order in which a header gives the code that it uses for the lengths of the other two codes.
const HEADER_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/// The first three bits of a block that is not the last.
const STORED: u32 = 0b000;
const FIXED: u32 = 0b010;
const DYNAMIC: u32 = 0b100;

/// An empty block that is marked as the last.
pub const LAST: [u8; 2] = [3, 0];

/// Bytes that are filled from their lowest bit.
#[derive(Default)]
pub struct Bits {
    bytes: Vec<u8>,
    pending: u64,
    pending_count: u32,
}

impl Bits {
    /// `value` must fit in `count` bits, which are at most 32.
    #[inline]
    fn push(&mut self, value: u32, count: u32) {
        self.pending |= u64::from(value) << self.pending_count;
        self.pending_count += count;
        if self.pending_count >= 32 {
            self.bytes.extend_from_slice(&(self.pending as u32).to_le_bytes());
            (self.pending, self.pending_count) = (self.pending >> 32, self.pending_count - 32);
        }
    }

    #[inline]
    fn push_symbol(&mut self, code: &Code, Symbol { number, extra, extra_bits }: Symbol) {
        let bits = u32::from(code.lengths[number]);
        self.push(u32::from(code.words[number]) | extra << bits, bits + extra_bits);
    }

    fn count(&self) -> usize {
        8 * self.bytes.len() + self.pending_count as usize
    }

    fn append(&mut self, other: &Self) {
        other.bytes.iter().for_each(|&byte| self.push(byte.into(), 8));
        self.push(other.pending as u32, other.pending_count);
    }

    fn fill_byte(&mut self) {
        let count = self.pending_count.div_ceil(8) as usize;
        self.bytes.extend_from_slice(&self.pending.to_le_bytes()[..count]);
        (self.pending, self.pending_count) = (0, 0);
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        self.fill_byte();
        self.bytes
    }
}

/// A symbol that may stand for a range of values, and the bits after it that say which is meant.
#[derive(Clone, Copy)]
struct Symbol {
    number: usize,
    extra: u32,
    extra_bits: u32,
}

impl Symbol {
    fn plain(number: usize) -> Self {
        Self { number, extra: 0, extra_bits: 0 }
    }

    /// The ranges of lengths and of distances double in width after each `1 << kept_bits` symbols.
    /// A symbol tells where the offset's highest bit is, and the `kept_bits` after that one. With
    /// one kept bit, 0b1000 to 0b1011 share a symbol, and their last two bits are extra.
    #[inline]
    fn of_range(first_symbol: usize, offset: u32, kept_bits: u32) -> Self {
        let extra_bits = (offset | 1).ilog2().saturating_sub(kept_bits);
        let number = first_symbol + ((extra_bits << kept_bits) + (offset >> extra_bits)) as usize;
        Self { number, extra: offset & ((1 << extra_bits) - 1), extra_bits }
    }

    #[inline]
    fn of_length(length: u16) -> Self {
        match length {
            258 => Self::plain(LITERAL_AND_LENGTH_SYMBOLS - 1),
            _ => Self::of_range(FIRST_LENGTH_SYMBOL, u32::from(length) - 3, 2),
        }
    }

    #[inline]
    fn of_distance(distance: u16) -> Self {
        Self::of_range(0, u32::from(distance) - 1, 1)
    }
}

/// How often the tokens of a block use each symbol.
struct Counts {
    literals: [u32; LITERAL_AND_LENGTH_SYMBOLS],
    distances: [u32; DISTANCE_SYMBOLS],
    extra_bits: usize,
}

impl Counts {
    fn of(tokens: &[Token]) -> Self {
        let mut counts = Self { literals: [0; _], distances: [0; _], extra_bits: 0 };
        counts.literals[END_OF_BLOCK] = 1;
        for &token in tokens {
            match token {
                Token::Literal(byte) => counts.literals[usize::from(byte)] += 1,
                Token::Match { length, distance } => {
                    let length = Symbol::of_length(length);
                    let distance = Symbol::of_distance(distance);
                    counts.literals[length.number] += 1;
                    counts.distances[distance.number] += 1;
                    counts.extra_bits += (length.extra_bits + distance.extra_bits) as usize;
                }
            }
        }
        counts
    }
}

/// The two codes of a block, and the header that tells a reader of them.
struct Codes {
    header: Bits,
    /// For literals, for the lengths of matches, and for the end of the block.
    literals: Code,
    distances: Code,
}

impl Codes {
    /// The codes that the format defines. They are the best for a short text.
    fn fixed() -> Self {
        let mut header = Bits::default();
        header.push(FIXED, 3);
        let literals = [&[8; 144][..], &[9; 112], &[7; 24], &[8; 8]].concat();
        let distances = vec![5; DISTANCE_SYMBOLS];
        Self {
            header,
            literals: Code::from_lengths(literals),
            distances: Code::from_lengths(distances),
        }
    }

    fn fitted_to(counts: &Counts) -> Self {
        let literals = Code::for_counts(&counts.literals, 15);
        let distances = Code::for_counts(&counts.distances, 15);
        Self { header: header(&literals, &distances), literals, distances }
    }

    /// The bits of a block in these codes.
    fn cost(&self, counts: &Counts) -> usize {
        let symbols = self.literals.cost(&counts.literals) + self.distances.cost(&counts.distances);
        self.header.count() + symbols + counts.extra_bits
    }
}

/// Writes the `tokens`, or the `text` that they stand for if that cannot be compressed.
pub fn write(tokens: &[Token], text: &[u8], out: &mut Bits) {
    let counts = Counts::of(tokens);
    let codes =
        std::cmp::min_by_key(Codes::fixed(), Codes::fitted_to(&counts), |it| it.cost(&counts));
    if codes.cost(&counts) / 8 > text.len() {
        return text.chunks(u16::MAX.into()).for_each(|part| write_stored(part, out));
    }
    out.append(&codes.header);
    for &token in tokens {
        match token {
            Token::Literal(byte) => out.push_symbol(&codes.literals, Symbol::plain(byte.into())),
            Token::Match { length, distance } => {
                out.push_symbol(&codes.literals, Symbol::of_length(length));
                out.push_symbol(&codes.distances, Symbol::of_distance(distance));
            }
        }
    }
    out.push_symbol(&codes.literals, Symbol::plain(END_OF_BLOCK));
}

/// Writes less than 64 KiB as they are. The block ends at a whole byte.
pub fn write_stored(text: &[u8], out: &mut Bits) {
    out.push(STORED, 3);
    out.fill_byte();
    let length = text.len() as u16;
    out.bytes.extend([length, !length].map(u16::to_le_bytes).as_flattened());
    out.bytes.extend_from_slice(text);
}

/// The header of a block that has codes of its own (section 3.2.7).
fn header(literals: &Code, distances: &Code) -> Bits {
    let (literals, distances) = (trimmed(&literals.lengths), trimmed(&distances.lengths));
    let symbols = run_lengths(&[literals, distances].concat());
    let mut counts = [0; HEADER_ORDER.len()];
    symbols.iter().for_each(|symbol| counts[symbol.number] += 1);
    let code = Code::for_counts(&counts, 7);
    let lengths = HEADER_ORDER.map(|symbol| code.lengths[symbol]);
    let lengths = trimmed(&lengths);

    let mut out = Bits::default();
    out.push(DYNAMIC, 3);
    // HLIT, HDIST and HCLEN. None is negative: the end of the block has a word, each code has two,
    // and each length of a word comes after the first four symbols of `HEADER_ORDER`.
    out.push((literals.len() - FIRST_LENGTH_SYMBOL) as u32, 5);
    out.push(distances.len() as u32 - 1, 5);
    out.push(lengths.len() as u32 - 4, 4);
    lengths.iter().for_each(|&length| out.push(length.into(), 3));
    symbols.into_iter().for_each(|symbol| out.push_symbol(&code, symbol));
    out
}

/// The lengths without the zeros at their end.
fn trimmed(lengths: &[u8]) -> &[u8] {
    &lengths[..lengths.iter().rposition(|&length| length > 0).map_or(0, |last| last + 1)]
}

/// The symbols for a list of lengths. 16 repeats the last length, and 17 and 18 stand for zeros.
fn run_lengths(lengths: &[u8]) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for run in lengths.chunk_by(|a, b| a == b) {
        let mut left = run.len() as u32;
        while left > 0 {
            let is_repeat = left < run.len() as u32;
            let (number, least, extra_bits) = match (run[0], left) {
                (0, 11..) => (18, 11, 7),
                (0, 3..) => (17, 3, 3),
                (_, 3..) if is_repeat => (16, 3, 2),
                (length, _) => (length.into(), 1, 0),
            };
            let extra = (left - least).min((1 << extra_bits) - 1);
            symbols.push(Symbol { number, extra, extra_bits });
            left -= least + extra;
        }
    }
    symbols
}
