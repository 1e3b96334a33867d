//! Turns any encoding into UTF-8. A byte that the encoding lacks is an error, never replaced.

use std::io::{self, Read};

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use super::bytes::Bytes;
use crate::codec::Stream;
use crate::place::count_lines;
use crate::{Error, ErrorKind, Result, Setting, phrase};

const CHUNK_BYTES: usize = 64 << 10;
/// How far into a page its `<meta>` may stand. A browser starts over if it meets one late.
const META_BYTES: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Encoding {
    /// This is not left to `encoding_rs`, which reads this label as windows-1252, as browsers do.
    Latin1,
    Other(&'static encoding_rs::Encoding),
}

impl Encoding {
    pub fn from_label(label: &str) -> Option<Self> {
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let bare = label.trim().replace(['-', '_'], "").to_ascii_lowercase();
        match &*bare {
            "latin1" | "l1" | "iso88591" => Some(Self::Latin1),
            "ascii" | "usascii" => Some(Self::Other(UTF_8)),
            _ => find(label)
                .or_else(|| find(&label.replace('_', "-")))
                .or_else(|| find(&bare))
                .map(Self::Other),
        }
    }
}

/// The user's choice of encoding.
#[derive(Clone, Copy)]
pub(super) struct Chosen {
    pub encoding: Encoding,
    /// Whether text that is valid UTF-8 is read as that anyway. With several inputs, the choice is
    /// taken to be about only those that need it.
    pub spares_utf8: bool,
}

/// How a text may declare its own encoding.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Declaration {
    None,
    Xml,
    Html,
}

/// The text as UTF-8. A byte-order mark decides its encoding, or else the user's choice, or else
/// what the text declares.
pub(super) fn to_utf8<'a>(
    mut bytes: Bytes<'a>,
    mut chosen: Option<Chosen>,
    declaration: Declaration,
) -> Result<Bytes<'a>> {
    let head = bytes.peek(256)?;
    if head.starts_with(b"\xFF\xFE\0\0") || head.starts_with(b"\0\0\xFE\xFF") {
        let error = Error::new(
            ErrorKind::Encoding,
            phrase!["the file is in UTF-32, which ", Setting::Encoding, " does not offer"],
        );
        return Err(error.with_hint("convert it with `iconv -f UTF-32 -t UTF-8`").at(b"", 0..0));
    }
    let mark = encoding_rs::Encoding::for_bom(&head);
    if let Some(Chosen { encoding, spares_utf8: true }) = chosen.filter(|_| mark.is_none())
        && is_plainly_utf8(&mut bytes, encoding)?
    {
        chosen = None;
    }
    let encoding = match (mark, chosen) {
        (Some((encoding, length)), _) => {
            bytes.skip(length)?;
            Encoding::Other(encoding)
        }
        (None, Some(chosen)) => chosen.encoding,
        (None, None) => {
            let page =
                if declaration == Declaration::Html { bytes.peek(META_BYTES)? } else { Vec::new() };
            in_meta(&page).map_or_else(|| unmarked(&head, declaration != Declaration::None), Ok)?
        }
    };
    let decoder = match encoding {
        Encoding::Other(encoding) if encoding == UTF_8 => return Ok(bytes),
        Encoding::Other(encoding) => Some(encoding.new_decoder_without_bom_handling()),
        Encoding::Latin1 => None,
    };
    let input = bytes.into_stream();
    let text = Vec::new();
    let transcoder = Transcoder { input, decoder, text, given: 0, lines: 0, is_done: false };
    Ok(Bytes::Stream(Box::new(transcoder)))
}

/// The encoding of text that has no byte-order mark. Unless the text may be XML, an XML declaration
/// in it is just a bad line, and says nothing about the encoding.
fn unmarked(head: &[u8], may_be_xml: bool) -> Result<Encoding> {
    let label = match head {
        [b'<', 0, b'?', 0, ..] if may_be_xml => return Ok(Encoding::Other(UTF_16LE)),
        [0, b'<', 0, b'?', ..] if may_be_xml => return Ok(Encoding::Other(UTF_16BE)),
        [1..128, 0, 1..128, 0, ..] => "utf-16le",
        [0, 1..128, 0, 1..128, ..] => "utf-16be",
        _ if may_be_xml => return declared(head),
        _ => return Ok(Encoding::Other(UTF_8)),
    };
    let error = Error::new(ErrorKind::Encoding, "this looks like UTF-16 without a byte-order mark");
    Err(error.with_hint(phrase!["pass ", (Setting::Encoding, label)]).at(&head[..4], 0..2))
}

/// The encoding that an XML declaration names, or else UTF-8.
fn declared(head: &[u8]) -> Result<Encoding> {
    let text = String::from_utf8_lossy(head);
    let label = (text.trim_start().strip_prefix("<?xml"))
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_whitespace()))
        .and_then(|rest| rest.split('>').next()?.split_once("encoding"))
        .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let Some(label) = label else { return Ok(Encoding::Other(UTF_8)) };
    match Encoding::from_label(label) {
        // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
        Some(Encoding::Other(it)) if it == UTF_16LE || it == UTF_16BE => Ok(Encoding::Other(UTF_8)),
        Some(encoding) => Ok(encoding),
        None => {
            let start = text.find(label).unwrap_or(0);
            Err(Error::new(
                ErrorKind::Encoding,
                format!("the declared encoding `{label}` is unknown"),
            )
            .with_hint(phrase!["name the file's real encoding with ", Setting::Encoding])
            .at(head, start..start + label.len()))
        }
    }
}

