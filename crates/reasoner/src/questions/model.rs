//! What `entails` and `check` reason in: the closure, extended by what the datatypes say.
//!
//! Every value of a recognized datatype exists, whether or not the input names it. A few
//! *witnesses* of each datatype stand in for them all. So `xsd:decimal rdfs:subClassOf
//! xsd:integer` is found out by rdfs9, which makes 0.5 an integer.

use rayon::prelude::*;
use rdfs_reasoner_rules::{Evaluator, Prover, Rule, RuleSet, Tally, occurring};
use rdfs_reasoner_store::vocab::{
    DIR_LANG_STRING, FIRST_MEMBER, PROPERTY, RDF_AXIOMS, REIFIES, TYPE,
};
use rdfs_reasoner_store::{Builder, Dictionary, Id, IdSet, Kind, Tables, Triple};

use crate::closure::placement::Placement;
use crate::options::datatypes::{Meaning, TABLE};
use crate::{Closure, Datatypes, Regime, Semantics};

pub(crate) struct Model<'a> {
    pub closure: &'a Closure,
    regime: Regime,
    rules: RuleSet,
    pub datatypes: Datatypes,
    datatype_ids: IdSet,
    /// The terms of the input.
    pub occurring: IdSet,
    pub values: Values,
    /// The closure's layers, where they are a closure under these semantics too.
    reused: Vec<&'a Tables>,
    /// What holds without proof, besides the input.
    seeds: Tables,
    derived: Tables,
}

/// Literals, sorted by what their datatypes make of them.
#[derive(Default)]
pub(crate) struct Values {
    pub ill_typed: IdSet,
    /// Those whose value is known.
    pub known: IdSet,
    /// Each recognized datatype, and the literals whose value it holds.
    pub members: Vec<(Id, IdSet)>,
}

impl Values {
    fn new(terms: &IdSet, datatypes: Datatypes, dictionary: &Dictionary) -> Self {
        let literals = Vec::from_iter(terms.filter(|id| dictionary.kind(id).is_literal()).iter());
        // A list for each row of the table, and one more for the ill-typed.
        let sort = |literals: &[Id]| {
            let mut lists = vec![Vec::new(); TABLE.len() + 1];
            for &literal in literals {
                match datatypes.meaning(dictionary.text(literal)) {
                    Meaning::Unknown => {}
                    Meaning::IllTyped(_) => lists[TABLE.len()].push(literal),
                    Meaning::Value(value) => {
                        datatypes.holding(&value).rows().for_each(|(at, _)| lists[at].push(literal))
                    }
                }
            }
            lists.into_iter().map(IdSet::from_sorted).collect()
        };
        let parts: Vec<Vec<IdSet>> = literals.par_chunks(1 << 14).map(sort).collect();
        let list = |at: usize| IdSet::union_of(parts.iter().map(|lists| &lists[at]));
        let members: Vec<_> = datatypes
            .rows()
            .filter_map(|(at, row)| Some((row.id(dictionary)?, list(at))))
            .collect();
        Self {
            ill_typed: list(TABLE.len()),
            known: IdSet::union_of(members.iter().map(|(_, set)| set)),
            members,
        }
    }
}

/// Something is inferred to be in a datatype that cannot hold it.
pub(crate) struct Clash {
    pub things: IdSet,
    pub datatype: Id,
    /// For things whose value is not known, the other datatype that they are in.
    pub other: Option<Id>,
}

impl<'a> Model<'a> {
    pub fn new(closure: &'a Closure, semantics: &Semantics) -> Self {
        let (dictionary, layers, regime) = (&closure.dictionary, &closure.layers, semantics.regime);
        let occurring = IdSet::union_of(
            &[&layers.asserted, &layers.schema].map(|it| occurring(it, dictionary)),
        );
        let has_direction = occurring.contains(DIR_LANG_STRING)
            || occurring.intersects(&dictionary.terms_of_kind(|it| it == Kind::DirLangString));
        let chosen = semantics.datatypes.unwrap_or(if regime == Regime::Simple {
            Datatypes::NONE
        } else {
            Datatypes::ALL
        });
        let (rules, datatypes) = match regime {
            Regime::Simple => (RuleSet::of(&[]), chosen.named()),
            Regime::Rdf => (RuleSet::of(&[Rule::RdfD2, Rule::GrdfD1]), chosen),
            Regime::Rdfs => (closure.rules.0, chosen),
        };
        let datatypes = if has_direction && regime != Regime::Simple {
            datatypes.with_dir_lang_string()
        } else {
            datatypes
        };
        let is_reusable = regime == Regime::Rdfs
            && chosen.contains(closure.datatypes)
            && !matches!(closure.placement, Placement::Separate(_));

        let mut terms = datatypes.witnesses(dictionary);
        terms.unite(&occurring);
        let (reused, seeds, derived) = (
            layers.all().into_iter().filter(|_| is_reusable).collect(),
            Tables::default(),
            Tables::default(),
        );
        let (values, datatype_ids) =
            (Values::new(&terms, datatypes, dictionary), datatypes.ids(dictionary));
        let mut model = Self {
            closure,
            regime,
            rules,
            datatypes,
            datatype_ids,
            occurring,
            values,
            reused,
            seeds,
            derived,
        };

        let mut seeds = model.seeds_for(&terms, &model.values, dictionary).build();
        if !is_reusable {
            [&layers.asserted, &layers.schema]
                .into_iter()
                .for_each(|input| seeds.unite(input.clone()));
        }
        model.reused.iter().for_each(|layer| seeds.subtract(layer));
        model.derived =
            model.evaluator(dictionary).infer(&model.reused, &seeds, &mut Tally::default());
        Self { seeds, ..model }
    }

