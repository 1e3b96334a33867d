//! What `entails` and `check` reason in: the closure, extended by what the datatypes say.
//!
//! Every value of a recognized datatype exists, whether or not the input names it. A few
//! *witnesses* of each datatype stand in for them all. So `xsd:decimal rdfs:subClassOf
//! xsd:integer` is found out by rdfs9, which makes 0.5 an integer.

use std::borrow::Cow;
use std::sync::Arc;

use hashbrown::HashSet;
use rdfs_reasoner_rules::{
    Evaluator, Input, Program, Prover, RuleSet, Tally, Violation, occurring,
};
use rdfs_reasoner_store::vocab::{DIR_LANG_STRING, TYPE};
use rdfs_reasoner_store::{Builder, Dictionary, Id, IdSet, Kind, Tables, Triple};

use super::literals::Literals;
use super::notation::Notation;
use crate::closure::View;
use crate::closure::layers::Layers;
use crate::closure::logic::unreadable;
use crate::closure::placement::Placement;
use crate::runtime::cancel::cancelled;
use crate::{Cancellation, Datatypes, Regime, Result, Semantics};

/// All that holds under some [`Semantics`], whose rules and datatypes need not be the closure's.
pub(crate) struct Model<'a> {
    pub view: View<'a>,
    /// The closure's, with any further terms that the regime's rules name.
    pub dictionary: Arc<Dictionary>,
    pub cancellation: Cancellation,
    regime: Regime,
    program: Cow<'a, Program>,
    pub datatypes: Datatypes,
    datatype_ids: IdSet,
    /// The terms of the input, and the literals that rules have concluded.
    pub occurring: IdSet,
    /// The literals of the input, and the witnesses, sorted by datatype.
    pub literals: Literals,
    /// The closure's layers, if they hold under these semantics too.
    reused: Option<&'a Layers>,
    /// What else holds without proof: the types that literals have by value, and the input itself
    /// if the layers are not reused.
    seeds: Tables,
    /// What follows from `reused` and `seeds`.
    derived: Tables,
}

/// Something is inferred to be in a datatype that cannot hold it.
pub(crate) struct Clash {
    /// The terms that are wrongly in `datatype`.
    pub things: IdSet,
    pub datatype: Id,
    /// For things whose value is not known, the other datatype that they are in.
    pub other: Option<Id>,
}

impl<'a> Model<'a> {
    pub fn new(view: View<'a>, semantics: &Semantics, cancellation: Cancellation) -> Result<Self> {
        let (dictionary, layers, regime) = (view.dictionary(), view.layers(), semantics.regime);
        let mut occurring = IdSet::union_of(&layers.given().map(|it| occurring(it, dictionary)));
        let default = if regime == Regime::Simple { Datatypes::NONE } else { Datatypes::ALL };
        let chosen = semantics.datatypes.unwrap_or(default);
        let datatypes = match regime {
            Regime::Simple => chosen.named(),
            _ if has_direction(&occurring, dictionary) => chosen.with_dir_lang_string(),
            _ => chosen,
        };
        let logic = view.logic();
        let has_same_rules = regime == Regime::Rdfs
            || regime == Regime::OwlRl && regime.rules() == Some(logic.rules);
        let mut extended = Dictionary::extending(view.shared_dictionary());
        let program = match (regime, regime.rules()) {
            (Regime::Simple, _) => Cow::Owned(Program::new(Vec::new(), dictionary)),
            (Regime::Rdf, _) => {
                Cow::Owned(RuleSet::rdf_entailment(&mut extended).map_err(unreadable)?)
            }
            (_, Some(rules)) if !has_same_rules => {
                Cow::Owned(rules.0.program(&logic.own_rules, &mut extended).map_err(unreadable)?)
            }
            _ => Cow::Borrowed(&logic.program),
        };
        let is_reusable = has_same_rules
            && chosen.contains(logic.datatypes)
            && !matches!(view.placement(), Placement::Separate(_));

        // A literal that a rule has put into a triple has a value like any other.
        let is_in_use = |literal| {
            layers.all().iter().any(|it| it.matching([None, None, Some(literal)]).next().is_some())
        };
        occurring.unite(&program.concluded_literals().filter(is_in_use));
        let mut terms = datatypes.witnesses(dictionary);
        terms.unite(&occurring);
        let mut model = Self {
            view,
            dictionary: Arc::new(extended),
            cancellation,
            regime,
            program,
            datatypes,
            datatype_ids: datatypes.ids(dictionary),
            occurring,
            literals: Literals::new(&terms, datatypes, dictionary),
            reused: is_reusable.then_some(layers),
            seeds: Tables::default(),
            derived: Tables::default(),
        };
        let mut seeds = model.memberships(&model.literals).build();
        if !is_reusable {
            seeds.unite(Tables::union_of(layers.given()));
        }
        [model.seeds, model.derived] = model.close(seeds, IdSet::default(), &model.dictionary)?;
        Ok(model)
    }

