use std::io::{self, BufReader};

use super::stream::{Content, Output, Stream};

pub fn decompress(input: BufReader<Stream<'_>>) -> io::Result<Stream<'_>> {
    Ok(Box::new(bzip2::bufread::MultiBzDecoder::new(input)))
}

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let mut encoder = bzip2::write::BzEncoder::new(output, bzip2::Compression::best());
    content(&mut encoder)?;
    encoder.finish().map(drop)
}
