//! The traps of RDF/XML.

use rdfs_reasoner::{ErrorKind, Format, Input, ReadOptions, Strictness, WriteOptions};

use crate::support::*;

/// `body` starts on line 2.
pub fn xml(head: &str, body: &str) -> String {
    format!("{head}<rdf:RDF xmlns:rdf='{RDF}' xmlns:e='urn:x:'>\n{body}\n</rdf:RDF>\n")
}

fn about(head: &str, properties: &str) -> String {
    xml(head, &format!("<rdf:Description rdf:about='urn:x:s'>{properties}</rdf:Description>"))
}

#[test]
fn the_first_declaration_of_an_attribute_gives_its_type_and_its_default() {
    let doctype = "<!DOCTYPE rdf:RDF [
        <!ATTLIST e:A e:p CDATA #IMPLIED e:q NMTOKENS ' a  b ' e:r CDATA #IMPLIED>
        <!ATTLIST e:A e:p CDATA 'late' e:r NMTOKEN #IMPLIED>
    ]>";
    let text = xml(doctype, "<e:A rdf:about='urn:x:s' e:r=' c '/>");
    assert_eq!(read("a.rdf", text), lines(":s a :A; :q 'a b'; :r ' c ' ."));
}

#[test]
fn properties_are_read_as_the_specification_says() {
    for (properties, expected) in [
        ("<e:p>a<!-- b --> <![CDATA[<c>]]>&amp;</e:p>", ":s :p 'a <c>&' ."),
        (
            "<e:p>a\r\nb\rc&#xD;</e:p><e:q e:r='a\nb&#xA;'/>",
            r":s :p 'a\nb\nc\r'; :q [ :r 'a b\n' ] .",
        ),
        (
            "<rdf:_7>a</rdf:_7><rdf:li>b</rdf:li><rdf:li resource='urn:x:c'/>",
            ":s rdf:_7 'a'; rdf:_1 'b'; rdf:_2 :c .",
        ),
        (
            "<e:p rdf:parseType='Collection'><e:A about='urn:x:a'/></e:p><e:q rdf:parseType='Collection'/>",
            ":s :p ( :a ); :q () . :a a :A .",
        ),
        (
            "<e:p xml:base='http://x/a/'><e:A xml:base='b/' rdf:about='c'/></e:p>",
            ":s :p <http://x/a/b/c> . <http://x/a/b/c> a :A .",
        ),
        (
            "<e:p xml:lang='EN' rdf:parseType='Resource'><e:q>a</e:q><e:q xml:lang=''>b</e:q></e:p>",
            ":s :p [ :q 'a'@en, 'b' ] .",
        ),
        (
            "<e:p rdf:type='urn:x:C'/><e:q rdf:nodeID='a.'/><e:r rdf:nodeID='a.'/>",
            ":s :p [ a :C ]; :q _:a; :r _:a .",
        ),
        ("<e:p rdf:parseType='Literal'/>", ":s :p ''^^rdf:XMLLiteral ."),
        (
            "<e:p rdf:parseType='Literal'><?a\n  b ?><?c ?></e:p>",
            ":s :p '<?a b ?><?c?>'^^rdf:XMLLiteral .",
        ),
        (
            "<e:p rdf:parseType='Literal'><e:b z='&#9;' a=\"'\"><e:i/><!--c--></e:b>&gt;</e:p>",
            r#":s :p """<e:b xmlns:e="urn:x:" a="'" z="&#x9;"><e:i></e:i><!--c--></e:b>&gt;"""^^rdf:XMLLiteral ."#,
        ),
    ] {
        assert_eq!(
            up_to_labels(&read("a.rdf", about("", properties))),
            up_to_labels(&lines(expected)),
            "{properties}"
        );
    }
}

