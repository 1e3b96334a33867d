use std::io::{self, BufReader};

use super::stream::{Content, Output, Stream};

pub fn decompress(input: BufReader<Stream<'_>>) -> io::Result<Stream<'_>> {
    Ok(Box::new(flate2::bufread::MultiGzDecoder::new(input)))
}

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let mut encoder = flate2::write::GzEncoder::new(output, flate2::Compression::default());
    content(&mut encoder)?;
    encoder.finish().map(drop)
}