/// Whether all of the text is valid UTF-8, and that tells it from text in the `other` encoding.
fn is_plainly_utf8(bytes: &mut Bytes<'_>, other: Encoding) -> Result<bool> {
    if [UTF_16LE, UTF_16BE].map(Encoding::Other).contains(&other) {
        return Ok(false);
    }
    // This encoding has only the bytes of ASCII, and shifts between alphabets by escapes.
    let has_escapes = other == Encoding::Other(encoding_rs::ISO_2022_JP);
    let mut unfinished = Vec::new();
    let is_invalid = bytes.look_ahead(|chunk| {
        unfinished.extend_from_slice(chunk);
        let valid = match simdutf8::compat::from_utf8(&unfinished) {
            Ok(text) => text.len(),
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            Err(_) => return true,
        };
        unfinished.drain(..valid);
        has_escapes && chunk.contains(&0x1B)
    })?;
    Ok(!is_invalid && unfinished.is_empty())
}

/// The encoding that a page's `<meta>` declares, by the labels as browsers read them.
fn in_meta(head: &[u8]) -> Option<Encoding> {
    let head = String::from_utf8_lossy(head).to_ascii_lowercase();
    let mut rest = head.as_str();
    while let Some((_, tag)) = rest.split_once('<') {
        if tag.starts_with("!--") {
            rest = tag.split_once("-->")?.1;
            continue;
        }
        if let Some(name) = ["script", "style", "title"].into_iter().find(|it| tag.starts_with(it))
        {
            rest = tag.split_once(&format!("</{name}"))?.1;
            continue;
        }
        rest = tag;
        let Some(attributes) = tag.strip_prefix("meta").and_then(|it| it.split(['>', '<']).next())
        else {
            continue;
        };
        let Some((before, after)) = attributes.split_once("charset") else { continue };
        // In a `content`, it counts only with `http-equiv`.
        if before.contains("content") && !attributes.contains("http-equiv") {
            continue;
        }
        let value = after.trim_start().strip_prefix('=').unwrap_or_default();
        let label = value
            .split(|c: char| c.is_whitespace() || "\"';/".contains(c))
            .find(|it| !it.is_empty());
        if let Some(encoding) =
            label.and_then(|it| encoding_rs::Encoding::for_label_no_replacement(it.as_bytes()))
        {
            // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
            return Some(Encoding::Other(encoding.output_encoding()));
        }
    }
    None
}

pub(super) fn invalid(encoding: &str) -> Error {
    Error::new(ErrorKind::Encoding, format!("these bytes are not {encoding}")).with_hint(phrase![
        "name the file's encoding with ",
        Setting::Encoding,
        ", such as windows-1252 or latin1"
    ])
}

/// `text` as a string, or an error at its first byte that is not UTF-8.
pub(super) fn utf8(text: &[u8]) -> Result<&str> {
    simdutf8::compat::from_utf8(text)
        .map_err(|error| invalid("UTF-8").at(text, error.valid_up_to()..error.valid_up_to() + 1))
}

/// Reads text in another encoding as UTF-8.
struct Transcoder<'a> {
    input: Stream<'a>,
    /// `None` for Latin-1.
    decoder: Option<encoding_rs::Decoder>,
    /// Decoded text, from the start of a line, so that an error can show it.
    text: Vec<u8>,
    /// How many bytes of `text` have been handed to the caller.
    given: usize,
    /// The lines before `text`.
    lines: u64,
    is_done: bool,
}

impl Transcoder<'_> {
    fn drop_given_lines(&mut self) {
        // The last byte stays, as it may be half of a CR LF.
        let recent =
            self.text.len().saturating_sub(4 * CHUNK_BYTES)..self.text.len().saturating_sub(1);
        let Some(at) = memchr::memrchr2(b'\n', b'\r', &self.text[recent.clone()]) else { return };
        let end = recent.start + at + 1;
        let end = end + usize::from(self.text[end - 1..=end] == *b"\r\n");
        self.lines += count_lines(&self.text[..end]);
        self.text.drain(..end);
        self.given -= end;
    }

    fn decode_more(&mut self) -> Result<()> {
        self.drop_given_lines();
        let mut raw = Vec::with_capacity(CHUNK_BYTES);
        self.is_done =
            (&mut self.input).take(CHUNK_BYTES as u64).read_to_end(&mut raw)? < CHUNK_BYTES;
        let Some(decoder) = &mut self.decoder else {
            self.text.extend(encoding_rs::mem::decode_latin1(&raw).as_bytes());
            return Ok(());
        };
        let most = decoder.max_utf8_buffer_length_without_replacement(raw.len());
        let mut decoded = String::with_capacity(most.unwrap_or(4 * CHUNK_BYTES));
        let (result, _) =
            decoder.decode_to_string_without_replacement(&raw, &mut decoded, self.is_done);
        self.text.extend(decoded.as_bytes());
        if result == DecoderResult::InputEmpty {
            return Ok(());
        }
        let start = self.text.len();
        self.text.extend("\u{FFFD}".as_bytes());
        Err(invalid(decoder.encoding().name())
            .at(&self.text, start..start + 3)
            .after_lines(self.lines))
    }
}

impl Read for Transcoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.given == self.text.len() && !self.is_done {
            self.decode_more()?;
        }
        let count = (&self.text[self.given..]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}
