use proptest::prelude::*;
use rdfs_reasoner::oxrdf::NamedNodeRef;
use rdfs_reasoner::{Classes, WriteOptions};

use crate::naive::to_turtle;
use crate::strategies::{hierarchy, rules, tangle};
use crate::support::*;

const ART: &str = ":Print rdfs:subClassOf :Work, :Paper ; rdfs:label 'Druck'@de, 'impression'@en .
    :Cut rdfs:subClassOf :Print ; rdfs:label 'cut' . :Work rdfs:subClassOf :Opus . :Opus rdfs:subClassOf :Work .
    :a a :Cut . :b a :Print, :Work . :c a :Work . :Empty a rdfs:Class .";

fn classes(text: &str) -> Classes {
    closure(text, "full").classes().unwrap()
}

fn names(classes: &Classes) -> Vec<&str> {
    classes.iter().map(|class| &class.iri().as_str()["urn:x:".len()..]).collect()
}

#[test]
fn the_tree_has_labels_and_counts_and_each_branch_once() {
    let expected = "\
:Opus = :Work  [3, 1 direct]
└─ :Print  \"impression\"  [2, 1 direct]
   └─ :Cut  [1]
:Paper  [2, 0 direct]
└─ :Print  \"impression\"  [2, 1 direct], subclasses shown elsewhere
:Empty  [0]
";
    assert_eq!(classes(ART).to_string(), expected);
}

#[test]
fn a_part_has_what_is_below_a_class_or_what_has_instances() {
    let (all, iri) = (classes(ART), NamedNodeRef::new_unchecked);
    assert_eq!(names(&all.at_and_below(iri("urn:x:Work"))), ["Cut", "Opus", "Print", "Work"]);
    assert_eq!(
        all.at_and_below(iri("urn:x:Print")).get(iri("urn:x:Print")).unwrap().parents().len(),
        3
    );
    assert!(all.at_and_below(iri("urn:x:a")).is_empty());
    assert_eq!(names(&all.without_empty()), ["Cut", "Opus", "Paper", "Print", "Work"]);
}

#[test]
fn a_built_in_class_is_not_listed_but_still_lies_between() {
    let classes =
        classes("rdf:Bag rdfs:subClassOf :Group . :x a rdf:Bag . :Sack rdfs:subClassOf rdf:Bag .");
    let below = classes.at_and_below(NamedNodeRef::new_unchecked("urn:x:Group"));
    assert_eq!(below.to_string(), ":Group  [1, 0 direct]\n└─ :Sack  [0]\n");
}

#[test]
fn a_label_stays_text_in_every_form() {
    let classes = classes(r#":A rdfs:subClassOf :B ; rdfs:label "\u001B[2J\"];\n\\ &" ."#);
    assert!(!classes.to_string().contains('\u{1b}'));
    assert_says(
        &classes.to_dot(),
        &[r#"[label=":A\n\"\\u{1b}[2J\"];\\n\\ &amp;\"\n[0]"];"#, "class0 -> class1;"],
    );
    assert_eq!(
        classes.at_and_below(NamedNodeRef::new_unchecked("urn:x:A")).to_json(),
        r#"{"classes": [{"class": "<urn:x:A>", "label": "\u001B[2J\"];\n\\ &", "parents": ["<urn:x:B>"], "equivalent": [], "instances": 0, "direct_instances": 0}]}"#
    );
}

#[test]
fn a_lattice_and_a_chain_give_small_trees() {
    let rung = |n| {
        format!(":L{0} rdfs:subClassOf :L{n}, :R{n} . :R{0} rdfs:subClassOf :L{n}, :R{n} . ", n + 1)
    };
    assert!(classes(&(0..40).map(rung).collect::<String>()).to_string().lines().count() < 200);
    let chain: String = (0..500).map(|n| format!(":C{n} rdfs:subClassOf :C{} . ", n + 1)).collect();
    let tree = classes(&chain).to_string();
    assert!(tree.contains(":C0 ") && tree.lines().all(|line| line.chars().count() < 110));
}

#[test]
fn the_program_says_no_for_what_is_no_class() {
    let folder = Folder::new();
    folder.save("a.ttl", turtle(ART));
    let output = folder.run("classes a.ttl --of :Prnit", "");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert_eq!(folder.stdout("classes a.ttl --prefix art=urn:x: --of art:Cut"), b"art:Cut  [1]\n");
    assert_says(&folder.refusal("classes a.ttl --prefix art=x"), &["--prefix", "absolute IRI"]);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn counts_and_parents_are_those_that_are_written(graph in prop_oneof![tangle(), hierarchy()], rules in rules()) {
        let closure = closure(&to_turtle(&graph), &rules.to_string());
        let [all, direct] = [false, true].map(|it| written(&closure, &WriteOptions::new().direct(it)));
        let classes = closure.classes().unwrap();
        let tree = classes.to_string();
        for class in classes.iter() {
            let count = |lines: &Lines| {
                let end = format!(" <{RDF}type> {}", class.iri());
                lines.iter().filter(|line| line.ends_with(&end)).count() as u64
            };
            prop_assert_eq!((class.instances(), class.direct_instances()), (count(&all), count(&direct)));
            let link = |a: NamedNodeRef<'_>, b: NamedNodeRef<'_>| format!("{a} <{RDFS}subClassOf> {b}");
            let parents = classes.iter().map(|it| it.iri()).filter(|&other| {
                direct.contains(&link(class.iri(), other)) && !all.contains(&link(other, class.iri()))
            });
            prop_assert!(parents.eq(class.parents().map(|it| it.iri())));
            prop_assert!(tree.contains(&class.iri().as_str().replace("urn:x", "")) || !class.iri().as_str().starts_with("urn:x"));
        }
    }
}
