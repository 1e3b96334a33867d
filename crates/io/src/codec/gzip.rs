use std::io;

use flate2::bufread::GzDecoder;

use super::members::{self, Input, Member};
use super::stream::{Content, Output, Stream};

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

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let mut encoder = flate2::write::GzEncoder::new(output, flate2::Compression::default());
    content(&mut encoder)?;
    encoder.finish().map(drop)
}
