use rdfs_reasoner::oxrdf::{NamedNodeRef, TripleRef};
use rdfs_reasoner::{ErrorKind, Imports, ReadOptions, Semantics, WriteOptions};

use crate::files::zip;
use crate::support::*;

fn ontology(name: &str, imports: &str, body: &str) -> String {
    let imports: String =
        imports.split_whitespace().map(|it| format!("; owl:imports {it} ")).collect();
    owl_turtle(&format!(":{name} a owl:Ontology {imports}. {body}"))
}

fn catalog(entries: &str) -> String {
    format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
}

/// `main.ttl` imports a diamond whose last ontology leads back to the start.
fn diamond() -> Folder {
    let folder = Folder::new();
    folder.save("main.ttl", ontology("main", ":left :right", ":x a :A ."));
    folder.save("lib/left one.ttl", ontology("left", ":base", ":A rdfs:subClassOf :B ."));
    folder.save("lib/right.ttl", ontology("right", ":base2", ""));
    let base = ":base owl:versionIRI :base2 . :B rdfs:subClassOf :C . [] rdfs:label 'Once' .";
    folder.save("lib/deep/base.ttl", ontology("base", ":main", base));
    folder.save("lib/other.ttl", ontology("other", "", ":A rdfs:subClassOf :Wrong ."));
    folder
}

#[track_caller]
fn assert_followed(folder: &Folder, arguments: &str) {
    let output = folder.run(&format!("infer --rules rhodf {arguments}"), "");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{arguments}");
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains(&format!("<urn:x:x> <{RDF}type> <urn:x:C>")), "{arguments}");
    assert_eq!((text.matches("Once").count(), text.contains("Wrong")), (1, false), "{arguments}");
}

const ENTRIES: &str = "<uri name='urn:x:left' uri='lib/left%20one.ttl'/>
    <group xml:base='lib/' id='Folder Repository, directory=, recursive=true'>
      <uri name='duplicate:urn:x:right' uri='other.ttl'/><uri name='urn:x:right' uri='right.ttl'/>
    </group>
    <uri name='urn:x:base' uri='lib\\deep\\base.ttl'/>";

#[test]
fn each_way_finds_each_file_once() {
    let folder = diamond();
    folder.save("all.xml", catalog(ENTRIES));
    for stream in ["", "--stream"] {
        assert_followed(&folder, &format!("main.ttl --import-path lib {stream}"));
        assert_followed(&folder, &format!("main.ttl --import-path . --from turtle {stream}"));
        assert_followed(&folder, &format!("main.ttl --catalog all.xml {stream}"));
    }
    assert_followed(&folder, "main.ttl 'lib/left one.ttl' lib/right.ttl lib/deep --imports");
    // As Protégé saves a project, the one catalog is beside the file that was opened.
    folder.save("catalog-v001.xml", catalog(ENTRIES));
    assert_followed(&folder, "main.ttl --imports");
    assert_eq!(folder.stdout("check main.ttl --imports"), b"consistent: 0 errors, 0 warnings\n");
}

#[test]
fn a_catalog_is_read_as_its_specification_says() {
    let folder = Folder::new();
    folder.save("main.ttl", ontology("main", "<http://e.org/é/v1/a.ttl>", ""));
    folder.save("v1/a.ttl", turtle(":x a :Right ."));
    folder.save("wrong.ttl", turtle(":x a :Wrong ."));
    let right = "<uri name='http://e.org/%C3%A9/v1/a.ttl' uri='v1/a.ttl'/>";
    let wrong = "<uri name='http://e.org/é/v1/a.ttl' uri='wrong.ttl'/>";
    folder.save("right.xml", catalog(right));
    folder.save("wrong.xml", catalog(wrong));
    folder.save("loop.xml", catalog("<nextCatalog catalog='c.xml'/>"));
    for entries in [
        format!("<rewriteURI uriStartString='http://e.org/' rewritePrefix='no/'/>{right}{wrong}"),
        "<rewriteURI uriStartString='http://' rewritePrefix='no/'/><rewriteURI uriStartString='http://e.org/é/' rewritePrefix='./'/>".into(),
        "<uriSuffix uriSuffix='.ttl' uri='wrong.ttl'/><uriSuffix uriSuffix='/a.ttl' uri='v1/a.ttl'/>".into(),
        format!("<nextCatalog catalog='wrong.xml'/>{right}"),
        "<nextCatalog catalog='wrong.xml'/><delegateURI uriStartString='http://e.org/' catalog='right.xml'/>".into(),
        "<nextCatalog catalog='loop.xml'/><nextCatalog catalog='gone.xml'/><nextCatalog catalog='right.xml'/><nextCatalog catalog='wrong.xml'/>".into(),
        format!("<e:mine xmlns:e='urn:e'>{wrong}</e:mine>{right}"),
    ] {
        folder.save("c.xml", catalog(&entries));
        let output = lines_of(&folder.stdout("infer main.ttl --catalog c.xml --rules none"));
        assert!(output.is_superset(&lines(":x a :Right .")), "{entries}");
    }
    for (content, says) in
        [("<project/>".into(), "not an XML catalog"), (catalog("\n<uri name='a'/>"), "c.xml:2")]
    {
        folder.save("c.xml", content);
        assert_says(&folder.refusal("infer main.ttl --catalog c.xml"), &["c.xml", says]);
    }
}

