use std::io;

use bzip2::bufread::BzDecoder;

use super::members::{self, Input, Member};
use super::stream::{Content, Output, Stream};

impl<'a> Member<'a> for BzDecoder<Input<'a>> {
    fn start(input: Input<'a>) -> io::Result<Self> {
        Ok(Self::new(input))
    }

    fn into_input(self) -> Input<'a> {
        self.into_inner()
    }
}

pub fn decompress(input: Input<'_>) -> io::Result<Stream<'_>> {
    members::decompress::<BzDecoder<_>>(input)
}

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let mut encoder = bzip2::write::BzEncoder::new(output, bzip2::Compression::best());
    content(&mut encoder)?;
    encoder.finish().map(drop)
}
