//! Mistakes with `-o`, found before a long run can end in them.

use std::path::{Path, PathBuf};

use rdfs_reasoner::program::{check_destination, files_at, format_of, is_same_file};
use rdfs_reasoner::{Format, Result};

use crate::input::InputArgs;
use crate::report;

/// Refuses to write where that would fail, and warns of what is seldom meant. The library itself
/// refuses to replace an input with less, once it knows what each file holds.
pub fn check(path: &Path, to: Option<Format>, input: &InputArgs) -> Result<()> {
    check_destination(path)?;
    let name = path.display();
    let warn = |text: String| {
        if !input.quiet {
            report::note("warning", &format!("{name}: {text}"));
        }
    };
    if let Some(folder) = reader_of(path, &input.files).filter(|it| it.is_dir()) {
        warn(format!("it is under {}, so it is looked at as input", folder.display()));
    }
    match (format_of(path), to) {
        (None, None) if !is_pipe_or_device(path) => {
            warn("the name gives no format, so N-Triples or N-Quads is written; see --to".into());
        }
        (Some(named), Some(to)) if named != to => {
            warn(format!("the name says {named}, but --to makes it {to}"));
        }
        _ => {}
    }
    Ok(())
}

/// `/dev/stdout` may stand for a file.
pub fn is_pipe_or_device(path: &Path) -> bool {
    path.parent() == Some(Path::new("/dev")) || path.exists() && !path.is_file()
}

/// The argument, a file or a folder, through which the file at `path` is read.
fn reader_of<'a>(path: &Path, arguments: &'a [PathBuf]) -> Option<&'a PathBuf> {
    if !path.is_file() {
        return None;
    }
    let is_same = |file: PathBuf| is_same_file(&file, path);
    // What cannot be listed is reported when it is read.
    arguments.iter().find(|argument| files_at(argument).into_iter().flatten().any(is_same))
}
