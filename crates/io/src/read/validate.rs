//! Checks on terms that all parsers share.

use std::borrow::Cow;

use rdfs_reasoner_store::vocab;

use crate::iri::{self, Base};
use crate::{Error, Phrase, Result, Setting, names, phrase};

/// The remedy for what only strict reading refuses.
pub(super) fn drop_strict() -> Phrase {
    phrase!["mend it, or leave out ", Setting::Strict, " to keep it as it is"]
}

/// The absolute form of an IRI as written.
pub fn iri<'a>(reference: &'a str, base: Option<&Base>, is_strict: bool) -> Result<Cow<'a, str>> {
    let iri = iri::resolve(reference, base)?;
    if is_strict {
        // Resolving can drop the very segment that is at fault.
        let checked = oxiri::IriRef::parse(reference).and_then(|_| oxiri::Iri::parse(&*iri));
        if let Err(why) = checked {
            return Err(Error::syntax(format!("<{iri}> is not a valid IRI: {why}"))
                .with_hint(drop_strict()));
        }
    }
    Ok(iri)
}

/// Checks a language tag against the grammar of RDF's syntaxes, and if strict against BCP 47 too.
pub fn language(tag: &str, is_strict: bool) -> Result<()> {
    if !names::is_language_tag(tag) {
        return Err(Error::syntax(format!("`{tag}` is not a language tag")).with_hint(
            "write letters, then groups of letters or digits after hyphens, as in en-GB",
        ));
    }
    if is_strict && let Err(why) = oxilangtag::LanguageTag::parse(tag) {
        let message = format!("`{tag}` is not a well-formed BCP 47 language tag: {why}");
        return Err(Error::syntax(message).with_hint(drop_strict()));
    }
    Ok(())
}

/// A language tag that may end in a base direction, as the text formats write it.
pub fn language_and_direction(text: &str, is_strict: bool) -> Result<()> {
    match text.split_once("--") {
        None => language(text, is_strict),
        Some((tag, "ltr" | "rtl")) => language(tag, is_strict),
        Some((_, other)) => Err(Error::syntax(format!("`{other}` is not a base direction"))
            .with_hint("write `--ltr` or `--rtl`")),
    }
}

/// If strict, refuses the two datatypes that a literal can have only by way of a language tag.
pub fn datatype(iri: &str, is_strict: bool) -> Result<()> {
    if is_strict && [vocab::LANG_STRING, vocab::DIR_LANG_STRING].map(vocab::iri).contains(&iri) {
        let message = format!("a literal of the datatype <{iri}> needs a language tag");
        return Err(Error::syntax(message).with_hint(drop_strict()));
    }
    Ok(())
}
