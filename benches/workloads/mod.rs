//! Seeded inputs at any scale. The same name and size always give the same bytes.

mod owl;
mod university;

use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use fastrand::Rng;

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";

/// Takes the text piece by piece, so that a large input need not fit in memory.
pub type Emit<'a> = &'a mut dyn FnMut(&str);
type Generator = fn(usize, Emit<'_>);

/// Each name, its extension, and its generator, which says what the size counts.
const GENERATORS: [(&str, &str, Generator); 12] = [
    ("university", "nt", university::ntriples),
    ("university-turtle", "ttl", university::turtle),
    ("taxonomy", "nt", taxonomy),
    ("chain", "nt", chain),
    ("ladder", "nt", ladder),
    ("properties", "nt", properties),
    ("sequence", "nt", sequence),
    ("restrictions", "ttl", restrictions),
    ("university-owl", "nt", owl::university),
    ("parts", "nt", owl::parts),
    ("records", "nt", owl::records),
    ("families", "nt", owl::families),
];

/// The file that `input` names, or one that is generated in `folder` if `input` is `NAME:SIZE`.
pub fn file(input: &str, folder: &Path) -> Result<PathBuf, Box<dyn Error>> {
    if Path::new(input).is_file() {
        return Ok(input.into());
    }
    Ok(input.parse::<Workload>()?.save_in(folder)?)
}

/// Parsed from `NAME:SIZE`.
struct Workload {
    file_name: String,
    generator: Generator,
    size: usize,
}

impl Workload {
    fn save_in(&self, folder: &Path) -> io::Result<PathBuf> {
        let path = folder.join(&self.file_name);
        let (mut output, mut result) = (BufWriter::new(File::create(&path)?), Ok(()));
        (self.generator)(self.size, &mut |text| {
            if result.is_ok() {
                result = output.write_all(text.as_bytes());
            }
        });
        result?;
        // On disk before any timing, so that writing it back disturbs none.
        output.into_inner()?.sync_all()?;
        Ok(path)
    }
}

impl FromStr for Workload {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = || {
            let (name, size) = text.split_once(':')?;
            let (size, &(_, extension, generator)) =
                (size.parse().ok()?, GENERATORS.iter().find(|it| it.0 == name)?);
            Some(Self { file_name: format!("{name}-{size}.{extension}"), generator, size })
        };
        let names = GENERATORS.map(|(name, ..)| name).join(", ");
        parse().ok_or(format!("`{text}` is neither a file nor NAME:SIZE with a name among {names}"))
    }
}

pub fn node(kind: &str, number: usize) -> String {
    format!("http://example.org/{kind}{number}")
}

fn line(subject: &str, namespace: &str, name: &str, object: &str) -> String {
    format!("<{subject}> <{namespace}{name}> <{object}> .\n")
}

fn shuffled(mut lines: Vec<String>, emit: Emit<'_>) {
    Rng::with_seed(1).shuffle(&mut lines);
    lines.iter().for_each(|line| emit(line));
}

/// So many classes, about six under each, a tenth with two parents, and each with one instance.
fn taxonomy(classes: usize, emit: Emit<'_>) {
    let (mut rng, mut lines) = (Rng::with_seed(2), Vec::new());
    for class in 0..classes {
        lines.push(line(&node("x", class), RDF, "type", &node("C", class)));
        let parents = if class == 0 { 0 } else { 1 + usize::from(rng.u8(..10) == 0) };
        for _ in 0..parents {
            lines.push(line(
                &node("C", class),
                RDFS,
                "subClassOf",
                &node("C", rng.usize(class / 8..=class / 4)),
            ));
        }
    }
    shuffled(lines, emit);
}

/// So many classes, each defined in brackets and a list, as ontology editors write them.
fn restrictions(classes: usize, emit: Emit<'_>) {
    emit("@prefix : <urn:class:> .\n@prefix owl: <http://www.w3.org/2002/07/owl#> .\n");
    let mut rng = Rng::with_seed(4);
    for class in 0..classes {
        let (parent, property, filler) = (class / 6, rng.usize(..50), rng.usize(..classes));
        emit(&format!(
            ":C{class} a owl:Class ;\n  owl:equivalentClass [ owl:intersectionOf ( :C{parent}\n    \
             [ a owl:Restriction ; owl:onProperty :p{property} ; owl:someValuesFrom :C{filler} ] ) ] .\n"
        ));
    }
}

/// So many classes, each under the next.
fn chain(depth: usize, emit: Emit<'_>) {
    shuffled(
        (0..depth).map(|n| line(&node("C", n), RDFS, "subClassOf", &node("C", n + 1))).collect(),
        emit,
    );
}

/// As [`chain`], with ten instances of each class.
fn ladder(depth: usize, emit: Emit<'_>) {
    let instance = |n: usize| line(&node("x", n), RDF, "type", &node("C", n / 10));
    shuffled((0..10 * depth).map(instance).collect(), emit);
    chain(depth, emit);
}

/// So many properties, each under the next, and each with a domain, a range and 1,000 uses.
fn properties(depth: usize, emit: Emit<'_>) {
    let (mut rng, mut lines) = (Rng::with_seed(3), Vec::new());
    for level in 0..depth {
        let property = node("p", level);
        lines.push(line(&property, RDFS, "subPropertyOf", &node("p", level + 1)));
        lines.push(line(&property, RDFS, "domain", &node("D", level)));
        lines.push(line(&property, RDFS, "range", &node("R", level)));
        let mut any = || node("x", rng.usize(..200 * depth));
        lines.extend((0..1000).map(|_| line(&any(), &property, "", &any())));
    }
    shuffled(lines, emit);
}

/// One `rdf:Seq` of so many members, and so as many predicates.
fn sequence(members: usize, emit: Emit<'_>) {
    emit(&line(&node("seq", 0), RDF, "type", &format!("{RDF}Seq")));
    (1..=members).for_each(|n| emit(&line(&node("seq", 0), RDF, &format!("_{n}"), &node("x", n))));
}