    fn evaluator<'s>(&'s self, dictionary: &'s Dictionary) -> Evaluator<'s> {
        let evaluator = Evaluator::new(dictionary, &self.program, &self.datatype_ids);
        Evaluator { is_cancelled: Some(&self.cancellation.0), ..evaluator }
    }

    /// A rule makes a literal an instance of its own datatype. Going by value, it is an instance of
    /// each datatype that holds that value.
    fn memberships(&self, literals: &Literals) -> Builder {
        let mut triples = Builder::default();
        if self.program.gives_literals_types() {
            for (datatype, members) in &literals.members {
                triples.add_subjects(members, TYPE, *datatype);
            }
        }
        triples
    }

    /// All that holds. No two layers share a triple.
    pub fn layers(&self) -> Vec<&Tables> {
        let reused = self.reused.into_iter().flat_map(Layers::all);
        reused.chain([&self.seeds, &self.derived]).collect()
    }

    /// Two more layers: those of the `more` triples that are new, and what follows from them and
    /// from the `mentioned` terms occurring. `dictionary` extends the model's.
    pub fn extended(
        &self,
        more: Vec<Triple>,
        mentioned: IdSet,
        dictionary: &Dictionary,
    ) -> Result<[Tables; 2]> {
        let mut seeds = self.memberships(&Literals::new(&mentioned, self.datatypes, dictionary));
        more.into_iter().for_each(|triple| seeds.add(triple));
        self.close(seeds.build(), mentioned, dictionary)
    }

    /// Those of the seeds that are new, and what follows from them.
    fn close(&self, seeds: Tables, mentioned: IdSet, terms: &Dictionary) -> Result<[Tables; 2]> {
        let closed = self.layers();
        let seeds = seeds.without(closed.iter().copied());
        let input = Input { triples: &seeds, mentioned };
        let derived = self.evaluator(terms).close(&closed, input, &mut Tally::default());
        Ok([seeds, derived.map_err(cancelled)?])
    }

    pub fn clashes(&self) -> Vec<Clash> {
        if self.regime == Regime::Simple {
            return Vec::new();
        }
        let layers = self.layers();
        let mut clashes = Vec::new();
        // For each datatype so far: its members, and its instances whose values are not known.
        let mut earlier: Vec<(Id, &IdSet, IdSet)> = Vec::new();
        for &(datatype, ref members) in &self.literals.members {
            let mut things = IdSet::union_of(layers.iter().filter_map(|it| it.instances(datatype)));
            things.subtract(members);
            things.subtract(&self.literals.ill_typed);
            let with_other_values = things.intersection(&self.literals.known);
            clashes.push(Clash { things: with_other_values, datatype, other: None });
            things.subtract(&self.literals.known);
            // Comparing datatypes in pairs is enough. Their value spaces are nested or are
            // intervals, so if each two share a value, all of them do.
            for (other, their_members, their_things) in &earlier {
                if !members.intersects(their_members) {
                    let things = things.intersection(their_things);
                    clashes.push(Clash { things, datatype, other: Some(*other) });
                }
            }
            if !things.is_empty() {
                earlier.push((datatype, members, things));
            }
        }
        clashes.retain(|clash| !clash.things.is_empty());
        clashes
    }

    /// Visits up to `most` matches of each rule that concludes "false".
    pub fn for_each_violation(&self, most: usize, visit: impl FnMut(Violation)) -> Result<()> {
        let evaluator = self.evaluator(&self.dictionary);
        evaluator.for_each_violation(&self.layers(), most, visit).map_err(cancelled)
    }

    pub fn is_consistent(&self) -> Result<bool> {
        let mut is_consistent = self.literals.ill_typed.is_empty() && self.clashes().is_empty();
        if is_consistent {
            self.for_each_violation(1, |_| is_consistent = false)?;
        }
        Ok(is_consistent)
    }

    /// The input's triples in proofs of the goals, each once.
    pub fn grounds(&self, goals: &[Triple]) -> Vec<Triple> {
        let layers = self.view.layers();
        let given = [&layers.given()[..], &[&self.seeds]].concat();
        let reused = self.reused.into_iter().flat_map(Layers::derived);
        let derived = Vec::from_iter(reused.chain([&self.derived]));
        let prover =
            Prover::new(self.evaluator(&self.dictionary), &given, &derived, &layers.quoted);
        let steps = goals.iter().filter_map(|&goal| prover.prove(goal)).flatten();
        let is_input = |triple| layers.given().iter().any(|layer| layer.contains(triple));
        let mut seen = HashSet::new();
        steps.map(|step| step.triple).filter(|&it| is_input(it) && seen.insert(it)).collect()
    }

    /// Unlike the view's, this can show the terms that only the regime's rules have.
    pub fn notation(&self) -> Notation<'_> {
        Notation(&self.dictionary, self.view.prefixes())
    }
}

/// Whether `rdf:dirLangString`, or a literal of it, is among the terms.
fn has_direction(terms: &IdSet, dictionary: &Dictionary) -> bool {
    terms.contains(DIR_LANG_STRING)
        || terms.intersects(&dictionary.terms_of_kind(|kind| kind == Kind::DirLangString))
}
