use super::*;

fn value(literal: &str) -> Option<Value<'_>> {
    match Datatypes::ALL.with_dir_lang_string().meaning(literal) {
        Meaning::Value(value) => Some(value),
        _ => None,
    }
}

#[test]
#[cfg(feature = "rdfxml")]
fn an_xml_literal_is_well_balanced_and_declares_its_prefixes() {
    let xml = TABLE.iter().find(|row| row.name == "XMLLiteral").unwrap();
    for good in ["", "a<b/>&amp;", "<p:b xmlns:p='urn:p'/>"] {
        assert!(xml.value(good).is_some(), "{good:?}");
    }
    for bad in ["<", "<b>", "<p:b/>", "&x;", "</a><a>"] {
        assert!(xml.value(bad).is_none(), "{bad:?}");
    }
    assert_eq!(xml.value("<b/>"), xml.value("<b ></b>"));
}

#[test]
fn witnesses_tell_which_datatypes_overlap_and_which_contain_others() {
    let all = Datatypes::ALL.with_dir_lang_string();
    let holding: Vec<_> = all
        .rows()
        .flat_map(|(at, row)| witnesses(at, row))
        .map(|it| all.holding(&value(&it).unwrap()))
        .collect();
    let members = |name: &str| {
        let one = Datatypes(1 << TABLE.iter().position(|row| row.name == name).unwrap());
        std::collections::BTreeSet::from_iter(
            (0..holding.len()).filter(|&at| holding[at].contains(one)),
        )
    };
    for chain in [
        "language NCName Name NMTOKEN token normalizedString string",
        "byte short int long integer decimal",
        "unsignedByte short",
    ] {
        let chain: Vec<_> = chain.split(' ').map(members).collect();
        assert!(chain.windows(2).all(|pair| pair[0].is_subset(&pair[1]) && pair[0] != pair[1]));
    }
    for (a, b, overlap) in [
        ("nonPositiveInteger", "unsignedByte", true),
        ("negativeInteger", "unsignedByte", false),
        ("negativeInteger", "byte", true),
        ("yearMonthDuration", "dayTimeDuration", true),
        ("hexBinary", "base64Binary", false),
    ] {
        assert_eq!(!members(a).is_disjoint(&members(b)), overlap, "{a} and {b}");
    }
}
