//! Takes the layers of compression off a source.

use std::io::Read;

use super::bytes::Bytes;
use crate::format::{is_archive_name, is_tar_name};
use crate::{Error, ErrorKind, Result, codec};

/// Compression and archives may be nested this deep. Some limit is needed, since an archive can be
/// built to contain itself.
const MOST_WRAPPINGS: usize = 8;
const TAR_HEADER_BYTES: usize = 512;

/// What a source holds once it is decompressed.
pub(super) enum Content {
    Text,
    Zip,
    Tar,
}

/// The text of a file that may be compressed, and is no archive.
pub fn decompressed<'a>(name: &str, file: impl Read + Send + 'a) -> Result<impl Read + Send + 'a> {
    match decompress(Bytes::Stream(Box::new(file)), name, &mut 0)? {
        (Content::Text, bytes) => Ok(bytes.into_stream()),
        _ => {
            Err(Error::new(ErrorKind::Unsupported, "this is an archive")
                .with_hint("unpack it first"))
        }
    }
}

/// Decompresses the source called `name`. `wrappings` counts the layers that are around it, those
/// of the archives that hold it among them.
pub(super) fn decompress<'a>(
    mut bytes: Bytes<'a>,
    name: &str,
    wrappings: &mut usize,
) -> Result<(Content, Bytes<'a>)> {
    let outside = *wrappings;
    while *wrappings < MOST_WRAPPINGS {
        let head = bytes.peek(TAR_HEADER_BYTES)?;
        let must_be_packed =
            is_archive_name(name) || *wrappings == outside && codec::split_name(name).1.is_some();
        *wrappings += 1;
        // No codec and no archive has fewer bytes than this.
        if must_be_packed && head.len() < 4 {
            return Err(codec::damaged(
                "compressed",
                &format!("the file has {} bytes", head.len()),
            ));
        } else if let Some(codec) = codec::detect(&head) {
            bytes = Bytes::Stream(codec.decompress(bytes.into_stream())?);
        } else if matches!(head[..], [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]) {
            return Ok((Content::Zip, bytes));
        } else if head.contains(&0) && (head.get(257..262) == Some(b"ustar") || is_tar_name(name)) {
            // The oldest tars have no mark, and neither has one that is empty or was cut early.
            return Ok((Content::Tar, bytes));
        } else {
            return Ok((Content::Text, bytes));
        }
    }
    let message = format!("archives and compression nest past the limit of {MOST_WRAPPINGS}");
    Err(Error::new(ErrorKind::Limit, message).with_hint("unpack the file first"))
}
