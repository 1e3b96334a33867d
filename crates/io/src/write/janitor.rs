//! Removes a temporary file even if a signal kills this process.

use std::path::Path;

/// A process that removes a named draft once ours lets go of its pipe, as it does when a signal
/// kills it. A library has no business installing signal handlers.
pub(super) struct Janitor(Option<std::process::Child>);

impl Janitor {
    #[cfg(unix)]
    pub fn watch(path: &Path) -> Self {
        use std::os::unix::process::CommandExt;
        use std::process::{Command, Stdio};
        let mut command = Command::new("/bin/sh");
        command.args(["-c", r#"read -r _; rm -f -- "$0""#]).arg(path);
        // In a group of its own, Ctrl-C does not reach it.
        command.process_group(0).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        Self(command.spawn().ok())
    }

    #[cfg(not(unix))]
    pub fn watch(_: &Path) -> Self {
        Self(None)
    }
}

impl Drop for Janitor {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            // Waiting closes the pipe first, which is the child's signal to do its work.
            let _ = child.wait();
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;

    use super::*;

    #[test]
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
