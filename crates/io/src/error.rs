use std::ops::{Deref, Range};
use std::{fmt, io};

use rdfs_reasoner_store::DictionaryFull;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Io,
    Syntax,
    Encoding,
    Unsupported,
    Limit,
    InvalidOption,
    Unwritable,
    BrokenList,
    Cancelled,
}

/// What went wrong, where, and what to do. All its text is safe to show on a terminal.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
pub struct Details {
    pub kind: ErrorKind,
    pub message: String,
    pub hint: Option<String>,
    pub file: Option<String>,
    pub place: Option<Place>,
    pub cause: Option<io::Error>,
}

#[derive(Clone, Debug)]
pub struct Place {
    /// From 1.
    pub line: u64,
    /// From 1, in characters.
    pub column: u64,
    /// The part of the line around the fault.
    pub excerpt: String,
    /// The bytes of `excerpt` that are at fault.
    pub marked: Range<usize>,
}

/// A message may quote a term of any length.
const MOST_MESSAGE_CHARS: usize = 600;

impl Error {
    pub fn new(kind: ErrorKind, message: impl AsRef<str>) -> Self {
        let message = printable(&shortened(message.as_ref()));
        Self(Box::new(Details { kind, message, hint: None, file: None, place: None, cause: None }))
    }

    pub fn syntax(message: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    pub fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the work was cancelled")
    }

    /// Says what to do next, unless that is already said.
    pub fn with_hint(mut self, hint: impl AsRef<str>) -> Self {
        self.0.hint.get_or_insert_with(|| printable(&shortened(hint.as_ref())));
        self
    }

    /// As [`Self::with_hint`], in place of what was said.
    pub(crate) fn with_only_hint(mut self, hint: &str) -> Self {
        self.0.hint = None;
        self.with_hint(hint)
    }

    /// Names the file, unless one is already named.
    pub fn in_file(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| printable(file));
        self
    }

    /// Points at `span` of `text`, unless the error already has a place. `text` starts a line.
    pub fn at(mut self, text: &[u8], span: Range<usize>) -> Self {
        self.0.place.get_or_insert_with(|| Place::new(text, span));
        self
    }

    /// Moves the place down by the lines that came before the text it was found in.
    pub(crate) fn after_lines(mut self, lines: u64) -> Self {
        self.0.place.iter_mut().for_each(|place| place.line += lines);
        self
    }

    pub(crate) fn missing_feature(what: &str, feature: &str) -> Self {
        Self::new(ErrorKind::Unsupported, format!("this build does not support {what}"))
            .with_hint(format!("enable the cargo feature `{feature}`"))
    }
}

impl Deref for Error {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, &self.place) {
            (Some(file), Some(at)) => write!(f, "{file}:{}:{}: ", at.line, at.column)?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(at)) => write!(f, "line {}, column {}: ", at.line, at.column)?,
            (None, None) => {}
        }
        f.write_str(&self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, " ({hint})"))
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        // Stages that implement `Read` wrap their own errors.
        let cause = match cause.downcast::<Self>() {
            Ok(error) => return error,
            Err(cause) => cause,
        };
        let text = cause.to_string();
        let mut error = Self::new(ErrorKind::Io, text.split(" (os error").next().unwrap_or(&text));
        let hint = match cause.kind() {
            io::ErrorKind::NotFound => Some("check the path"),
            io::ErrorKind::PermissionDenied => Some("check its permissions, and its folder's"),
            io::ErrorKind::StorageFull
            | io::ErrorKind::FileTooLarge
            | io::ErrorKind::QuotaExceeded => {
                Some("make room, or write a compressed file (.zst, .gz)")
            }
            _ => None,
        };
        (error.0.hint, error.0.cause) = (hint.map(String::from), Some(cause));
        error
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}

impl From<DictionaryFull> for Error {
    fn from(_: DictionaryFull) -> Self {
        Self::new(ErrorKind::Limit, "the input passes the limit of 4,294,967,295 distinct terms")
            .with_hint("split the data, and reason over each part with the schema")
    }
}

impl Place {
    /// How much of the line is shown on each side of the fault, and of the fault itself.
    const SHOWN_BYTES: usize = 70;

    fn new(text: &[u8], span: Range<usize>) -> Self {
        let mut start = span.start.min(text.len());
        if start == text.len() && span.end > start {
            // Something missing at the very end is shown on the last line that has something on it.
            start = text.trim_ascii_end().len();
        }
        let line_start = memchr::memrchr2(b'\n', b'\r', &text[..start]).map_or(0, |at| at + 1);
        let line_end =
            memchr::memchr2(b'\n', b'\r', &text[start..]).map_or(text.len(), |at| start + at);
        let boundary = |at: usize| {
            let is_inside_char =
                |&at: &usize| text.get(at).is_some_and(|&byte| is_continuation(byte));
            (at..line_end.min(at + 3))
                .find(|at| !is_inside_char(at))
                .unwrap_or(line_end.min(at + 3))
        };
        let from = boundary(line_start.max(start.saturating_sub(Self::SHOWN_BYTES))).min(start);
        let end = boundary(span.end.clamp(start, line_end.min(start + Self::SHOWN_BYTES)));
        let to = boundary(line_end.min(end + Self::SHOWN_BYTES));

        let shown = |range: Range<usize>| {
            printable(&String::from_utf8_lossy(&text[range]).replace('\t', " "))
        };
        let before = if from > line_start { "…" } else { "" }.to_owned() + &shown(from..start);
        let (fault, cut) = (shown(start..end), if to < line_end { "…" } else { "" });
        Self {
            line: count_lines(&text[..line_start]) + 1,
            column: count_chars(&text[line_start..start]) as u64 + 1,
            marked: before.len()..before.len() + fault.len(),
            excerpt: before + &fault + &shown(end..to) + cut,
        }
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

pub(crate) fn count_chars(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| !is_continuation(byte)).count()
}

/// The number of line ends: LF, CR LF or CR.
pub(crate) fn count_lines(text: &[u8]) -> u64 {
    let lone_returns =
        memchr::memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n'));
    (memchr::memchr_iter(b'\n', text).count() + lone_returns.count()) as u64
}

fn shortened(text: &str) -> String {
    let from_start = text.char_indices().nth(MOST_MESSAGE_CHARS / 2);
    let from_end = text.char_indices().nth_back(MOST_MESSAGE_CHARS / 2);
    match from_start.zip(from_end) {
        Some(((a, _), (b, _))) if a < b => format!("{}…{}", &text[..a], &text[b..]),
        _ => text.to_owned(),
    }
}

/// Escapes what could drive a terminal, reorder what it shows, or hide in it.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        let is_hidden = matches!(c, '\u{200B}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}');
        if c.is_control() || is_hidden {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    #[test]
    fn a_place_counts_characters_and_every_kind_of_line_end() {
        let place = Place::new("a\r\nb\rc\néé \u{1b}x y".as_bytes(), 12..14);
        assert_eq!((place.line, place.column), (4, 4));
        assert_eq!((&*place.excerpt, &place.excerpt[place.marked]), ("éé \\u{1b}x y", "\\u{1b}x"));
    }

    proptest! {
        #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn any_span_of_any_bytes_has_a_short_printable_place(
            text in prop::collection::vec(prop_oneof![any::<u8>(), Just(0x80)], 0..400),
            start in 0..410usize,
            end in 0..410usize,
        ) {
            let place = Place::new(&text, start..end);
            prop_assert!(place.excerpt.get(place.marked).is_some());
            prop_assert!(!place.excerpt.contains(char::is_control));
        }
    }
}
