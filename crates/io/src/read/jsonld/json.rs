//! Just enough of JSON to find places in a document without parsing it.

use std::ops::Range;

use hashbrown::HashSet;
use rdfs_reasoner_store::spelling::closing_quote;

use crate::limits::{self, MOST_NESTING};
use crate::{Result, names};

/// The strings, brackets and commas of JSON.
pub fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let start = at + bytes[at..].iter().position(|byte| b"\"[]{},".contains(byte))?;
        at = if bytes[start] == b'"' { closing_quote(bytes, start + 1, b'"')? } else { start } + 1;
        Some(start..at)
    })
}

/// The blank node labels that can be kept, and the depth of nesting.
pub fn survey(text: &str) -> Result<(HashSet<&str>, usize)> {
    let (mut labels, mut depth, mut deepest) = (HashSet::new(), 0usize, 0);
    for span in tokens(text) {
        deepest = deepest.max(depth);
        match &text[span.clone()] {
            "[" | "{" if depth == MOST_NESTING => {
                return Err(limits::too_deep().at(text.as_bytes(), span));
            }
            "[" | "{" => depth += 1,
            "]" | "}" => depth = depth.saturating_sub(1),
            string => {
                let label = string.strip_prefix("\"_:").and_then(|rest| rest.strip_suffix('"'));
                labels.extend(label.filter(|label| names::is_blank_label(label)));
            }
        }
    }
    Ok((labels, deepest))
}

/// The start of a document, with its open brackets closed.
pub fn closed(start: &str) -> String {
    let mut open = Vec::new();
    for span in tokens(start) {
        match &start[span] {
            "[" => open.push(']'),
            "{" => open.push('}'),
            "]" | "}" => drop(open.pop()),
            _ => {}
        }
    }
    start.chars().chain(open.into_iter().rev()).collect()
}

/// The strings that are keys, with their quotes.
pub fn keys(text: &str) -> impl Iterator<Item = Range<usize>> {
    tokens(text)
        .filter(|span| span.len() > 1 && text[span.end..].trim_ascii_start().starts_with(':'))
}

/// `text` with each of the ascending spans replaced.
pub fn edited(text: &str, edits: impl Iterator<Item = (Range<usize>, String)>) -> String {
    let (mut out, mut copied) = (String::with_capacity(text.len()), 0);
    for (span, replacement) in edits {
        out.extend([&text[copied..span.start], &replacement]);
        copied = span.end;
    }
    out + &text[copied..]
}
