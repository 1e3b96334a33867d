//! Feeds blocks to the XML tokenizer, and keeps enough of them to show where an error is.

use std::io::{self, BufRead, Read};
use std::ops::Range;

use crate::limits::{self, MOST_BYTES};
use crate::place::count_lines;
use crate::read::blocks::{Blocks, within_limit};
use crate::read::decode;
use crate::{Error, Result, names};

/// The part of a document that is in memory. Positions count bytes from the start of the document.
pub(in crate::read) struct Window<'a> {
    pub blocks: Blocks<'a>,
    /// The text at hand, which begins at the start of a line.
    text: Vec<u8>,
    /// How many bytes of `text` the tokenizer has read.
    consumed: usize,
    /// The bytes and the lines before `text`.
    offset: u64,
    lines: u64,
    /// Where the event being read starts. Nothing before its line is needed again.
    pub event_start: u64,
    /// The last position whose line was asked for, and the number of lines before it. The next
    /// count goes on from there.
    counted: (u64, u64),
    failure: Option<Error>,
}

impl<'a> Window<'a> {
    pub fn new(blocks: Blocks<'a>) -> Self {
        Self {
            blocks,
            text: Vec::new(),
            consumed: 0,
            offset: 0,
            lines: 0,
            event_start: 0,
            counted: (0, 0),
            failure: None,
        }
    }

    /// Why reading failed. The tokenizer would not hand back an error that it was given.
    pub fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }

    /// The earliest position that is still at hand.
    pub fn first_position(&self) -> u64 {
        self.offset
    }

    pub fn position(&self) -> u64 {
        self.offset + self.consumed as u64
    }

    /// All that has been read, if it is still at hand.
    pub fn text_so_far(&self) -> Option<&[u8]> {
        (self.offset == 0).then(|| &self.text[..self.consumed])
    }

    pub fn is_at_block_end(&self) -> bool {
        self.text[self.consumed..].iter().all(u8::is_ascii_whitespace)
    }

    /// Steps over the rest of this block and all of the next, which was parsed elsewhere and has
    /// `lines` lines. Returns the number of lines before that next block.
    pub fn skip_block(&mut self, lines: u64) -> u64 {
        let before = self.lines + count_lines(&self.text);
        self.blocks.next();
        self.offset += self.text.len() as u64;
        self.text.clear();
        (self.consumed, self.lines, self.event_start) = (0, before + lines, self.offset);
        self.counted = (self.offset, self.lines);
        before
    }

    /// The last event as it is written.
    pub fn event_text(&self) -> &[u8] {
        &self.text[(self.event_start - self.offset) as usize..self.consumed]
    }

    /// The line on which the last event starts, if that is a tag.
    pub fn event_line(&mut self) -> u64 {
        let (position, lines) = match self.counted {
            (position, _) if (self.offset..=self.event_start).contains(&position) => self.counted,
            _ => (self.offset, self.lines),
        };
        let [start, end] = [position, self.event_start].map(|it| (it - self.offset) as usize);
        self.counted = (self.event_start, lines + count_lines(&self.text[start..end]));
        self.counted.1 + 1
    }

    pub fn locate(&self, error: Error, span: Range<u64>) -> Error {
        if error.place.is_some() || matches!(error.kind, crate::ErrorKind::Io(_)) {
            return error;
        }
        let at =
            |position: u64| (position.saturating_sub(self.offset) as usize).min(self.text.len());
        // Text that is out of place usually starts with a line end.
        let start = self.text.len() - self.text[at(span.start)..].trim_ascii_start().len();
        error.at(&self.text, start..at(span.end).max(start + 1)).after_lines(self.lines)
    }

    /// Drops the lines before the current event, and appends the next block.
    fn advance(&mut self) -> Result<()> {
        let Some(block) = self.blocks.next().transpose()? else { return Ok(()) };
        if self.position() - self.event_start > MOST_BYTES as u64 {
            return Err(limits::too_long("text or tag"));
        }
        let before = &self.text[..(self.event_start - self.offset) as usize];
        // Not between CR and LF, which would count as two lines.
        let before = before.strip_suffix(b"\r").unwrap_or(before);
        let done = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1);
        self.lines += count_lines(&self.text[..done]);
        self.text.drain(..done);
        (self.offset, self.consumed) = (self.offset + done as u64, self.consumed - done);

        block.append_to(&mut self.text)?;
        let (old, new) = self.text.split_at(self.consumed);
        check_characters(new)
            .map(drop)
            .map_err(|error| error.after_lines(self.lines + count_lines(old)))
    }
}

/// The block as a string, if it is UTF-8 and XML allows all its characters.
pub(in crate::read) fn check_characters(block: &[u8]) -> Result<&str> {
    let text = decode::utf8(within_limit(block)?)?;
    // Of what XML bars, only U+FFFE and U+FFFF are no control characters, and both start with 0xEF.
    let is_suspect =
        |byte: u8| (byte < b' ') & !matches!(byte, b'\t' | b'\n' | b'\r') | (byte == 0xEF);
    if text.bytes().fold(false, |found, byte| found | is_suspect(byte))
        && let Some((at, c)) = text.char_indices().find(|(_, c)| !names::is_xml_char(*c))
    {
        return Err(super::entities::not_allowed(c.into()).at(block, at..at + c.len_utf8()));
    }
    Ok(text)
}

impl Read for Window<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Window<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.text.len()
            && let Err(error) = self.advance()
        {
            self.failure = Some(error);
            return Err(io::ErrorKind::InvalidData.into());
        }
        Ok(&self.text[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}
