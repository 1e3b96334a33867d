//! Reads the bits of a block, and the canonical Huffman codes among them.

/// No code has more bits than this.
pub const LONGEST_CODE: usize = 20;
/// A code of up to this many bits is found in one look-up.
const SHORT_CODE: usize = 10;

/// Reads bits, the highest of each byte first. Past the end they are zeros.
pub struct BitReader<'a> {
    pub bytes: &'a [u8],
    /// The next bit.
    pub position: usize,
}

impl BitReader<'_> {
    /// The number that the next 1 to 32 bits stand for.
    #[inline]
    fn peek(&self, count: usize) -> usize {
        match self.bytes.get(self.position / 8..).and_then(|rest| rest.first_chunk()) {
            Some(&word) => {
                (u64::from_be_bytes(word) << (self.position % 8) >> (64 - count)) as usize
            }
            None => super::bits::read(self.bytes, self.position, count) as usize,
        }
    }

    #[inline]
    pub fn number(&mut self, bits: usize) -> usize {
        let number = self.peek(bits);
        self.position += bits;
        number
    }

    #[inline]
    pub fn flag(&mut self) -> bool {
        self.number(1) == 1
    }
}

#[derive(Clone, Copy, Default)]
struct Code {
    symbol: u16,
    length: u8,
}

/// The codes of an alphabet. Shorter codes have lower values. Within one length, the codes ascend
/// with the symbols.
pub struct Table {
    /// The short code that each number of `SHORT_CODE` bits starts with. Where it starts with
    /// none, the length is 0.
    short: [Code; 1 << SHORT_CODE],
    /// The other codes in order, each with the least number of `LONGEST_CODE` bits that is too
    /// great to start with it.
    long: Vec<(usize, Code)>,
}

impl Table {
    /// Takes each symbol's length, from 1 to `LONGEST_CODE`. Returns `None` if the lengths ask for
    /// more codes than exist.
    pub fn new(lengths: &[u8]) -> Option<Self> {
        let mut codes =
            Vec::from_iter((0..).zip(lengths).map(|(symbol, &length)| Code { symbol, length }));
        codes.sort_by_key(|code| code.length);
        let mut table = Self { short: [Code::default(); 1 << SHORT_CODE], long: Vec::new() };
        let mut start = 0;
        for code in codes {
            let end = start + (1 << (LONGEST_CODE - usize::from(code.length)));
            if end > 1 << LONGEST_CODE {
                return None;
            }
            if usize::from(code.length) <= SHORT_CODE {
                let unused_bits = LONGEST_CODE - SHORT_CODE;
                table.short[start >> unused_bits..end >> unused_bits].fill(code);
            } else {
                table.long.push((end, code));
            }
            start = end;
        }
        Some(table)
    }

    /// Reads a symbol. Returns `None` if the bits are no symbol's code.
    #[inline]
    pub fn read(&self, reader: &mut BitReader<'_>) -> Option<usize> {
        let bits = reader.peek(LONGEST_CODE);
        let mut code = self.short[bits >> (LONGEST_CODE - SHORT_CODE)];
        if code.length == 0 {
            code = self.long.get(self.long.partition_point(|&(end, _)| end <= bits))?.1;
        }
        reader.position += usize::from(code.length);
        Some(code.symbol.into())
    }
}
