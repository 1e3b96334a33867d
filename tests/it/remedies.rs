//! An error points to settings as values, and the library words them as its own methods.

use rdfs_reasoner::{Error, Input, ReadOptions, Reasoner, Setting, WriteOptions};

fn failure(name: &str, text: &str) -> Error {
    Reasoner::new().load([Input::reader(name, text.as_bytes())], &ReadOptions::new()).unwrap_err()
}

fn bracketed(setting: Setting, value: Option<&str>) -> String {
    format!("[{setting:?} {}]", value.unwrap_or("-"))
}

#[test]
fn a_remedy_lists_its_settings_and_names_no_flag() {
    for (name, text, expected) in [
        ("a.nt", "<a> <urn:p> <urn:o> .", &[(Setting::Base, None)][..]),
        ("a.nt", "<urn:a b> <urn:p> <urn:o> .", &[(Setting::Lenient, None)]),
        ("a.nt", "<\0u\0r\0", &[(Setting::Encoding, Some("utf-16le"))]),
        (
            "a.n3",
            "{ } .",
            &[
                (Setting::RuleFile, None),
                (Setting::Lenient, None),
                (Setting::InputFormat, Some("trig")),
            ],
        ),
        ("a.jsonld", r#"{"@context": "urn:c"}"#, &[(Setting::Context, Some("urn:c"))]),
        ("a.ttl", "ex:a ex:b ex:c .", &[]),
    ] {
        let error = failure(name, text);
        let remedy = error.remedy().unwrap();
        assert_eq!(Vec::from_iter(remedy.settings()), expected, "{error}");
        assert_eq!(Some(&*remedy.to_string()), error.hint());
        let shown = error.to_string();
        assert!(expected.iter().all(|(it, _)| shown.contains(&it.to_string())), "{shown}");
        assert!(!shown.contains("--"), "{shown}");
    }
}

#[test]
fn a_front_words_the_message_and_the_remedy() {
    let closure = Reasoner::new().saturate().unwrap();
    let error = closure.write(std::io::sink(), &WriteOptions::new().max_triples(1)).unwrap_err();
    assert!(error.message().ends_with("set by `WriteOptions::max_triples`"), "{error}");
    assert!(error.worded_message(bracketed).ends_with("set by [MaxTriples -]"), "{error}");
    assert_eq!(
        error.remedy().unwrap().worded(bracketed),
        "raise it, or write less with [Rules rhodf] or [SkipTrivial -]"
    );
}

#[test]
fn a_value_from_the_input_has_its_control_characters_escaped() {
    let error = failure("a.jsonld", r#"{"@context": "urn:\u202Ec"}"#);
    let worded = error.remedy().unwrap().worded(bracketed);
    assert!(worded.ends_with(r"[Context urn:\u{202e}c]"), "{worded}");
}

#[test]
fn a_term_points_to_the_base_only_if_it_needs_one() {
    let closure = Reasoner::new().saturate().unwrap();
    for (term, expected) in [("<a>", Some((Setting::Base, None))), ("no:a", None)] {
        let error = closure.parse_term(term).unwrap_err();
        assert_eq!(error.remedy().unwrap().settings().next(), expected, "{error}");
    }
}
