use std::io::Cursor;
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rdfs_reasoner_store::Batch;

use super::{Builtin, Rule, RuleFile, Term, read};
use crate::read::{Options, Reader, Source, Strictness};
use crate::{Error, ErrorKind, Meter, Result, Scope, Setting};

/// The first line of most files here.
const PREFIXES: &str = "@prefix : <e:> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . \
    @prefix log: <http://www.w3.org/2000/10/swap/log#> . \
    @prefix math: <http://www.w3.org/2000/10/swap/math#> . \
    PREFIX string: <http://www.w3.org/2000/10/swap/string#>\n";

fn read_bytes(bytes: &[u8], options: &Options) -> Result<RuleFile> {
    read(Source::stream("rules.n3", bytes), &Scope::numbered(0), options)
}

fn file(text: &str) -> Result<RuleFile> {
    read_bytes([PREFIXES, text].concat().as_bytes(), &Options::default())
}

/// A rule on one line, with IRIs cut to their local names.
fn shown(rule: &Rule) -> String {
    let term = |term: &Term| match term {
        Term::Variable(number) => format!("?{number}"),
        Term::Constant(text) if text.starts_with('"') => text.split('^').next().unwrap().into(),
        Term::Constant(text) => text.rsplit([':', '#']).next().unwrap().replace('>', ""),
    };
    let triple = |triple: &[Term; 3]| triple.each_ref().map(term).join(" ");
    let tests = rule.tests.iter().map(|(a, test, b)| format!("{} {test:?} {}", term(a), term(b)));
    let body = Vec::from_iter(rule.body.iter().map(triple).chain(tests));
    let head = rule.head.as_ref().map(|head| Vec::from_iter(head.iter().map(triple)).join(", "));
    format!("{} => {}", body.join(", "), head.as_deref().unwrap_or("false")).trim().into()
}

fn triples(batch: &Batch) -> Vec<String> {
    batch.triples.iter().map(|ids| ids.map(|id| batch.text(id)).join(" ")).collect()
}

fn line_of(error: &Error) -> u64 {
    error.place.as_ref().unwrap().line
}

