use std::io::{self, BufReader};

use super::stream::{Content, Output, Stream};

pub fn decompress(input: BufReader<Stream<'_>>) -> io::Result<Stream<'_>> {
    let mut decoder = zstd::Decoder::with_buffer(input)?;
    // For files made with `zstd --long`.
    decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
    Ok(Box::new(decoder))
}

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let mut encoder = zstd::Encoder::new(output, zstd::DEFAULT_COMPRESSION_LEVEL)?;
    encoder.include_checksum(true)?;
    content(&mut encoder)?;
    encoder.finish().map(drop)
}
