use rdfs_reasoner::{Closure, ContainerKind, ErrorKind, Result};

use crate::support::*;

fn members(closure: &Closure, of: &str) -> Result<Option<String>> {
    let Some(members) = closure.members(&closure.parse_term(of)?)? else { return Ok(None) };
    let mut text = Vec::new();
    members.write(&mut text)?;
    Ok(Some(
        String::from_utf8(text).unwrap().replace("<urn:x:", "").replace('>', "").replace('\n', ";"),
    ))
}

#[test]
fn members_come_in_order() {
    for (text, expected) in [
        (
            ":s rdf:_10 :a; rdf:_9 :b; rdf:_100000000000000000000 :d; rdf:_99999999999999999999 :c; rdf:_1 :a .",
            Some("a;b;a;c;d;"),
        ),
        (
            ":s rdfs:member :a; :second :b; rdf:_1 :s . :second rdfs:subPropertyOf rdf:_2 .",
            Some("s;b;a;"),
        ),
        (":s rdf:first :a; rdf:rest ( ( :b ( :c ) () ) :s ) .", Some("a;( b ( c ) () );s;")),
        (":s a :Playlist . :Playlist rdfs:subClassOf rdf:Seq .", Some("")),
        (":s :p :o; rdf:_0 :a .", None),
    ] {
        assert_eq!(members(&closure(text, "full"), ":s").unwrap().as_deref(), expected, "{text}");
    }
}

#[test]
fn a_container_has_its_kind_and_an_alt_its_default() {
    let closure = closure(
        ":alt a rdf:Alt; rdf:_2 :b; rdf:_1 :bag . :bag a rdf:Bag; rdf:_1 :a . :bare rdf:_1 :a .",
        "full",
    );
    let [alt, bare] =
        [":alt", ":bare"].map(|it| closure.container(&closure.parse_term(it).unwrap()).unwrap());
    let bag = alt.default_choice().unwrap().as_container().unwrap();
    assert_eq!(
        [alt.kind(), bag.kind(), bare.kind()],
        [Some(ContainerKind::Alt), Some(ContainerKind::Bag), None]
    );
    assert!(bag.default_choice().is_none());
}

#[test]
fn a_list_says_whether_it_is_well_formed() {
    let cell = "_:l rdf:first ( 1 ); rdf:rest () .";
    for (more, is_well_formed) in [
        (":s :p _:l .", true),
        ("", false),
        (":s :p _:l; :q _:l .", false),
        (":s :p _:l . _:l :note 1 .", false),
    ] {
        let closure = closure(&format!("{cell} {more}"), "full");
        let list = closure.list(&closure.parse_term("_:l").unwrap()).unwrap().unwrap();
        assert_eq!(list.is_well_formed(), is_well_formed, "{more}");
        assert!(list.iter().next().unwrap().as_list().unwrap().unwrap().is_well_formed());
    }
}

#[test]
fn a_broken_list_is_an_error_that_names_the_cell() {
    for text in [
        ":s rdf:first 1; rdf:rest _:bad . _:bad rdf:first 2 .",
        ":s rdf:first 1; rdf:rest _:bad . _:bad rdf:first 2; rdf:rest _:bad .",
        ":s rdf:_1 _:bad . _:bad rdf:first ( _:bad ); rdf:rest () .",
    ] {
        let error = members(&closure(text, "full"), ":s").unwrap_err();
        assert!(
            error.kind() == ErrorKind::BrokenList && error.message().contains("_:bad"),
            "{error}"
        );
    }
}

#[test]
fn depth_takes_no_stack() {
    let nested: String =
        (0..30_000).map(|n| format!("_:l{n} rdf:first _:l{}; rdf:rest () .\n", n + 1)).collect();
    assert_eq!(
        members(&closure(&nested, "none"), "_:l0").unwrap().unwrap().matches('(').count(),
        29_999
    );
}