#[test]
fn a_relative_import_is_a_file_and_is_read_only_when_asked_for() {
    let folder = Folder::new();
    folder.save("a/a.ttl", ontology("a", "<../b%20b.ttl>", ""));
    folder.save("b b.ttl", turtle(":x a :B ."));
    let has_import = |flags| {
        lines_of(&folder.stdout(&format!("infer a {flags}"))).is_superset(&lines(":x a :B ."))
    };
    assert_eq!([has_import(""), has_import("--imports")], [false, true]);
    assert_eq!(folder.stderr("infer a 'b b.ttl'"), "");
    assert_eq!(folder.stdout("check a --imports"), b"consistent: 0 errors, 0 warnings\n");
}

#[test]
#[cfg(unix)]
fn links_lead_to_the_same_files_and_catalogs() {
    let folder = diamond();
    folder.save("catalog-v001.xml", catalog(ENTRIES));
    folder.save("elsewhere/a.ttl", ontology("a", "<link/other.ttl>", ""));
    std::os::unix::fs::symlink("../main.ttl", folder.path("elsewhere/main.ttl")).unwrap();
    std::os::unix::fs::symlink("../lib", folder.path("elsewhere/link")).unwrap();
    assert_followed(&folder, "elsewhere/main.ttl --imports");
    assert_eq!(folder.stderr("infer elsewhere/a.ttl lib/other.ttl"), "");
}

#[test]
fn an_import_counts_as_its_importer_does() {
    let folder = diamond();
    folder.save("data.ttl", ontology("data", ":left", ":y a :A ."));
    for stream in ["", "--stream"] {
        let output = folder.stdout(&format!(
            "infer data.ttl -s main.ttl --import-path lib --rules rhodf {stream}"
        ));
        let output = String::from_utf8(output).unwrap();
        assert!(output.contains("<urn:x:C>") && !output.contains("subClassOf"), "{output}");
    }
}

#[test]
fn the_type_that_an_importer_gives_its_import_does_not_supply_it() {
    let folder = diamond();
    folder.save("main.ttl", ontology("main", ":left", ":left a owl:Ontology . :x a :A ."));
    assert_followed(&folder, "main.ttl --import-path lib");
    assert_eq!(folder.stderr("infer main.ttl --imports"), "");
}

#[test]
fn a_folder_may_hold_archives_copies_and_broken_files() {
    let folder = diamond();
    folder.save("lib/broken.ttl", "<oops");
    folder.stdout("infer main.ttl lib/other.ttl --import-path lib -o lib/all.nt");
    assert_followed(&folder, "main.ttl --import-path lib");

    let names = ["left one.ttl", "right.ttl", "deep/base.ttl", "other.ttl"];
    let contents = names.map(|name| std::fs::read(folder.path("lib").join(name)).unwrap());
    folder.save(
        "packed/lib.zip",
        zip(&Vec::from_iter(names.into_iter().zip(contents.iter().map(Vec::as_slice)))),
    );
    assert_followed(&folder, "main.ttl --import-path packed");

    folder.save("lib/right2.ttl", ontology("right", "", ""));
    assert_says(
        &folder.stderr("infer main.ttl --import-path lib"),
        &["right.ttl", "right2.ttl has it too"],
    );
}

#[test]
fn a_missing_import_is_named_with_its_importer() {
    let folder = diamond();
    folder.save("c.xml", catalog(&ENTRIES.replace("base.ttl", "gone.ttl")));
    let message = folder.refusal("infer main.ttl --catalog c.xml");
    assert_says(&message, &["left one.ttl: ", "<urn:x:base>", "gone.ttl", "--catalog", "all 2"]);
    let warnings = folder.stderr("infer main.ttl --imports --lenient");
    assert_eq!((warnings.matches("warning").count(), warnings.contains("note")), (2, false));
    assert_says(&folder.refusal("infer main.ttl --import-path lob"), &["lob", "check the path"]);
}

#[test]
fn no_import_and_no_catalog_is_replaced_with_less() {
    let folder = diamond();
    folder.save("c.xml", catalog(ENTRIES));
    for arguments in [
        "main.ttl --inferred-only -o lib/right.ttl",
        "lib/other.ttl -s main.ttl -o lib/right.ttl",
        "lib/other.ttl -s main.ttl --stream --to nt -o lib/right.ttl",
        "main.ttl -o c.xml",
    ] {
        assert_says(
            &folder.refusal(&format!("infer --catalog c.xml {arguments}")),
            &["would be lost"],
        );
    }
    folder.stdout("infer main.ttl --catalog c.xml -o lib/right.ttl");
}

#[test]
fn the_library_follows_the_imports_of_inserted_triples() {
    let (folder, imports) = (diamond(), format!("{OWL}imports"));
    let [subject, predicate, object] =
        ["urn:x:mine", &imports, "urn:x:left"].map(NamedNodeRef::new_unchecked);
    let mut reasoner = reasoner("rhodf");
    reasoner.insert(TripleRef::new(subject, predicate, object)).unwrap();
    let error = reasoner.load_imports(&Imports::new(), &ReadOptions::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MissingImport);
    assert_says(&error, &["Imports::catalog"]);

    reasoner.load_imports(&Imports::new().folder(folder.path("")), &ReadOptions::new()).unwrap();
    let closure = reasoner.saturate().unwrap();
    assert!(written(&closure, &WriteOptions::new()).is_superset(&lines(":x a :C .")));
    assert!(closure.check(&Semantics::new()).unwrap().findings().is_empty());
}