#[test]
fn entities_nest_and_may_hold_markup() {
    let doctype = "<!DOCTYPE rdf:RDF PUBLIC 'id' 'http://example.org/never.dtd' [ <!-- ] > -->
        <!ENTITY o \"&x;o\"> <!ENTITY x 'urn:x:'> <!ENTITY x 'ignored'> <!ENTITY lt2 '&#38;#60;'>
        <!ENTITY % more \"<!ENTITY p '<e:p>&lt2;&x;</e:p>'>\"> %more;
        <!ATTLIST e:r xml:lang CDATA 'fr'> ]>";
    let found = read("a.rdf", about(doctype, "&p;<e:q rdf:resource='&o;'/><e:r>a</e:r>"));
    assert_eq!(found, lines(":s :p '<urn:x:'; :q :o; :r 'a'@fr ."));
}

#[test]
fn an_ampersand_in_an_entitys_cdata_or_comment_starts_no_reference() {
    let doctype = "<!DOCTYPE rdf:RDF [ <!ENTITY q 'Q'>
        <!ENTITY c '&q;<![CDATA[&q; &#38; &c;]]><!-- &none; -->&q;'> ]>";
    let found = read("a.rdf", about(doctype, "<e:p>&c;</e:p>"));
    assert_eq!(found, lines(":s :p 'Q&q; & &c;Q' ."));
}

