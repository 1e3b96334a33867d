//! The W3C's formats for the results of SELECT and ASK. `sparesults` has no place for a list.

use std::io::{BufWriter, Write};

use oxrdf::{Term, Variable};
use rdfs_reasoner_io::{Setting, phrase};

use super::ResultsFormat::{self, Csv, Json, Rdf, Spreadsheet, Tsv, Xml};
use super::cells;
use crate::closure::View;
use crate::{Error, Result};

const XML_START: &str =
    "<?xml version=\"1.0\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

pub(super) struct Table<W: Write> {
    format: ResultsFormat,
    output: BufWriter<W>,
}

impl<W: Write> Table<W> {
    pub fn new(format: ResultsFormat, output: W) -> Result<Self> {
        if let Rdf(format) = format {
            let message = format!("SELECT and ASK give a table, which {format} cannot hold");
            return Err(Error::invalid_option(
                message,
                phrase![
                    "give ",
                    Setting::ResultsFormat,
                    " one of tsv, csv, spreadsheet, json and xml"
                ],
            ));
        }
        Ok(Self { format, output: BufWriter::with_capacity(1 << 16, output) })
    }

    pub fn boolean(self, answer: bool) -> Result<()> {
        let text = match self.format {
            Json => format!("{{\"head\": {{}}, \"boolean\": {answer}}}\n"),
            Xml => format!("{XML_START}<head/>\n<boolean>{answer}</boolean>\n</sparql>\n"),
            Spreadsheet => format!("\u{FEFF}{answer}\r\n"),
            Csv => format!("{answer}\r\n"),
            Tsv | Rdf(_) => format!("{answer}\n"),
        };
        self.finish(&text)
    }

    /// `lists` is the closure, if its lists are to be folded.
    pub fn rows(
        mut self,
        variables: &[Variable],
        rows: impl Iterator<Item = Result<Vec<Option<Term>>>>,
        lists: Option<View<'_>>,
    ) -> Result<()> {
        // The head waits for the first row, so that a query that fails at once writes nothing.
        let mut text = self.head(variables);
        for (number, row) in rows.enumerate() {
            self.push_row(number, variables, &row?, lists, &mut text)?;
            self.output.write_all(text.as_bytes())?;
            text.clear();
        }
        text += match self.format {
            Json => "\n]}}\n",
            Xml => "</results>\n</sparql>\n",
            _ => "",
        };
        self.finish(&text)
    }

    fn finish(mut self, text: &str) -> Result<()> {
        self.output.write_all(text.as_bytes())?;
        Ok(self.output.flush()?)
    }

    /// A variable's name needs no escape in any of the formats.
    fn head(&self, variables: &[Variable]) -> String {
        let names = |before: &str, after: &str, between: &str| {
            Vec::from_iter(variables.iter().map(|it| [before, it.as_str(), after].concat()))
                .join(between)
        };
        match self.format {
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
            Tsv | Rdf(_) => names("?", "", "\t") + "\n",
        }
    }

    fn push_row(
        &self,
        number: usize,
        variables: &[Variable],
        row: &[Option<Term>],
        lists: Option<View<'_>>,
        out: &mut String,
    ) -> Result<()> {
        let (start, between, end) = match self.format {
            Json => (if number == 0 { "\n{" } else { ",\n{" }, ", ", "}"),
            Xml => ("<result>", "", "</result>\n"),
            Csv | Spreadsheet => ("", ",", "\r\n"),
            Tsv | Rdf(_) => ("", "\t", "\n"),
        };
        out.push_str(start);
        let has_names = matches!(self.format, Json | Xml);
        let columns = variables
            .iter()
            .enumerate()
            .map(|(at, name)| (name.as_str(), row.get(at).and_then(Option::as_ref)));
        for (at, (name, term)) in
            columns.filter(|(_, term)| term.is_some() || !has_names).enumerate()
        {
            out.push_str(if at > 0 { between } else { "" });
            let Some(term) = term else { continue };
            let (before, after) = match self.format {
                Json => (["\"", name, "\": "], ""),
                Xml => (["<binding name=\"", name, "\">"], "</binding>"),
                _ => ([""; 3], ""),
            };
            out.extend(before);
            cells::push(self.format, term, lists, out)?;
            out.push_str(after);
        }
        out.push_str(end);
        Ok(())
    }
}
