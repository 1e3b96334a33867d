//! Web pages: RDFa 1.1 in HTML and XHTML, and JSON-LD in `<script>`.
//!
//! | step | module |
//! | --- | --- |
//! | parse the page into a tree | `html` or `xhtml`, into `tree` |
//! | walk the tree for RDFa's triples | `rdfa`, with `scope`, `initial_context` and `value` |
//! | copy the properties of patterns | `patterns` |
//!
//! `term` has what those steps hand to each other.

mod html;
mod initial_context;
mod patterns;
mod rdfa;
mod scope;
mod term;
mod tree;
mod value;
mod xhtml;

use hashbrown::HashMap;

use self::term::{Statement, Term};
use self::tree::{ROOT, Tree, Visit};
use super::blocks::Blocks;
use super::collector::Collector;
use super::document::{Document, Notes, Sink};
use super::jsonld::Processor;
use super::validate;
use crate::format::has_extension;
use crate::iri::{self, Base};
use crate::{Error, Result, names};

pub(super) fn read(blocks: Blocks<'_>, document: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
    let tree = if has_extension(document.name, "xhtml") {
        xhtml::parse(blocks, document.is_strict())?
    } else {
        html::parse(&blocks.into_text()?)?
    };
    let base = base(&tree, document);
    let mut output = Collector::new(document, sink);
    let mut notes = Notes { has_left_out: true, ..Notes::default() };
    let (statements, prefixes) = rdfa::statements(&tree, base.clone(), document.base.clone())?;
    notes.prefixes = prefixes;
    add(patterns::copy_properties(statements)?, document, &mut output, &mut notes)?;

    let mut processor = Processor::new(document, base);
    for (node, element) in elements(&tree).filter(|(_, element)| element.is("script")) {
        let media_type = element.attribute("type").and_then(|it| it.split(';').next());
        if media_type.is_some_and(|it| it.trim().eq_ignore_ascii_case("application/ld+json")) {
            processor.read_part(tree.text(node), element.content_line - 1, &mut output)?;
            output.may_cut()?;
        }
    }
    output.finish()?;
    notes.append(processor.take_remarks().into_notes("script", document));
    Ok(notes)
}

fn elements(tree: &Tree) -> impl Iterator<Item = (usize, &tree::Element)> {
    tree.walk(ROOT).filter_map(|visit| {
        if let Visit::Start(node, it) = visit { Some((node, it)) } else { None }
    })
}

/// The first `<base href>` wins over the document's own IRI, and over the caller's.
fn base(tree: &Tree, document: &Document<'_>) -> Option<Base> {
    let href =
        elements(tree).filter(|(_, it)| it.is("base")).find_map(|(_, it)| it.attribute("href"));
    let base = scope::resolve(href.unwrap_or_default(), document.base.as_ref());
    let base = base.split('#').next().filter(|iri| iri::has_scheme(iri))?;
    Some(Base::parse_unchecked(base.into()))
}

/// Checks the terms of RDFa's statements, and adds those to the output. The check is left until
/// here, since most links of a page are in no statement and must not be refused.
fn add(
    statements: Vec<Statement>,
    document: &Document<'_>,
    output: &mut Collector<'_>,
    notes: &mut Notes,
) -> Result<()> {
    let (terms, is_strict) = (&mut output.terms, document.is_strict());
    let mut anonymous = HashMap::new();
    for Statement { triple, line } in statements {
        let mut id = |term: &Term| -> Result<_> {
            Ok(match term {
                Term::Iri(iri) => terms.iri(&validate::iri(iri, None, is_strict)?),
                Term::Labelled(label) => terms.any_blank(label),
                Term::Anonymous(number) => {
                    *anonymous.entry(*number).or_insert_with(|| terms.anonymous())
                }
                Term::Literal(literal) => match literal.language() {
                    Some(tag) if !is_strict && !names::is_language_tag(tag) => {
                        if notes.warnings.is_empty() {
                            let warning = Error::syntax(format!(
                                "`{tag}` is not a language tag, so such text is kept without one"
                            ));
                            document.warn(
                                notes,
                                warning
                                    .with_hint("write a tag with hyphens, as in en-GB")
                                    .on_line(line),
                            );
                        }
                        terms.literal(oxrdf::LiteralRef::new_simple_literal(literal.value()))
                    }
                    Some(tag) => validate::language(tag, is_strict)
                        .map(|()| terms.literal(literal.as_ref().as_ref()))?,
                    None => {
                        let datatype = validate::iri(literal.datatype().as_str(), None, is_strict)?;
                        validate::datatype(&datatype, is_strict)?;
                        terms.literal(literal.as_ref().as_ref())
                    }
                },
            })
        };
        let [subject, predicate, object] =
            triple.each_ref().map(|term| id(term).map_err(|error| error.on_line(line)));
        let triple = [subject?, predicate?, object?];
        terms.batch.add(triple, None);
        if document.options.tracks_lines {
            terms.batch.lines.triples.push((triple, line));
        }
    }
    Ok(())
}