#[test]
fn dangerous_entities_are_refused() {
    let with = |entities: &str| {
        refusal("a.rdf", about(&format!("<!DOCTYPE r [{entities}]>"), "<e:p>&e9;</e:p>"))
    };
    let bomb = |leaf: &str| {
        (1..10).fold(format!("<!ENTITY e0 '{leaf}'>"), |all, n| {
            format!("{all}<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))
        })
    };
    assert_eq!([with(&bomb("lol")).kind(), with(&bomb("")).kind()], [ErrorKind::Limit; 2]);
    assert_says(&with("<!ENTITY e9 SYSTEM 'file:///etc/hostname'>"), &["external entity"]);
    assert_says(&with("<!ENTITY e9 '&e8;'><!ENTITY e8 '&e9;'>"), &["contains itself"]);
    assert_says(&with(""), &["&e9;", "not declared"]);
}

#[test]
fn mistakes_have_their_line() {
    let filler = "<e:A rdf:about='urn:x:a'/>\n".repeat(15_000);
    for bad in [
        "<e:A>text</e:A>",
        "<e:A></e:B>",
        "<f:A/>",
        "<e:A e:p='a & b'/>",
        "<e:A rdf:resource='urn:x:a'/>",
        "<e:A e:p='\u{1}'/>",
        "<rdf:li/>",
    ] {
        assert_says(&refusal("a.rdf", xml("", &format!("{filler}{bad}"))), &["a.rdf:15002:"]);
    }
    assert_says(
        &refusal("a.rdf", xml("", "<e:A/>").replace("</rdf:RDF>", "")),
        &["a.rdf:2:", "cut short"],
    );
    assert_says(&refusal("a.rdf", xml("", "").repeat(2)), &["a.rdf:4:", "second root"]);
}

#[test]
fn a_repeated_id_is_kept_unless_strict() {
    let (text, options) =
        (xml("", "<e:A rdf:ID='a'/><e:B rdf:ID='a'/>"), ReadOptions::new().base("urn:x:").unwrap());
    assert_eq!(read_with("a.rdf", &text, &options).unwrap().0, lines("<urn:x:#a> a :A, :B ."));
    assert_says(
        &read_with("a.rdf", &text, &options.strictness(Strictness::Strict)).unwrap_err(),
        &["twice"],
    );
}

#[test]
fn a_triple_term_without_its_version_is_left_out_with_a_warning() {
    let text =
        about("", "<e:q>1</e:q><e:p rdf:parseType='Triple'><e:A rdf:about='urn:x:a'/></e:p>");
    let (found, warnings) = read_with("a.rdf", text, &ReadOptions::new()).unwrap();
    assert_eq!(found, lines(":s :q '1' ."));
    assert_says(&warnings[0], &["a.rdf:2:", "rdf:version"]);
}

#[test]
fn an_xmp_packet_is_read_with_its_prefixes() {
    let packet = format!(
        "<?xpacket begin='\u{FEFF}' id='W5M0MpCehiHzreSzNTczkc9d'?><x:xmpmeta xmlns:x='adobe:ns:meta/' x:xmptk='kit' xmlns:rdf='{RDF}'>
         <rdf:RDF><rdf:Description rdf:about='' xmlns:deep='http://x/' deep:stars='4'/></rdf:RDF></x:xmpmeta>  \n<?xpacket end='w'?>"
    );
    let mut reasoner = reasoner("none");
    reasoner
        .load(
            [Input::reader("photo", packet.as_bytes())],
            &ReadOptions::new().base("http://x/photo").unwrap(),
        )
        .unwrap();
    let output =
        bytes(&reasoner.saturate().unwrap(), &WriteOptions::new().format(Format::Turtle)).unwrap();
    assert_eq!(
        String::from_utf8(output).unwrap(),
        "@prefix deep: <http://x/> .\n\ndeep:photo deep:stars \"4\" .\n"
    );
}

#[test]
fn a_processing_instruction_needs_a_name_and_nothing_more() {
    let after = |instruction: &str| {
        format!("{instruction}<rdf:Bag xmlns:rdf='{RDF}' rdf:about='urn:x:a'/>")
    };
    assert_eq!(read("-", after("<?plain?>\n<?other?>")), lines(":a a rdf:Bag ."));
    assert_says(&refusal("-", after("<?a=b c?>")), &["processing instruction"]);
}

#[test]
fn rdf_is_found_inside_other_xml() {
    let rdf = |name: &str| xml("", &format!("<e:A rdf:about='{name}' e:p='a'/>"));
    let (x, y) = (rdf("x"), rdf("y"));
    for outer in [
        format!("<reply xml:base='http://e.org/'>Found: <one xml:lang='fr'>{x}</one>{y}</reply>"),
        format!(
            "<w:a xmlns:w='urn:w:' xml:base='http://e.org/'><w:b xml:lang='fr'>{x}</w:b><w:c>{y}</w:c></w:a>"
        ),
        format!(
            "<w:a xmlns:w='urn:w:' id='1' xml:base='http://e.org/'><w:b xml:lang='fr'>text{x}</w:b>{y}</w:a>"
        ),
    ] {
        let expected = "<http://e.org/x> a :A ; :p 'a'@fr . <http://e.org/y> a :A ; :p 'a' .";
        assert_eq!(read("a.xml", &outer), lines(expected), "{outer}");
        let folder = Folder::new();
        folder.save("a.xml", outer);
        assert_says(&folder.refusal("infer a.xml -o a.xml"), &["would be lost"]);
    }
    let absolute = rdf("urn:x:x");
    assert_eq!(read("a.cml", format!("<a><b>it's</b>{absolute}</a>")).len(), 2);
    assert_eq!(
        read("a.xml", format!("<html xmlns='http://www.w3.org/1999/xhtml'>{absolute}</html>"))
            .len(),
        2
    );
    assert_eq!(read("a.xml", "<e:A xmlns:e='urn:x:'><e:p>1</e:p></e:A>").len(), 2);
    assert_says(
        &refusal("a.xml", "<e:A xmlns:e='urn:x:'>\n<e:p id='1'/></e:A>"),
        &["a.xml:2:", "no namespace"],
    );
}

#[test]
fn lenient_reading_skips_a_top_level_element_whole() {
    for bad in [
        "<e:A rdf:ID='1 2'/>",
        "<e:A xml:lang='fr'><e:q>1</e:q><e:p><e:A/><e:A><e:q>2</e:q></e:A></e:p><e:q>3</e:q></e:A>",
        "<e:A><e:p rdf:parseType='Triple'><e:A><rdf:Description/></e:A></e:p></e:A>",
        "<e:A><e:p xml:lang='a b'>1</e:p></e:A>",
        "stray text",
    ] {
        let text =
            xml("", &format!("<e:A rdf:about='urn:x:x'/>{bad}<e:A rdf:about='urn:x:y' e:p='a'/>"));
        assert!(read_with("a.rdf", &text, &ReadOptions::new()).is_err());
        let (found, warnings) =
            read_with("a.rdf", &text, &ReadOptions::new().strictness(Strictness::Lenient)).unwrap();
        assert_eq!(found, lines(":x a :A . :y a :A ; :p 'a' ."), "{bad}");
        assert_says(&warnings[1], &["skipped 1 top-level element "]);
    }
}

#[test]
fn only_strict_reading_refuses_ill_formed_xml_whose_meaning_is_plain() {
    let with = |prolog: &str, body: &str| format!("{prolog}{}", xml("", &format!("<e:A/>{body}")));
    let strict = ReadOptions::new().strictness(Strictness::Strict);
    let in_body = [
        "<e:A e:p='1'e:q='2'/>",
        "<e:A xmlns:f='urn:x:' e:p='1' f:p='2'/>",
        "<e:A><e:p>]]></e:p></e:A>",
        "<!-- a--b -->",
        "<!-- a --->",
        "<?XML a?>",
        "<?a:b?>",
        "<e:A xmlns:f=''/>",
        "<e:A xmlns:xml='urn:x:'/>",
        "<e:A xmlns:1f='urn:x:'/>",
    ];
    let in_prolog = [
        " <?xml version='1.0'?>",
        "<?xml encoding='utf-8'?>",
        "<?xml version='1.0' standalone='maybe'?>",
        "<!doctype a>",
        "<!DOCTYPE a><!DOCTYPE a>",
        "<!DOCTYPE a b>",
        "<![CDATA[ ]]>",
        "&#32;",
    ];
    let in_dtd = [
        "<!ENTITY a '5%'>",
        "<!-- -- -->",
        "<!ELEMENT a (b,c|d)>",
        "<!ELEMENT a (#PCDATA|b)>",
        "<!ATTLIST a b TEXT #IMPLIED>",
        "<!NOTATION a>",
        "\u{A0}",
    ];
    let texts = in_body.map(|it| with("", it)).into_iter().chain(in_prolog.map(|it| with(it, "")));
    for text in texts.chain(in_dtd.map(|it| with(&format!("<!DOCTYPE a [{it}]>"), ""))) {
        assert!(
            read_with("a.rdf", &text, &ReadOptions::new().format(Format::RdfXml)).is_ok(),
            "{text}"
        );
        assert!(
            read_with("a.rdf", &text, &strict.clone().format(Format::RdfXml)).is_err(),
            "{text}"
        );
    }
    let dtd = "<!ELEMENT a ((b|c)+, d?)*><!ELEMENT b (#PCDATA|a)*><!ATTLIST b c (x|y) 'x' d IDREFS #IMPLIED><!NOTATION n PUBLIC 'p'>";
    let prolog = format!(
        "<?xml version = '1.1' standalone='no' ?><!DOCTYPE a SYSTEM 'a.dtd' [{dtd}]><!---->"
    );
    read_with("a.rdf", with(&prolog, "<e:A e:p=']]>'/>"), &strict).unwrap();
}

#[test]
fn a_zero_width_space_in_an_entity_is_text() {
    let text = format!(
        "<!DOCTYPE a [<!ENTITY z '&#xFEFF;'>]>{}",
        xml("", "<e:A rdf:about='urn:x:x'><e:p>&z;a&z;</e:p></e:A>")
    );
    assert_eq!(read("a.rdf", text), lines(r":x a :A ; :p '\uFEFFa\uFEFF' ."));
}
