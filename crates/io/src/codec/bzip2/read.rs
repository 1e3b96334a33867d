//! Decompresses the segments side by side. A block's checksum proves that it was cut rightly.

use std::io::{self, Cursor, Read};

use super::bits::{self, CHECKSUM_BITS, MARK_BITS};
use super::block;
use super::segments::{Kind, MOST_BYTES, Segment, Segments};
use crate::codec::pipeline::Pipeline;
use crate::codec::stream::{Input, Stream};

/// A block that fails is tried again with this many of the segments after it. Chance puts a mark
/// into a block about once in 30 TB.
const MOST_FALSE_MARKS: usize = 16;

/// A segment, and its text if it is a whole block.
type Decoded = (Segment, io::Result<Vec<u8>>);

struct Decoder<'a> {
    segments: Segments<'a>,
    pipeline: Pipeline<Segment, Decoded>,
    text: Cursor<Vec<u8>>,
    /// The combined checksum of the current stream's blocks so far.
    checksum: u32,
}

pub fn decompress(input: Input<'_>) -> io::Result<Stream<'_>> {
    let (segments, pipeline) = (Segments::new(input), Pipeline::new(decode));
    Ok(Box::new(Decoder { segments, pipeline, text: Cursor::default(), checksum: 0 }))
}

fn decode(segment: Segment) -> Decoded {
    if segment.kind != Kind::Block {
        return (segment, Ok(Vec::new()));
    }
    let text = match block::decompress(&segment.bytes, segment.start..segment.end) {
        Some(text) => Ok(text),
        None => decode_by_library(&segment),
    };
    (segment, text)
}

pub(super) fn decode_by_library(block: &Segment) -> io::Result<Vec<u8>> {
    let mut stream = bits::Stream::new();
    stream.push_block(&block.bytes, block.start..block.end);
    let mut text = Vec::new();
    bzip2::bufread::BzDecoder::new(&stream.finish()[..]).read_to_end(&mut text)?;
    Ok(text)
}

fn damaged(why: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, why)
}

impl Decoder<'_> {
    fn next_segment(&mut self) -> io::Result<Option<Decoded>> {
        while !self.pipeline.is_full()
            && let Some(segment) = self.segments.next()?
        {
            self.pipeline.push(segment);
        }
        self.pipeline.pop()
    }

    /// The text of the next segment, which is empty unless that is a block.
    fn next_text(&mut self) -> io::Result<Option<Vec<u8>>> {
        let Some((mut segment, mut text)) = self.next_segment()? else { return Ok(None) };
        for _ in 0..MOST_FALSE_MARKS {
            let is_whole = text.is_ok() && segment.end >= segment.start + MARK_BITS + CHECKSUM_BITS;
            if is_whole || segment.kind == Kind::Start || segment.bytes.len() > MOST_BYTES {
                break;
            }
            let Some((next, _)) = self.next_segment()? else { break };
            segment.append(next);
            (segment, text) = decode(segment);
        }
        let checksum = bits::checksum_at(&segment.bytes, segment.start);
        match segment.kind {
            Kind::Start | Kind::Block if segment.is_last => return Err(damaged("it has no end")),
            Kind::Start => check_between_streams(&segment, 0)?,
            Kind::Block => self.checksum = bits::combined(self.checksum, checksum),
            Kind::End => {
                check_between_streams(
                    &segment,
                    (segment.start + MARK_BITS + CHECKSUM_BITS).div_ceil(8),
                )?;
                if std::mem::take(&mut self.checksum) != checksum {
                    return Err(damaged("a checksum is wrong"));
                }
            }
        }
        text.map(Some)
    }
}

/// From the byte `start` on there may be zeros, and then there is a header unless the file ends.
fn check_between_streams(segment: &Segment, start: usize) -> io::Result<()> {
    let rest = segment.bytes.get(start..).ok_or_else(|| damaged("it has no end"))?;
    match rest[rest.iter().take_while(|&&byte| byte == 0).count()..] {
        [] if segment.is_last => Ok(()),
        [b'B', b'Z', b'h', b'1'..=b'9'] if !segment.is_last && segment.end.is_multiple_of(8) => {
            Ok(())
        }
        _ => Err(damaged("a stream does not start with its header and a block")),
    }
}

impl Read for Decoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.text.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let Some(text) = self.next_text()? else { return Ok(0) };
            self.text = Cursor::new(text);
        }
    }
}
