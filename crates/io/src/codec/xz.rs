use std::io;

use liblzma::bufread::XzDecoder;

use super::members::{self, Input, Member};
use super::stream::{Content, Output, Stream};

impl<'a> Member<'a> for XzDecoder<Input<'a>> {
    fn start(input: Input<'a>) -> io::Result<Self> {
        Ok(Self::new(input))
    }

    fn into_input(self) -> Input<'a> {
        self.into_inner()
    }
}

pub fn decompress(input: Input<'_>) -> io::Result<Stream<'_>> {
    members::decompress::<XzDecoder<_>>(input)
}

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let mut encoder = liblzma::write::XzEncoder::new(output, 6);
    content(&mut encoder)?;
    encoder.finish().map(drop)
}
