//! The fast paths and the cutting into blocks, against `oxttl` reading the whole document.

use proptest::prelude::*;
use proptest::sample::select;
use rdfs_reasoner_io::read::Strictness;
use rdfs_reasoner_io::{Error, Format};

use crate::against_oxttl::{assert_agrees, options, ours};
use crate::support::seeded;

fn pick(choices: &'static [&'static str]) -> BoxedStrategy<String> {
    select(choices).prop_map(String::from).boxed()
}

fn joined(parts: Vec<BoxedStrategy<String>>) -> BoxedStrategy<String> {
    parts.prop_map(|parts| parts.concat()).boxed()
}

fn several(
    part: BoxedStrategy<String>,
    most: usize,
    separator: &'static str,
) -> BoxedStrategy<String> {
    prop::collection::vec(part, 1..=most).prop_map(move |parts| parts.join(separator)).boxed()
}

fn iri() -> BoxedStrategy<String> {
    pick(&[
        "<urn:a>",
        "<urn:ab>",
        "<http://x/é#y>",
        r"<http://x/\u00E9#y>",
        "<http://x/a/../b>",
        "<urn:a.b>",
    ])
}

fn node() -> BoxedStrategy<String> {
    prop_oneof![3 => iri(), 1 => pick(&["_:a", "_:a.b", "_:0", "_:é", "_:riog00000001", "_:g0a0_1"])].boxed()
}

fn literal() -> BoxedStrategy<String> {
    let string = pick(&[
        r#""""#,
        r#""a . # b""#,
        r#""\"\\\n\u0041\U0001F375""#,
        "\"\té\u{7F}\u{FFFF}\"",
        r#""<urn:a>'""#,
    ]);
    let string_type = "^^<http://www.w3.org/2001/XMLSchema#string>";
    let suffix =
        select(vec!["", "", "@en", "@en-GB", "@ar--rtl", "^^<urn:t>", " ^^ <urn:t>", string_type]);
    joined(vec![string, suffix.prop_map(String::from).boxed()])
}

fn lines() -> BoxedStrategy<String> {
    let gap = || pick(&[" ", " ", " ", "\t ", ""]);
    let quoted = joined(vec![
        pick(&["<<( "]),
        node(),
        pick(&[" "]),
        iri(),
        gap(),
        literal(),
        pick(&[" )>>"]),
    ]);
    let object = prop_oneof![4 => node(), 4 => literal(), 1 => quoted].boxed();
    let graph = prop_oneof![3 => pick(&[""]), 1 => node()].boxed();
    let end = pick(&[".\n", ".\n", ".\r\n", ".\r", ". # c\n", ".\n\n#\n"]);
    several(
        joined(vec![node(), gap(), iri(), gap(), object, pick(&[" "]), graph, gap(), end]),
        5,
        "",
    )
}

fn trig() -> BoxedStrategy<String> {
    let gap = || pick(&[" ", " ", "\n", " # .\n", "\r\n\t"]);
    let name =
        || pick(&[":a", ":", "p:a.b", r"p:a.\-b", "p:1%41", "p:é:", "<rel>", "<#f>", "a:true"]);
    let verb = move || prop_oneof![name(), iri(), pick(&["a"])].boxed();
    let bare = pick(&[
        "1",
        "-1.5",
        ".5",
        "1.e3",
        "true",
        "'x'",
        "\"\"\"a .\n\"b\" .\n}\n\"\"\"",
        "'''\n'''@en",
        "\"1\"^^p:t",
        "[]",
        "()",
    ]);
    let object =
        prop_oneof![node(), name(), literal(), bare].prop_recursive(2, 4, 2, move |inner| {
            prop_oneof![
                joined(vec![
                    pick(&["[ "]),
                    verb(),
                    gap(),
                    inner.clone(),
                    pick(&[" ]", " ; ]", ", 1]", "; a :b ]"])
                ]),
                joined(vec![pick(&["( "]), several(inner.clone(), 2, " "), pick(&[" )"])]),
                pick(&["<<( :a :b 1 )>>", "<< _:a :b [] >>", "<< :a :b :c ~ :r >>"]),
            ]
        });
    let objects = several(object.boxed(), 2, " , ");
    let properties = joined(vec![
        verb(),
        gap(),
        objects,
        pick(&["", "", "", "", " ;", " {| :p 2 |}", " ~ _:a"]),
    ]);
    let subject =
        prop_oneof![3 => node(), 3 => name(), 1 => pick(&["[]", "[ :p 1 ]", "( 1 )"])].boxed();
    let statement = joined(vec![subject, gap(), several(properties, 2, " ;\n")]);
    let header = pick(&["{\n", ":g {", "GRAPH <urn:g>\n{\n", "_:a { ", "[] {\n"]);
    let directive = pick(&[
        "@prefix p: <urn:q:> .\n",
        "prefix\n: <sub/>\n",
        "@base <../c/> .\n",
        "BASE <http://d/>\n",
        "VERSION '1.2'\n",
    ]);
    let unit = prop_oneof![
        4 => joined(vec![statement.clone(), pick(&[" .\n", " . "])]),
        1 => joined(vec![header, several(statement, 2, " .\n"), pick(&[" }\n", " .\n}\n"])]),
        1 => directive,
    ];
    let prefixes = pick(&["@prefix : <urn:e:> . PREFIX p: <http://p/#> @prefix a: <urn:a:> .\n"]);
    joined(vec![prefixes, several(unit.boxed(), 4, "")])
}

/// Half of the documents have one character dropped, added or replaced.
pub fn damaged(documents: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    let insert = pick(&[
        "", "", " ", ".", ";", ",", "\"", "<", ">", "\\", "\n", "[", "]", ")", "{", "}", "@", ":",
        "_", "-", "%", "#", "e", "1", "×", " :x ",
    ]);
    (documents, any::<prop::sample::Index>(), 0..4usize, insert).prop_map(
        |(text, at, dropped, insert)| {
            let mut chars: Vec<char> = text.chars().collect();
            let at = at.index(chars.len());
            if dropped < 2 {
                chars.splice(at..at + dropped, insert.chars());
            }
            chars.into_iter().chain(['\n']).collect()
        },
    )
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn lines_are_read_as_oxttl_reads_them(text in damaged(lines()), block_bytes in select(vec![8, 100, 10_000])) {
        assert_agrees(&text, Format::NQuads, block_bytes);
    }

    #[test]
    fn trig_is_read_as_oxttl_reads_it(text in damaged(trig()), block_bytes in select(vec![8, 100, 10_000])) {
        assert_agrees(&text, Format::TriG, block_bytes);
    }

    #[test]
    fn blocks_change_neither_errors_nor_warnings(text in damaged(trig()), level in select(vec![Strictness::Normal, Strictness::Lenient])) {
        let outcome = |block_bytes| {
            let place = |error: &Error| error.place.as_ref().map(|at| (at.line, at.column));
            let read = ours(text.as_bytes(), &options(Some(Format::TriG), level, block_bytes));
            read.map(|(all, notes)| (all.len(), Vec::from_iter(notes.warnings.iter().map(place)))).map_err(|error| place(&error))
        };
        prop_assert_eq!(outcome(8), outcome(10_000), "{}", text);
    }
}
