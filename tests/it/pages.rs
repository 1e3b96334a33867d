//! Web pages, with RDFa and JSON-LD in them.

use rdfs_reasoner::{ErrorKind, Format, ReadOptions, Strictness};

use crate::files::latin1;
use crate::support::*;

fn html(body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html prefix='e: urn:x:'><head><title>T</title></head>\n<body about='e:page'>{body}</body></html>"
    )
}

fn xhtml(doctype: &str, body: &str) -> String {
    format!(
        "{doctype}\n<html xmlns='http://www.w3.org/1999/xhtml' xmlns:e='urn:x:'>\n<body about='e:page'>{body}</body></html>"
    )
}

#[track_caller]
fn assert_reads(name: &str, page: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(up_to_labels(&read(name, page)), up_to_labels(&lines(expected)));
}

#[test]
fn rdfa_is_read_from_the_tree_that_a_browser_builds() {
    for (body, expected) in [
        (
            "<ul><li property=e:p>one<li PROPERTY='e:p' lang=fr>&eacute;</ul>",
            ":page :p 'one', 'é'@fr .",
        ),
        ("<p about=e:x><div property=e:p>a<br>b</div>", ":page :p 'ab' ."),
        (
            "<table about=e:t><b property=e:p>moved</b><tr><td property=e:p>in</table>",
            ":page :p 'moved' . :t :p 'in' .",
        ),
        ("<b property=e:p>a<p>b</b>c</p>", ":page :p 'a', 'b' ."),
        (
            "<template><b property=e:q>no</b></template><i property=e:p content=yes>no</i>",
            ":page :p 'yes' .",
        ),
        (
            "<a rel='e:p nofollow' href=' http://e.org/a b\n'></a>",
            ":page :p <http://e.org/a%20b> .",
        ),
        (
            "<p rel=e:p><i typeof=e:A></i><i resource=e:y rev=e:q href=urn:x:no></i></p>",
            ":page :p [ a :A ], _:n . :y :q _:n .",
        ),
        (
            "<time property=e:p datetime=2020-01-02>x</time><time property=e:p>PT2H</time><time property=e:p>soon</time>",
            ":page :p '2020-01-02'^^xsd:date, 'PT2H'^^xsd:duration, 'soon' .",
        ),
        (
            "<time property=e:p>2020-13-45</time><time property=e:p>P1S</time><time property=e:p>12020-01</time>",
            ":page :p '2020-13-45', 'P1S', '12020-01'^^xsd:gYearMonth .",
        ),
        (
            "<p property=e:p datatype=rdf:HTML>a<br id='\"'>&lt;</p>",
            r#":page :p 'a<br id="&quot;">&lt;'^^rdf:HTML ."#,
        ),
        (
            "<p property=e:p datatype=rdf:XMLLiteral><br></p>",
            r#":page :p '<br xmlns="http://www.w3.org/1999/xhtml"></br>'^^rdf:XMLLiteral ."#,
        ),
        ("<noscript><b property=e:p>a</b></noscript>", ":page :p 'a' ."),
        ("<script>'<meta charset=latin1>'</script><b property=e:p>é</b>", ":page :p 'é' ."),
        ("<p property=foaf:name>n</p>", ":page <http://xmlns.com/foaf/0.1/name> 'n' ."),
    ] {
        assert_reads("a.html", html(body), expected);
    }
}

#[test]
fn lists_keep_their_order_and_their_subject() {
    let items = "<li property=e:by inlist resource=e:c><li property=e:by inlist>Anon<li><a rel=e:by inlist href=urn:x:a></a>";
    assert_reads(
        "a.html",
        html(&format!("<ol>{items}</ol><p rel=e:none inlist></p>")),
        ":page :by ( :c 'Anon' :a ) ; :none () .",
    );
    assert_reads(
        "a.html",
        html(&format!("<ol rel=e:p resource=e:book>{items}</ol>")),
        ":page :p :book . :book :by ( :c 'Anon' :a ) .",
    );
}

#[test]
fn patterns_are_copied_even_round_a_cycle() {
    let pattern = |own, other| {
        format!(
            "<div resource=e:{own} typeof=rdfa:Pattern><b property=e:p>{own}</b><link property=rdfa:copy resource=e:{other}></div>"
        )
    };
    let body =
        format!("<link property=rdfa:copy resource=e:a>{}{}", pattern("a", "b"), pattern("b", "a"));
    assert_reads("a.html", html(&body), ":page :p 'a', 'b' .");
}

