//! Guesses at where a text can be cut so that the parts parse on their own. A cut is always after a
//! line end. A wrong guess costs time, and nothing else.

/// Finds the last good place to cut in a stretch of text.
pub(super) type Cut = fn(&[u8]) -> Option<usize>;

/// The position after each line end, from the last.
fn line_starts(window: &[u8]) -> impl Iterator<Item = usize> {
    // Never between CR and LF, so never after a CR whose next byte is not known.
    let is_cut =
        |&at: &usize| window[at] == b'\n' || window.get(at + 1).is_some_and(|&next| next != b'\n');
    memchr::memchr2_iter(b'\n', b'\r', window).rev().filter(is_cut).map(|at| at + 1)
}

pub(super) fn after_line(window: &[u8]) -> Option<usize> {
    line_starts(window).next()
}

/// After a line that looks like the end of a graph, or else of a statement, or else after any.
pub(super) fn after_statement(window: &[u8]) -> Option<usize> {
    let after = |sign| {
        line_starts(window)
            .take(200)
            .find(|&at| window[..at].trim_ascii_end().last() == Some(&sign))
    };
    after(b'}').or_else(|| after(b'.')).or_else(|| after_line(window))
}

/// Before a line that starts the element of a named node, and is indented no more than any tag.
pub(super) fn before_top_level_element(window: &[u8]) -> Option<usize> {
    let (mut least_indent, mut cut, mut end) = (usize::MAX, None, window.len());
    for start in line_starts(window) {
        let line = &window[start..end];
        end = start;
        let tag = line.trim_ascii_start();
        let indent = line.len() - tag.len();
        if !tag.starts_with(b"<") || indent > least_indent {
            continue;
        } else if indent < least_indent {
            (least_indent, cut) = (indent, None);
        }
        let has = |word: &str| memchr::memmem::find(tag, word.as_bytes()).is_some();
        if cut.is_none() && (has("about=") || has(":ID=") || has("Description ")) {
            cut = Some(start);
        }
    }
    cut
}
