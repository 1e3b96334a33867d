//! The entailment patterns of [RDF 1.1 and 1.2 Semantics](https://www.w3.org/TR/rdf12-semantics/),
//! under their names there.

use rdfs_reasoner_store::Kind;
use rdfs_reasoner_store::join::Slot::Constant;
use rdfs_reasoner_store::vocab::*;

use super::declaration::{Declaration, rule, term_rule};
use crate::rule::{ITS_DATATYPE, TERM, TermClause, Terms};

/// The rules take turns in this order. Any order gives the same closure. In this one each rule
/// feeds those after it, so ordinary data settles in two or three rounds.
#[rustfmt::skip]
pub const RULES: &[Declaration] = &[
    term_rule("axioms", axioms),
    term_rule("containers", containers),
    term_rule("rdfs1", recognized_datatypes),
    term_rule("GrdfD1", literals),
    term_rule("rdfs14", triple_terms),
    rule("rdfs12", "?p a rdfs:ContainerMembershipProperty               => ?p rdfs:subPropertyOf rdfs:member"),
    rule("rdfs5",  "?p rdfs:subPropertyOf ?q . ?q rdfs:subPropertyOf ?r => ?p rdfs:subPropertyOf ?r"),
    rule("rdfs7",  "?p rdfs:subPropertyOf ?q . ?x ?p ?y                 => ?x ?q ?y"),
    rule("rdfD2",  "?x ?p ?y                                            => ?p a rdf:Property").also_in_triple_terms(),
    rule("rdfs2",  "?p rdfs:domain ?c . ?x ?p ?y                        => ?x a ?c"),
    rule("rdfs3",  "?p rdfs:range ?c . ?x ?p ?y                         => ?y a ?c"),
    rule("rdfs6",  "?p a rdf:Property                                   => ?p rdfs:subPropertyOf ?p"),
    rule("rdfs8",  "?c a rdfs:Class                                     => ?c rdfs:subClassOf rdfs:Resource"),
    rule("rdfs10", "?c a rdfs:Class                                     => ?c rdfs:subClassOf ?c"),
    rule("rdfs13", "?d a rdfs:Datatype                                  => ?d rdfs:subClassOf rdfs:Literal"),
    rule("rdfs11", "?c rdfs:subClassOf ?d . ?d rdfs:subClassOf ?e       => ?c rdfs:subClassOf ?e"),
    rule("rdfs9",  "?c rdfs:subClassOf ?d . ?x a ?c                     => ?x a ?d"),
    rule("rdfs4a", "?x ?p ?y                                            => ?x a rdfs:Resource").also_in_triple_terms(),
    rule("rdfs4b", "?x ?p ?y                                            => ?y a rdfs:Resource").also_in_triple_terms(),
];

/// What holds of any resource, class or property, and so tells a reader nothing.
pub const TRIVIAL: &str = "?x a rdfs:Resource . ?c rdfs:subClassOf rdfs:Resource .
    ?c rdfs:subClassOf ?c . ?p rdfs:subPropertyOf ?p";

/// The rules of RDF entailment, which gives no meaning to the RDFS vocabulary: axioms of its own,
/// and the names of the two rules that it shares with [`RULES`].
pub const RDF_ENTAILMENT: (Declaration, [&str; 2]) =
    (term_rule("axioms", rdf_axioms), ["rdfD2", "GrdfD1"]);

/// The axioms of RDF 1.2 hold once any of it occurs, so that other input gets the closure of 1.1.
fn axioms() -> Vec<TermClause> {
    vec![
        TermClause::axioms(Terms::Unconditional, &RDF_AXIOMS),
        TermClause::axioms(Terms::Unconditional, &RDFS_AXIOMS),
        TermClause::axioms(Terms::Occurring(REIFIES), &RDF_12_AXIOMS),
        TermClause::axioms(Terms::Occurring(PROPOSITION), &RDF_12_AXIOMS),
        TermClause::axioms(Terms::OfKind(Kind::TripleTerm), &RDF_12_AXIOMS),
    ]
}

fn rdf_axioms() -> Vec<TermClause> {
    vec![
        TermClause::axioms(Terms::Unconditional, &RDF_AXIOMS),
        TermClause::axioms(Terms::Unconditional, &[[FIRST_MEMBER, TYPE, PROPERTY]]),
        TermClause::instances(Terms::OfKind(Kind::Membership), Constant(PROPERTY)),
        TermClause::instances(Terms::Occurring(REIFIES), Constant(PROPERTY)),
    ]
}

/// The axioms of `rdf:_1` always hold, and each other `rdf:_n` gets the same once it occurs.
fn containers() -> Vec<TermClause> {
    let of_first = TermClause::axioms(Terms::Unconditional, &CONTAINER_AXIOMS);
    let head = of_first.head.iter().map(|&[_, predicate, object]| [TERM, predicate, object]);
    let terms = Terms::OfKind(Kind::Membership);
    let of_others = TermClause { terms, head: head.collect(), has_premise: false };
    vec![of_first, of_others]
}

/// `rdf:dirLangString` is recognized once it, or a literal with a base direction, occurs.
fn recognized_datatypes() -> Vec<TermClause> {
    let with_direction = [[DIR_LANG_STRING, TYPE, DATATYPE]];
    vec![
        TermClause::instances(Terms::RecognizedDatatypes, Constant(DATATYPE)),
        TermClause::axioms(Terms::Occurring(DIR_LANG_STRING), &with_direction),
        TermClause::axioms(Terms::OfKind(Kind::DirLangString), &with_direction),
    ]
}

fn literals() -> Vec<TermClause> {
    let with_direction = Terms::OfKind(Kind::DirLangString);
    vec![
        TermClause::instances(Terms::RecognizedLiterals, ITS_DATATYPE).with_premise(),
        TermClause::instances(with_direction, Constant(DIR_LANG_STRING)).with_premise(),
    ]
}

fn triple_terms() -> Vec<TermClause> {
    let terms = Terms::OfKind(Kind::TripleTerm);
    vec![TermClause::instances(terms, Constant(PROPOSITION)).with_premise()]
}
