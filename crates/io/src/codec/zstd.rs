use std::io;

use zstd::Decoder;

use super::members::{self, Member};
use super::stream::{Content, Input, Output, Stream, thread_count};

impl<'a> Member<'a> for Decoder<'static, Input<'a>> {
    fn start(input: Input<'a>) -> io::Result<Self> {
        let mut decoder = Self::with_buffer(input)?.single_frame();
        // For files made with `zstd --long`.
        decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
        Ok(decoder)
    }

    fn into_input(self) -> Input<'a> {
        self.finish()
    }
}

pub fn decompress(input: Input<'_>) -> io::Result<Stream<'_>> {
    members::decompress::<Decoder<'_, _>>(input)
}

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let mut encoder = zstd::Encoder::new(output, zstd::DEFAULT_COMPRESSION_LEVEL)?;
    encoder.include_checksum(true)?;
    // The bytes are the same for any number of workers from one up.
    encoder.multithread(thread_count() as u32)?;
    content(&mut encoder)?;
    encoder.finish().map(drop)
}
