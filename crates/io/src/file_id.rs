//! Tells whether two ways of reaching a file lead to the same one.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use identity::Identity;

/// A file that was read.
#[derive(Clone, Debug)]
pub struct FileId(Handle);

#[derive(Clone, Debug)]
enum Handle {
    /// Absolute, so that it still holds after the working folder has changed.
    Path(PathBuf),
    /// The file that standard input was redirected from.
    Open(Arc<Identity>),
}

impl FileId {
    pub fn of_path(path: &Path) -> Self {
        Self(Handle::Path(std::path::absolute(path).unwrap_or_else(|_| path.into())))
    }

    /// `None` for a pipe or a terminal.
    pub fn of_stdin() -> Option<Self> {
        identity::of_stdin().map(|identity| Self(Handle::Open(identity.into())))
    }

    pub fn path(&self) -> Option<&Path> {
        if let Handle::Path(path) = &self.0 { Some(path) } else { None }
    }

    /// Whether `path` leads to this file, by any name or link.
    pub fn is_at(&self, path: &Path) -> bool {
        identity::of_path(path).is_some_and(|other| match &self.0 {
            Handle::Path(own) => identity::of_path(own).is_some_and(|own| own == other),
            Handle::Open(own) => **own == other,
        })
    }
}

/// The absolute path of a file or folder that exists, with its links resolved.
///
/// Windows cannot resolve a path on some RAM disks and virtual drives. The links then stay.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    match path.canonicalize() {
        Err(_) if path.exists() => std::path::absolute(path),
        result => result,
    }
}

/// What the system knows a regular file by. Other kinds of file have no identity here.
#[cfg(unix)]
mod identity {
    use std::fs::{File, Metadata};
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    /// The device and the inode.
    pub type Identity = (u64, u64);

    pub fn of_path(path: &Path) -> Option<Identity> {
        of(&path.metadata().ok()?)
    }

    pub fn of_stdin() -> Option<Identity> {
        of(&File::from(std::io::stdin().as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }

    fn of(file: &Metadata) -> Option<Identity> {
        file.is_file().then(|| (file.dev(), file.ino()))
    }
}

/// Windows has to open a file to identify it, and the standard library has no stable way to ask.
#[cfg(not(unix))]
mod identity {
    use std::path::Path;

    pub use same_file::Handle as Identity;

    pub fn of_path(path: &Path) -> Option<Identity> {
        if path.is_file() { Identity::from_path(path).ok() } else { None }
    }

    pub fn of_stdin() -> Option<Identity> {
        Identity::stdin().ok().filter(|it| it.as_file().metadata().is_ok_and(|it| it.is_file()))
    }
}
