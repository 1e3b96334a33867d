//! Writes one stream, since some readers stop after the first of several.

use std::io::{self, Read};
use std::ops::Range;

use super::bits::{self, CHECKSUM_BITS, END_MARK, HEADER, MARK_BITS, Stream};
use crate::codec::cutter::cut;
use crate::codec::pipeline::Pipeline;
use crate::codec::stream::{Content, Output};

const PIECE_BYTES: usize = 880_000;
/// A block holds this much, after a first step that writes a run of four equal bytes as five.
const BLOCK_BYTES: usize = 899_900;

/// A stream of one block, and where the block is in it.
type Block = (Vec<u8>, Range<usize>);

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let (mut pipeline, mut stream) = (Pipeline::new(compress_piece), Stream::new());
    let mut write = |blocks: io::Result<Vec<Block>>| {
        blocks?.into_iter().for_each(|(bytes, bits)| stream.push_block(&bytes, bits));
        output.write_all(&std::mem::take(&mut stream.bytes))
    };
    cut(content, PIECE_BYTES, |piece| {
        if pipeline.is_full() {
            pipeline.pop()?.map_or(Ok(()), &mut write)?;
        }
        pipeline.push(piece);
        Ok(())
    })?;
    while let Some(blocks) = pipeline.pop()? {
        write(blocks)?;
    }
    output.write_all(&stream.finish())
}

/// Compresses a piece as one block, or as two if its runs might make it too long for one.
fn compress_piece(piece: Vec<u8>) -> io::Result<Vec<Block>> {
    let runs = piece.chunk_by(|a, b| a == b).filter(|run| run.len() >= 4).count();
    let size =
        if piece.len() + runs <= BLOCK_BYTES { piece.len() } else { piece.len().div_ceil(2) };
    piece.chunks(size).map(compress_block).collect()
}

fn compress_block(text: &[u8]) -> io::Result<Block> {
    let mut bytes = Vec::new();
    bzip2::bufread::BzEncoder::new(text, bzip2::Compression::best()).read_to_end(&mut bytes)?;
    // Up to seven bits fill the last byte.
    let start = 8 * HEADER.len();
    let mut ends = (0..8).map(|filling| 8 * bytes.len() - filling - CHECKSUM_BITS - MARK_BITS);
    let is_end = |&end: &usize| {
        bits::read(&bytes, end, MARK_BITS) == END_MARK
            && bits::checksum_at(&bytes, end) == bits::checksum_at(&bytes, start)
    };
    let end =
        ends.find(is_end).ok_or_else(|| io::Error::other("bzip2 made more than one block"))?;
    Ok((bytes, start..end))
}
