//! Cuts the long array of a document into slices of items, which can be read side by side.

use std::ops::Range;

use rdfs_reasoner_store::canonical::closing_quote;

/// The items of a document that is an array, or of the `@graph` of one that describes nothing else.
pub struct Slices {
    /// From after the opening bracket to before the closing one, without the commas in between.
    ranges: Vec<Range<usize>>,
}

impl Slices {
    /// Only strings and brackets are looked at, so the text may yet be ill-formed. `None` unless
    /// there are several slices, of at least `size` bytes.
    pub fn of(text: &[u8], size: usize) -> Option<Self> {
        let mut signs = Signs { text, at: 0 };
        let ranges = match signs.next()? {
            (b'[', _) => signs.slices(size)?,
            (b'{', _) => signs.slices_of_graph(size)?,
            _ => return None,
        };
        // What is around the array is parsed again for each slice.
        let around = text.len() - (ranges.last()?.end - ranges.first()?.start);
        let has_item = |range: &Range<usize>| !text[range.clone()].trim_ascii_start().is_empty();
        (ranges.len() > 1 && around <= size.max(1 << 10) && ranges.iter().all(has_item))
            .then_some(Self { ranges })
    }

    pub fn ranges(&self) -> &[Range<usize>] {
        &self.ranges
    }

    /// The items before a slice, and those after it. Without them the text is a smaller document.
    pub fn gaps(&self, slice: &Range<usize>) -> [Range<usize>; 2] {
        [self.ranges[0].start..slice.start, slice.end..self.ranges[self.ranges.len() - 1].end]
    }
}

/// The brackets, commas and strings of a text: the first byte of each, and its span.
struct Signs<'a> {
    text: &'a [u8],
    at: usize,
}

impl Iterator for Signs<'_> {
    type Item = (u8, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let is_sign = |byte: &u8| matches!(byte, b'"' | b',' | b'[' | b']' | b'{' | b'}');
        let start = self.at + self.text[self.at..].iter().position(is_sign)?;
        let sign = self.text[start];
        self.at = 1 + if sign == b'"' { closing_quote(self.text, start + 1, b'"')? } else { start };
        Some((sign, start..self.at))
    }
}

impl Signs<'_> {
    /// Reads the rest of an array or object, and cuts it at its own commas.
    fn slices(&mut self, size: usize) -> Option<Vec<Range<usize>>> {
        let (mut ranges, mut start, mut depth) = (Vec::new(), self.at, 0_usize);
        loop {
            match self.next()? {
                (b'[' | b'{', _) => depth += 1,
                (b']' | b'}', _) if depth > 0 => depth -= 1,
                (b']' | b'}', span) => {
                    ranges.push(start..span.start);
                    return Some(ranges);
                }
                (b',', span) if depth == 0 && span.start - start >= size => {
                    ranges.push(start..span.start);
                    start = span.end;
                }
                _ => {}
            }
        }
    }

    /// Reads the rest of an object. A graph with an `@id` has the same name in each slice.
    fn slices_of_graph(&mut self, size: usize) -> Option<Vec<Range<usize>>> {
        let (mut ranges, mut key) = (None, None::<&[u8]>);
        loop {
            match (self.next()?, key) {
                ((b'"', span), None) => match &self.text[span] {
                    name @ (b"\"@context\"" | b"\"@graph\"" | b"\"@id\"") => key = Some(name),
                    _ => return None,
                },
                ((b'[', _), Some(b"\"@graph\"")) => ranges = Some(self.slices(size)?),
                ((b'[' | b'{', _), _) => drop(self.slices(usize::MAX)?),
                ((b',', _), _) => key = None,
                ((b'}' | b']', _), _) => return ranges,
                _ => {}
            }
        }
    }
}
