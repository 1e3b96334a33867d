//! Takes the layers of compression off a source.

use super::bytes::Bytes;
use crate::{Error, ErrorKind, Result, codec};

/// Compression and archives may hold each other this deep. An archive can hold itself.
const MOST_WRAPPINGS: usize = 8;

/// What is left when no layer of compression is.
pub(super) enum Content {
    Text,
    Zip,
}

/// Decompresses the source called `name`. `wrappings` counts the layers that are around it, those
/// of the archives that hold it among them.
pub(super) fn decompress<'a>(
    mut bytes: Bytes<'a>,
    name: &str,
    wrappings: &mut usize,
) -> Result<(Content, Bytes<'a>)> {
    while *wrappings < MOST_WRAPPINGS {
        *wrappings += 1;
        let head = bytes.peek(8)?;
        if head.is_empty() && *wrappings == 1 && codec::split_name(name).1.is_some() {
            return Err(codec::damaged("compressed", &"the file is empty"));
        } else if let Some(codec) = codec::detect(&head) {
            bytes = Bytes::Stream(codec.decompress(bytes.into_stream())?);
        } else if matches!(head[..], [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]) {
            return Ok((Content::Zip, bytes));
        } else {
            return Ok((Content::Text, bytes));
        }
    }
    let message = format!("archives and compression nest past the limit of {MOST_WRAPPINGS}");
    Err(Error::new(ErrorKind::Limit, message).with_hint("unpack the file first"))
}
