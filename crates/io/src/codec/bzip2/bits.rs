//! The frame of a bzip2 stream, whose fields need not start at a byte.

/// The header of a stream whose blocks may have the greatest size.
pub const HEADER: &[u8; 4] = b"BZh9";
/// A block, and the end of a stream, start with one of these and then a checksum.
pub const BLOCK_MARK: u64 = 0x3141_5926_5359;
pub const END_MARK: u64 = 0x1772_4538_5090;
pub const MARK_BITS: usize = 48;
pub const CHECKSUM_BITS: usize = 32;

/// The number that some bits stand for, the highest first. Past the end they are zeros.
pub fn read(bytes: &[u8], start: usize, count: usize) -> u64 {
    let bit = |at: usize| bytes.get(at / 8).map_or(0, |byte| byte >> (7 - at % 8) & 1);
    (start..start + count).fold(0, |number, at| number << 1 | u64::from(bit(at)))
}

/// The checksum of a stream, after one more block.
pub fn combined(stream: u32, block: u32) -> u32 {
    stream.rotate_left(1) ^ block
}

/// The checksum of the block or the end that starts at this bit.
pub fn checksum_at(bytes: &[u8], start: usize) -> u32 {
    read(bytes, start + MARK_BITS, CHECKSUM_BITS) as u32
}

/// Puts a stream together from blocks.
pub struct Stream {
    /// What is complete. The caller may take it away.
    pub bytes: Vec<u8>,
    /// The last `count` bits of this are yet to be put in a byte.
    pending: u64,
    count: usize,
    checksum: u32,
}

impl Stream {
    pub fn new() -> Self {
        Self { bytes: HEADER.into(), pending: 0, count: 0, checksum: 0 }
    }

    /// Adds the block that has these bits of `bytes`.
    pub fn push_block(&mut self, bytes: &[u8], bits: std::ops::Range<usize>) {
        self.checksum = combined(self.checksum, checksum_at(bytes, bits.start));
        let first = bits.start.next_multiple_of(8).min(bits.end);
        let last = (bits.end / 8 * 8).max(first);
        self.push(read(bytes, bits.start, first - bits.start), first - bits.start);
        bytes[first / 8..last / 8].iter().for_each(|&byte| self.push(byte.into(), 8));
        self.push(read(bytes, last, bits.end - last), bits.end - last);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.push(END_MARK, MARK_BITS);
        self.push(self.checksum.into(), CHECKSUM_BITS);
        self.push(0, (8 - self.count) % 8);
        self.bytes
    }

    fn push(&mut self, bits: u64, count: usize) {
        self.pending = self.pending << count | bits;
        self.count += count;
        while self.count >= 8 {
            self.count -= 8;
            self.bytes.push((self.pending >> self.count) as u8);
        }
    }
}
