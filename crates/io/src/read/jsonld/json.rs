//! Just enough of JSON to find places in a document without parsing it.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::HashSet;
use rdfs_reasoner_store::canonical::{closing_quote, escaped_char_or_pair, unescape_with};

use crate::limits::{self, MOST_NESTING};
use crate::{Result, names};

/// The spans of the strings, brackets and commas in JSON text.
pub fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    let bytes = text.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + bytes[at..].iter().position(|byte| b"\"[]{},".contains(byte))?;
        at = if bytes[start] == b'"' { closing_quote(bytes, start + 1, b'"')? } else { start } + 1;
        Some(start..at)
    })
}

/// What must be known about a document before the library parses it.
#[derive(Default)]
pub struct Survey<'a> {
    /// The blank node labels that can be kept.
    pub labels: HashSet<&'a str>,
    pub depth: usize,
    /// The most strings in any one `@context`.
    pub context_strings: usize,
}

pub fn survey(text: &str) -> Result<Survey<'_>> {
    let mut survey = Survey::default();
    let mut depth = 0usize;
    // The depth of the `@context` key that is open, and the strings under it so far.
    let mut context: Option<(usize, usize)> = None;
    for span in tokens(text) {
        match &text[span.clone()] {
            "[" | "{" if depth == MOST_NESTING => {
                return Err(limits::too_deep().at(text.as_bytes(), span));
            }
            "[" | "{" => depth += 1,
            sign @ ("]" | "}" | ",") => {
                context = context.filter(|(start, _)| depth > *start);
                depth = depth.saturating_sub(usize::from(sign != ","));
            }
            quoted => {
                let label = quoted.strip_prefix("\"_:").and_then(|rest| rest.strip_suffix('"'));
                survey.labels.extend(label.filter(|label| names::is_blank_label(label)));
                if let Some((_, count)) = &mut context {
                    *count += 1;
                } else if string(quoted).is_some_and(|key| key == "@context") {
                    context = Some((depth, 0));
                }
                survey.context_strings =
                    survey.context_strings.max(context.map_or(0, |(_, count)| count));
            }
        }
        survey.depth = survey.depth.max(depth);
    }
    Ok(survey)
}

/// What a string in its quotes stands for.
pub fn string(quoted: &str) -> Option<Cow<'_, str>> {
    let escaped = |text: &str| {
        if text.starts_with('/') { Some(('/', 1)) } else { escaped_char_or_pair(text) }
    };
    unescape_with(&quoted[1..quoted.len() - 1], escaped)
}

/// `text` with spaces in place of the members whose keys start at these positions.
pub fn without_members(text: &str, starts: HashSet<usize>) -> String {
    let mut blanked = Vec::new();
    let mut last_comma = None;
    // Where the member being blanked starts, and how deep into its value this is.
    let mut open: Option<(usize, usize)> = None;
    for span in tokens(text) {
        let token = &text[span.clone()];
        open = match (open, token) {
            (None, _) if starts.contains(&span.start) => Some((span.start, 0)),
            (Some((start, 0)), ",") => {
                blanked.push(start..span.end);
                None
            }
            // The last member goes with the comma before it.
            (Some((start, 0)), "}") => {
                blanked.extend(last_comma.take().into_iter().chain(Some(start..span.start)));
                None
            }
            (Some((start, depth)), "[" | "{") => Some((start, depth + 1)),
            (Some((start, depth)), "]" | "}") => Some((start, depth.saturating_sub(1))),
            (Some(_), _) => open,
            (None, _) => {
                last_comma = (token == ",").then_some(span);
                None
            }
        };
    }
    blanked.sort_by_key(|span| span.start);
    let spaces =
        |span: Range<usize>| (span.clone(), text[span].replace(|c| c != '\n' && c != '\r', " "));
    edited(text, blanked.into_iter().map(spaces))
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
    let mut out = String::with_capacity(text.len());
    let mut copied = 0;
    for (span, replacement) in edits {
        out.extend([&text[copied..span.start], &replacement]);
        copied = span.end;
    }
    out + &text[copied..]
}
