//! A progress bar on standard error, for a run on a terminal that takes over a second.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::{HumanBytes, ProgressBar, ProgressDrawTarget, ProgressStyle};
use rdfs_reasoner::{Phase, Progress};

const DELAY: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(100);

/// Clears itself when it is dropped.
pub struct Bar {
    bar: ProgressBar,
    /// Dropping the sender stops the thread.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    pub fn follow(progress: Progress, is_quiet: bool) -> Self {
        let bar = ProgressBar::hidden();
        let start = |bar: ProgressBar| {
            let (stop, stopped) = mpsc::channel();
            let go_on = move || stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout);
            Some((stop, thread::Builder::new().spawn(move || paint(&bar, &progress, go_on)).ok()?))
        };
        let painter =
            if !is_quiet && io::stderr().is_terminal() { start(bar.clone()) } else { None };
        Self { bar, painter }
    }

    /// The closure is made, and what takes time now is a question.
    pub fn show_answering(&self) {
        self.bar.set_prefix("Answering");
    }

    /// Takes the bar off the screen while something else is printed.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    /// Standard output, for data. Unless that is a file it may end up on the screen, through
    /// `head` or `less` if not directly, so with the first byte the bar goes for good.
    pub fn stdout(&self) -> impl Write + Send + use<> {
        Stdout((!is_stdout_a_file()).then(|| self.bar.clone()))
    }
}

struct Stdout(Option<ProgressBar>);

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(bar) = self.0.take() {
            bar.finish_and_clear();
        }
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.painter.take() {
            drop(stop);
            let _ = thread.join();
            self.bar.finish_and_clear();
        }
    }
}

fn is_stdout_a_file() -> bool {
    std::fs::metadata("/dev/stdout").is_ok_and(|metadata| metadata.is_file())
}

fn paint(bar: &ProgressBar, progress: &Progress, go_on: impl Fn() -> bool) {
    let start = Instant::now();
    let mut stage = (progress.phase(), None);
    let mut stage_start = start;
    let mut last_bytes = 0;
    while go_on() && !bar.is_finished() {
        let phase = progress.phase();
        let total = progress.total_bytes();
        let bytes = progress.bytes();
        // If the count of bytes has gone down, a stream has started another pass.
        if std::mem::replace(&mut last_bytes, bytes) > bytes || (phase, total) != stage {
            (stage, stage_start) = ((phase, total), Instant::now() - INTERVAL);
        }
        if start.elapsed() < DELAY {
            continue;
        }
        let name = format!("{phase:?}");
        let done = HumanBytes(bytes);
        let rate = HumanBytes((bytes as f64 / stage_start.elapsed().as_secs_f64()) as u64);
        let (template, message) = match total {
            _ if !bar.prefix().is_empty() => ("{spinner} {msg}", bar.prefix()),
            _ if phase == Phase::Reasoning => ("{spinner} {msg}", name),
            // A stream counts the input that it has got through.
            Some(total) if phase == Phase::Writing => (
                "{spinner} {msg} {wide_bar}",
                format!("{name}, at {done} of the input's {}", HumanBytes(total)),
            ),
            Some(total) => (
                "{spinner} {msg} {wide_bar}",
                format!("{name} {done} of {}, {rate}/s", HumanBytes(total)),
            ),
            None => ("{spinner} {msg}", format!("{name} {done}, {rate}/s")),
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style);
        }
        bar.update(|state| {
            state.set_len(total.unwrap_or(0));
            state.set_pos(bytes);
        });
        if bar.is_hidden() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.set_message(message);
    }
}
