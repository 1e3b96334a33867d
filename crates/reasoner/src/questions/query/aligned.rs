//! Rows as a table for people to read.

use std::io::Write;

use oxrdf::Variable;
use rdfs_reasoner_io::printable;
use rdfs_reasoner_sparql::Term;
use unicode_width::UnicodeWidthStr;

use super::cells::{self, Style};
use crate::Result;

/// So many rows are read before they are written. Later ones may widen the columns.
const ROWS_PER_PAGE: usize = 10_000;
/// A wider value is written whole, but does not widen its column for the other rows.
const WIDEST_COLUMN: usize = 100;
const GAP: usize = 2;

pub(super) fn write_rows(
    style: Style<'_>,
    variables: &[Variable],
    mut rows: impl Iterator<Item = Result<Vec<Option<Term>>>>,
    output: &mut dyn Write,
) -> Result<()> {
    let names = Vec::from_iter(variables.iter().map(|it| printable(it.as_str())));
    let mut widths = Vec::from_iter(names.iter().map(|name| name.width()));
    let mut head = Some(names);
    loop {
        let page = rows.by_ref().take(ROWS_PER_PAGE).map(|row| texts(style, &row?));
        let page = page.collect::<Result<Vec<_>>>()?;
        for (at, width) in widths.iter_mut().enumerate() {
            let fitting = page.iter().map(|row| row[at].width()).filter(|&it| it <= WIDEST_COLUMN);
            *width = fitting.fold(*width, usize::max);
        }
        let mut text = String::new();
        if let Some(names) = head.take() {
            push_line(&names, &widths, &mut text);
            push_line(&Vec::from_iter(widths.iter().map(|&it| "-".repeat(it))), &widths, &mut text);
        }
        page.iter().for_each(|row| push_line(row, &widths, &mut text));
        output.write_all(text.as_bytes())?;
        if page.len() < ROWS_PER_PAGE {
            return Ok(());
        }
    }
}

fn texts(style: Style<'_>, row: &[Option<Term>]) -> Result<Vec<String>> {
    let text = |cell: &Option<Term>| {
        let mut text = String::new();
        cell.iter().try_for_each(|term| cells::push(style, term, &mut text))?;
        Ok(text)
    };
    row.iter().map(text).collect()
}

fn push_line(cells: &[String], widths: &[usize], out: &mut String) {
    for (cell, width) in cells.iter().zip(widths) {
        out.push_str(cell);
        out.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + GAP));
    }
    out.truncate(out.trim_end_matches(' ').len());
    out.push('\n');
}
