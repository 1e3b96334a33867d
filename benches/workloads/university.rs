//! Data in the shape of the Lehigh University Benchmark: about 110,000 triples a university.

use fastrand::Rng;

use super::{Emit, RDF, RDFS, line};

pub const CAMPUS: &str = "http://example.org/ontologies/2026/campus-benchmark#";

/// Each predicate of the schema, and its subjects and objects.
const SCHEMA: [(&str, &str); 4] = [
    (
        "subClassOf",
        "University Organization, Department Organization, Employee Person, Student Person, \
         Faculty Employee, Professor Faculty, Lecturer Faculty, FullProfessor Professor, \
         AssociateProfessor Professor, AssistantProfessor Professor, Undergraduate Student, \
         Graduate Person, Course Work, GraduateCourse Course",
    ),
    (
        "subPropertyOf",
        "headOf worksFor, worksFor memberOf, firstDegreeFrom degreeFrom, doctorateFrom degreeFrom",
    ),
    (
        "domain",
        "teaches Faculty, advisor Person, degreeFrom Person, author Publication, email Person, partOf Organization",
    ),
    (
        "range",
        "teaches Course, advisor Professor, degreeFrom University, author Person, partOf Organization",
    ),
];

const FACULTY: [(&str, usize); 4] =
    [("FullProfessor", 8), ("AssociateProfessor", 12), ("AssistantProfessor", 10), ("Lecturer", 6)];

pub fn ntriples(universities: usize, emit: Emit<'_>) {
    Campus { emit, is_turtle: false, rng: Rng::with_seed(4) }.generate(universities);
}

pub fn turtle(universities: usize, emit: Emit<'_>) {
    emit(&format!("@prefix c: <{CAMPUS}> .\n"));
    Campus { emit, is_turtle: true, rng: Rng::with_seed(4) }.generate(universities);
}

struct Campus<'a> {
    emit: Emit<'a>,
    is_turtle: bool,
    rng: Rng,
}

/// Each property's name, and its value as N-Triples.
type Properties = Vec<(&'static str, String)>;

impl Campus<'_> {
    fn generate(&mut self, universities: usize) {
        for (predicate, pairs) in SCHEMA {
            for (subject, object) in pairs.split(", ").filter_map(|pair| pair.split_once(' ')) {
                (self.emit)(&line(
                    &[CAMPUS, subject].concat(),
                    RDFS,
                    predicate,
                    &[CAMPUS, object].concat(),
                ));
            }
        }
        for number in 0..universities {
            let university = format!("<http://www.university{number}.example>");
            self.describe(
                &university,
                "University",
                vec![("name", format!("\"University {number}\""))],
            );
            for department in 0..self.rng.usize(16..=24) {
                self.department(
                    &format!("department{department}.university{number}.example"),
                    &university,
                );
            }
        }
    }

    fn department(&mut self, host: &str, university: &str) {
        let (department, iri) = (format!("<http://www.{host}>"), |kind: &str, n: usize| {
            format!("<http://www.{host}/{kind}{n}>")
        });
        self.describe(&department, "Department", vec![("partOf", university.into())]);
        let person = |kind: &str, n: usize, role| {
            let contact = [
                ("name", format!("\"{kind}{n}\"")),
                ("email", format!("\"{kind}{n}@{host}\"")),
                ("phone", "\"000-0000\"".into()),
            ];
            Properties::from_iter(contact.into_iter().chain([(role, department.clone())]))
        };
        let faculty: Vec<_> = FACULTY
            .into_iter()
            .flat_map(|(kind, count)| (0..count).map(move |n| (kind, n)))
            .collect();
        for (number, &(kind, n)) in faculty.iter().enumerate() {
            let mut properties = person(kind, n, if number == 0 { "headOf" } else { "worksFor" });
            properties.extend([
                ("firstDegreeFrom", self.any_university()),
                ("doctorateFrom", self.any_university()),
            ]);
            for course in ["Course", "GraduateCourse"] {
                self.describe(
                    &iri(course, number),
                    course,
                    vec![("name", format!("\"{course}{number}\""))],
                );
                properties.push(("teaches", iri(course, number)));
            }
            self.describe(&iri(kind, n), kind, properties);
            for paper in 0..self.rng.usize(5..=18) {
                let properties =
                    vec![("name", format!("\"Publication{paper}\"")), ("author", iri(kind, n))];
                self.describe(
                    &iri(&format!("{kind}{n}/Publication"), paper),
                    "Publication",
                    properties,
                );
            }
        }
        for (kind, course, count) in
            [("Undergraduate", "Course", 380), ("Graduate", "GraduateCourse", 120)]
        {
            for n in 0..count {
                let mut properties = person(kind, n, "memberOf");
                let first = self.rng.usize(..faculty.len());
                properties.extend(
                    (0..self.rng.usize(2..=4))
                        .map(|k| ("takes", iri(course, (first + 7 * k) % faculty.len()))),
                );
                if kind == "Graduate" {
                    let (rank, advisor) = faculty[self.rng.usize(..30)];
                    properties.extend([
                        ("advisor", iri(rank, advisor)),
                        ("firstDegreeFrom", self.any_university()),
                    ]);
                }
                self.describe(&iri(kind, n), kind, properties);
            }
        }
    }

    fn any_university(&mut self) -> String {
        format!("<http://www.university{}.example>", self.rng.usize(..1000))
    }

    fn describe(&mut self, subject: &str, class: &str, properties: Properties) {
        let text: String = if self.is_turtle {
            let rest = properties.iter().map(|(name, value)| format!(" ;\n    c:{name} {value}"));
            [format!("{subject} a c:{class}")]
                .into_iter()
                .chain(rest)
                .chain([" .\n".into()])
                .collect()
        } else {
            let rest = properties
                .iter()
                .map(|(name, value)| format!("{subject} <{CAMPUS}{name}> {value} .\n"));
            [format!("{subject} <{RDF}type> <{CAMPUS}{class}> .\n")]
                .into_iter()
                .chain(rest)
                .collect()
        };
        (self.emit)(&text);
    }
}
