use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// A count of bytes that its clones share, for another thread to watch.
#[derive(Clone, Debug, Default)]
pub struct Meter(Arc<AtomicU64>, Option<Arc<AtomicBool>>);

impl Meter {
    /// The same count, for writing that fails once the flag is set.
    pub fn stopped_by(&self, is_cancelled: Arc<AtomicBool>) -> Self {
        Self(self.0.clone(), Some(is_cancelled))
    }

    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }

    pub fn set(&self, bytes: u64) {
        self.0.store(bytes, Relaxed);
    }

    pub(crate) fn add(&self, bytes: usize) {
        self.0.fetch_add(bytes as u64, Relaxed);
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
        if self.1.1.as_ref().is_some_and(|is_cancelled| is_cancelled.load(Relaxed)) {
            return Err(crate::Error::cancelled().into());
        }
        self.0.write(buffer).inspect(|&bytes| self.1.add(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
