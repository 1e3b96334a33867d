//! Compresses one piece of a deflate stream ([RFC 1951](https://www.rfc-editor.org/rfc/rfc1951)).
//!
//! On N-Triples this is quicker than zlib and gives fewer bytes, for the reason that `matcher`
//! gives. `docs/performance.md` has the figures.

use super::block::{self, Bits};
use super::matcher::Matcher;

/// The blocks for the text from `start` on, none of them marked as the last. They may refer to the
/// text before it. They end at a whole byte, so that the next piece's can be appended.
pub fn deflate(text: &[u8], start: usize) -> Vec<u8> {
    let mut matcher = Matcher::new(text, start);
    let mut out = Bits::default();
    let mut at = start;
    while at < text.len() {
        let (tokens, end) = matcher.next_block(at);
        block::write(&tokens, &text[at..end], &mut out);
        at = end;
    }
    block::write_stored(&[], &mut out);
    out.into_bytes()
}
