//! The rules of RDF 1.1 and 1.2 Semantics, each under its name there and below its pattern.

use hashbrown::HashMap;
use rdfs_reasoner_store::vocab::*;
use rdfs_reasoner_store::{Builder, IdSet, Kind};

use crate::facts::Facts;
use crate::{Rule, transitive};

/// ⟹ the axiomatic triples; those of RDF 1.2 once any of it occurs
pub fn axioms(facts: &Facts<'_>, out: &mut Builder) {
    if facts.input.is_some() {
        RDF_AXIOMS.iter().chain(RDFS_AXIOMS.iter()).for_each(|&axiom| out.add(axiom));
    }
    let has_triple_term = facts.input.is_some_and(|input| !input.quoted.is_empty());
    if has_triple_term || facts.occurs(REIFIES) || facts.occurs(PROPOSITION) {
        RDF_12_AXIOMS.iter().for_each(|&axiom| out.add(axiom));
    }
}

/// `rdf:_n` is `rdf:_1` or occurs ⟹ the container-membership axioms of `rdf:_n`
pub fn containers(facts: &Facts<'_>, out: &mut Builder) {
    if facts.input.is_some() {
        let mut properties = facts.occurring(Kind::Membership);
        properties.unite(&IdSet::of(FIRST_MEMBER));
        for &[_, predicate, object] in CONTAINER_AXIOMS.iter() {
            out.add_subjects(&properties, predicate, object);
        }
    }
}

/// `d` recognized ⟹ `d type Datatype`
pub fn rdfs1(facts: &Facts<'_>, out: &mut Builder) {
    if facts.input.is_some() {
        out.add_subjects(facts.evaluator.datatypes, TYPE, DATATYPE);
    }
    if facts.occurs(DIR_LANG_STRING) || !facts.occurring(Kind::DirLangString).is_empty() {
        out.add([DIR_LANG_STRING, TYPE, DATATYPE]);
    }
}

/// `x p "s"^^d`, `d` recognized ⟹ `"s"^^d type d`
pub fn grdf_d1(facts: &Facts<'_>, out: &mut Builder) {
    out.add_subjects(&facts.occurring(Kind::String), TYPE, STRING);
    out.add_subjects(&facts.occurring(Kind::LangString), TYPE, LANG_STRING);
    out.add_subjects(&facts.occurring(Kind::DirLangString), TYPE, DIR_LANG_STRING);

    let recognized = facts.evaluator.datatypes;
    if recognized.iter().any(|d| d != STRING && d != LANG_STRING) {
        let mut literals: HashMap<Id, Vec<Id>> = HashMap::new();
        for literal in facts.occurring(Kind::Typed).iter() {
            if let Some(d) =
                facts.dictionary().datatype(literal).filter(|&d| recognized.contains(d))
            {
                literals.entry(d).or_default().push(literal);
            }
        }
        for (d, literals) in literals {
            out.add_subjects(&IdSet::from_sorted(literals), TYPE, d);
        }
    }
}

/// `x p y` ⟹ `p type Property`
pub fn rdf_d2(facts: &Facts<'_>, out: &mut Builder) {
    for layer in facts.unseen_or_quoted() {
        out.add_subjects(&layer.predicates(), TYPE, PROPERTY);
    }
}

/// `p domain c . x p y` ⟹ `x type c`
pub fn rdfs2(facts: &Facts<'_>, out: &mut Builder) {
    facts
        .join_properties(DOMAIN, false, |_, table, c| out.add_subjects(&table.subjects(), TYPE, c));
}

/// `p range c . x p y` ⟹ `y type c`
pub fn rdfs3(facts: &Facts<'_>, out: &mut Builder) {
    facts.join_properties(RANGE, false, |_, table, c| out.add_subjects(&table.objects(), TYPE, c));
}

/// `x p y` ⟹ `x type Resource`
pub fn rdfs4a(facts: &Facts<'_>, out: &mut Builder) {
    for layer in facts.unseen_or_quoted() {
        out.add_subjects(&layer.subjects(), TYPE, RESOURCE);
    }
    facts.input.iter().for_each(|input| out.add_subjects(&input.mentioned, TYPE, RESOURCE));
}

/// `x p y` ⟹ `y type Resource`
pub fn rdfs4b(facts: &Facts<'_>, out: &mut Builder) {
    for layer in facts.unseen_or_quoted() {
        out.add_subjects(&layer.objects(), TYPE, RESOURCE);
    }
}

/// `p subPropertyOf q . q subPropertyOf r` ⟹ `p subPropertyOf r`
pub fn rdfs5(facts: &Facts<'_>, out: &mut Builder) {
    out.add_rows(SUB_PROPERTY_OF, transitive::extend(facts, SUB_PROPERTY_OF));
}

/// `p type Property` ⟹ `p subPropertyOf p`
pub fn rdfs6(facts: &Facts<'_>, out: &mut Builder) {
    facts.for_unseen_instances(PROPERTY, |p| out.add([p, SUB_PROPERTY_OF, p]));
}

/// `p subPropertyOf q . x p y` ⟹ `x q y`
pub fn rdfs7(facts: &Facts<'_>, out: &mut Builder) {
    facts.join_properties(SUB_PROPERTY_OF, facts.runs(Rule::Rdfs5), |p, table, q| {
        if p != q {
            out.add_table(q, table);
        }
    });
}

/// `c type Class` ⟹ `c subClassOf Resource`
pub fn rdfs8(facts: &Facts<'_>, out: &mut Builder) {
    facts.for_unseen_instances(CLASS, |c| out.add([c, SUB_CLASS_OF, RESOURCE]));
}

/// `c subClassOf d . x type c` ⟹ `x type d`
pub fn rdfs9(facts: &Facts<'_>, out: &mut Builder) {
    facts.join_classes(SUB_CLASS_OF, facts.runs(Rule::Rdfs11), |c, instances, above| {
        above.for_each(|d| {
            if c != d {
                out.add_subjects(instances, TYPE, d);
            }
        });
    });
}

/// `c type Class` ⟹ `c subClassOf c`
pub fn rdfs10(facts: &Facts<'_>, out: &mut Builder) {
    facts.for_unseen_instances(CLASS, |c| out.add([c, SUB_CLASS_OF, c]));
}

/// `c subClassOf d . d subClassOf e` ⟹ `c subClassOf e`
pub fn rdfs11(facts: &Facts<'_>, out: &mut Builder) {
    out.add_rows(SUB_CLASS_OF, transitive::extend(facts, SUB_CLASS_OF));
}

/// `p type ContainerMembershipProperty` ⟹ `p subPropertyOf member`
pub fn rdfs12(facts: &Facts<'_>, out: &mut Builder) {
    facts.for_unseen_instances(MEMBERSHIP_PROPERTY, |p| out.add([p, SUB_PROPERTY_OF, MEMBER]));
}

/// `d type Datatype` ⟹ `d subClassOf Literal`
pub fn rdfs13(facts: &Facts<'_>, out: &mut Builder) {
    facts.for_unseen_instances(DATATYPE, |d| out.add([d, SUB_CLASS_OF, LITERAL]));
}

/// a triple term `t` occurs ⟹ `t type Proposition`
pub fn rdfs14(facts: &Facts<'_>, out: &mut Builder) {
    if facts.dictionary().has_triple_terms() {
        out.add_subjects(&facts.occurring(Kind::TripleTerm), TYPE, PROPOSITION);
    }
}
