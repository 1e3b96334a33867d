//! One value in each of the formats for results, written from its canonical N-Triples text. Triple
//! terms recurse, to their limit of nesting.

use rdfs_reasoner_io::{self as rdf_io, Prefixes, names, printable, xml};
use rdfs_reasoner_sparql::Term;
use rdfs_reasoner_store::canonical::{
    Parts, Suffix, push_iri, push_string, split_literal, split_triple_term,
};
use rdfs_reasoner_store::vocab::XSD;

use super::ResultsFormat::{self, Csv, Json, Spreadsheet, Table, Xml};
use crate::closure::View;
use crate::questions::members::list::{Part, push_parts};
use crate::{Error, Result};

const ROLES: [&str; 3] = ["subject", "predicate", "object"];

#[derive(Clone, Copy)]
pub(super) struct Style<'a> {
    pub view: View<'a>,
    pub format: ResultsFormat,
    pub folds_lists: bool,
    /// Those that IRIs are shortened with.
    pub prefixes: Option<&'a Prefixes>,
}

pub(super) fn push(style: Style<'_>, term: &Term, out: &mut String) -> Result<()> {
    let dictionary = style.view.dictionary();
    let mut parts = Vec::new();
    let is_list =
        style.folds_lists && term.id().is_some_and(|id| style.view.unfold(id, &mut parts).is_ok());
    if !is_list || parts.len() <= 1 {
        return push_term(style, &term.text(dictionary), out);
    }
    let (open, between, close) = match style.format {
        Json => ("{\"type\": \"list\", \"value\": [", ", ", "]}"),
        Xml => ("<list>", "", "</list>"),
        _ => {
            let mut text = Vec::new();
            push_parts(&parts, &mut text, |id, text| {
                text.extend(turtle(&dictionary.to_string(id), style.prefixes).bytes())
            });
            push_text(style.format, &String::from_utf8_lossy(&text), out);
            return Ok(());
        }
    };
    for (at, &part) in parts.iter().enumerate() {
        if at > 0 && parts[at - 1] != Part::Open && part != Part::Close {
            out.push_str(between);
        }
        match part {
            Part::Open => out.push_str(open),
            Part::Term(id) => push_term(style, &dictionary.to_string(id), out)?,
            Part::Close => out.push_str(close),
        }
    }
    Ok(())
}

fn push_term(
    Style { format, prefixes, .. }: Style<'_>,
    term: &str,
    out: &mut String,
) -> Result<()> {
    match format {
        Json => push_json(term, out),
        Xml => push_xml(term, out)?,
        Csv | Spreadsheet if split_triple_term(term).is_some() => {
            let mut text = String::new();
            push_in_csv_triple_term(term, &mut text);
            push_field(format, &text, out);
        }
        Csv | Spreadsheet => match Parts::of(term) {
            Parts::Literal(value, Suffix::Datatype(datatype)) if is_number(&value, &datatype) => {
                out.push_str(&value)
            }
            Parts::Iri(text) | Parts::Literal(text, _) => push_text(format, &text, out),
            Parts::Blank(_) => push_text(format, term, out),
        },
        Table => push_text(format, &turtle(term, prefixes), out),
        _ => push_turtle(term, None, out),
    }
    Ok(())
}

/// Appends a triple term, or a part of one, as [CSV] has it: an IRI without its brackets, and a
/// literal as its text in quotes. The field as a whole is still to be quoted.
///
/// [CSV]: https://www.w3.org/TR/sparql12-results-csv-tsv/
fn push_in_csv_triple_term(term: &str, out: &mut String) {
    if let Some(parts) = split_triple_term(term) {
        out.push_str("<<( ");
        for part in parts {
            push_in_csv_triple_term(part, out);
            out.push(' ');
        }
        return out.push_str(")>>");
    }
    match Parts::of(term) {
        Parts::Iri(iri) => out.push_str(&iri),
        Parts::Blank(_) => out.push_str(term),
        Parts::Literal(text, _) => out.extend(["\"", &text.replace('"', "\"\""), "\""]),
    }
}

fn is_number(value: &str, datatype: &str) -> bool {
    datatype.starts_with(XSD)
        && names::number(value.as_bytes()).is_some_and(|(_, length)| length == value.len())
}

fn push_text(format: ResultsFormat, text: &str, out: &mut String) {
    match format {
        Csv | Spreadsheet => push_field(format, text, out),
        Table => out.push_str(&printable(text)),
        _ => out.push_str(text),
    }
}

