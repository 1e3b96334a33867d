//! The rules of [OWL 2 RL](https://www.w3.org/TR/owl2-profiles/#Reasoning_in_OWL_2_RL_and_RDF_Graphs_using_Rules),
//! under their names in the W3C's tables. Those that RDFS has too are among the [`ALIASES`].
//!
//! They differ from those tables in these ways:
//!
//! | rules | difference |
//! | --- | --- |
//! | prp-fp, prp-ifp, prp-key, cls-maxc2, cls-maxqc3/4 | They relate two different terms only. That a term is the same as itself is left to eq-ref. |
//! | eq-rep-s/p/o | They do not replace a literal, nor put one in place of another term. |
//! | eq-diff1/2/3 | Each has a second form, so that it needs no eq-ref. |
//! | cls-maxc1/2, cls-maxqc1/2/3/4 | The cardinality may have any integer type, and not just `xsd:nonNegativeInteger`. |
//! | dt-type2 | It applies only to a datatype that is the filler of an `owl:someValuesFrom`. |
//! | dt-diff | It derives no `owl:differentFrom`, but finds the contradiction that eq-diff1 then would. |
//! | dt-type1, dt-eq, dt-not-type | They are left out. |

use super::declaration::{Declaration, rule};

/// The rules take turns in this order, after those of RDFS: first the ones about the schema, then
/// the ones about the data, then equality. The ones that conclude `false` never take a turn.
#[rustfmt::skip]
pub const RULES: &[Declaration] = &[
    rule("prp-ap",       "=> rdfs:label a owl:AnnotationProperty . rdfs:comment a owl:AnnotationProperty .
                             rdfs:seeAlso a owl:AnnotationProperty . rdfs:isDefinedBy a owl:AnnotationProperty .
                             owl:deprecated a owl:AnnotationProperty . owl:versionInfo a owl:AnnotationProperty .
                             owl:priorVersion a owl:AnnotationProperty . owl:backwardCompatibleWith a owl:AnnotationProperty .
                             owl:incompatibleWith a owl:AnnotationProperty"),
    rule("cls-thing",    "=> owl:Thing a owl:Class"),
    rule("cls-nothing1", "=> owl:Nothing a owl:Class"),

    rule("scm-cls",  "?c a owl:Class => ?c rdfs:subClassOf ?c . ?c owl:equivalentClass ?c . ?c rdfs:subClassOf owl:Thing . owl:Nothing rdfs:subClassOf ?c"),
    rule("scm-op",   "?p a owl:ObjectProperty => ?p rdfs:subPropertyOf ?p . ?p owl:equivalentProperty ?p"),
    rule("scm-dp",   "?p a owl:DatatypeProperty => ?p rdfs:subPropertyOf ?p . ?p owl:equivalentProperty ?p"),
    rule("scm-eqc1", "?c owl:equivalentClass ?d => ?c rdfs:subClassOf ?d . ?d rdfs:subClassOf ?c"),
    rule("scm-eqc2", "?c rdfs:subClassOf ?d . ?d rdfs:subClassOf ?c => ?c owl:equivalentClass ?d"),
    rule("scm-eqp1", "?p owl:equivalentProperty ?q => ?p rdfs:subPropertyOf ?q . ?q rdfs:subPropertyOf ?p"),
    rule("scm-eqp2", "?p rdfs:subPropertyOf ?q . ?q rdfs:subPropertyOf ?p => ?p owl:equivalentProperty ?q"),
    rule("scm-int",  "?c owl:intersectionOf ( ... ?d ... ) => ?c rdfs:subClassOf ?d"),
    rule("scm-uni",  "?c owl:unionOf ( ... ?d ... ) => ?d rdfs:subClassOf ?c"),
    rule("scm-hv",   "?r owl:hasValue ?v . ?r owl:onProperty ?p . ?s owl:hasValue ?v . ?s owl:onProperty ?q . ?p rdfs:subPropertyOf ?q => ?r rdfs:subClassOf ?s"),
    rule("scm-svf1", "?r owl:someValuesFrom ?c . ?r owl:onProperty ?p . ?s owl:someValuesFrom ?d . ?s owl:onProperty ?p . ?c rdfs:subClassOf ?d => ?r rdfs:subClassOf ?s"),
    rule("scm-svf2", "?r owl:someValuesFrom ?c . ?r owl:onProperty ?p . ?s owl:someValuesFrom ?c . ?s owl:onProperty ?q . ?p rdfs:subPropertyOf ?q => ?r rdfs:subClassOf ?s"),
    rule("scm-avf1", "?r owl:allValuesFrom ?c . ?r owl:onProperty ?p . ?s owl:allValuesFrom ?d . ?s owl:onProperty ?p . ?c rdfs:subClassOf ?d => ?r rdfs:subClassOf ?s"),
    rule("scm-avf2", "?r owl:allValuesFrom ?c . ?r owl:onProperty ?p . ?s owl:allValuesFrom ?c . ?s owl:onProperty ?q . ?p rdfs:subPropertyOf ?q => ?s rdfs:subClassOf ?r"),
    rule("scm-dom1", "?p rdfs:domain ?c . ?c rdfs:subClassOf ?d => ?p rdfs:domain ?d"),
    rule("scm-dom2", "?q rdfs:domain ?c . ?p rdfs:subPropertyOf ?q => ?p rdfs:domain ?c"),
    rule("scm-rng1", "?p rdfs:range ?c . ?c rdfs:subClassOf ?d => ?p rdfs:range ?d"),
    rule("scm-rng2", "?q rdfs:range ?c . ?p rdfs:subPropertyOf ?q => ?p rdfs:range ?c"),

    rule("prp-eqp1", "?p owl:equivalentProperty ?q . ?x ?p ?y => ?x ?q ?y"),
    rule("prp-eqp2", "?p owl:equivalentProperty ?q . ?x ?q ?y => ?x ?p ?y"),
    rule("prp-symp", "?p a owl:SymmetricProperty . ?x ?p ?y => ?y ?p ?x"),
    rule("prp-trp",  "?p a owl:TransitiveProperty . ?x ?p ?y . ?y ?p ?z => ?x ?p ?z"),
    rule("prp-inv1", "?p owl:inverseOf ?q . ?x ?p ?y => ?y ?q ?x"),
    rule("prp-inv2", "?p owl:inverseOf ?q . ?x ?q ?y => ?y ?p ?x"),
    rule("prp-spo2", "?p owl:propertyChainAxiom ( ?q[i] ) . ?x[i] ?q[i] ?x[i+1] => ?x[1] ?p ?x[n+1]"),

    rule("cax-eqc1", "?c owl:equivalentClass ?d . ?x a ?c => ?x a ?d"),
    rule("cax-eqc2", "?c owl:equivalentClass ?d . ?x a ?d => ?x a ?c"),
    rule("cls-oo",   "?c owl:oneOf ( ... ?x ... ) => ?x a ?c"),
    rule("cls-int2", "?c owl:intersectionOf ( ... ?d ... ) . ?x a ?c => ?x a ?d"),
    rule("cls-hv1",  "?r owl:hasValue ?y . ?r owl:onProperty ?p . ?x a ?r => ?x ?p ?y"),
    rule("cls-hv2",  "?r owl:hasValue ?y . ?r owl:onProperty ?p . ?x ?p ?y => ?x a ?r"),
    rule("dt-type2", "?r owl:someValuesFrom ?d . ?d isDatatype . ?x ?p ?y . ?d holdsValueOf ?y => ?y a ?d"),
    rule("cls-avf",  "?r owl:allValuesFrom ?c . ?r owl:onProperty ?p . ?x a ?r . ?x ?p ?y => ?y a ?c"),
    rule("cls-svf1", "?r owl:someValuesFrom ?c . ?r owl:onProperty ?p . ?x ?p ?y . ?y a ?c => ?x a ?r"),
    rule("cls-svf2", "?r owl:someValuesFrom owl:Thing . ?r owl:onProperty ?p . ?x ?p ?y => ?x a ?r"),
    rule("cls-uni",  "?c owl:unionOf ( ... ?d ... ) . ?x a ?d => ?x a ?c"),
    rule("cls-int1", "?c owl:intersectionOf ( ?d[i] ) . ?x a ?d[i] => ?x a ?c"),

    rule("prp-fp",     "?p a owl:FunctionalProperty . ?x ?p ?y . ?x ?p ?z . ?y != ?z => ?y owl:sameAs ?z"),
    rule("prp-ifp",    "?p a owl:InverseFunctionalProperty . ?x ?p ?z . ?y ?p ?z . ?x != ?y => ?x owl:sameAs ?y"),
    rule("prp-key",    "?c owl:hasKey ( ?p[i] ) . ?x a ?c . ?y a ?c . ?x ?p[i] ?z[i] . ?y ?p[i] ?z[i] . ?x != ?y => ?x owl:sameAs ?y"),
    rule("cls-maxc2",  "?r owl:maxCardinality ?n . ?n isOne . ?r owl:onProperty ?p . ?x a ?r . ?x ?p ?y . ?x ?p ?z . ?y != ?z => ?y owl:sameAs ?z"),
    rule("cls-maxqc3", "?r owl:maxQualifiedCardinality ?n . ?n isOne . ?r owl:onProperty ?p . ?r owl:onClass ?c .
                        ?x a ?r . ?x ?p ?y . ?y a ?c . ?x ?p ?z . ?z a ?c . ?y != ?z => ?y owl:sameAs ?z"),
    rule("cls-maxqc4", "?r owl:maxQualifiedCardinality ?n . ?n isOne . ?r owl:onProperty ?p . ?r owl:onClass owl:Thing .
                        ?x a ?r . ?x ?p ?y . ?x ?p ?z . ?y != ?z => ?y owl:sameAs ?z"),
    rule("eq-sym",     "?x owl:sameAs ?y => ?y owl:sameAs ?x"),
    rule("eq-trans",   "?x owl:sameAs ?y . ?y owl:sameAs ?z => ?x owl:sameAs ?z"),
    rule("eq-rep-s",   "?s owl:sameAs ?t . ?s notLiteral . ?t notLiteral . ?s ?p ?o => ?t ?p ?o"),
    rule("eq-rep-p",   "?p owl:sameAs ?t . ?p notLiteral . ?t notLiteral . ?s ?p ?o => ?s ?t ?o"),
    rule("eq-rep-o",   "?o owl:sameAs ?t . ?o notLiteral . ?t notLiteral . ?s ?p ?o => ?s ?p ?t"),
    rule("eq-ref",     "?s ?p ?o => ?s owl:sameAs ?s . ?p owl:sameAs ?p . ?o owl:sameAs ?o"),

    // The second form of each of these three is what the first gives under eq-ref, which is seldom
    // on.
    rule("eq-diff1",     "?x owl:sameAs ?y . ?x owl:differentFrom ?y => false
                        ; ?x owl:differentFrom ?x => false"),
    rule("eq-diff2",     "?n a owl:AllDifferent . ?n owl:members ( ... ?x ... ?y ... ) . ?x owl:sameAs ?y => false
                        ; ?n a owl:AllDifferent . ?n owl:members ( ... ?x ... ?x ... ) => false"),
    rule("eq-diff3",     "?n a owl:AllDifferent . ?n owl:distinctMembers ( ... ?x ... ?y ... ) . ?x owl:sameAs ?y => false
                        ; ?n a owl:AllDifferent . ?n owl:distinctMembers ( ... ?x ... ?x ... ) => false"),
    rule("prp-irp",      "?p a owl:IrreflexiveProperty . ?x ?p ?x => false"),
    rule("prp-asyp",     "?p a owl:AsymmetricProperty . ?x ?p ?y . ?y ?p ?x => false"),
    rule("prp-pdw",      "?p owl:propertyDisjointWith ?q . ?x ?p ?y . ?x ?q ?y => false"),
    rule("prp-adp",      "?n a owl:AllDisjointProperties . ?n owl:members ( ... ?p ... ?q ... ) . ?x ?p ?y . ?x ?q ?y => false"),
    rule("prp-npa1",     "?n owl:sourceIndividual ?x . ?n owl:assertionProperty ?p . ?n owl:targetIndividual ?y . ?x ?p ?y => false"),
    rule("prp-npa2",     "?n owl:sourceIndividual ?x . ?n owl:assertionProperty ?p . ?n owl:targetValue ?y . ?x ?p ?y => false"),
    rule("cls-nothing2", "?x a owl:Nothing => false"),
    rule("cls-com",      "?c owl:complementOf ?d . ?x a ?c . ?x a ?d => false"),
    rule("cls-maxc1",    "?r owl:maxCardinality ?n . ?n isZero . ?r owl:onProperty ?p . ?x a ?r . ?x ?p ?y => false"),
    rule("cls-maxqc1",   "?r owl:maxQualifiedCardinality ?n . ?n isZero . ?r owl:onProperty ?p . ?r owl:onClass ?c . ?x a ?r . ?x ?p ?y . ?y a ?c => false"),
    rule("cls-maxqc2",   "?r owl:maxQualifiedCardinality ?n . ?n isZero . ?r owl:onProperty ?p . ?r owl:onClass owl:Thing . ?x a ?r . ?x ?p ?y => false"),
    rule("cax-dw",       "?c owl:disjointWith ?d . ?x a ?c . ?x a ?d => false"),
    rule("cax-adc",      "?n a owl:AllDisjointClasses . ?n owl:members ( ... ?c ... ?d ... ) . ?x a ?c . ?x a ?d => false"),
    rule("dt-diff",      "?x owl:sameAs ?y . ?x isLiteral . ?x differsInValueFrom ?y => false"),
];

/// The W3C's names for the rules that RDFS has too.
pub const ALIASES: &[(&str, &str)] = &[
    ("prp-dom", "rdfs2"),
    ("prp-rng", "rdfs3"),
    ("prp-spo1", "rdfs7"),
    ("cax-sco", "rdfs9"),
    ("scm-sco", "rdfs11"),
    ("scm-spo", "rdfs5"),
];

/// What these rules say of any individual, class or property, and so tells a reader nothing.
pub const TRIVIAL: &str = "?x a owl:Thing . ?c rdfs:subClassOf owl:Thing .
    owl:Nothing rdfs:subClassOf ?c . ?x owl:sameAs ?x . ?c owl:equivalentClass ?c .
    ?p owl:equivalentProperty ?p";