#[test]
fn scripts_share_blank_nodes_and_a_broken_one_has_the_line_of_the_page() {
    let script = |json: &str| {
        format!("\n<script\ntype='Application/LD+JSON; charset=utf-8'>{json}</script>")
    };
    let good = script(r#"{"@id": "_:n", "urn:x:p": {"@id": "o"}}"#)
        + &script(r#"{"@id": "_:n", "urn:x:p": "&amp;"}"#);
    let page = html(&format!("<base href='http://e.org/in/'>{good}"));
    assert_reads("a.html", page, "[] :p <http://e.org/in/o>, '&amp;' .");

    let lenient = ReadOptions::new().strictness(Strictness::Lenient);
    let page = html(&(script(r#"{"@context": "urn:x:gone"}"#) + "<b property=e:p>a</b>"));
    assert_eq!(read_with("a.html", page, &lenient).unwrap().0, lines(":page :p 'a' ."));

    let page = html(&(script("{\"urn:x:p\": 1}") + &script("{\n\"urn:x:p\" 1}")));
    assert_says(&refusal("a.html", &page), &["a.html:8:"]);
    let (kept, warnings) = read_with("a.html", &page, &lenient).unwrap();
    assert_eq!(kept.len(), 1);
    assert_says(&warnings[1], &["skipped 1 script"]);
}

#[test]
fn xhtml_is_xml_with_the_entities_and_terms_of_its_doctype() {
    let body =
        "<span about='e:x'/><a rel='Next' href='urn:x:y'>&eacute;</a><b property='e:p'>&nbsp;</b>";
    let doctype = |name| format!("<!DOCTYPE html PUBLIC '-//W3C//DTD {name}//EN' 'x.dtd'>");
    assert_reads("a.xhtml", xhtml(&doctype("XHTML 1.1"), body), r":page :p '\u00A0' .");
    let with_term = r":page :p '\u00A0' ; <http://www.w3.org/1999/xhtml/vocab#next> :y .";
    assert_reads("a.xhtml", xhtml(&doctype("XHTML+RDFa 1.1"), body), with_term);
    assert_says(&refusal("a.xhtml", xhtml("<!DOCTYPE html>", body)), &["a.xhtml:3:", "&eacute;"]);
    assert_says(&refusal("a.xhtml", xhtml("", "<p><b></p>")), &["a.xhtml:3:"]);
}

#[test]
fn the_encoding_is_the_marks_or_the_metas() {
    let page = |meta: &str| {
        html(&format!("<!-- <meta charset=koi8-r> -->{meta}<p property=e:p>\u{80}é</p>"))
    };
    for meta in [
        "<meta charset=latin1>",
        "<META content='text/html; charset=windows-1252' http-equiv=Content-Type>",
    ] {
        assert_reads("a.html", latin1(&page(meta)), ":page :p '€é' .");
        assert_reads("a.html", format!("\u{FEFF}{}", page(meta)), r":page :p '\u0080é' .");
    }
    assert_says(
        &refusal("a.html", latin1(&page("<meta name=d content='charset=latin1'>"))),
        &["a.html:3:", "encoding"],
    );
}

#[test]
fn only_the_name_or_the_caller_makes_a_page_of_a_file() {
    let page = html("<p property=e:p>one</p>");
    assert_says(&refusal("a.ttl", &page), &["HTML page", "set to html"]);
    assert_eq!(
        read_with("a.ttl", &page, &ReadOptions::new().format(Format::Html)).unwrap().0,
        lines(":page :p 'one' .")
    );
    assert_reads("a.html", turtle(":x a :A ."), ":x a :A .");
    assert_reads("a.html", crate::rdfxml::xml("", "<e:A rdf:about='urn:x:x'/>"), ":x a :A .");

    let folder = Folder::new();
    folder.save("a.html", page);
    assert_says(&folder.refusal("infer a.html -o a.html"), &["would be lost"]);
    assert_says(&folder.refusal("infer a.html --to html"), &["cannot be written"]);
    folder.stdout("infer a.html --rules none -o out.html");
    assert_eq!(
        lines_of(&std::fs::read(folder.path("out.html")).unwrap()),
        lines(":page :p 'one' .")
    );
}

#[test]
fn a_base_is_needed_only_where_a_statement_has_a_relative_iri() {
    assert_reads("a.html", html("<a href=other>x</a><p property=e:p>one</p>"), ":page :p 'one' .");
    assert_says(&refusal("a.html", html("\n<a rel=e:p href=other>x</a>")), &["a.html:4:", "base"]);
}

#[test]
fn an_ill_formed_language_tag_is_left_off_with_a_warning() {
    let page = html("<p lang=en_US property=e:p>one</p>");
    let (found, warnings) = read_with("a.html", &page, &ReadOptions::new()).unwrap();
    assert_eq!(found, lines(":page :p 'one' ."));
    assert_says(&warnings[0], &["a.html:3:", "en_US"]);
    assert!(
        read_with("a.html", &page, &ReadOptions::new().strictness(Strictness::Strict)).is_err()
    );
}

#[test]
fn hostile_nesting_passes_a_limit() {
    let reopened: String = (0..900).map(|n| format!("<b id={n}>")).collect();
    for (name, body) in [
        ("a.html", "<div>".repeat(200_000)),
        ("a.html", "<template>".repeat(200_000)),
        ("a.html", format!("<p>{reopened}{}", "</p><p>x".repeat(100_000))),
        (
            "a.html",
            format!(
                "<p resource=e:a typeof=rdfa:Pattern>{}</p>{}",
                "<br rel=rdfa:copy resource=e:a>".repeat(2300),
                "<br rel=rdfa:copy resource=e:a>".repeat(2300)
            ),
        ),
        ("a.xhtml", "<div>".repeat(200_000)),
    ] {
        assert_eq!(refusal(name, xhtml("", &body)).kind(), ErrorKind::Limit);
    }
    assert_eq!(read("a.html", html(&"<div rel=e:p typeof=''>".repeat(900))).len(), 900);
}
