//! Cuts text into blocks of whole lines. The cuts depend on the text alone, not on the threads.

use std::cell::Cell;
use std::io::{self, Read};
use std::sync::mpsc;

use super::bytes::{Bytes, FileRange};
use crate::Result;
use crate::codec::Stream;
use crate::limits::{self, MOST_BYTES};

/// How far back from a block's ideal end to look for a good place to cut.
const PROBE_BYTES: usize = 2 << 10;

pub(super) struct Block {
    content: Content,
    pub number: usize,
    pub is_last: bool,
}

enum Content {
    Loaded(Vec<u8>),
    /// Left for the thread that parses it to read, into a buffer that is in its cache.
    OnDisk(FileRange),
}

impl Block {
    pub fn with_text<T>(&self, use_text: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        thread_local!(static BUFFER: Cell<Vec<u8>> = const { Cell::new(Vec::new()) });
        let range = match &self.content {
            Content::Loaded(text) => return use_text(within_limit(text)?),
            Content::OnDisk(range) => range,
        };
        let mut buffer = BUFFER.take();
        let length = range.len() as usize;
        buffer.resize(buffer.len().max(length), 0);
        range.read_exact_at(0, &mut buffer[..length])?;
        let result = use_text(within_limit(&buffer[..length])?);
        if buffer.len() <= 1 << 20 {
            BUFFER.set(buffer);
        }
        result
    }

    pub fn append_to(&self, text: &mut Vec<u8>) -> io::Result<()> {
        match &self.content {
            Content::Loaded(more) => text.extend_from_slice(more),
            Content::OnDisk(range) => {
                let start = text.len();
                text.resize(start + range.len() as usize, 0);
                range.read_exact_at(0, &mut text[start..])?;
            }
        }
        Ok(())
    }

    /// A block in this one's place that holds `text`.
    pub fn replaced(self, text: Vec<u8>) -> Self {
        Self { content: Content::Loaded(text), ..self }
    }
}

pub(super) fn within_limit(text: &[u8]) -> Result<&[u8]> {
    if text.len() > MOST_BYTES {
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', text).chain([text.len()]) {
            if end - start > MOST_BYTES {
                return Err(limits::too_long("line").at(text, start..start + 1));
            }
            start = end + 1;
        }
    }
    Ok(text)
}

/// Ends with a block that `is_last`, or with an error.
pub(super) struct Blocks<'a>(Box<dyn Iterator<Item = io::Result<Block>> + Send + 'a>);

impl Blocks<'_> {
    /// Gives `parse` the blocks of `text`. A long stream is decompressed on a thread of its own.
    pub fn with<T>(
        text: Bytes<'_>,
        size: usize,
        parse: impl FnOnce(Blocks<'_>) -> Result<T>,
    ) -> Result<T> {
        let is_stream = matches!(text, Bytes::Stream(_));
        let mut cutter = Cutter { text: Some(text), size, rest: Vec::new(), count: 0 };
        let first = cutter.next();
        if !is_stream || cutter.text.is_none() || rayon::current_num_threads() == 1 {
            return parse(Blocks(Box::new(first.into_iter().chain(cutter))));
        }
        std::thread::scope(|threads| {
            let (sender, receiver) = mpsc::sync_channel(blocks_per_round());
            let feed = move || cutter.try_for_each(|block| sender.send(block).ok());
            std::thread::Builder::new().spawn_scoped(threads, feed)?;
            parse(Blocks(Box::new(first.into_iter().chain(receiver))))
        })
    }
}

#[cfg(feature = "jsonld")]
impl Blocks<'_> {
    /// All the text, for a syntax that has to hold it whole.
    pub fn into_text(self) -> Result<String> {
        let mut bytes = Vec::new();
        for block in self {
            block?.append_to(&mut bytes)?;
        }
        within_limit(&bytes)?;
        String::from_utf8(bytes).map_err(|error| {
            let at = error.utf8_error().valid_up_to();
            super::decode::invalid("UTF-8").at(error.as_bytes(), at..at + 1)
        })
    }
}

/// How many blocks the threads parse in one round, before their terms go into the dictionary.
pub(super) fn blocks_per_round() -> usize {
    (16 * rayon::current_num_threads()).min(512)
}

impl Iterator for Blocks<'_> {
    type Item = io::Result<Block>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

struct Cutter<'a> {
    /// `None` after the last block.
    text: Option<Bytes<'a>>,
    size: usize,
    /// What was read from a stream past the last cut.
    rest: Vec<u8>,
    count: usize,
}

impl Iterator for Cutter<'_> {
    type Item = io::Result<Block>;

    fn next(&mut self) -> Option<Self::Item> {
        let cut = match self.text.as_mut()? {
            Bytes::File(file) => cut_file(file, self.size),
            Bytes::Stream(stream) => cut_stream(stream, self.size, &mut self.rest),
        };
        if !matches!(cut, Ok((_, false))) {
            self.text = None;
        }
        self.count += 1;
        Some(cut.map(|(content, is_last)| Block { content, number: self.count - 1, is_last }))
    }
}

/// Whether to stop looking for a line end. [`within_limit`] refuses a block that has grown so long.
fn is_past_limit(length: usize, size: usize) -> bool {
    length > MOST_BYTES + 2 * size
}

fn cut_file(file: &mut FileRange, size: usize) -> io::Result<(Content, bool)> {
    let mut end = size;
    let mut window = Vec::new();
    while (end as u64) < file.len() && !is_past_limit(end, size) {
        for length in [PROBE_BYTES.min(size), (size + 1).min(end)] {
            window.resize(length, 0);
            file.read_exact_at((end - length) as u64, &mut window)?;
            if let Some(cut) = last_cut(&window) {
                return Ok((Content::OnDisk(file.split_off(end - length + cut)), false));
            }
        }
        end += size;
    }
    Ok((Content::OnDisk(file.split_off(file.len().min(end as u64) as usize)), true))
}

fn cut_stream(
    stream: &mut Stream<'_>,
    size: usize,
    rest: &mut Vec<u8>,
) -> io::Result<(Content, bool)> {
    let mut text = std::mem::take(rest);
    loop {
        let searched = text.len().saturating_sub(1);
        text.reserve(size);
        if stream.take(size as u64).read_to_end(&mut text)? < size
            || is_past_limit(text.len(), size)
        {
            return Ok((Content::Loaded(text), true));
        }
        for start in [text.len() - PROBE_BYTES.min(size), searched] {
            if let Some(cut) = last_cut(&text[start..]) {
                *rest = text.split_off(start + cut);
                return Ok((Content::Loaded(text), false));
            }
        }
    }
}

/// The position after the last line of `window` that looks like the end of a graph, or else of a
/// statement, or else after any line. A wrong guess costs time, and nothing else.
fn last_cut(window: &[u8]) -> Option<usize> {
    // Never between CR and LF, so never after a CR whose next byte is not known.
    let is_cut =
        |&at: &usize| window[at] == b'\n' || window.get(at + 1).is_some_and(|&next| next != b'\n');
    let cuts = || memchr::memchr2_iter(b'\n', b'\r', window).rev().filter(is_cut);
    let after =
        |sign| cuts().take(200).find(|&at| window[..at].trim_ascii_end().last() == Some(&sign));
    after(b'}').or_else(|| after(b'.')).or_else(|| cuts().next()).map(|at| at + 1)
}
