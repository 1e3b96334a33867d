//! Counts the bytes that are read or written, for a progress bar.

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// A count of bytes that its clones share, for another thread to watch.
#[derive(Clone, Debug, Default)]
pub struct Meter {
    bytes: Arc<AtomicU64>,
    is_cancelled: Option<Arc<AtomicBool>>,
}

impl Meter {
    /// The same count, for writing that fails once the flag is set.
    pub fn stopped_by(&self, is_cancelled: Arc<AtomicBool>) -> Self {
        Self { bytes: self.bytes.clone(), is_cancelled: Some(is_cancelled) }
    }

    pub fn get(&self) -> u64 {
        self.bytes.load(Relaxed)
    }

    pub fn set(&self, bytes: u64) {
        self.bytes.store(bytes, Relaxed);
    }

    pub(crate) fn add(&self, bytes: usize) {
        self.bytes.fetch_add(bytes as u64, Relaxed);
    }
}

/// A reader or writer whose bytes are counted.
pub(crate) struct Metered<T>(pub T, pub Meter);

impl<T: Read> Read for Metered<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&bytes| self.1.add(bytes))
    }
}

impl<T: Write> Write for Metered<T> {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        if self.1.is_cancelled.as_ref().is_some_and(|is_cancelled| is_cancelled.load(Relaxed)) {
            return Err(crate::Error::cancelled().into());
        }
        self.0.write(buffer).inspect(|&bytes| self.1.add(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
