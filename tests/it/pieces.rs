//! RDF/XML and JSON-LD that are read in pieces, against the same reader on the whole document.

use proptest::prelude::*;
use proptest::sample::select;
use rdfs_reasoner_io::read::Strictness;
use rdfs_reasoner_io::{Error, Format};

use crate::against_oxttl::{canonical, options, ours};
use crate::scanners::damaged;
use crate::support::{RDF, seeded};

/// `#` stands for a number that differs from item to item.
fn items(
    choices: &'static [&'static str],
    faults: &'static [&'static str],
) -> impl Strategy<Value = Vec<String>> {
    let item = prop_oneof![25 => select(choices), 1 => select(faults)];
    prop::collection::vec(item, 2..12).prop_map(|items| {
        items.iter().enumerate().map(|(n, item)| item.replace('#', &n.to_string())).collect()
    })
}

fn rdfxml() -> impl Strategy<Value = String> {
    let nodes = items(
        &[
            "<e:A rdf:about='a#'/>\n",
            "<e:A rdf:about='&e;b#' e:p='x'>\r\n <e:q>text</e:q>\r\n</e:A>\r\n",
            "<rdf:Description rdf:ID='c#'>\n<e:p>\n<e:B rdf:about='inner#'/>\n</e:p>\n</rdf:Description>\n",
            "<f:A xmlns:f='urn:f#:' rdf:about='d'><f:p rdf:parseType='Resource'><f:q>#</f:q></f:p></f:A>\n",
            "<e:A rdf:about='e#'><e:p rdf:nodeID='shared'/></e:A>\n",
            "<!--\n<e:A rdf:about='in-a-comment'/>\n<e:A rdf:about='too'/>\n-->\n",
            "<e:A rdf:about='f#'><e:p><![CDATA[\n<e:A rdf:about='text'/>\n<e:A rdf:about='too'/>\n]]></e:p></e:A>\n",
            "<e:A rdf:about='g#'><e:p rdf:parseType='Literal'>\n<e:A rdf:about='x'/>\n<e:A rdf:about='y'/>\n</e:p></e:A>\n",
            "<e:A rdf:about='h#'><e:p rdf:parseType='Triple'><e:B rdf:about='i'/></e:p></e:A>\n",
            "&node;\n",
            "<e:A rdf:about='j#' xml:lang=''><e:p>a&amp;&#x41;\r\n&e;</e:p><e:q xml:lang='de'/><e:r rdf:datatype='&e;t'> 1 </e:r></e:A>\n",
            "<rdf:Description rdf:nodeID='k#'> <rdf:li rdf:resource='#'/><!-- - --><rdf:li>\n<e:B><e:p>#</e:p></e:B> </rdf:li></rdf:Description>\n",
            "<A xmlns='urn:d#:' rdf:about='l#'><p rdf:parseType='Collection'><B rdf:ID='m#'/><B><q>#</q></B></p><p rdf:parseType='Collection'/></A>\n",
        ],
        &[
            "<e:A rdf:about='x' rdf:ID='y'/>\n",
            "<g:A rdf:about='x'/>\n",
            "</e:A>\n",
            "<e:A rdf:about='x'>\n",
            "</rdf:RDF>\n",
            "text\n",
        ],
    );
    nodes.prop_map(|nodes| {
        let entities = "<!ENTITY e 'urn:e:'><!ENTITY node '<e:N rdf:about=\"n\"/>'>";
        let root =
            format!("<rdf:RDF xmlns:rdf='{RDF}'\n xmlns:e='&e;' xml:lang='en' xml:base='urn:b/'>");
        format!("<!DOCTYPE rdf:RDF [{entities}]>\n{root}\n{}</rdf:RDF>\n", nodes.concat())
    })
}

fn jsonld() -> impl Strategy<Value = String> {
    let nodes = items(
        &[
            r##"{"@id": "urn:a#", "urn:p": {"urn:q": #}}"##,
            r##"{"@id": "_:shared", "p": "], {\"#"}"##,
            r##"{"@context": {"f#": "urn:f#:"}, "@id": "f#:x", "urn:p": {"@list": [#, []]}}"##,
            r##"{"@context": null, "@id": "urn:b", "unknown#": 1}"##,
            r##"{"@id": "urn:g#", "@graph": [{"@id": "urn:c", "urn:p": 1}, {"urn:p": #}]}"##,
            r##""a value of nothing""##,
            "null",
        ],
        &["", "{\"@id\": 1}", "{", "]", "1 2", "\""],
    );
    let frames = select(vec![
        ("[", "]"),
        (r#"{"@context": {"@vocab": "urn:v:"}, "@graph": ["#, "]}"),
        (r#"{"@graph": ["#, r#"], "@context": [{"p": "urn:late"}]}"#),
        (r#"{"@id": "urn:named", "@graph": ["#, "]}"),
        (r#"{"urn:p": "of a graph without a name", "@graph": ["#, "]}"),
    ]);
    (frames, nodes).prop_map(|((head, tail), nodes)| format!("{head}{}{tail}", nodes.join(",\n")))
}

fn assert_reads_alike(text: &str, format: Format, level: Strictness) {
    let outcome = |block_bytes| {
        let (quads, notes) = ours(text.as_bytes(), &options(Some(format), level, block_bytes))?;
        let warnings = Vec::from_iter(notes.warnings.iter().map(Error::to_string));
        let prefixes =
            Vec::from_iter((0..12).map(|n| notes.prefixes.namespace(&format!("f{n}")).is_some()));
        Ok::<_, Error>((
            canonical(quads),
            warnings,
            prefixes,
            notes.prefixes.namespace("f").map(String::from),
        ))
    };
    // Of several faults in JSON, the pieces may find another one first.
    let worded = |error: Error| (format == Format::RdfXml).then(|| error.to_string());
    for block_bytes in [8, 150] {
        assert_eq!(
            outcome(block_bytes).map_err(worded),
            outcome(100_000).map_err(worded),
            "{text}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn cuts_change_nothing_in_rdf_xml(text in rdfxml(), level in select(vec![Strictness::Normal, Strictness::Lenient])) {
        assert_reads_alike(&text, Format::RdfXml, level);
    }

        /// Only the grammar tracks lines. Even the labels must agree, or findings would have no lines.
    #[test]
    fn the_scanner_reads_rdf_xml_as_the_grammar_does(text in damaged(rdfxml().boxed())) {
        let outcome = |tracks_lines| {
            let mut options = options(Some(Format::RdfXml), Strictness::Normal, 100);
            options.tracks_lines = tracks_lines;
            ours(text.as_bytes(), &options).map(|(quads, _)| quads).map_err(|it| it.to_string())
        };
        prop_assert_eq!(outcome(false), outcome(true), "{}", text);
    }

    #[test]
    fn cuts_change_nothing_in_json_ld(text in jsonld()) {
        assert_reads_alike(&text, Format::JsonLd, Strictness::Normal);
        assert_reads_alike(&text.replace(",\n", "\n"), Format::JsonLines, Strictness::Lenient);
    }
}
