//! Replaces a file atomically and durably, and leaves nothing behind if that fails.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io;
use std::path::{Path, PathBuf};

use super::draft::{Draft, folder_of};
use crate::Result;
use crate::codec::Output;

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
        draft.file.set_permissions(Permissions::clone(&old.permissions()))?;
    }
    write(&mut draft.file)?;
    draft.file.sync_all()?;
    draft.publish(&target)?;
    // The rename is durable once the folder is. Not every system can open or sync one.
    let _ = File::open(folder_of(&target)).and_then(|folder| folder.sync_all());
    Ok(())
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
}
