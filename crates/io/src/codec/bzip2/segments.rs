//! Cuts a file wherever the mark of a block or of an end stands. This is a guess, as those bits may
//! also turn up inside a block.

use std::io::{self, BufRead};

use super::bits::{BLOCK_MARK, END_MARK, MARK_BITS};
use crate::codec::stream::Input;

/// No block is nearly this long.
pub const MOST_BYTES: usize = 4 << 20;
/// Of the zeros after the end of a stream, no more than this are kept.
const MOST_PADDING: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// What stands before the first mark.
    Start,
    Block,
    End,
}

/// The bits from one mark to the next. Where that is within a byte, both segments have the byte.
pub struct Segment {
    pub kind: Kind,
    pub bytes: Vec<u8>,
    /// The bits of `bytes` at which it starts and ends.
    pub start: usize,
    pub end: usize,
    pub is_last: bool,
}

impl Segment {
    /// Undoes the cut between this and the next.
    pub fn append(&mut self, next: Self) {
        self.bytes.truncate(self.end / 8);
        (self.end, self.is_last) = (8 * self.bytes.len() + next.end, next.is_last);
        self.bytes.extend(next.bytes);
    }
}

pub struct Segments<'a> {
    input: Input<'a>,
    /// The segment that is being read. It is `None` after the last.
    current: Option<Segment>,
    /// The last eight bytes.
    window: u64,
}

impl<'a> Segments<'a> {
    pub fn new(input: Input<'a>) -> Self {
        let start =
            Segment { kind: Kind::Start, bytes: Vec::new(), start: 0, end: 0, is_last: false };
        Self { input, current: Some(start), window: 0 }
    }

    pub fn next(&mut self) -> io::Result<Option<Segment>> {
        let Some(mut segment) = self.current.take() else { return Ok(None) };
        loop {
            let bytes = match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                bytes => bytes?,
            };
            if bytes.is_empty() || segment.bytes.len() > MOST_BYTES {
                return Ok(Some(Segment {
                    end: 8 * segment.bytes.len(),
                    is_last: true,
                    ..segment
                }));
            }
            let mut mark = None;
            let count = bytes.iter().position(|&byte| {
                self.window = self.window << 8 | u64::from(byte);
                mark = mark_in(self.window);
                mark.is_some()
            });
            let count = count.map_or(bytes.len(), |at| at + 1);
            segment.bytes.extend_from_slice(&bytes[..count]);
            self.input.consume(count);
            if let Some((kind, bits_after)) = mark {
                segment.end = 8 * segment.bytes.len() - bits_after - MARK_BITS;
                let (bytes, start) = (segment.bytes[segment.end / 8..].to_vec(), segment.end % 8);
                self.current = Some(Segment { kind, bytes, start, end: 0, is_last: false });
                segment.bytes.truncate(segment.end.div_ceil(8));
                return Ok(Some(segment));
            }
            let rest = segment.bytes.get(MOST_PADDING..).unwrap_or_default();
            if segment.kind == Kind::End && segment.bytes.len() > MOST_BYTES / 2 {
                let zeros = rest.iter().take_while(|&&byte| byte == 0).count();
                segment.bytes.drain(MOST_PADDING..MOST_PADDING + zeros);
            }
        }
    }
}

/// The mark that ends in the window's last byte, and how many bits follow it.
#[inline]
fn mark_in(window: u64) -> Option<(Kind, usize)> {
    (0..8).find_map(|shift| match window >> shift & ((1 << MARK_BITS) - 1) {
        BLOCK_MARK => Some((Kind::Block, shift)),
        END_MARK => Some((Kind::End, shift)),
        _ => None,
    })
}
