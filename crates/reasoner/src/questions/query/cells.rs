//! One value in each of the formats for results. Triple terms recurse, to their limit of nesting.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Term, Triple};
use rdfs_reasoner_io::{self as rdf_io, Prefixes, names, printable, xml};
use rdfs_reasoner_store::canonical::{push_iri, push_literal, push_string};
use rdfs_reasoner_store::vocab::XSD;

use super::ResultsFormat::{self, Csv, Json, Spreadsheet, Table, Xml};
use crate::closure::View;
use crate::questions::members::list::{Part, push_parts};
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Style<'a> {
    pub format: ResultsFormat,
    /// The closure, if its lists are to be folded.
    pub lists: Option<View<'a>>,
    /// Those that IRIs are shortened with.
    pub prefixes: Option<&'a Prefixes>,
}

pub(super) fn push(style: Style<'_>, term: &Term, out: &mut String) -> Result<()> {
    let Style { format, lists, prefixes } = style;
    let list = lists.and_then(|view| {
        let mut parts = Vec::new();
        view.unfold(view.dictionary().find_term(term.as_ref())?, &mut parts).ok()?;
        (parts.len() > 1).then_some((parts, view.dictionary()))
    });
    let Some((parts, dictionary)) = list else { return push_term(style, term, out) };
    let (open, between, close) = match format {
        Json => ("{\"type\": \"list\", \"value\": [", ", ", "]}"),
        Xml => ("<list>", "", "</list>"),
        _ => {
            let mut text = Vec::new();
            push_parts(&parts, &mut text, |id, text| {
                text.extend(turtle(&dictionary.term(id), prefixes).bytes())
            });
            push_text(format, &String::from_utf8_lossy(&text), out);
            return Ok(());
        }
    };
    for (at, &part) in parts.iter().enumerate() {
        out.push_str(if at > 0 && parts[at - 1] != Part::Open && part != Part::Close {
            between
        } else {
            ""
        });
        match part {
            Part::Open => out.push_str(open),
            Part::Term(id) => push_term(style, &dictionary.term(id), out)?,
            Part::Close => out.push_str(close),
        }
    }
    Ok(())
}

fn push_term(style: Style<'_>, term: &Term, out: &mut String) -> Result<()> {
    let format = style.format;
    match (format, term) {
        (Json, _) => push_json(term, out),
        (Xml, _) => push_xml(term, out)?,
        (Csv | Spreadsheet, Term::NamedNode(node)) => push_text(format, node.as_str(), out),
        (Spreadsheet, Term::Literal(literal)) if is_number(literal) => {
            out.push_str(literal.value())
        }
        (Csv | Spreadsheet, Term::Literal(literal)) => push_text(format, literal.value(), out),
        _ => push_text(format, &turtle(term, style.prefixes), out),
    }
    Ok(())
}

fn is_number(literal: &Literal) -> bool {
    let is_xsd = literal.datatype().as_str().starts_with(XSD) && literal.datatype() != xsd::STRING;
    is_xsd
        && names::number(literal.value().as_bytes())
            .is_some_and(|(_, length)| length == literal.value().len())
}

fn push_text(format: ResultsFormat, text: &str, out: &mut String) {
    match format {
        Csv | Spreadsheet => push_field(format, text, out),
        Table => out.push_str(&printable(text)),
        _ => out.push_str(text),
    }
}

