//! gzip, which is compressed on all threads and decompressed on one.

use std::io;

use flate2::bufread::GzDecoder;
use flate2::{Compress, Compression, Crc, FlushCompress};

use super::cutter::cut;
use super::members::{self, Member};
use super::pipeline::Pipeline;
use super::stream::{Content, Input, Output, Stream};

/// A header without a file name, a time or an operating system, so that the output is reproducible.
const HEADER: [u8; 10] = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];
/// An empty block that is marked as the last.
const LAST_BLOCK: [u8; 2] = [3, 0];
/// On N-Triples this takes a fifth less time than the usual level 6, for up to 2% more bytes.
/// Level 4 would add up to 10%.
const LEVEL: u32 = 5;
const PIECE_BYTES: usize = 1 << 20;
/// How far back a match can be.
const WINDOW_BYTES: usize = 1 << 15;

impl<'a> Member<'a> for GzDecoder<Input<'a>> {
    fn start(input: Input<'a>) -> io::Result<Self> {
        Ok(Self::new(input))
    }

    fn into_input(self) -> Input<'a> {
        self.into_inner()
    }
}

pub fn decompress(input: Input<'_>) -> io::Result<Stream<'_>> {
    members::decompress::<GzDecoder<_>>(input)
}

/// Writes one member, since some readers stop after the first of several. Its pieces are compressed
/// side by side, each with the end of the one before as its dictionary.
pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    output.write_all(&HEADER)?;
    let (mut pipeline, mut checksum, mut window) = (Pipeline::new(deflate), Crc::new(), Vec::new());
    let mut write = |deflated: io::Result<(Vec<u8>, Crc)>| {
        let (bytes, of_piece) = deflated?;
        checksum.combine(&of_piece);
        output.write_all(&bytes)
    };
    cut(content, PIECE_BYTES, |piece| {
        if pipeline.is_full() {
            pipeline.pop()?.map_or(Ok(()), &mut write)?;
        }
        let next_window = piece[piece.len().saturating_sub(WINDOW_BYTES)..].to_vec();
        pipeline.push((std::mem::replace(&mut window, next_window), piece));
        Ok(())
    })?;
    while let Some(deflated) = pipeline.pop()? {
        write(deflated)?;
    }
    output.write_all(&LAST_BLOCK)?;
    output.write_all([checksum.sum(), checksum.amount()].map(u32::to_le_bytes).as_flattened())
}

fn deflate((window, piece): (Vec<u8>, Vec<u8>)) -> io::Result<(Vec<u8>, Crc)> {
    let mut deflater = Compress::new(Compression::new(LEVEL), false);
    deflater.set_dictionary(&window)?;
    // There is room for all, even if nothing can be compressed. The flush ends it at a whole byte.
    let mut bytes = Vec::with_capacity(2 * piece.len() + 1024);
    deflater.compress_vec(&piece, &mut bytes, FlushCompress::Sync)?;
    let mut checksum = Crc::new();
    checksum.update(&piece);
    Ok((bytes, checksum))
}
