//! The W3C's formats for the results of SELECT and ASK. They are written here because the crate
//! `sparesults` cannot write a folded list.

use std::io::Write;

use oxrdf::Variable;
use rdfs_reasoner_sparql::Term;

use super::ResultsFormat::{self, Csv, Json, Spreadsheet, Xml};
use super::cells::{self, Style};
use crate::Result;

/// Text is written in pieces of this size, so a query that fails early writes nothing.
const PIECE_BYTES: usize = 1 << 16;
const XML_START: &str =
    "<?xml version=\"1.0\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

pub(super) fn boolean(format: ResultsFormat, answer: bool) -> String {
    match format {
        Json => format!("{{\"head\": {{}}, \"boolean\": {answer}}}\n"),
        Xml => format!("{XML_START}<head/>\n<boolean>{answer}</boolean>\n</sparql>\n"),
        Spreadsheet => format!("\u{FEFF}{answer}\r\n"),
        Csv => format!("{answer}\r\n"),
        _ => format!("{answer}\n"),
    }
}

pub(super) fn write_rows(
    style: Style<'_>,
    variables: &[Variable],
    rows: impl Iterator<Item = Result<Vec<Option<Term>>>>,
    output: &mut dyn Write,
) -> Result<()> {
    let mut text = head(style.format, variables);
    for (number, row) in rows.enumerate() {
        push_row(style, number, variables, &row?, &mut text)?;
        if text.len() >= PIECE_BYTES {
            output.write_all(text.as_bytes())?;
            text.clear();
        }
    }
    text += match style.format {
        Json => "\n]}}\n",
        Xml => "</results>\n</sparql>\n",
        _ => "",
    };
    Ok(output.write_all(text.as_bytes())?)
}

/// A variable's name needs no escape in any of the formats.
fn head(format: ResultsFormat, variables: &[Variable]) -> String {
    let names = |before: &str, after: &str, between: &str| {
        Vec::from_iter(variables.iter().map(|it| [before, it.as_str(), after].concat()))
            .join(between)
    };
    match format {
        Json => format!(
            "{{\"head\": {{\"vars\": [{}]}}, \"results\": {{\"bindings\": [",
            names("\"", "\"", ", ")
        ),
        Xml => format!(
            "{XML_START}<head>{}</head>\n<results>\n",
            names("<variable name=\"", "\"/>", "")
        ),
        Spreadsheet => format!("\u{FEFF}{}\r\n", names("", "", ",")),
        Csv => names("", "", ",") + "\r\n",
        _ => names("?", "", "\t") + "\n",
    }
}

fn push_row(
    style: Style<'_>,
    number: usize,
    variables: &[Variable],
    row: &[Option<Term>],
    out: &mut String,
) -> Result<()> {
    let (start, between, end) = match style.format {
        Json => (if number == 0 { "\n{" } else { ",\n{" }, ", ", "}"),
        Xml => ("<result>", "", "</result>\n"),
        Csv | Spreadsheet => ("", ",", "\r\n"),
        _ => ("", "\t", "\n"),
    };
    out.push_str(start);
    let has_names = matches!(style.format, Json | Xml);
    let columns = variables.iter().map(Variable::as_str).zip(row);
    for (at, (name, term)) in columns.filter(|(_, term)| term.is_some() || !has_names).enumerate() {
        out.push_str(if at > 0 { between } else { "" });
        let Some(term) = term else { continue };
        let (before, after) = match style.format {
            Json => (["\"", name, "\": "], ""),
            Xml => (["<binding name=\"", name, "\">"], "</binding>"),
            _ => ([""; 3], ""),
        };
        out.extend(before);
        cells::push(style, term, out)?;
        out.push_str(after);
    }
    out.push_str(end);
    Ok(())
}
