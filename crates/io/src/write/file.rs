//! Replaces a file atomically and durably, and leaves nothing behind if that fails.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use super::draft::{Draft, folder_of};
use crate::codec::Output;
use crate::{Result, real_path};

pub(super) fn replace(path: &Path, write: impl FnOnce(Output<'_>) -> Result<()>) -> Result<()> {
    replace_with(path, Draft::new, write)
}

/// The way to make a draft is a parameter, so that tests can try both kinds on one system.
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
        // Renaming needs only the folder's permission, and would replace a write-protected file.
        OpenOptions::new().write(true).open(&target)?;
    }
    let mut draft = draft(folder_of(&target))?;
    if let Some(old) = &old {
        copy_owner(old, &draft.file);
        // A file system that gives all files one mode, as FAT and many shares do, may refuse this.
        if draft.file.metadata()?.permissions() != old.permissions() {
            draft.file.set_permissions(old.permissions())?;
        }
    }
    write(&mut draft.file)?;
    sync(&draft.file)?;
    draft.publish(&target)?;
    // The rename is durable once the folder is. Not every system can open or sync one.
    let _ = File::open(folder_of(&target)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Waits until the content is stored, as far as the file system can say so. Failing to store it is
/// an error, but having no way to ask is not: that would make some network shares unwritable.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        // On macOS `sync_all` asks the drive to flush its cache, which an SMB share refuses though
        // it has the plain `fsync`.
        #[cfg(target_vendor = "apple")]
        Err(error) if is_unsupported(&error) => match rustix::fs::fsync(file) {
            Err(error) if !is_unsupported(&error.into()) => Err(error.into()),
            _ => Ok(()),
        },
        Err(error) if !is_unsupported(&error) => Err(error),
        _ => Ok(()),
    }
}

#[cfg(unix)]
fn is_unsupported(error: &io::Error) -> bool {
    use rustix::io::Errno;
    let codes = [Errno::INVAL, Errno::NOSYS, Errno::NOTSUP, Errno::NOTTY, Errno::OPNOTSUPP];
    Errno::from_io_error(error).is_some_and(|code| codes.contains(&code))
}

#[cfg(not(unix))]
fn is_unsupported(error: &io::Error) -> bool {
    const ERROR_INVALID_FUNCTION: i32 = 1;
    const ERROR_NOT_SUPPORTED: i32 = 50;
    matches!(error.raw_os_error(), Some(ERROR_INVALID_FUNCTION | ERROR_NOT_SUPPORTED))
}

/// Where a path's links lead, which need not exist. `None` for a file descriptor.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..64 {
        let folder = real_path(folder_of(&path))?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[cfg(unix)]
    #[test]
    fn a_file_that_cannot_be_synced_is_no_error_but_a_full_disk_is() {
        let (_reader, writer) = io::pipe().unwrap();
        let pipe = File::from(std::os::fd::OwnedFd::from(writer));
        assert!(pipe.sync_all().is_err());
        sync(&pipe).unwrap();
        assert!(!is_unsupported(&rustix::io::Errno::NOSPC.into()));
        assert!(!is_unsupported(&rustix::io::Errno::IO.into()));
    }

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
}
