//! Lists the files under a folder that may hold RDF.

use std::fs;
use std::path::{Path, PathBuf};

use super::source::{Origin, Source};
use crate::format::{is_generic_name, is_hidden, may_hold_rdf};
use crate::{Error, Result, real_path};

/// The file at `path`, or those under the folder there, in name order.
pub(super) fn files_at(path: &Path) -> Result<Vec<Source<'static>>> {
    let mut sources = Vec::new();
    let mut folders = Vec::new();
    let mut pending = vec![(path.to_owned(), 0)];
    while let Some((path, depth)) = pending.pop() {
        let name = path.to_string_lossy().into_owned();
        let named = |error| Error::from(error).in_file(&name);
        let is_listed = depth > 0;
        let size = match fs::metadata(&path) {
            Ok(metadata) if metadata.is_dir() => {
                // A link may lead back to a folder that is being read.
                let folder = real_path(&path).map_err(named)?;
                folders.truncate(depth);
                if !folders.contains(&folder) {
                    folders.push(folder);
                    let entries = entries(&path).map_err(named)?.into_iter().rev();
                    pending.extend(entries.map(|entry| (entry, depth + 1)));
                }
                continue;
            }
            Err(error) if !is_listed => return Err(named(error)),
            _ if is_listed && !may_hold_rdf(&name) => continue,
            // Files under /proc have content and a size of 0.
            Ok(metadata) if metadata.is_file() => Some(metadata.len()).filter(|&size| size > 0),
            _ if is_listed && is_generic_name(&name) => continue,
            // A pipe, or a broken link, which lenient reading may skip when it fails to open.
            _ => None,
        };
        let mut source = Source::new(name, size, Origin::Path(path));
        source.reach.is_listed = is_listed;
        sources.push(source);
    }
    Ok(sources)
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut names = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.file_name()))
        .collect::<std::io::Result<Vec<_>>>()?;
    names.retain(|name| !is_hidden(&name.to_string_lossy()));
    names.sort();
    Ok(names.into_iter().map(|name| folder.join(name)).collect())
}
