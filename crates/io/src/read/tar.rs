//! Tar files, which can only be read from start to end.
//!
//! The library's entries cannot go to another thread. So a thread of its own walks the archive and
//! sends their bytes, which also lets it decompress while the others parse.

use std::cell::Cell;
use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, SyncSender};

use ::tar::{Archive, Entry, EntryType};

use crate::codec::{self, Stream, damaged};
use crate::{Error, ErrorKind, Result};

const CHUNK_BYTES: u64 = 256 << 10;
const BLOCK_BYTES: u64 = 512;
/// The limit on the headers and padding between two files. It is needed because the library holds a
/// file's name in memory, however long that is.
const MOST_HEADER_BYTES: u64 = 64 << 20;

/// What the thread that walks the archive sends.
enum Message {
    /// A file's name and size. Its bytes follow, and then an empty chunk.
    File(String, u64),
    Chunk(Vec<u8>),
    Failed(io::Error),
}

/// Visits the name, the size and the bytes of each file whose name is wanted. Links are not files.
pub(super) fn for_each_file(
    archive: Stream<'_>,
    is_wanted: impl Fn(&str) -> bool + Send,
    mut visit: impl FnMut(&str, u64, Stream<'_>) -> Result<()>,
) -> Result<()> {
    std::thread::scope(|threads| {
        let (sender, mut receiver) = mpsc::sync_channel(16);
        std::thread::Builder::new().spawn_scoped(threads, move || {
            if let Err(error) = walk(archive, is_wanted, &sender) {
                let _ = sender.send(Message::Failed(error));
            }
        })?;
        while let Ok(message) = receiver.recv() {
            match message {
                Message::File(name, size) => {
                    let file = File {
                        receiver: &mut receiver,
                        chunk: Cursor::default(),
                        has_ended: false,
                    };
                    visit(&name, size, Box::new(file))?;
                }
                // The visitor had no use for the rest of a file.
                Message::Chunk(_) => {}
                Message::Failed(error) => return Err(error.into()),
            }
        }
        Ok(())
    })
}

fn walk(
    input: Stream<'_>,
    is_wanted: impl Fn(&str) -> bool,
    sender: &SyncSender<Message>,
) -> io::Result<()> {
    let (position, limit) = (Cell::new(0), Cell::new(MOST_HEADER_BYTES));
    let mut archive = Archive::new(Counted { input, position: &position, limit: &limit });
    // Joined archives are all read, and a compressed one to its checksum.
    archive.set_ignore_zeros(true);
    let mut end = 0;
    for entry in archive.entries()? {
        let entry = entry.map_err(|error| codec::explain(error, "tar"))?;
        let stored = entry.header().entry_size().unwrap_or(0);
        let stored =
            if entry.header().entry_type().is_gnu_sparse() { stored } else { entry.size() };
        end = position.get().saturating_add(stored);
        limit.set(end.saturating_add(MOST_HEADER_BYTES));
        let name = String::from_utf8_lossy(&entry.path_bytes()).trim_start_matches("./").to_owned();
        match entry.header().entry_type() {
            _ if !is_wanted(&name) => {}
            EntryType::Regular | EntryType::Continuous => send(name, entry, sender)?,
            EntryType::GNUSparse => {
                let error = Error::new(ErrorKind::Unsupported, format!("{name} is a sparse file"));
                return Err(error.with_hint("unpack the tar first").into());
            }
            _ => {}
        }
    }
    // An archive ends with blocks of zeros, so one that was cut between two files shows too.
    if position.get() < end.saturating_add(BLOCK_BYTES) {
        return Err(damaged("tar", &"its end is missing").into());
    }
    Ok(())
}

fn send(
    name: String,
    mut entry: Entry<'_, impl Read>,
    sender: &SyncSender<Message>,
) -> io::Result<()> {
    let send =
        |message| sender.send(message).map_err(|_| io::Error::from(io::ErrorKind::BrokenPipe));
    let mut left = entry.size();
    send(Message::File(name, left))?;
    while left > 0 {
        let mut chunk = vec![0; left.min(CHUNK_BYTES) as usize];
        entry.read_exact(&mut chunk).map_err(|error| codec::explain(error, "tar"))?;
        left -= chunk.len() as u64;
        send(Message::Chunk(chunk))?;
    }
    send(Message::Chunk(Vec::new()))
}

/// Counts the archive's bytes as the library reads them, and fails once they pass `limit`.
struct Counted<'a, 'b> {
    input: Stream<'a>,
    position: &'b Cell<u64>,
    limit: &'b Cell<u64>,
}

impl Read for Counted<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position.get() > self.limit.get() {
            let message = "what stands between two files of this tar passes the limit of 64 MiB";
            return Err(Error::new(ErrorKind::Limit, message)
                .with_hint("unpack the tar first")
                .into());
        }
        let count = self.input.read(buffer)?;
        self.position.set(self.position.get() + count as u64);
        Ok(count)
    }
}

/// The bytes of one file, as they arrive.
struct File<'a> {
    receiver: &'a mut Receiver<Message>,
    chunk: Cursor<Vec<u8>>,
    has_ended: bool,
}

impl Read for File<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.has_ended && self.chunk.position() == self.chunk.get_ref().len() as u64 {
            match self.receiver.recv() {
                Ok(Message::Chunk(chunk)) => {
                    (self.has_ended, self.chunk) = (chunk.is_empty(), Cursor::new(chunk))
                }
                Ok(Message::Failed(error)) => return Err(error),
                _ => return Err(damaged("tar", &"its end is missing").into()),
            }
        }
        self.chunk.read(buffer)
    }
}
