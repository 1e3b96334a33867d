//! Makes text from the input safe to show in a message.

/// A message may quote a term of any length, so one that is longer than this loses its middle.
const MOST_MESSAGE_CHARS: usize = 600;

/// The start and the end of a long text, or all of a short one.
pub(crate) fn shortened(text: &str) -> String {
    let from_start = text.char_indices().nth(MOST_MESSAGE_CHARS / 2);
    let from_end = text.char_indices().nth_back(MOST_MESSAGE_CHARS / 2);
    match from_start.zip(from_end) {
        Some(((a, _), (b, _))) if a < b => format!("{}…{}", &text[..a], &text[b..]),
        _ => text.to_owned(),
    }
}

/// Escapes what could drive a terminal, reorder what it shows, or hide in it.
pub fn printable(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.into();
    }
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
