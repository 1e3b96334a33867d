//! Tells whether two ways of reaching a file lead to the same one.

use std::fs::Metadata;
use std::path::{Path, PathBuf};

/// A file that was read.
#[derive(Clone, Debug)]
pub struct FileId(Handle);

#[derive(Clone, Debug)]
enum Handle {
    /// Absolute, so that it still holds after the working folder has changed.
    Path(PathBuf),
    /// The file that standard input was redirected from.
    #[cfg_attr(not(unix), expect(dead_code))]
    Open(Box<Metadata>),
}

impl FileId {
    pub fn of_path(path: &Path) -> Self {
        Self(Handle::Path(std::path::absolute(path).unwrap_or_else(|_| path.into())))
    }

    /// `None` for a pipe or a terminal.
    #[cfg(unix)]
    pub fn of_stdin() -> Option<Self> {
        use std::os::fd::AsFd;
        let file = std::fs::File::from(std::io::stdin().as_fd().try_clone_to_owned().ok()?);
        file.metadata().ok().filter(Metadata::is_file).map(|it| Self(Handle::Open(it.into())))
    }

    /// The standard library cannot tell on this system.
    #[cfg(not(unix))]
    pub fn of_stdin() -> Option<Self> {
        None
    }

    pub fn path(&self) -> Option<&Path> {
        if let Handle::Path(path) = &self.0 { Some(path) } else { None }
    }

    /// Whether `path` leads to this file, by any name or link.
    #[cfg(unix)]
    pub fn is_at(&self, path: &Path) -> bool {
        use std::os::unix::fs::MetadataExt;
        let inode = |file: &Metadata| (file.dev(), file.ino());
        let Some(other) = path.metadata().ok().filter(Metadata::is_file) else { return false };
        match &self.0 {
            Handle::Path(own) => own.metadata().is_ok_and(|own| inode(&own) == inode(&other)),
            Handle::Open(own) => inode(own) == inode(&other),
        }
    }

    /// Whether `path` leads to this file, by any name or symbolic link.
    #[cfg(not(unix))]
    pub fn is_at(&self, path: &Path) -> bool {
        let own = self.path().and_then(|own| own.canonicalize().ok());
        path.is_file() && own.is_some() && own == path.canonicalize().ok()
    }
}
