//! What is read of a folder, a zip or a tar, and what is passed over.

use rdfs_reasoner::{ReadOptions, Strictness};

use crate::files::{CODECS, compressed, latin1, utf16, zip};
use crate::rdfxml::xml;
use crate::support::*;

const GOOD: (&str, &[u8]) = ("good.nt", b"<urn:x:kept> <urn:x:p> _:mine .\n");
const KEPT: &str = ":kept :p _:mine .";
const NODE: &str = "<e:A rdf:about='urn:x:x'/>";

pub fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, content) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        builder.append_data(&mut header, name, *content).unwrap();
    }
    builder.into_inner().unwrap()
}

/// The files as the folder `in`, and as `in.zip` and `in.tar`.
fn bundles(members: &[(&str, &[u8])]) -> (Folder, [&'static str; 3]) {
    let folder = Folder::new();
    for (name, content) in members {
        folder.save(&format!("in/{name}"), content);
    }
    folder.save("in.zip", zip(members));
    folder.save("in.tar", tar(members));
    (folder, ["in", "in.zip", "in.tar"])
}

#[test]
fn rdf_is_found_by_content_in_xml_and_json() {
    let late_context = format!(
        r#"{{"id": "urn:x:x", "a": "A", "gap": "{}", "@context": {{"@vocab": "urn:x:", "id": "@id", "a": "@type", "gap": null}}}}"#,
        ".".repeat(3 << 20)
    );
    let entity = format!(
        "<!DOCTYPE r:RDF [<!ENTITY r '{RDF}'>]><!--{}--><r:RDF xmlns:r='&r;'><A xmlns='urn:x:' r:about='urn:x:x'/></r:RDF>",
        " ".repeat(50_000)
    );
    for (name, content) in [
        ("z.xml", xml("", NODE).into_bytes()),
        ("z.XML", utf16(&format!("\u{FEFF}{}", xml("", NODE)), u16::to_be_bytes)),
        ("z.xml", entity.into()),
        ("z.json", late_context.into()),
        (
            "z.json",
            utf16("\u{FEFF}[{\"@id\": \"urn:x:x\", \"@type\": \"urn:x:A\"}]", u16::to_le_bytes),
        ),
    ] {
        let (folder, paths) = bundles(&[GOOD, (name, &content)]);
        for path in paths {
            let output = lines_of(&folder.stdout(&format!("infer {path} --rules none")));
            assert_eq!(output, lines(&format!("{KEPT} :x a :A .")), "{path}/{name}");
        }
    }
}

#[test]
fn what_is_no_rdf_is_passed_over_and_leaves_the_first_document_its_labels() {
    let wrapped = format!("<reply>{}</reply>", xml("", NODE));
    let (pictures, sources) =
        (zip(&[("a.png", b"PNG"), ("b.xml", b"<b/>")]), tar(&[("a.c", b"int a;")]));
    let others: [(&str, &[u8]); 10] = [
        ("a.html", b"<p about='urn:x:x' typeof='urn:x:A'>"),
        ("b.xml", wrapped.as_bytes()),
        ("c.xml", b"<a>\xE9</b>"),
        ("d.json", br#"{"@context": {"a": {"@id": "urn:x:a"}}}"#),
        ("e.json", br#"{"@type": "Config", "inner": {"@id": "urn:x:x", "urn:x:p": 1}}"#),
        ("f.json", b"// no JSON \" \xFF"),
        ("f.zip", &pictures),
        ("g.tar", &sources),
        (".hidden/a.nt", b"<oops"),
        ("g.xml", b""),
    ];
    let (folder, paths) = bundles(&[&others[..], &[GOOD]].concat());
    for arguments in paths.map(|path| format!("infer {path} --rules none")) {
        assert_eq!(lines_of(&folder.stdout(&arguments)), lines(KEPT));
        assert_eq!(folder.stderr(&(arguments + " --stream")), "");
    }
    let (folder, paths) = bundles(&others);
    for path in paths {
        assert_says(
            &folder.refusal(&format!("infer {path}")),
            &[&format!("{path}: "), "no RDF file"],
        );
    }
}

#[test]
fn lenient_reading_skips_an_unreadable_file_whole() {
    let nodes: String = (0..40_000).map(|n| format!("<e:A rdf:about='urn:x:n{n}'/>")).collect();
    let late_fault = xml("", &(nodes + "<e:A></e:B>"));
    for bad in [
        ("a.rdf", late_fault.as_bytes()),
        ("a.owl", b"Ontology(<urn:x:o>)"),
        ("a.json", br#"{"@context": "urn:x:c", "a": 1}"#),
    ] {
        let (folder, paths) = bundles(&[bad, ("b.nt", b"<urn:x:kept> <urn:x:p> <urn:x:o> .")]);
        for (path, flags) in paths.into_iter().zip(["--stream", "", ""]) {
            assert_says(&folder.refusal(&format!("infer {path}")), &[bad.0, "--lenient"]);
            let output = folder.run(&format!("infer {path} --lenient --rules none {flags}"), "");
            assert_eq!(lines_of(&output.stdout), lines(":kept :p :o ."));
            assert_says(&String::from_utf8_lossy(&output.stderr), &[bad.0, "skipped this file"]);
        }
        assert_says(&folder.refusal(&format!("infer in/{} --lenient", bad.0)), &[bad.0]);
        assert_says(
            &folder.refusal(&format!("infer in --lenient -o in/{}", bad.0)),
            &["would be lost"],
        );
    }
}

#[test]
fn a_tar_has_long_names_large_files_and_archives_in_it() {
    let large = "<urn:x:s> <urn:x:p> _:b .\n".repeat(100_000);
    let long = format!("{}a.nt", "données/".repeat(20));
    let archive = tar(&[(&long, GOOD.1), ("./b.nt", large.as_bytes()), ("c.zip", &zip(&[GOOD]))]);
    assert_eq!(
        up_to_labels(&read("<stdin>", &archive)),
        up_to_labels(&lines(":kept :p [], [] . :s :p [] ."))
    );
    assert_eq!(
        read("a.tar", [tar(&[GOOD]), tar(&[("b.nt", b"<urn:a> <urn:b> <urn:c> .")])].concat())
            .len(),
        2
    );
    assert_says(
        &refusal("a.tar", tar(&[GOOD, (&long, b"\n<oops")])),
        &[&format!("a.tar/{long}:2:")],
    );
}

#[test]
fn an_archive_that_is_cut_anywhere_is_an_error_even_if_lenient() {
    let lenient = ReadOptions::new().strictness(Strictness::Lenient);
    let mut stored = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    stored.start_file("inner.zip", options).unwrap();
    std::io::Write::write_all(&mut stored, &zip(&[GOOD])).unwrap();
    let whole_tar = tar(&[GOOD, ("skipped.txt", &[b'a'; 600]), GOOD]);
    // The second of the two blocks of zeros that end a tar holds nothing.
    for (name, archive) in [
        ("a.zip", &stored.finish().unwrap().into_inner()[..]),
        ("a.tar", &whole_tar[..whole_tar.len() - 512]),
    ] {
        read(name, archive);
        for end in (0..archive.len()).filter(|end| end % 512 == 0 || end % 7 == 1 && *end > 8) {
            assert_says(&read_with(name, &archive[..end], &lenient).unwrap_err(), &["truncated"]);
            let outer = zip(&[GOOD, (name, &archive[..end])]);
            assert_says(&read_with("outer.zip", outer, &lenient).unwrap_err(), &["truncated"]);
        }
    }
}

#[test]
fn a_name_that_a_zip_has_twice_gets_a_warning() {
    let mut archive = zip(&[("twin1.nt", GOOD.1), ("twin2.nt", GOOD.1)]);
    while let Some(at) = archive.windows(5).position(|it| it == b"twin2") {
        archive[at + 4] = b'1';
    }
    assert_says(
        &read_with("a.zip", archive, &ReadOptions::new()).unwrap().1[0],
        &["twin1.nt more than once"],
    );
}

#[test]
fn zeros_between_and_after_members_are_padding() {
    for codec in CODECS {
        let [one, two] = [":a :p 1 .", ":a :p 2 ."].map(|text| compressed(text, codec));
        for zeros in [1, 3, 512, 100_000].map(|count| vec![0; count]) {
            assert_eq!(
                read("a", [&one[..], &zeros, &two, &zeros].concat()),
                lines(":a :p 1, 2 ."),
                "{codec}"
            );
            assert_says(
                &refusal("a", [&one[..], &zeros, b"<urn:a> <urn:b> <urn:c> ."].concat()),
                &["damaged"],
            );
        }
    }
}

#[test]
fn an_encoding_spares_the_inputs_that_are_utf_8_to_their_end() {
    let filler = "# é\n".repeat(400_000);
    let (old, new) =
        (turtle(":old :p 'café' ."), turtle(&format!("{filler}:new :p 'naïve 東京' .")));
    let late = [turtle(&format!("{filler}:late :p 'é', ")).into_bytes(), latin1("'é' .")].concat();
    let (folder, paths) =
        bundles(&[("late.ttl", &late), ("new.ttl", new.as_bytes()), ("old.ttl", &latin1(&old))]);
    let expected = lines(":old :p 'café' . :new :p 'naïve 東京' . :late :p 'Ã©', 'é' .");
    for path in paths {
        assert_eq!(
            lines_of(&folder.stdout(&format!("infer {path} --encoding latin1 --rules none"))),
            expected
        );
    }
    folder.save("claim.ttl", &old);
    folder.stdout("entails in/old.ttl --conclusion claim.ttl --encoding latin1");
    assert_eq!(
        lines_of(&folder.stdout("infer claim.ttl --encoding latin1 --rules none")),
        lines(":old :p 'cafÃ©' .")
    );
}

#[test]
fn only_an_empty_file_that_is_named_gets_a_warning() {
    let (folder, _) = bundles(&[GOOD, ("empty.nt", b"")]);
    assert_says(&folder.stderr("infer in/empty.nt"), &["empty.nt", "no RDF statement"]);
    assert_eq!(
        [folder.stderr("infer in"), folder.stderr("infer in.tar"), folder.stderr("infer")],
        [""; 3]
    );
}
