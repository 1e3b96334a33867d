//! Formats chunks on all threads, and writes them in order.
//!
//! No thread is set aside for writing. Whichever finds the next chunk ready writes it, and that
//! is usually the one that has just formatted it and has it in its cache.

use std::collections::BTreeMap;
use std::io;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::codec::Output;

/// The state that the threads share, under one lock.
struct Queue<'a, I> {
    chunks: I,
    /// `None` while a thread is writing.
    output: Option<Output<'a>>,
    /// How many chunks threads have taken to format, and how many of those are written.
    taken: usize,
    written: usize,
    /// The text of the chunks that wait for their turn, by number.
    ready: BTreeMap<usize, Vec<u8>>,
    /// Buffers to use again.
    spare: Vec<Vec<u8>>,
    /// How many threads are too far ahead of the output, and sleep.
    waiting: usize,
    result: io::Result<()>,
}

struct Shared<'a, I> {
    queue: Mutex<Queue<'a, I>>,
    progress: Condvar,
}

/// Writes the text that `format` makes of each chunk, in the order of the chunks.
///
/// `format` must not use the thread pool, whose threads wait for each other here.
pub(super) fn write<I: Iterator + Send>(
    chunks: I,
    format: impl Fn(I::Item, &mut Vec<u8>) + Sync,
    output: Output<'_>,
) -> io::Result<()> {
    let queue = Queue {
        chunks: chunks.fuse(),
        output: Some(output),
        taken: 0,
        written: 0,
        ready: BTreeMap::new(),
        spare: Vec::new(),
        waiting: 0,
        result: Ok(()),
    };
    let shared = Shared { queue: Mutex::new(queue), progress: Condvar::new() };
    let threads = rayon::current_num_threads();
    let work = || shared.work(&format, 4 * threads);
    rayon::in_place_scope(|scope| {
        for _ in 1..threads {
            scope.spawn(|_| work());
        }
        work();
    });
    shared.queue.into_inner().unwrap_or_else(PoisonError::into_inner).result
}

impl<'a, I> Shared<'a, I> {
    fn lock(&self) -> MutexGuard<'_, Queue<'a, I>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<I: Iterator> Shared<'_, I> {
    fn work(&self, format: impl Fn(I::Item, &mut Vec<u8>), most_ahead: usize) {
        let _release = ReleaseOnPanic(self);
        let mut queue = self.lock();
        while queue.result.is_ok() {
            let next = queue.written;
            let number = queue.taken;
            if queue.output.is_some()
                && let Some(text) = queue.ready.remove(&next)
                && let Some(output) = queue.output.take()
            {
                drop(queue);
                let result = output.write_all(&text);
                queue = self.lock();
                (queue.output, queue.written) = (Some(output), next + 1);
                queue.result = std::mem::replace(&mut queue.result, Ok(())).and(result);
                queue.spare.push(text);
                if queue.waiting > 0 {
                    self.progress.notify_all();
                }
            } else if number - next >= most_ahead {
                queue.waiting += 1;
                queue = self.progress.wait(queue).unwrap_or_else(PoisonError::into_inner);
                queue.waiting -= 1;
            } else if let Some(chunk) = queue.chunks.next() {
                queue.taken += 1;
                let mut text = queue.spare.pop().unwrap_or_default();
                drop(queue);
                text.clear();
                format(chunk, &mut text);
                queue = self.lock();
                queue.ready.insert(number, text);
            } else {
                return;
            }
        }
    }
}

/// If the caller's writer panics, the other threads must not wait for it for ever.
struct ReleaseOnPanic<'s, 'a, I>(&'s Shared<'a, I>);

impl<I> Drop for ReleaseOnPanic<'_, '_, I> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.lock().result = Err(io::Error::other("the writer panicked"));
            self.0.progress.notify_all();
        }
    }
}