fn push_field(format: ResultsFormat, text: &str, out: &mut String) {
    let is_formula = || {
        text.starts_with(['\t', '\r'])
            || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    };
    let guard = if format == Spreadsheet && is_formula() { "'" } else { "" };
    // Where a semicolon separates cells, what follows a bare one would start a new cell.
    let is_special = |byte| {
        matches!(byte, b'"' | b',' | b'\n' | b'\r')
            || format == Spreadsheet && matches!(byte, b';' | b'\t')
    };
    if text.bytes().any(is_special) {
        out.extend(["\"", guard, &text.replace('"', "\"\""), "\""]);
    } else {
        out.extend([guard, text]);
    }
}

fn turtle(term: &str, prefixes: Option<&Prefixes>) -> String {
    let mut out = String::new();
    push_turtle(term, prefixes, &mut out);
    out
}

fn push_turtle(term: &str, prefixes: Option<&Prefixes>, out: &mut String) {
    if let Some(parts) = split_triple_term(term) {
        out.push_str("<<( ");
        for part in parts {
            push_turtle(part, prefixes, out);
            out.push(' ');
        }
        return out.push_str(")>>");
    }
    let is_typed = term.starts_with('"') && term.ends_with('>');
    if !is_typed && prefixes.is_none() {
        return out.push_str(term);
    }
    let push_name = |out: &mut String, iri: &str| match prefixes.and_then(|it| it.abbreviate(iri)) {
        Some((prefix, local)) => out.extend([prefix, ":", local]),
        None => push_iri(out, iri),
    };
    match Parts::of(term) {
        Parts::Iri(iri) => push_name(out, &iri),
        Parts::Literal(value, Suffix::Datatype(datatype)) if names::is_bare(&value, &datatype) => {
            out.push_str(&value)
        }
        Parts::Literal(_, Suffix::Datatype(datatype)) => {
            out.extend([split_literal(term).0, "^^"]);
            push_name(out, &datatype);
        }
        _ => out.push_str(term),
    }
}

/// The kind of a term, its text, and a literal's attributes.
fn describe<'a>(
    term: &'a Parts<'_>,
) -> (&'static str, &'a str, impl Iterator<Item = (&'static str, &'a str)> + Clone) {
    let (kind, text, attributes) = match term {
        Parts::Iri(iri) => ("uri", &**iri, [None; 2]),
        Parts::Blank(label) => ("bnode", *label, [None; 2]),
        Parts::Literal(value, Suffix::None) => ("literal", &**value, [None; 2]),
        Parts::Literal(value, Suffix::Datatype(iri)) => {
            ("literal", &**value, [Some(("datatype", &**iri)), None])
        }
        Parts::Literal(value, Suffix::Language(tag, direction)) => {
            let direction =
                direction.map(|it| if it == oxrdf::BaseDirection::Ltr { "ltr" } else { "rtl" });
            ("literal", &**value, [Some(("xml:lang", *tag)), direction.map(|it| ("its:dir", it))])
        }
    };
    (kind, text, attributes.into_iter().flatten())
}

fn push_json(term: &str, out: &mut String) {
    if let Some(parts) = split_triple_term(term) {
        out.push_str("{\"type\": \"triple\", \"value\": ");
        for ((start, role), part) in ["{\"", ", \"", ", \""].into_iter().zip(ROLES).zip(parts) {
            out.extend([start, role, "\": "]);
            push_json(part, out);
        }
        return out.push_str("}}");
    }
    let parts = Parts::of(term);
    let (kind, text, attributes) = describe(&parts);
    out.extend(["{\"type\": \"", kind, "\", \"value\": "]);
    push_string(out, text);
    for (name, value) in attributes {
        out.extend([", \"", name, "\": "]);
        push_string(out, value);
    }
    out.push('}');
}

fn push_xml(term: &str, out: &mut String) -> Result<()> {
    if let Some(parts) = split_triple_term(term) {
        out.push_str("<triple>");
        for (role, part) in ROLES.into_iter().zip(parts) {
            out.extend(["<", role, ">"]);
            push_xml(part, out)?;
            out.extend(["</", role, ">"]);
        }
        out.push_str("</triple>");
        return Ok(());
    }
    let parts = Parts::of(term);
    let (kind, text, attributes) = describe(&parts);
    let mut texts = attributes.clone().map(|(_, value)| value).chain([text]);
    if !texts.all(|text| text.chars().all(names::is_xml_char)) {
        let error =
            rdf_io::Error::new(rdf_io::ErrorKind::Unwritable, format!("XML cannot hold {term}"));
        return Err(Error(error.with_hint("write another format, such as json")));
    }
    out.extend(["<", kind]);
    for (name, value) in attributes {
        if name == "its:dir" {
            out.extend([" xmlns:its=\"", xml::ITS, "\" its:version=\"2.0\""]);
        }
        xml::push_attribute(out, name, value);
    }
    out.push('>');
    xml::push_text(out, text);
    out.extend(["</", kind, ">"]);
    Ok(())
}
