//! xz, for which the library has threads of its own.

use std::io;

use liblzma::bufread::XzDecoder;
use liblzma::stream::{Check, MtStreamBuilder};

use super::members::{self, Member};
use super::stream::{Content, Input, Output, Stream, thread_count};

/// The library uses fewer threads where they would take more memory than this.
const MOST_THREAD_BYTES: u64 = 1 << 30;

fn builder() -> MtStreamBuilder {
    let mut builder = MtStreamBuilder::new();
    builder.threads(thread_count() as u32);
    builder
}

impl<'a> Member<'a> for XzDecoder<Input<'a>> {
    fn start(input: Input<'a>) -> io::Result<Self> {
        // It decodes side by side those blocks whose headers give their sizes, as `xz -T` writes them.
        let decoder =
            builder().memlimit_threading(MOST_THREAD_BYTES).memlimit_stop(u64::MAX).decoder()?;
        Ok(Self::new_stream(input, decoder))
    }

    fn into_input(self) -> Input<'a> {
        self.into_inner()
    }
}

pub fn decompress(input: Input<'_>) -> io::Result<Stream<'_>> {
    members::decompress::<XzDecoder<_>>(input)
}

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let mut builder = builder();
    builder.preset(6).check(Check::Crc64);
    let most_threads = (MOST_THREAD_BYTES / builder.threads(1).memusage()).max(1) as usize;
    let stream = builder.threads(thread_count().min(most_threads) as u32).encoder()?;
    let mut encoder = liblzma::write::XzEncoder::new_stream(output, stream);
    content(&mut encoder)?;
    encoder.finish().map(drop)
}
