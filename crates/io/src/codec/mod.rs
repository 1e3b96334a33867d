//! Compression. A codec is an entry in [`CODECS`] and a file beside this one.

#[cfg(feature = "bzip2")]
mod bzip2;
#[cfg(any(feature = "bzip2", feature = "gzip"))]
mod cutter;
#[cfg(feature = "gzip")]
mod gzip;
#[cfg(any(feature = "gzip", feature = "xz", feature = "zstd"))]
mod members;
#[cfg(any(feature = "bzip2", feature = "gzip", feature = "zstd"))]
mod pipeline;
mod stream;
#[cfg(all(test, feature = "bzip2", feature = "gzip"))]
mod tests;
#[cfg(feature = "xz")]
mod xz;
#[cfg(feature = "zstd")]
mod zstd;

use std::io::{self, BufReader, Read};

pub(crate) use self::stream::{Content, Output, Stream};
use crate::{Error, ErrorKind, Result};

pub(crate) struct Codec {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a file that starts with these bytes is in this codec.
    is_start: fn(&[u8]) -> bool,
    /// Absent without the cargo feature of the same name.
    functions: Option<Functions>,
}

struct Functions {
    /// Reads all members, not just the first.
    decompress: for<'a> fn(stream::Input<'a>) -> io::Result<Stream<'a>>,
    compress: fn(Output<'_>, Content<'_>) -> io::Result<()>,
}

macro_rules! functions {
    ($feature:literal, $module:ident) => {{
        #[cfg(feature = $feature)]
        let functions =
            Some(Functions { decompress: $module::decompress, compress: $module::compress });
        #[cfg(not(feature = $feature))]
        let functions = None;
        functions
    }};
}

static CODECS: [Codec; 4] = [
    Codec {
        name: "gzip",
        extensions: &["gz", "gzip", "bgz"],
        is_start: |head| head.starts_with(b"\x1F\x8B"),
        functions: functions!("gzip", gzip),
    },
    Codec {
        name: "zstd",
        extensions: &["zst", "zstd"],
        // Parallel compressors start with a skippable frame.
        is_start: |head| {
            matches!(head, [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..])
        },
        functions: functions!("zstd", zstd),
    },
    Codec {
        name: "bzip2",
        extensions: &["bz2", "bzip2"],
        is_start: |head| matches!(head, [b'B', b'Z', b'h', b'1'..=b'9', ..]),
        functions: functions!("bzip2", bzip2),
    },
    Codec {
        name: "xz",
        extensions: &["xz"],
        is_start: |head| head.starts_with(b"\xFD7zXZ\0"),
        functions: functions!("xz", xz),
    },
];

pub(crate) fn detect(head: &[u8]) -> Option<&'static Codec> {
    CODECS.iter().find(|codec| (codec.is_start)(head))
}

/// A file's name without the extension of a codec, and that codec.
pub(crate) fn split_name(name: &str) -> (&str, Option<&'static Codec>) {
    let split = name.rsplit_once('.').and_then(|(stem, extension)| {
        let has_it =
            |codec: &&Codec| codec.extensions.iter().any(|it| it.eq_ignore_ascii_case(extension));
        Some((stem, Some(CODECS.iter().find(has_it)?)))
    });
    split.unwrap_or((name, None))
}

impl Codec {
    fn functions(&self) -> Result<&Functions> {
        self.functions.as_ref().ok_or_else(|| Error::missing_feature(self.name, self.name))
    }

    pub fn decompress<'a>(&self, input: Stream<'a>) -> Result<Stream<'a>> {
        let stream = (self.functions()?.decompress)(BufReader::with_capacity(1 << 16, input))?;
        Ok(Box::new(Decompressed(stream, self.name)))
    }

    pub fn compress(&self, output: Output<'_>, content: Content<'_>) -> Result<()> {
        Ok((self.functions()?.compress)(output, content)?)
    }
}

/// A decoder whose failures name its codec.
pub(crate) struct Decompressed<R>(pub R, pub &'static str);

impl<R: Read> Read for Decompressed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|cause| explain(cause, self.1))
    }
}

/// Words a decoder's failure, unless it only passes on that of its input.
pub(crate) fn explain(cause: io::Error, codec: &str) -> io::Error {
    let is_ours = cause.get_ref().is_some_and(|inner| inner.is::<Error>());
    if is_ours || cause.raw_os_error().is_some() || cause.kind() == io::ErrorKind::Interrupted {
        return cause;
    }
    if cause.kind() == io::ErrorKind::Unsupported {
        return Error::new(ErrorKind::Unsupported, cause.to_string())
            .with_hint("unpack the file first")
            .into();
    }
    damaged(codec, &cause).into()
}

pub(crate) fn damaged(codec: &str, cause: &dyn std::fmt::Display) -> Error {
    Error::new(ErrorKind::Encoding, format!("the {codec} data is truncated or damaged: {cause}"))
        .with_hint("download or copy the file again")
        .into_damage()
}
