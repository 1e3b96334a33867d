//! Where in a text an error is.

use std::ops::Range;

use crate::printable::printable;

#[derive(Clone, Debug)]
pub struct Place {
    /// Counts from 1.
    pub line: u64,
    /// Counts characters, from 1.
    pub column: u64,
    /// The part of the line around the fault.
    pub excerpt: String,
    /// The bytes of `excerpt` that are at fault.
    pub marked: Range<usize>,
}

impl Place {
    /// How much of the line is shown on each side of the fault, and of the fault itself.
    const SHOWN_BYTES: usize = 70;

    /// The place of the bytes `span` in `text`, which starts a line.
    pub(crate) fn new(text: &[u8], span: Range<usize>) -> Self {
        let mut start = span.start.min(text.len());
        if start == text.len() && span.end > start {
            // Something missing at the very end is shown on the last line that has something on it.
            start = text.trim_ascii_end().len();
        }
        let line_start = memchr::memrchr2(b'\n', b'\r', &text[..start]).map_or(0, |at| at + 1);
        let line_end =
            memchr::memchr2(b'\n', b'\r', &text[start..]).map_or(text.len(), |at| start + at);
        // The excerpt must not be cut inside a character, which has at most three more bytes.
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
        let fault = shown(start..end);
        let cut = if to < line_end { "…" } else { "" };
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

/// Gives each item the line of its position in `text`, and puts them in that order.
pub(crate) fn lines_at<T>(text: &[u8], mut positions: Vec<(T, usize)>) -> Vec<(T, u64)> {
    positions.sort_by_key(|(_, position)| *position);
    let (mut line, mut counted) = (1, 0);
    let with_line = |(item, position)| {
        line += count_lines(&text[counted..position]);
        counted = position;
        (item, line)
    };
    positions.into_iter().map(with_line).collect()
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
