//! Inputs for OWL 2 RL, and one for rules of one's own.

use fastrand::Rng;

use super::university::{self, CAMPUS};
use super::{Emit, RDF, RDFS, line, node, shuffled};

const OWL: &str = "http://www.w3.org/2002/07/owl#";
const EXAMPLE: &str = "http://example.org/";

/// Each class that is defined as the persons who have some value of a property in another class.
const DEFINITIONS: [(&str, &str, &str); 4] = [
    ("Chair", "headOf", "Department"),
    ("Employee", "worksFor", "Organization"),
    ("Student", "takes", "Course"),
    ("Teacher", "teaches", "Course"),
];

/// So many universities, with inverse and transitive properties and with defined classes.
pub fn university(universities: usize, emit: Emit<'_>) {
    let campus = |name: &str| [CAMPUS, name].concat();
    for (property, inverse) in [("memberOf", "member"), ("degreeFrom", "alumnus")] {
        emit(&line(&campus(property), OWL, "inverseOf", &campus(inverse)));
    }
    emit(&line(&campus("partOf"), RDF, "type", &format!("{OWL}TransitiveProperty")));
    // Departments are parts of universities. This gives the transitive property a second step.
    for number in 0..universities {
        let university = format!("http://www.university{number}.example");
        emit(&line(&university, CAMPUS, "partOf", &node("league", number / 10)));
    }
    for (class, property, filler) in DEFINITIONS {
        emit(&format!(
            "<{CAMPUS}{class}> <{OWL}intersectionOf> _:first{class} .\n\
             _:first{class} <{RDF}first> <{CAMPUS}Person> .\n\
             _:first{class} <{RDF}rest> _:second{class} .\n\
             _:second{class} <{RDF}first> _:some{class} .\n\
             _:second{class} <{RDF}rest> <{RDF}nil> .\n\
             _:some{class} <{RDF}type> <{OWL}Restriction> .\n\
             _:some{class} <{OWL}onProperty> <{CAMPUS}{property}> .\n\
             _:some{class} <{OWL}someValuesFrom> <{CAMPUS}{filler}> .\n"
        ));
    }
    university::ntriples(universities, emit);
}

/// A tree of so many parts, about five in each, under a transitive property that has an inverse.
pub fn parts(parts: usize, emit: Emit<'_>) {
    let mut rng = Rng::with_seed(5);
    let part_of = format!("{EXAMPLE}partOf");
    emit(&line(&part_of, RDF, "type", &format!("{OWL}TransitiveProperty")));
    emit(&line(&part_of, OWL, "inverseOf", &format!("{EXAMPLE}hasPart")));
    let link = |part: usize| {
        line(&node("part", part), &part_of, "", &node("part", rng.usize(part / 6..=part / 4)))
    };
    shuffled((1..parts).map(link).collect(), emit);
}

/// So many records, about two for each customer, which an inverse-functional mailbox merges.
pub fn records(records: usize, emit: Emit<'_>) {
    let (mut rng, mut lines) = (Rng::with_seed(6), Vec::new());
    let mailbox = format!("{EXAMPLE}mailbox");
    emit(&line(&mailbox, RDF, "type", &format!("{OWL}InverseFunctionalProperty")));
    emit(&line(&mailbox, RDFS, "domain", &format!("{EXAMPLE}Customer")));
    for number in 0..records {
        let record = node("record", number);
        let address = format!("mailto:customer{}@example.org", rng.usize(..=records / 2));
        lines.push(line(&record, &mailbox, "", &address));
        lines.push(line(&record, EXAMPLE, "bought", &node("product", rng.usize(..1000))));
        lines.push(format!("<{record}> <{EXAMPLE}note> \"Record {number}\" .\n"));
    }
    shuffled(lines, emit);
}

/// So many people, in clans of 40. Each but the founder has one parent in the clan.
pub fn families(people: usize, emit: Emit<'_>) {
    const CLAN: usize = 40;
    let mut rng = Rng::with_seed(7);
    let link = |person: usize| {
        let rank = person % CLAN;
        let parent = person - rank + rng.usize(rank / 4..=rank / 2);
        line(&node("person", person), EXAMPLE, "parent", &node("person", parent))
    };
    shuffled((0..people).filter(|person| person % CLAN != 0).map(link).collect(), emit);
}