#[test]
fn each_form_gives_its_rules() {
    for (text, expected) in [
        ("{ ?x :p ?y } => { ?y :q ?x } .", "?0 p ?1 => ?1 q ?0"),
        ("{ ?y :q ?x } <= { ?x <e:p> ?y } .", "?0 p ?1 => ?1 q ?0"),
        ("{?y<e:q>?x}<={?x<e:p>?y.}.", "?0 p ?1 => ?1 q ?0"),
        ("{ ?x :p ?y } log:implies { ?y :q ?x } .", "?0 p ?1 => ?1 q ?0"),
        ("{ ?x a :C } => false .", "?0 type C => false"),
        ("false <= { ?x a :C }.", "?0 type C => false"),
        ("{} => { :a :p :b } . true => { :a :q :b } .", "=> a p b | => a q b"),
        ("{ ?x :p ?x } => {} . { ?x :p ?x } => true .", "?0 p ?0 => | ?0 p ?0 =>"),
        ("{ ?s ?p ?o } => { ?o ?s ?p . 1 ?p ?o } .", "?0 ?1 ?2 => ?2 ?0 ?1, \"1\" ?1 ?2"),
        ("{ ?x :p [ :q ?z ] } => { ?x :r ?z } .", "?0 q ?1, ?2 p ?0 => ?2 r ?1"),
        ("{ ?x :p _:x . _:x :q [] } => false .", "?0 p ?1, ?1 q ?2 => false"),
        ("{ ?x :p :a, :b ; = ?y ; } => false .", "?0 p a, ?0 p b, ?0 sameAs ?1 => false"),
        ("{ :a is :p of :b ; has :q :c ; <- :r :d } => false .", "b p a, a q c, d r a => false"),
        ("{ :a!:p^:q :r :b } => false .", "a p ?0, ?1 q ?0, ?1 r b => false"),
        ("{ [ id :a :p :b ] :q :c } => false .", "a p b, a q c => false"),
        ("{ :a :p (?x), () } => false .", "?0 rest nil, ?0 first ?1, a p ?0, a p nil => false"),
        ("{ ?n math:lessThan 9 . :a :p ?n } => false .", "a p ?0, ?0 MathLessThan \"9\" => false"),
        ("{ :a :p [ log:equalTo :b ] } => false .", "a p ?0, ?0 LogEqualTo b => false"),
        ("{ ?x :p :a } => { ?x :q :a }, false .", "?0 p a => ?0 q a | ?0 p a => false"),
        ("{ # } .\n ?é-1 :p '} . #' } => false . # {", "?0 p \"} . #\" => false"),
        ("{ @prefix n: <e:n> . PREFIX m: <e:m> n:a m:b n:c } => false .", "na mb nc => false"),
        ("", ""),
    ] {
        let file = file(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(Vec::from_iter(file.rules.iter().map(shown)).join(" | "), expected, "{text}");
        assert!(file.triples.is_empty(), "{text}");
    }
}

#[test]
fn each_test_is_known_by_its_iri() {
    for (name, test) in [
        ("log:equalTo", Builtin::LogEqualTo),
        ("log:notEqualTo", Builtin::LogNotEqualTo),
        ("math:lessThan", Builtin::MathLessThan),
        ("math:greaterThan", Builtin::MathGreaterThan),
        ("math:notLessThan", Builtin::MathNotLessThan),
        ("math:notGreaterThan", Builtin::MathNotGreaterThan),
        ("math:equalTo", Builtin::MathEqualTo),
        ("math:notEqualTo", Builtin::MathNotEqualTo),
        ("string:startsWith", Builtin::StringStartsWith),
        ("string:endsWith", Builtin::StringEndsWith),
        ("string:contains", Builtin::StringContains),
    ] {
        let rules = file(&format!("{{ ?a :p ?b . ?b {name} ?a }} => false .")).unwrap().rules;
        assert_eq!(rules[0].tests, [(Term::Variable(1), test, Term::Variable(0))]);
    }
}

#[test]
fn a_refusal_names_its_culprit_and_the_line_of_its_rule() {
    for (text, words) in [
        ("{ ?x a :A } => { ?x :p [ a :B ] } .", "`[ … ]` puts a blank node"),
        ("{ _:b a :A } => { _:b a :B } .", "`_:b` puts a blank node"),
        ("{ ?x :p [] } => { ?x :p (1) } .", "`( … )` puts a blank node"),
        ("{ ?x a :A } => { ?x :p ?loose } .", "`?loose` in the head is unbound"),
        ("{ ?x a :A }\n=>\n{ ?x :p ?loose } .", "`?loose` in the head is unbound; see line 5"),
        ("{ ?x a :A . ?x math:lessThan ?loose } => false .", "`?loose` in a test"),
        ("{ [] math:lessThan 1 } => false .", "blank node `[ … ]` in a test"),
        ("{ ?x a :A } => { ?x log:equalTo :a } .", "the test `log:equalTo`"),
        ("{ ?x :n ?n . (?n 1) math:sum ?m } => { ?x :n ?m, [] } .", "`math:sum`"),
        ("{ ?x log:notIncludes { ?x a :B } } => false .", "`log:notIncludes`"),
        (":a log:outputString 'x' .", "`log:outputString`"),
        ("{ ?x a :A } => { { ?x a :B } => { ?x a :C } } .", "nested formula"),
        ("{ ?x :says {} } => false .", "nested formula"),
        ("{ ?x => ?y } => false .", "`=>` cannot stand here"),
        ("{ ?x :p math:lessThan } => false .", "`math:lessThan` cannot stand here"),
        (":a math:lessThan :b .", "`math:lessThan` cannot stand here"),
        ("[] => { :a :p :b } .", "cannot be the body"),
        ("false => { :a :p :b } .", "`false` cannot be the body"),
        ("{ ?x a :A } => ?x .", "`?x` cannot be the head"),
        ("?x a :A .", "variable `?x`"),
        (":a :says { :b :p :c } .", "formula"),
        (":a :says {} .", "formula"),
        ("{ :a :p :b } .", "formula"),
        ("{ ?x a :A . ?y } => false .", "`?y` has no predicate"),
        ("{ [] } => false .", "has no predicate"),
        ("1 :p :a .", "cannot be a subject"),
        (":a _:p :b .", "cannot be a predicate"),
        ("@forAll :x .", "@forAll"),
        ("{ @forSome :x . :x a :A } => false .", "@forSome"),
        ("@keywords a .", "@keywords"),
        ("{ ?x :p <<( :a :b :c )>> } => false .", "RDF 1.2"),
        ("{ ?x a :A } => { ?x a } .", "unexpected `}`"),
        ("{ ?x a :A ?y a :B } => false .", "unexpected `?y`"),
        ("{ ? a :A } => false .", "unexpected `?`"),
        ("{ ?x a :A } => { ?x a :B }\n\n{ ?x a :B } => false .", "dot"),
        ("{ ?x a :A } => false", "dot"),
        ("{ ?x a :A => false .\n{ ?x a :B } => false .", "`{` is not closed"),
        ("{ ?x :p [ a :A } => false .", "`[` is not closed"),
        ("} .", "closes nothing"),
        ("{ ?x a no:A } => false .", "`no:` is not declared"),
        ("{ ?x a <e:a b> } => false .", "a space"),
        ("{ ?x :p '\\q' } => false .", "escape"),
        ("{ ?x :p 'a } => false .", "closing quote"),
        ("{ ?x :p 'a'^^?y } => false .", "datatype"),
        ("{ ?x a <relative> } => false .", "no base"),
        ("@prefix p <e:> .", "not well formed"),
    ] {
        let text = format!("{PREFIXES}{{ ?x a :Y }} => {{ ?x a :Z }} .\n{text}\n");
        let options = Options { strictness: Strictness::Lenient, ..Options::default() };
        let error = read_bytes(text.as_bytes(), &options).expect_err(&text);
        assert!(error.message.as_str().contains(words), "{text}{error}");
        assert_eq!((error.file.as_deref(), line_of(&error)), (Some("rules.n3"), 3), "{error}");
        let hint = error.hint.as_ref().unwrap();
        assert!(hint.settings().all(|(setting, _)| setting != Setting::Lenient), "{error}");
    }
}

#[test]
fn a_refusal_marks_its_culprit() {
    let error = file("{ ?é a :A } => { ?é :p ?loose } .").unwrap_err();
    let place = error.place.as_ref().unwrap();
    assert_eq!((place.column, &place.excerpt[place.marked.clone()]), (24, "?loose"));
}

#[test]
fn lines_are_counted_with_any_line_ends_and_in_any_encoding() {
    for end in ["\n", "\r\n", "\r"] {
        let text = "\u{FEFF}PREFIX : <e:> # a\n\n{ ?x :p '''\né''' }\n=> false . {} => false .\n\
            @base <e:/> .\n{} => false .";
        let text = text.replace('\n', end);
        let utf16 = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
        for bytes in [text.as_bytes(), &utf16] {
            let rules = read_bytes(bytes, &Options::default()).unwrap().rules;
            assert_eq!(Vec::from_iter(rules.iter().map(|rule| rule.line)), [3, 5, 7]);
        }
    }
    let latin1 = b"\n<e:a> <e:p> '\xE9' .";
    let mut options = Options::default();
    let error = read_bytes(latin1, &options).unwrap_err();
    assert_eq!((error.kind, line_of(&error)), (ErrorKind::Encoding, 2));
    options.set_encoding("latin1").unwrap();
    assert_eq!(triples(&read_bytes(latin1, &options).unwrap().triples), ["<e:a> <e:p> \"é\""]);
}

#[cfg(feature = "gzip")]
#[test]
fn a_file_may_be_compressed_but_is_no_archive() {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, b"{} => false .").unwrap();
    let bytes = encoder.finish().unwrap();
    let options = Options::default();
    assert_eq!(read_bytes(&bytes, &options).unwrap().rules.len(), 1);
    assert_eq!(read_bytes(&bytes[..15], &options).unwrap_err().kind, ErrorKind::Encoding);
    assert_eq!(read_bytes(b"PK\x03\x04", &options).unwrap_err().kind, ErrorKind::Unsupported);
}