    fn evaluator<'s>(&'s self, dictionary: &'s Dictionary) -> Evaluator<'s> {
        Evaluator {
            dictionary,
            rules: self.rules,
            datatypes: &self.datatype_ids,
            is_cancelled: None,
        }
    }

    /// What the regime says of these terms without a rule.
    fn seeds_for(&self, terms: &IdSet, values: &Values, dictionary: &Dictionary) -> Builder {
        let mut seeds = Builder::default();
        if self.rules.contains(Rule::GrdfD1) {
            values
                .members
                .iter()
                .for_each(|(datatype, literals)| seeds.add_subjects(literals, TYPE, *datatype));
        }
        if self.regime == Regime::Rdf {
            RDF_AXIOMS
                .iter()
                .chain(&[[FIRST_MEMBER, TYPE, PROPERTY]])
                .for_each(|&axiom| seeds.add(axiom));
            seeds.add_subjects(
                &terms.filter(|id| id == REIFIES || dictionary.kind(id) == Kind::Membership),
                TYPE,
                PROPERTY,
            );
        }
        seeds
    }

    /// All that holds. No two layers share a triple.
    pub fn layers(&self) -> Vec<&Tables> {
        self.reused.iter().copied().chain([&self.seeds, &self.derived]).collect()
    }

    /// The further layers that come of `more` triples, and of `mentioned` terms occurring.
    /// `dictionary` is the closure's, perhaps with terms added.
    pub fn extended(
        &self,
        more: Vec<Triple>,
        mentioned: IdSet,
        dictionary: &Dictionary,
    ) -> [Tables; 2] {
        let mut seeds = self.seeds_for(
            &mentioned,
            &Values::new(&mentioned, self.datatypes, dictionary),
            dictionary,
        );
        more.into_iter().for_each(|triple| seeds.add(triple));
        let (mut seeds, layers) = (seeds.build(), self.layers());
        layers.iter().for_each(|layer| seeds.subtract(layer));
        let derived = self.evaluator(dictionary).infer_mentioning(
            &layers,
            &seeds,
            mentioned,
            &mut Tally::default(),
        );
        [seeds, derived]
    }

    pub fn clashes(&self) -> Vec<Clash> {
        let (layers, mut clashes) = (self.layers(), Vec::new());
        let mut unknown: Vec<(Id, &IdSet, IdSet)> = Vec::new();
        for (datatype, members) in
            self.values.members.iter().filter(|_| self.regime != Regime::Simple)
        {
            let mut things =
                IdSet::union_of(layers.iter().filter_map(|layer| layer.instances().get(*datatype)));
            [members, &self.values.ill_typed].into_iter().for_each(|fine| things.subtract(fine));
            clashes.push(Clash {
                things: things.intersection(&self.values.known),
                datatype: *datatype,
                other: None,
            });
            things.subtract(&self.values.known);
            // Value spaces are nested, or are intervals. So if each two overlap, all do.
            for (other, _, others) in
                unknown.iter().filter(|(_, theirs, _)| !members.intersects(theirs))
            {
                clashes.push(Clash {
                    things: things.intersection(others),
                    datatype: *datatype,
                    other: Some(*other),
                });
            }
            unknown.extend((!things.is_empty()).then_some((*datatype, members, things)));
        }
        clashes.retain(|clash| !clash.things.is_empty());
        clashes
    }

    /// The input's triples in a proof of `goal`.
    pub fn grounds(&self, goal: Triple) -> Vec<Triple> {
        let input = [&self.closure.layers.asserted, &self.closure.layers.schema];
        let derived: Vec<_> = self.reused.iter().copied().skip(1).chain([&self.derived]).collect();
        let given = [input[0], input[1], &self.seeds];
        let evaluator = self.evaluator(&self.closure.dictionary);
        let steps =
            Prover::new(evaluator, &given, &derived, &self.closure.layers.quoted).prove(goal);
        let triples = steps.into_iter().flatten().map(|step| step.triple);
        triples.filter(|&triple| input.iter().any(|layer| layer.contains(triple))).collect()
    }
}
