//! Resolves relative IRIs, for documents and queries alike.

use oxiri::Iri;

pub type Base = Iri<String>;

#[inline]
pub fn has_scheme(iri: &str) -> bool {
    let is_in_scheme =
        |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
    iri.as_bytes().first().is_some_and(u8::is_ascii_alphabetic)
        && iri.bytes().find(|byte| !is_in_scheme(byte)) == Some(b':')
}

/// Resolves a reference against the base.
///
/// RFC 3986 removes the dot segments of the whole path, unless the reference keeps the base's.
/// `oxiri` misses those that are in the base, and those that follow a reference's own host.
pub fn join(base: &Base, reference: &str) -> String {
    if let Some(rest) = reference.strip_prefix("//") {
        let (host, path) = reference.split_at(2 + rest.find(['/', '?', '#']).unwrap_or(rest.len()));
        let host = base.resolve_unchecked(host);
        // A path that starts with two slashes would be taken for another host.
        let path = if path.starts_with("//") { format!("/.{path}") } else { path.into() };
        return host.resolve_unchecked(&path).into_inner();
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

/// Whether the path has a `.` or `..` segment. The parsing libraries resolve wrongly against such a
/// base, as [`join`] explains.
pub fn has_dot_segments(base: &Base) -> bool {
    base.path().starts_with('/') && base.path().split('/').any(|it| matches!(it, "." | ".."))
}
