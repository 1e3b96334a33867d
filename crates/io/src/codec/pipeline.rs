//! Works on the pieces of a stream side by side, and gives the results in order.
//!
//! It has threads of its own, since the pool's are busy with the text on the other side of the
//! codec, and wait for it. Results depend only on where the pieces are cut.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};

use super::stream::thread_count;

type Job<I, O> = (I, SyncSender<O>);

/// Applies `work` to each piece that is pushed. Threads are started only as pieces arrive.
pub struct Pipeline<I, O> {
    work: fn(I) -> O,
    threads: usize,
    started: usize,
    /// The threads end when this is dropped.
    jobs: Sender<Job<I, O>>,
    queue: Arc<Mutex<Receiver<Job<I, O>>>>,
    /// Where the result of each piece that is under way will arrive, the earliest first.
    results: VecDeque<Receiver<O>>,
}

impl<I: Send + 'static, O: Send + 'static> Pipeline<I, O> {
    pub fn new(work: fn(I) -> O) -> Self {
        let (jobs, queue) = mpsc::channel();
        let (queue, results) = (Arc::new(Mutex::new(queue)), VecDeque::new());
        Self { work, threads: thread_count(), started: 0, jobs, queue, results }
    }

    /// Whether enough pieces are under way to keep the threads busy.
    pub fn is_full(&self) -> bool {
        self.results.len() >= 2 * self.threads - 1
    }

    pub fn push(&mut self, piece: I) {
        // A stream of one piece starts no thread.
        if !self.results.is_empty() || self.started > 0 {
            self.start_thread();
        }
        let (sender, receiver) = mpsc::sync_channel(1);
        self.results.push_back(receiver);
        _ = self.jobs.send((piece, sender));
    }

    /// The result for the earliest piece, unless none is under way.
    pub fn pop(&mut self) -> io::Result<Option<O>> {
        let Some(result) = self.results.pop_front() else { return Ok(None) };
        if self.started == 0 {
            do_next_job(&self.queue, self.work);
        }
        result.recv().map(Some).map_err(io::Error::other)
    }

    fn start_thread(&mut self) {
        if self.started < self.threads {
            let (queue, work) = (self.queue.clone(), self.work);
            let thread =
                std::thread::Builder::new().spawn(move || while do_next_job(&queue, work) {});
            self.started += usize::from(thread.is_ok());
        }
    }
}

/// Waits for a job, and does it. Returns false if none will come.
fn do_next_job<I, O>(queue: &Mutex<Receiver<Job<I, O>>>, work: fn(I) -> O) -> bool {
    let job = queue.lock().unwrap_or_else(PoisonError::into_inner).recv();
    job.map(|(piece, sender)| _ = sender.send(work(piece))).is_ok()
}