#[test]
fn terms_are_those_that_turtle_gives() {
    let objects = r#"'a'@en-GB, 'a'@AR--rtl, "a"@zh-classical, "a"^^xsd:string, "\u00E9\t\uD83D\uDE00",
        """a"b
        c""", '', "007" ^^ xsd:int, +07, -.5, 1.E3, true, <e:a#b#c>, <e:100%>, <e:\u00E9>, :a\~b.c,
        :, <../x>, <=a>, <-b>, <>, <http://e/a/../b>, _:label"#;
    let text = format!("{PREFIXES}@base <http://e/a/b> . :s :p {objects} .");
    let mut expected = Vec::new();
    let source = (Source::stream("a.ttl", Cursor::new(&text)), Scope::numbered(0));
    let mut sink = |batches: Vec<Batch>| {
        expected.extend(batches.iter().flat_map(triples));
        Ok(())
    };
    Reader::new(&Options::default(), &Meter::default()).read(vec![source], &mut sink).unwrap();
    assert_eq!(expected.len(), 23);
    assert_eq!(
        triples(&read_bytes(text.as_bytes(), &Options::default()).unwrap().triples),
        expected
    );

    let strict = Options { strictness: Strictness::Strict, ..Options::default() };
    assert!(read_bytes(b"{ ?x ?p <e:a#b#c> } => false .", &strict).is_err());
}

