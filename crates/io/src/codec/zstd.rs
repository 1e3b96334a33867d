//! Zstandard. The library compresses on several threads, and short frames are decoded on ours.

use std::collections::VecDeque;
use std::io::{self, Cursor, Read};

use zstd::Decoder;
use zstd::zstd_safe::find_frame_compressed_size;

use super::members::{self, Member};
use super::pipeline::Pipeline;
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

/// A longer frame, and all after it, is decoded as a stream. `pzstd` writes frames of about 1 MB.
const MOST_FRAME_BYTES: usize = 4 << 20;
/// Short frames go to a thread together.
const LEAST_PIECE_BYTES: usize = 64 << 10;
/// A piece with more text is decoded as a stream too, so that no file can fill the memory.
const MOST_TEXT_BYTES: u64 = 32 << 20;

/// Decodes frames side by side, for as long as they are short.
struct Frames<'a> {
    /// `None` once the rest has been handed to `text`.
    input: Option<Input<'a>>,
    /// What has been read of the input, and not yet handed out.
    ahead: VecDeque<u8>,
    pipeline: Pipeline<Vec<u8>, io::Result<Stream<'static>>>,
    text: Stream<'a>,
}

pub fn decompress(input: Input<'_>) -> io::Result<Stream<'_>> {
    let (ahead, pipeline) = (VecDeque::new(), Pipeline::new(decode));
    Ok(Box::new(Frames { input: Some(input), ahead, pipeline, text: Box::new(io::empty()) }))
}

/// The text of whole frames: as much as may be held, and then a stream of the rest.
fn decode(frames: Vec<u8>) -> io::Result<Stream<'static>> {
    let mut rest =
        members::decompress::<Decoder<'_, _>>(Input::new(Box::new(Cursor::new(frames))))?;
    let mut start = Vec::new();
    let is_whole =
        (rest.by_ref().take(MOST_TEXT_BYTES).read_to_end(&mut start)? as u64) < MOST_TEXT_BYTES;
    Ok(if is_whole {
        Box::new(Cursor::new(start))
    } else {
        Box::new(Cursor::new(start).chain(rest))
    })
}

impl<'a> Frames<'a> {
    /// The next short frames. It is empty if something else comes first.
    fn next_piece(&mut self) -> io::Result<Vec<u8>> {
        let mut piece = Vec::new();
        while let Some(input) = &mut self.input
            && piece.len() < LEAST_PIECE_BYTES
        {
            match find_frame_compressed_size(self.ahead.make_contiguous()) {
                Ok(length) => piece.extend(self.ahead.drain(..length)),
                Err(_) if self.ahead.len() >= MOST_FRAME_BYTES => break,
                Err(_) => {
                    let wanted = self.ahead.len().max(LEAST_PIECE_BYTES) as u64;
                    if io::copy(&mut input.take(wanted), &mut self.ahead)? == 0 {
                        break;
                    }
                }
            }
        }
        Ok(piece)
    }

    fn next_text(&mut self) -> io::Result<Option<Stream<'a>>> {
        while !self.pipeline.is_full()
            && let piece = self.next_piece()?
            && !piece.is_empty()
        {
            self.pipeline.push(piece);
        }
        if let Some(text) = self.pipeline.pop()? {
            return text.map(Some);
        }
        let Some(input) = self.input.take() else { return Ok(None) };
        let mut rest = Input::new(Box::new(std::mem::take(&mut self.ahead).chain(input)));
        members::skip_zeros(&mut rest)?
            .then(|| members::decompress::<Decoder<'_, _>>(rest))
            .transpose()
    }
}

impl Read for Frames<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.text.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let Some(text) = self.next_text()? else { return Ok(0) };
            self.text = text;
        }
    }
}

pub fn compress(output: Output<'_>, content: Content<'_>) -> io::Result<()> {
    let mut encoder = zstd::Encoder::new(output, zstd::DEFAULT_COMPRESSION_LEVEL)?;
    encoder.include_checksum(true)?;
    // The bytes are the same for any number of workers from one up.
    encoder.multithread(thread_count() as u32)?;
    content(&mut encoder)?;
    encoder.finish().map(drop)
}
