use std::io::{self, BufReader};

use super::stream::{Content, Output, Stream};

pub fn decompress(input: BufReader<Stream<'_>>) -> io::Result<Stream<'_>> {
    Ok(Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(input)))
}

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let mut encoder = liblzma::write::XzEncoder::new(output, 6);
    content(&mut encoder)?;
    encoder.finish().map(drop)
}
