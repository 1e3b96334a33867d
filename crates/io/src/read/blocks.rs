//! Cuts text into blocks of whole lines. The cuts depend on the text alone, not on the threads.

use std::cell::Cell;
use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::mpsc;

use super::bytes::{Bytes, FileRange};
use super::cuts::{self, Cut};
use super::options::Options;
use crate::Result;
use crate::codec::Stream;
use crate::limits::{self, MOST_BYTES};

/// How far back from a block's ideal end to look for a good place to cut.
const PROBE_BYTES: usize = 2 << 10;

/// A run of whole lines, which one thread parses.
pub(super) struct Block {
    content: Content,
    /// Its position in the document, from 0. The labels of its anonymous nodes are made from this.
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

/// Gives the text back, unless one of its lines passes the limit on length.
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

/// The blocks of one document, in order. They end with a block that `is_last`, or with an error.
pub(super) struct Blocks<'a> {
    rest: Box<dyn Iterator<Item = io::Result<Block>> + Send + 'a>,
    /// The blocks that have been taken from `rest` only to be peeked at.
    ahead: VecDeque<io::Result<Block>>,
}

impl<'a> Blocks<'a> {
    fn new(blocks: impl Iterator<Item = io::Result<Block>> + Send + 'a) -> Self {
        Self { rest: Box::new(blocks), ahead: VecDeque::new() }
    }

    /// One block with all of `text`.
    #[cfg(feature = "rdfxml")]
    pub fn of(text: Vec<u8>) -> Self {
        Self::new(
            [Ok(Block { content: Content::Loaded(text), number: 0, is_last: true })].into_iter(),
        )
    }

    /// The next `count` blocks, or those before the end or an error. They stay unread.
    #[cfg(feature = "rdfxml")]
    pub fn peek(&mut self, count: usize) -> Vec<&Block> {
        self.ahead.extend(self.rest.by_ref().take(count.saturating_sub(self.ahead.len())));
        self.ahead.iter().take(count).flatten().collect()
    }

    /// Gives `parse` the blocks of `text`. A long stream is decompressed on a thread of its own.
    pub fn with<T>(
        text: Bytes<'_>,
        last_cut: Cut,
        options: &Options,
        parse: impl FnOnce(Blocks<'_>) -> Result<T>,
    ) -> Result<T> {
        let is_stream = matches!(text, Bytes::Stream(_));
        let mut cutter = Cutter {
            text: Some(text),
            size: options.block_bytes,
            last_cut,
            rest: Vec::new(),
            count: 0,
        };
        let first = cutter.next();
        if !is_stream || cutter.text.is_none() || rayon::current_num_threads() == 1 {
            return parse(Blocks::new(first.into_iter().chain(cutter)));
        }
        std::thread::scope(|threads| {
            let (sender, receiver) = mpsc::sync_channel(options.blocks_per_round());
            let feed = move || cutter.try_for_each(|block| sender.send(block).ok());
            std::thread::Builder::new().spawn_scoped(threads, feed)?;
            parse(Blocks::new(first.into_iter().chain(receiver)))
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

impl Iterator for Blocks<'_> {
    type Item = io::Result<Block>;

    fn next(&mut self) -> Option<Self::Item> {
        self.ahead.pop_front().or_else(|| self.rest.next())
    }
}

/// Makes the blocks of a text. Each is about `size` bytes long, and ends where `last_cut` suggests.
struct Cutter<'a> {
    /// `None` after the last block.
    text: Option<Bytes<'a>>,
    size: usize,
    last_cut: Cut,
    /// What was read from a stream past the last cut.
    rest: Vec<u8>,
    count: usize,
}

impl Iterator for Cutter<'_> {
    type Item = io::Result<Block>;

    fn next(&mut self) -> Option<Self::Item> {
        let cut = match self.text.as_mut()? {
            Bytes::File(file) => cut_file(file, self.size, self.last_cut),
            Bytes::Stream(stream) => cut_stream(stream, self.size, self.last_cut, &mut self.rest),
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

/// Takes the next block off a file, and returns it with whether it is the last.
///
/// It looks for a good cut just before the block's ideal end, then in all of the block, and then
/// for any line end. If there is none, the block grows.
fn cut_file(file: &mut FileRange, size: usize, last_cut: Cut) -> io::Result<(Content, bool)> {
    let mut end = size;
    let mut window = Vec::new();
    while (end as u64) < file.len() && !is_past_limit(end, size) {
        for (length, guess) in [
            (PROBE_BYTES.min(size), last_cut),
            ((size + 1).min(end), last_cut),
            ((size + 1).min(end), cuts::after_line),
        ] {
            window.resize(length, 0);
            file.read_exact_at((end - length) as u64, &mut window)?;
            if let Some(cut) = guess(&window) {
                return Ok((Content::OnDisk(file.split_off(end - length + cut)), false));
            }
        }
        end += size;
    }
    Ok((Content::OnDisk(file.split_off(file.len().min(end as u64) as usize)), true))
}

/// As [`cut_file`], for a stream. `rest` keeps what is read past the cut for the next block.
fn cut_stream(
    stream: &mut Stream<'_>,
    size: usize,
    last_cut: Cut,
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
        for (start, guess) in [
            (text.len() - PROBE_BYTES.min(size), last_cut),
            (searched, last_cut),
            (searched, cuts::after_line),
        ] {
            if let Some(cut) = guess(&text[start..]) {
                *rest = text.split_off(start + cut);
                return Ok((Content::Loaded(text), false));
            }
        }
    }
}