#[test]
fn blank_nodes_of_plain_triples_are_scoped_and_the_same_in_every_run() {
    let file = file("_:b :p [ :q :a ] . {} => false . [] :p _:b .").unwrap();
    let expected = ["_:g2a0_1 <e:q> <e:a>", "_:g2_b <e:p> _:g2a0_1", "_:g2a0_2 <e:p> _:g2_b"];
    assert_eq!(triples(&file.triples), expected);
    assert_eq!(file.prefixes.name_of("e:"), Some(""));
}

#[test]
fn the_base_is_the_files_own_iri_unless_one_is_given() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rules.n3");
    std::fs::write(&path, "{ <#a> ?p ?o } => false .").unwrap();
    let subject = |path: &Path, options: &Options| {
        let file = read(crate::read::sources_at(path).unwrap().remove(0), &Scope::first(), options)
            .unwrap();
        file.rules[0].body[0][0].clone()
    };
    let mut options = Options::default();
    let own = format!("<{}#a>", crate::iri::of_file(&path).unwrap());
    assert_eq!(subject(&path, &options), Term::Constant(own));
    options.set_base("http://e/").unwrap();
    assert_eq!(subject(&path, &options), Term::Constant("<http://e/#a>".into()));
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth: usize| {
        file(&format!("{{ ?x :p {}?y{} }} => false .", "[ :p ".repeat(depth), "]".repeat(depth)))
    };
    assert_eq!(nested(999).unwrap().rules[0].body.len(), 1000);
    assert_eq!(nested(1000).unwrap_err().kind, ErrorKind::Limit);
    for bracket in ["{ ", "(", "["] {
        assert_eq!(file(&bracket.repeat(200_000)).unwrap_err().kind, ErrorKind::Limit);
    }
}

/// In quadratic time this would not end for minutes.
#[test]
fn many_rules_are_read_quickly() {
    let rule = |n| format!("PREFIX p{n}: <e:{n}> {{ ?x a p{n}:C }} => false .\n");
    let rules = file(&String::from_iter((0..50_000).map(rule))).unwrap().rules;
    assert_eq!((rules.len(), rules[49_999].line), (50_000, 50_001));
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_damaged_rule_gives_a_placed_error_or_the_same_rules_twice(
        edits in prop::collection::vec((0..24usize, any::<bool>(), prop::sample::select(&[
            "{", "}", "{}", "[", "]", "[]", "(", ")", "()", ".", ";", ",", "=>", "<=", "=", "<-",
            "!", "^", "^^", "a", "is", "of", "has", "id", "?x", "?", "_:b", ":p", "1", "'é'", "'",
            "@en", "true", "false", "log:equalTo", "log:implies", "PREFIX", "é", "<", "",
        ][..])), 1..4),
    ) {
        let rule = "{ ?x :p [ :q ( ?y ) ] . ?y log:equalTo 1 } => { ?x a ?y } . :a :p :b .";
        let mut words = Vec::from_iter(rule.split(' '));
        for (at, replaces, word) in edits {
            words.splice(at..at + usize::from(replaces), [word]);
        }
        let text = words.join(" ");
        match file(&text) {
            Ok(first) => prop_assert_eq!(format!("{first:?}"), format!("{:?}", file(&text)?)),
            Err(error) => prop_assert!(error.place.is_some() && error.hint.is_some()),
        }
    }
}
