//! gzip, which is compressed on all threads and decompressed on one.

mod block;
mod deflate;
mod huffman;
mod matcher;
#[cfg(test)]
mod tests;

use std::io;

use flate2::Crc;
use flate2::bufread::GzDecoder;

use self::deflate::deflate;
use self::matcher::WINDOW_BYTES;
use super::cutter::cut;
use super::members::{self, Member};
use super::pipeline::Pipeline;
use super::stream::{Content, Input, Output, Stream};

/// A header without a file name, a time or an operating system, so that the output is reproducible.
const HEADER: [u8; 10] = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];
const PIECE_BYTES: usize = 1 << 20;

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
    let mut pipeline = Pipeline::new(compress_piece);
    let (mut checksum, mut window) = (Crc::new(), Vec::new());
    let mut write = |(bytes, of_piece): (Vec<u8>, Crc)| {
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
    output.write_all(&block::LAST)?;
    output.write_all([checksum.sum(), checksum.amount()].map(u32::to_le_bytes).as_flattened())
}

fn compress_piece((window, piece): (Vec<u8>, Vec<u8>)) -> (Vec<u8>, Crc) {
    let mut checksum = Crc::new();
    checksum.update(&piece);
    (deflate(&[&window[..], &piece].concat(), window.len()), checksum)
}
