//! Replaces a file atomically and durably, and leaves nothing behind if that fails.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::Result;
use crate::codec::Output;

pub(super) fn replace(path: &Path, write: impl FnOnce(Output<'_>) -> Result<()>) -> Result<()> {
    replace_with(path, Draft::new, write)
}

fn replace_with(
    path: &Path,
    draft: fn(&Path) -> io::Result<Draft>,
    write: impl FnOnce(Output<'_>) -> Result<()>,
) -> Result<()> {
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        metadata => Some(metadata?),
    };
    let target = match follow_links(path)? {
        Some(target) if old.as_ref().is_none_or(fs::Metadata::is_file) => target,
        // A pipe, a device, or a file that the process has open, such as /dev/stdout.
        _ => return write(&mut OpenOptions::new().append(true).open(path)?),
    };
    if old.is_some() {
        // Renaming asks only the folder, and would replace a file that is protected.
        OpenOptions::new().write(true).open(&target)?;
    }
    let mut draft = draft(folder_of(&target))?;
    if let Some(old) = &old {
        copy_owner(old, &draft.file);
        draft.file.set_permissions(Permissions::clone(&old.permissions()))?;
    }
    write(&mut draft.file)?;
    draft.file.sync_all()?;
    draft.publish(&target)?;
    // The rename is durable once the folder is. Not every system can open or sync one.
    let _ = File::open(folder_of(&target)).and_then(|folder| folder.sync_all());
    Ok(())
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where a path's links lead, which need not exist. `None` for a file descriptor.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..64 {
        let folder = folder_of(&path).canonicalize()?;
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(None);
        } else if !path.is_symlink() {
            return Ok(Some(path));
        }
        path = folder.join(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Only the superuser may give a file away, so this is done as far as it can be.
fn copy_owner(old: &fs::Metadata, new: &File) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(new, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(new, None, Some(old.gid())));
    }
    #[cfg(not(unix))]
    let _ = (old, new);
}

/// The new content, until it is complete.
struct Draft {
    file: File,
    /// `None` for a file without a name, which vanishes with the process however that ends.
    name: Option<(TempPath, Janitor)>,
}

impl Draft {
    fn new(folder: &Path) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder) {
            return Ok(Self { file, name: None });
        }
        Self::named(folder)
    }

    fn named(folder: &Path) -> io::Result<Self> {
        let create = |path: &Path| File::create_new(path);
        let (file, path) = temporary_names().make_in(folder, create)?.into_parts();
        let janitor = Janitor::watch(&path);
        Ok(Self { file, name: Some((path, janitor)) })
    }

    fn publish(self, target: &Path) -> io::Result<()> {
        match self.name {
            Some((path, _janitor)) => path.persist(target).map_err(|failure| failure.error),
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
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::*;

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

/// A process that removes a named draft once ours lets go of its pipe, as it does when a signal
/// kills it. A library has no business installing signal handlers.
struct Janitor(Option<std::process::Child>);

impl Janitor {
    #[cfg(unix)]
    fn watch(path: &Path) -> Self {
        use std::os::unix::process::CommandExt;
        use std::process::{Command, Stdio};
        let mut command = Command::new("/bin/sh");
        command.args(["-c", r#"read -r _; rm -f -- "$0""#]).arg(path);
        // In a group of its own, Ctrl-C does not reach it.
        command.process_group(0).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        Self(command.spawn().ok())
    }

    #[cfg(not(unix))]
    fn watch(_: &Path) -> Self {
        Self(None)
    }
}

impl Drop for Janitor {
    fn drop(&mut self) {
        // Waiting closes the pipe first.
        let _ = self.0.as_mut().map(std::process::Child::wait);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn either_kind_of_draft_replaces_all_or_nothing() {
        for draft in [Draft::new, Draft::named] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("out");
            for content in ["first", "second"] {
                replace_with(&path, draft, |out| Ok(out.write_all(content.as_bytes())?)).unwrap();
            }
            let fail = |out: Output<'_>| {
                Err(out.write_all(b"half").map_or_else(Error::from, |()| Error::syntax("stop")))
            };
            assert!(replace_with(&path, draft, fail).is_err());
            assert_eq!(fs::read_to_string(&path).unwrap(), "second");
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        }
    }

    #[test]
    #[cfg(unix)]
    fn the_janitor_removes_the_draft_when_its_pipe_closes() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("-a draft");
        fs::write(&path, "half").unwrap();
        let janitor = Janitor::watch(&path);
        assert!(path.exists());
        drop(janitor);
        assert!(!path.exists());
    }
}
