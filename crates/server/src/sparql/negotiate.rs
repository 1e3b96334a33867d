//! Chooses the format of an answer by `Accept`: section 12.5.1 of RFC 9110.

use std::cmp::Reverse;

use mime::Mime;
use rdfs_reasoner::{Format, ResultsFormat};

/// A format that an answer can be sent in.
#[derive(Clone, Copy)]
pub struct Offer {
    /// The name that the answer is given, and then others that clients use for it.
    pub media_types: &'static [&'static str],
    pub extension: &'static str,
    pub format: ResultsFormat,
}

const fn offer(
    media_types: &'static [&'static str],
    extension: &'static str,
    format: ResultsFormat,
) -> Offer {
    Offer { media_types, extension, format }
}

/// In each list the earlier ones are preferred.
pub const TABLES: &[Offer] = &[
    offer(&["application/sparql-results+json", "application/json"], "json", ResultsFormat::Json),
    offer(
        &["application/sparql-results+xml", "application/xml", "text/xml"],
        "xml",
        ResultsFormat::Xml,
    ),
    offer(&["text/tab-separated-values"], "tsv", ResultsFormat::Tsv),
    offer(&["text/csv"], "csv", ResultsFormat::Csv),
];

pub const GRAPHS: &[Offer] = &[
    offer(
        &["text/turtle", "application/x-turtle", "text/n3"],
        "ttl",
        ResultsFormat::Rdf(Format::Turtle),
    ),
    offer(&["application/n-triples", "text/plain"], "nt", ResultsFormat::Rdf(Format::NTriples)),
    offer(
        &["application/ld+json", "application/json"],
        "jsonld",
        ResultsFormat::Rdf(Format::JsonLd),
    ),
    offer(
        &["application/rdf+xml", "application/xml", "text/xml"],
        "rdf",
        ResultsFormat::Rdf(Format::RdfXml),
    ),
    offer(&["application/n-quads"], "nq", ResultsFormat::Rdf(Format::NQuads)),
    offer(&["application/trig"], "trig", ResultsFormat::Rdf(Format::TriG)),
];

/// The offer with the greatest weight, and of those the one that is named most exactly and first.
pub fn choose(accept: &str, offers: &[Offer]) -> Option<Offer> {
    let ranges = Vec::from_iter(accept.split(',').filter_map(range));
    if ranges.is_empty() {
        return offers.first().copied();
    }
    let rank = |offer: &Offer| {
        let matching = ranges.iter().enumerate().filter_map(|(at, (range, weight))| {
            Some((exactness(range, offer.media_types)?, Reverse(at), *weight))
        });
        let (exactness, at, weight) = matching.max()?;
        (weight > 0).then_some(Reverse((weight, exactness, at)))
    };
    offers
        .iter()
        .filter_map(|offer| Some((rank(offer)?, offer)))
        .min_by_key(|it| it.0)
        .map(|it| *it.1)
}

/// A range of media types, and its weight in thousandths.
fn range(text: &str) -> Option<(Mime, u32)> {
    let range: Mime = text.replace([' ', '\t'], "").parse().ok()?;
    let weight = range.get_param("q").map_or(Some(1.0), |it| it.as_str().parse::<f32>().ok())?;
    Some((range, (weight.clamp(0.0, 1.0) * 1000.0).round() as u32))
}

/// `None` if the range does not have the type. Of several that do, the most exact one counts.
fn exactness(range: &Mime, media_types: &[&str]) -> Option<u8> {
    let family = media_types[0].split('/').next();
    match media_types.iter().position(|&it| it == range.essence_str()) {
        Some(0) => Some(3),
        Some(_) => Some(2),
        None if range.subtype() != mime::STAR => None,
        None if range.type_() == mime::STAR => Some(0),
        None => (family == Some(range.type_().as_str())).then_some(1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_and_exactness_decide() {
        for (accept, extension) in [
            ("", Some("json")),
            ("*/*", Some("json")),
            ("text/*", Some("tsv")),
            ("*/*, TEXT/CSV", Some("csv")),
            ("text/csv, application/sparql-results+json", Some("csv")),
            ("text/csv ; q=0.2, application/xml;q=0.3, image/png", Some("xml")),
            ("application/sparql-results+json;q=0, */*;q=0.1", Some("xml")),
            ("text/*;q=0.9, text/tab-separated-values;q=0.1", Some("csv")),
            ("text/html, *; q=.2, */*; q=.2", Some("json")),
            ("text/turtle", None),
            ("*/*;q=0", None),
        ] {
            assert_eq!(choose(accept, TABLES).map(|it| it.extension), extension, "{accept}");
        }
    }
}
