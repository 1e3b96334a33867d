//! Errors. Their types are defined in `rdfs-reasoner-io`, because that crate raises them too.

pub use rdfs_reasoner_io::api::{Error, ErrorKind, Location, Remedy, Setting};

/// A result that fails with this crate's [`Error`].
///
/// An error says where it is, and which [`Setting`] would help:
///
/// ```
/// use rdfs_reasoner::{ErrorKind, Input, ReadOptions, Reasoner, Setting};
///
/// let input = Input::reader("bad.nt", "<urn:s> <urn:p> <urn:a b> .".as_bytes());
/// let error = Reasoner::new().load([input], &ReadOptions::new()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert!(error.to_string().starts_with("bad.nt:1:17: an IRI cannot hold a space"));
///
/// let advice = error.remedy().unwrap().worded(|setting, _value| match setting {
///     Setting::Lenient => "SKIP_ERRORS=1".into(),
///     other => other.to_string(),
/// });
/// assert!(advice.starts_with("write it as %20, or pass SKIP_ERRORS=1 to skip"));
/// ```
pub type Result<T, E = Error> = std::result::Result<T, E>;