fn push_field(format: ResultsFormat, text: &str, out: &mut String) {
    let is_formula = text.starts_with(['\t', '\r'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let guard = if format == Spreadsheet && is_formula { "'" } else { "" };
    // Where a semicolon separates cells, what follows a bare one would start a new cell.
    let is_special = |c| {
        matches!(c, '"' | ',' | '\n' | '\r') || format == Spreadsheet && matches!(c, ';' | '\t')
    };
    if text.contains(is_special) {
        out.extend(["\"", guard, &text.replace('"', "\"\""), "\""]);
    } else {
        out.extend([guard, text]);
    }
}

fn parts(triple: &Triple) -> [(&'static str, Term); 3] {
    [
        ("subject", triple.subject.clone().into()),
        ("predicate", triple.predicate.clone().into()),
        ("object", triple.object.clone()),
    ]
}

fn turtle(term: &Term, prefixes: Option<&Prefixes>) -> String {
    let mut out = String::new();
    let push_name = |out: &mut String, iri: &str| match prefixes.and_then(|it| it.abbreviate(iri)) {
        Some((prefix, local)) => out.extend([prefix, ":", local]),
        None => push_iri(out, iri),
    };
    match term {
        Term::NamedNode(node) => push_name(&mut out, node.as_str()),
        Term::BlankNode(node) => out.extend(["_:", node.as_str()]),
        Term::Literal(literal) if names::is_bare(literal.value(), literal.datatype().as_str()) => {
            out.push_str(literal.value())
        }
        Term::Literal(literal) if is_typed(literal) => {
            push_string(&mut out, literal.value());
            out.push_str("^^");
            push_name(&mut out, literal.datatype().as_str());
        }
        Term::Literal(literal) => push_literal(&mut out, literal.as_ref()),
        Term::Triple(triple) => {
            let parts = parts(triple).map(|(_, term)| turtle(&term, prefixes));
            out.extend(["<<( ", &parts.join(" "), " )>>"])
        }
    }
    out
}

fn is_typed(literal: &Literal) -> bool {
    literal.language().is_none() && literal.datatype() != xsd::STRING
}

/// The kind of a term other than a triple term, its text, and a literal's attributes.
fn describe(term: &Term) -> (&'static str, &str, Vec<(&'static str, String)>) {
    match term {
        Term::NamedNode(node) => ("uri", node.as_str(), Vec::new()),
        Term::BlankNode(node) => ("bnode", node.as_str(), Vec::new()),
        Term::Literal(literal) => {
            let attributes = [
                literal.language().map(|tag| ("xml:lang", tag.into())),
                literal.direction().map(|direction| ("its:dir", direction.to_string())),
                is_typed(literal).then(|| ("datatype", literal.datatype().as_str().into())),
            ];
            ("literal", literal.value(), attributes.into_iter().flatten().collect())
        }
        Term::Triple(_) => ("triple", "", Vec::new()),
    }
}

fn push_json(term: &Term, out: &mut String) {
    let (kind, text, attributes) = describe(term);
    out.extend(["{\"type\": \"", kind, "\", \"value\": "]);
    if let Term::Triple(triple) = term {
        for (start, (role, term)) in ["{\"", ", \"", ", \""].into_iter().zip(parts(triple)) {
            out.extend([start, role, "\": "]);
            push_json(&term, out);
        }
        out.push('}');
    } else {
        push_string(out, text);
    }
    for (name, value) in attributes {
        out.extend([", \"", name, "\": "]);
        push_string(out, &value);
    }
    out.push('}');
}

fn push_xml(term: &Term, out: &mut String) -> Result<()> {
    let (kind, text, attributes) = describe(term);
    if !text
        .chars()
        .chain(attributes.iter().flat_map(|(_, value)| value.chars()))
        .all(names::is_xml_char)
    {
        let error = rdf_io::Error::new(
            rdf_io::ErrorKind::Unwritable,
            format!("XML cannot hold {}", turtle(term, None)),
        );
        return Err(Error(error.with_hint("write another format, such as json")));
    }
    out.extend(["<", kind]);
    for (name, value) in attributes {
        if name == "its:dir" {
            out.extend([" xmlns:its=\"", xml::ITS, "\" its:version=\"2.0\""]);
        }
        xml::push_attribute(out, name, &value);
    }
    out.push('>');
    xml::push_text(out, text);
    if let Term::Triple(triple) = term {
        for (role, term) in parts(triple) {
            out.extend(["<", role, ">"]);
            push_xml(&term, out)?;
            out.extend(["</", role, ">"]);
        }
    }
    out.extend(["</", kind, ">"]);
    Ok(())
}
