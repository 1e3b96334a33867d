//! A temporary file that either takes the place of another, whole, or leaves no trace.

use std::fs::File;
use std::io;
use std::path::Path;

use tempfile::TempPath;

use super::janitor::Janitor;

/// The new content, until it is complete.
pub(super) struct Draft {
    pub file: File,
    /// `None` for a file without a name, which vanishes with the process however that ends.
    name: Option<(TempPath, Janitor)>,
}

impl Draft {
    pub fn new(folder: &Path) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder) {
            return Ok(Self { file, name: None });
        }
        Self::named(folder)
    }

    pub fn named(folder: &Path) -> io::Result<Self> {
        let create = |path: &Path| File::create_new(path);
        let (file, path) = temporary_names().make_in(folder, create)?.into_parts();
        let janitor = Janitor::watch(&path);
        Ok(Self { file, name: Some((path, janitor)) })
    }

    /// Gives the draft the name `target`, in one atomic step.
    pub fn publish(self, target: &Path) -> io::Result<()> {
        match self.name {
            Some((path, _janitor)) => {
                // An SMB server may refuse to rename a file that is open.
                drop(self.file);
                path.persist(target).map_err(|failure| failure.error)
            }
            #[cfg(target_os = "linux")]
            None => unnamed::publish(&self.file, target),
            #[cfg(not(target_os = "linux"))]
            None => Err(io::ErrorKind::Unsupported.into()),
        }
    }
}

fn temporary_names() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".rdfs-").suffix(".tmp");
    builder
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{folder_of, temporary_names};

    /// `None` where the file system has no `O_TMPFILE`, or `/proc` is not there to name it by.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        descriptor(&file).exists().then_some(file)
    }

    pub fn publish(file: &File, target: &Path) -> io::Result<()> {
        let link = |name: &Path| {
            Ok(rustix::fs::linkat(CWD, descriptor(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
        };
        // A link cannot replace a file, so then the draft has a name for the moment of a rename.
        link(target).or_else(|_: io::Error| {
            let named = temporary_names().make_in(folder_of(target), link)?;
            named.persist(target).map_err(|failure| failure.error)
        })
    }

    fn descriptor(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

/// The folder that a file is in, which is `.` for a bare name.
pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
