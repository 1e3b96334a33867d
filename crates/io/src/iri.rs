//! Relative IRIs, and the IRIs of files.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use oxiri::Iri;
use percent_encoding::percent_decode_str;

use crate::{Error, Result, Setting, phrase};

pub type Base = Iri<String>;

#[inline]
pub fn has_scheme(iri: &str) -> bool {
    let is_in_scheme =
        |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
    iri.as_bytes().first().is_some_and(u8::is_ascii_alphabetic)
        && iri.bytes().find(|byte| !is_in_scheme(byte)) == Some(b':')
}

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

/// RFC 3986 removes the dot segments of the whole path, unless the reference keeps the base's.
/// `oxiri` misses those that are in the base, and those that follow a reference's own host.
pub(crate) fn join(base: &Base, reference: &str) -> String {
    if let Some(rest) = reference.strip_prefix("//") {
        let (host, path) = reference.split_at(2 + rest.find(['/', '?', '#']).unwrap_or(rest.len()));
        let host = base.resolve_unchecked(host);
        // A path that starts with two slashes would be taken for another host.
        return host
            .resolve_unchecked(&if path.starts_with("//") {
                format!("/.{path}")
            } else {
                path.into()
            })
            .into_inner();
    }
    let keeps_path = reference.is_empty() || reference.starts_with(['?', '#']);
    let path = base.path();
    match path.rfind('/') {
        Some(last) if !keeps_path && has_dot_segments(base) && !path.starts_with("//") => {
            base.resolve_unchecked(&path[..=last]).resolve_unchecked(reference).into_inner()
        }
        _ => base.resolve_unchecked(reference).into_inner(),
    }
}

/// Whether a parsing library would go wrong with this base.
pub(crate) fn has_dot_segments(base: &Base) -> bool {
    base.path().starts_with('/') && base.path().split('/').any(|it| matches!(it, "." | ".."))
}

/// The `file:` IRI of a file that exists.
pub fn of_file(path: &Path) -> Option<String> {
    let path = path.canonicalize().ok()?;
    if cfg!(windows) {
        let path = path.to_string_lossy().trim_start_matches(r"\\?\").replace('\\', "/");
        return Some(format!("file:///{}", encode_path(path.as_bytes()).replacen("%3A", ":", 1)));
    }
    Some(format!("file://{}", encode_path(path.as_os_str().as_encoded_bytes())))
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
