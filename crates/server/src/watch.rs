//! Tells when files change.
//!
//! It polls them, because the system's own notices are lost when an editor renames a new
//! file into place, and are not sent for network shares.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use rdfs_reasoner::program::real_path;

const INTERVAL: Duration = Duration::from_millis(250);

/// For each file, what changes when it is written: its length, its time of modification, and on
/// Unix its inode and that inode's time of change.
type Stamps = BTreeMap<PathBuf, (u64, Option<SystemTime>, (u64, i64))>;

/// Polls files and folders for changes.
pub struct Watcher {
    paths: Vec<PathBuf>,
    seen: Stamps,
}

impl Watcher {
    /// Takes files and folders. Make it before they are read, so that no change is missed.
    pub fn new(paths: Vec<PathBuf>) -> Self {
        Self { seen: stamps(&paths), paths }
    }

    /// Also watches these, such as the imports that reading has found.
    pub fn add<'a>(&mut self, paths: impl IntoIterator<Item = &'a Path>) {
        let new = Vec::from_iter(
            paths.into_iter().filter(|it| !self.seen.contains_key(*it)).map(PathBuf::from),
        );
        self.seen.extend(stamps(&new));
        self.paths.extend(new);
    }

    /// Returns once something has changed and has then stayed as it is, since a file that is half
    /// written may well be readable. It also returns after `at_most`, and tells whether by a change.
    pub fn wait(&mut self, at_most: Duration) -> bool {
        let began = Instant::now();
        let mut has_changed = false;
        let mut pause = INTERVAL;
        loop {
            std::thread::sleep(pause);
            let start = Instant::now();
            let now = stamps(&self.paths);
            // A large folder is looked at less often.
            pause = INTERVAL.max(10 * start.elapsed());
            if now != self.seen {
                (self.seen, has_changed) = (now, true);
            } else if has_changed || began.elapsed() >= at_most {
                return has_changed;
            }
        }
    }
}

fn stamps(paths: &[PathBuf]) -> Stamps {
    let (mut stamps, mut folders) = (Stamps::new(), std::collections::HashSet::new());
    let mut waiting =
        Vec::from_iter(paths.iter().filter_map(|path| std::path::absolute(path).ok()));
    while let Some(path) = waiting.pop() {
        let Ok(file) = path.metadata() else { continue };
        if !file.is_dir() {
            stamps.insert(path, (file.len(), file.modified().ok(), identity(&file)));
        } else if real_path(&path).is_ok_and(|real| folders.insert(real)) {
            // Reading passes over hidden files, such as an editor's.
            let entries = fs::read_dir(&path).into_iter().flatten().flatten();
            let shown = entries.filter(|it| !it.file_name().as_encoded_bytes().starts_with(b"."));
            waiting.extend(shown.map(|entry| entry.path()));
        }
    }
    stamps
}

#[cfg(unix)]
fn identity(file: &fs::Metadata) -> (u64, i64) {
    use std::os::unix::fs::MetadataExt;
    (file.ino(), file.ctime())
}

#[cfg(not(unix))]
fn identity(_: &fs::Metadata) -> (u64, i64) {
    (0, 0)
}
