//! Relative IRIs, and the IRIs of files.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
pub use rdfs_reasoner_store::iri::{Base, has_dot_segments, has_scheme, join};

use crate::{Error, Result, Setting, phrase, real_path};

/// Makes `reference` absolute. One that already is stays exactly as written.
pub fn resolve<'a>(reference: &'a str, base: Option<&Base>) -> Result<Cow<'a, str>> {
    match base {
        _ if has_scheme(reference) => Ok(reference.into()),
        _ if reference.starts_with(':') => {
            Err(Error::syntax(format!("the IRI <{reference}> has no scheme before its colon")))
        }
        Some(base) => Ok(join(base, reference).into()),
        None => {
            Err(Error::syntax(format!("the IRI <{reference}> is relative, and there is no base"))
                .with_hint(phrase!["write it in full, or give a base IRI with ", Setting::Base]))
        }
    }
}

/// The `file:` IRI of a file that exists.
pub fn of_file(path: &Path) -> Option<String> {
    let real = real_path(path).ok()?;
    if !cfg!(windows) {
        return Some(format!("file://{}", encode_path(real.as_os_str().as_encoded_bytes())));
    }
    // A file on a mapped network drive keeps its drive letter, so that its relative imports lead
    // to what `to_file` takes for local files.
    let is_on_share = real.to_string_lossy().starts_with(r"\\?\UNC\");
    let path = if is_on_share { std::path::absolute(path).ok()? } else { real };
    Some(of_windows_path(&path.to_string_lossy()))
}

/// The IRI of an absolute path of Windows, as RFC 8089 has it for a drive and for a share.
fn of_windows_path(path: &str) -> String {
    let encode = |path: &str| encode_path(path.replace('\\', "/").as_bytes());
    let share = path.strip_prefix(r"\\?\UNC\");
    let path = path.strip_prefix(r"\\?\").unwrap_or(path);
    match share.or(path.strip_prefix(r"\\")) {
        Some(share) => format!("file://{}", encode(share)),
        None => format!("file:///{}", encode(path).replacen("%3A", ":", 1)),
    }
}

/// The file that a `file:` IRI on this machine stands for.
pub fn to_file(iri: &str) -> Option<PathBuf> {
    let (scheme, rest) = iri.split_once(':')?;
    let path = match rest.strip_prefix("//") {
        Some(rest) => rest.strip_prefix("localhost").unwrap_or(rest),
        None => rest,
    };
    if !scheme.eq_ignore_ascii_case("file") || !path.starts_with('/') {
        return None;
    }
    let bytes = percent_decode_str(path.split('#').next()?).collect::<Vec<u8>>();
    #[cfg(unix)]
    return Some(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into());
    // A drive letter follows the first slash. Two slashes would name a file on another machine.
    #[cfg(not(unix))]
    Some(String::from_utf8(bytes).ok()?.trim_start_matches(['/', '\\']).into())
}

pub fn encode_path(path: &[u8]) -> String {
    let mut out = String::new();
    for &byte in path {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            out.push(byte.into());
        } else {
            let _ = write!(out, "%{byte:02X}");
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_of_windows_has_its_drive_or_its_host() {
        for drive in [r"C:\my data\a.ttl", r"\\?\C:\my data\a.ttl"] {
            assert_eq!(of_windows_path(drive), "file:///C:/my%20data/a.ttl");
        }
        for share in [r"\\host\data\a.ttl", r"\\?\UNC\host\data\a.ttl"] {
            assert_eq!(of_windows_path(share), "file://host/data/a.ttl");
        }
    }
}
