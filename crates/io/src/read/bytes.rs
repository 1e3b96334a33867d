//! The bytes of a source, either in a file that can be read anywhere or in a stream.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::sync::Arc;

use crate::codec::Stream;
use crate::{Error, Meter, Result};

/// The content of a source, before or after it is decompressed and decoded.
pub(super) enum Bytes<'a> {
    /// Unchanged on disk, so each thread can read its own part.
    File(FileRange),
    Stream(Stream<'a>),
}

impl<'a> Bytes<'a> {
    /// Up to `count` bytes from the start, which stay unread.
    pub fn peek(&mut self, count: usize) -> io::Result<Vec<u8>> {
        match self {
            Self::File(file) => {
                let mut head = vec![0; file.len().min(count as u64) as usize];
                file.read_exact_at(0, &mut head)?;
                Ok(head)
            }
            Self::Stream(stream) => {
                let mut head = Vec::with_capacity(count.min(1 << 16));
                stream.take(count as u64).read_to_end(&mut head)?;
                let rest = std::mem::replace(stream, Box::new(io::empty()));
                // A terminal would wait for a second end of input.
                let rest: Stream<'a> =
                    if head.len() < count { Box::new(io::empty()) } else { rest };
                *stream = Box::new(Cursor::new(head.clone()).chain(rest));
                Ok(head)
            }
        }
    }

    /// Shows `has_found` all the bytes, which stay unread, until it returns true. Returns whether it
    /// did. A stream of which the start is not enough is copied to a file.
    pub fn look_ahead(&mut self, mut has_found: impl FnMut(&[u8]) -> bool) -> Result<bool> {
        const CHUNK_BYTES: usize = 1 << 20;
        let mut chunk = self.peek(CHUNK_BYTES)?;
        if has_found(&chunk) {
            return Ok(true);
        } else if chunk.len() < CHUNK_BYTES {
            return Ok(false);
        }
        let file = std::mem::replace(self, Self::Stream(Box::new(io::empty()))).into_file()?;
        *self = Self::File(file.clone());
        for offset in (CHUNK_BYTES as u64..file.len()).step_by(CHUNK_BYTES) {
            chunk.truncate((file.len() - offset).min(CHUNK_BYTES as u64) as usize);
            file.read_exact_at(offset, &mut chunk)?;
            if has_found(&chunk) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Drops bytes that [`Self::peek`] has shown.
    pub fn skip(&mut self, count: usize) -> io::Result<()> {
        match self {
            Self::File(file) => file.at += count as u64,
            Self::Stream(stream) => stream.read_exact(&mut vec![0; count])?,
        }
        Ok(())
    }

    /// The bytes as a file. A stream is copied to a temporary one, which has no name and so
    /// disappears when the last range of it is dropped.
    pub fn into_file(self) -> Result<FileRange> {
        let mut stream = match self {
            Self::File(file) => return Ok(file),
            Self::Stream(stream) => stream,
        };
        let in_spool = |cause: io::Error| {
            let message = format!("cannot copy it to {}: {cause}", std::env::temp_dir().display());
            Error::from(io::Error::new(cause.kind(), message))
                .with_only_hint("set TMPDIR to a folder with room for it, or give a file")
        };
        let mut spool = tempfile::tempfile().map_err(in_spool)?;
        let mut buffer = Vec::new();
        let mut length = 0;
        while stream.by_ref().take(1 << 20).read_to_end(&mut buffer)? > 0 {
            spool.write_all(&buffer).map_err(in_spool)?;
            length += buffer.len() as u64;
            // A terminal would wait for a second end of input.
            if buffer.len() < 1 << 20 {
                break;
            }
            buffer.clear();
        }
        Ok(FileRange::new(spool, length, Meter::default()))
    }

    pub fn into_stream(self) -> Stream<'a> {
        match self {
            Self::File(file) => Box::new(file),
            Self::Stream(stream) => stream,
        }
    }
}

/// Part of a file, with a position of its own.
#[derive(Clone)]
pub(super) struct FileRange {
    file: Arc<File>,
    at: u64,
    end: u64,
    meter: Meter,
}

impl FileRange {
    pub fn new(file: impl Into<Arc<File>>, length: u64, meter: Meter) -> Self {
        Self { file: file.into(), at: 0, end: length, meter }
    }

    pub fn metered(self, meter: Meter) -> Self {
        Self { meter, ..self }
    }

    pub fn len(&self) -> u64 {
        self.end.saturating_sub(self.at)
    }

    /// Takes the first bytes off as a range of their own, and counts them as read.
    pub fn split_off(&mut self, length: usize) -> Self {
        self.meter.add(length);
        self.at += length as u64;
        Self { at: self.at - length as u64, end: self.at, ..self.clone() }
    }

    #[cfg(unix)]
    pub fn read_exact_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(&*self.file, buffer, self.at + offset)
    }

    #[cfg(not(unix))]
    pub fn read_exact_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        static POSITION: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let _held = POSITION.lock();
        (&*self.file).seek(SeekFrom::Start(self.at + offset))?;
        (&*self.file).read_exact(buffer)
    }
}

impl Read for FileRange {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.len().min(buffer.len() as u64) as usize;
        self.read_exact_at(0, &mut buffer[..length])?;
        self.meter.add(length);
        self.at += length as u64;
        Ok(length)
    }
}

impl Seek for FileRange {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.end.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.at.checked_add_signed(offset),
        };
        self.at = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.at)
    }
}
