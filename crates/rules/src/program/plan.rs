//! One rule, split into its schema premises and the rest.

use std::collections::BTreeSet;

use hashbrown::HashSet;
use rdfs_reasoner_store::Id;
use rdfs_reasoner_store::join::Slot::{self, Constant};
use rdfs_reasoner_store::join::{Atom, Order, Variable};
use rdfs_reasoner_store::vocab::TYPE;

use super::shape::{Kernel, Selector, Shape};
use crate::rule::{Implication, Test, atoms};

/// How an [`Implication`] is evaluated: the `schema` premises are joined first, and for each of
/// their matches the `kernels` draw the conclusions from the `data` premises.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// Its variables are renumbered, so that those of the schema premises come first.
    pub rule: Implication,
    /// How many variables the schema premises bind.
    pub schema_variables: usize,
    /// Those of them that the rest of the rule has, ascending. For a rule that concludes "false"
    /// that is all of them, since each match is reported.
    pub used_schema_variables: Vec<Variable>,
    pub schema: Vec<Atom>,
    pub schema_tests: Vec<Test>,
    pub data: Vec<Atom>,
    pub data_tests: Vec<Test>,
    /// Together they give the whole head.
    pub kernels: Vec<Kernel>,
    pub link: Option<Link>,
    /// How the general join orders the premises.
    pub order: Order,
}

/// A lone schema premise `source predicate target`, whose source is the predicate or the class of
/// a lone data premise. The two tables can then be merged, without listing the premise's matches.
///
/// The source is variable 0, and the target is variable 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub predicate: Id,
    pub key: Key,
    /// Whether the conclusion is the data premise with the target in place of the source, so that
    /// the target inherits the source's triples.
    pub is_inheritance: bool,
}

/// What a [`Link`]'s source is to the data premise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Predicate,
    Class,
}

impl Plan {
    pub fn new(rule: Implication) -> Self {
        // A list has too many pairs of items to specialize the rule for each.
        if rule.cell_premises().count() > 1 {
            return Self::unspecialized(rule);
        }
        let is_schema = schema_premises(&rule);
        let mut plan = Self::split(rule, &is_schema);
        plan.kernels = plan.choose_kernels();
        plan.link = plan.find_link();
        plan
    }

    /// The plan that gives the whole rule to the general join.
    pub fn unspecialized(rule: Implication) -> Self {
        let is_schema = vec![false; rule.body.len()];
        Self::split(rule, &is_schema)
    }

    fn choose_kernels(&self) -> Vec<Kernel> {
        let schema_variables = self.schema_variables;
        let shape = Shape { premises: &self.data, tests: &self.data_tests, schema_variables };
        if let [conclusion] = self.rule.head[..]
            && let Some(kernel) = shape.equality_kernel(conclusion)
        {
            return vec![kernel];
        }
        let mut kernels = Vec::new();
        let mut conclusions = Vec::new();
        for &conclusion in &self.rule.head {
            match shape.kernel(conclusion) {
                Some(kernel) => kernels.push(kernel),
                None => conclusions.push(conclusion),
            }
        }
        if !conclusions.is_empty() {
            kernels.push(Kernel::Join { conclusions });
        }
        kernels
    }

    fn split(mut rule: Implication, is_schema: &[bool]) -> Self {
        let premises = |rule: &Implication, wanted: bool| -> Vec<Atom> {
            let chosen = rule.body.iter().zip(is_schema).filter(|(_, is)| **is == wanted);
            chosen.map(|(premise, _)| *premise).collect()
        };
        let first = premises(&rule, true);
        let schema_variables = renumber(&mut rule, &first);
        let is_fixed = |slot: &Slot| slot.variable().is_none_or(|it| it < schema_variables);
        let (schema_tests, data_tests): (_, Vec<Test>) = rule
            .tests
            .iter()
            .partition(|test| !first.is_empty() && test.operands.iter().all(is_fixed));
        let data = premises(&rule, false);
        let rest = if rule.head.is_empty() { &rule.body } else { &rule.head };
        let slots =
            data.iter().chain(rest).flatten().chain(data_tests.iter().flat_map(|it| &it.operands));
        let used = slots.filter(|slot| is_fixed(slot)).filter_map(|slot| slot.variable());
        Self {
            schema_variables,
            used_schema_variables: BTreeSet::from_iter(used).into_iter().collect(),
            schema: premises(&rule, true),
            schema_tests,
            data,
            data_tests,
            kernels: vec![Kernel::Join { conclusions: rule.head.clone() }],
            link: None,
            order: Order::Estimated,
            rule,
        }
    }

    fn find_link(&self) -> Option<Link> {
        const SOURCE: Slot = Slot::Variable(0);
        const TARGET: Slot = Slot::Variable(1);
        let ([[SOURCE, Constant(predicate), TARGET]], [premise], [kernel], []) =
            (&self.schema[..], &self.data[..], &self.kernels[..], &self.rule.tests[..])
        else {
            return None;
        };
        let key = match kernel {
            Kernel::Copy { from: SOURCE, .. }
            | Kernel::ForEach { selector: Selector::Column { predicate: SOURCE, .. }, .. } => {
                Key::Predicate
            }
            Kernel::ForEach { selector: Selector::Instances(classes), .. }
                if classes[..] == [SOURCE] =>
            {
                Key::Class
            }
            _ => return None,
        };
        let inherited = premise.map(|slot| if slot == SOURCE { TARGET } else { slot });
        Some(Link { predicate: *predicate, key, is_inheritance: self.rule.head == [inherited] })
    }

    /// The predicate that this rule makes transitive, if that is all it does.
    pub fn transitive_predicate(&self) -> Option<Slot> {
        match self.kernels[..] {
            [Kernel::Transitive { predicate }] => Some(predicate),
            _ => None,
        }
    }

    /// The predicate that this rule makes symmetric, if that is all it does.
    pub fn symmetric_predicate(&self) -> Option<Slot> {
        match self.kernels[..] {
            [Kernel::Copy { from, to, is_inverse: true }] if from == to => Some(from),
            _ => None,
        }
    }

    /// The two premises of a transitive rule: first the one that has the conclusion's subject.
    pub fn transitive_premises(&self) -> Option<[&Atom; 2]> {
        self.transitive_predicate()?;
        let [first, second] = [&self.data[0], &self.data[1]];
        Some(if first[0] == self.rule.head[0][0] { [first, second] } else { [second, first] })
    }
}

/// For each premise, whether it is a schema premise.
///
/// A *key* is a variable that stands as a predicate, or as the class in an `rdf:type` premise. A
/// premise with no key of its own is schema in three cases:
///
/// - It binds another premise's key, as `?r owl:onProperty ?p` does for `?x ?p ?y`.
/// - It has the same subject as one that does, as `?r owl:hasValue ?y` then has.
/// - The rule's only other premise is three variables, of which this one has none, as in dt-type2.
///
/// An axiom and its list are schema too. If that would leave no premise for the data, none is
/// schema.
fn schema_premises(rule: &Implication) -> Vec<bool> {
    let body = &rule.body;
    let key = |premise: &Atom| match *premise {
        [_, Constant(TYPE), class] => class.variable(),
        [_, predicate, _] => predicate.variable(),
    };
    let keys: HashSet<Variable> = body.iter().filter_map(key).collect();
    let binds_key = |premise: &&Atom| {
        key(premise).is_none() && atoms::variables(premise).any(|it| keys.contains(&it))
    };
    let subjects: HashSet<Variable> =
        body.iter().filter(binds_key).filter_map(|premise| premise[0].variable()).collect();
    let has_subject =
        |premise: &Atom| premise[0].variable().is_some_and(|it| subjects.contains(&it));
    let stands_alone = |premise: &Atom| match body[..] {
        [a, b] => {
            let other = if a == *premise { b } else { a };
            other.iter().all(|slot| slot.constant().is_none() && !premise.contains(slot))
        }
        _ => false,
    };
    let is_schema = |(at, premise): (usize, &Atom)| {
        at < rule.list_premises
            || binds_key(&premise)
            || key(premise).is_none() && (has_subject(premise) || stands_alone(premise))
    };
    let is_schema = Vec::from_iter(body.iter().enumerate().map(is_schema));
    if is_schema.contains(&false) { is_schema } else { vec![false; body.len()] }
}

/// Numbers the variables of the `first` atoms from 0, in order of appearance, and the others after
/// them. Returns how many those first are.
fn renumber(rule: &mut Implication, first: &[Atom]) -> usize {
    let mut numbers = vec![None; rule.variables];
    let mut count = 0;
    let mut number_all = |premises: &[Atom]| {
        for variable in premises.iter().flat_map(atoms::variables) {
            if numbers[variable].is_none() {
                numbers[variable] = Some(count);
                count += 1;
            }
        }
        count
    };
    let first_count = number_all(first);
    number_all(&rule.body);
    let operands = rule.tests.iter_mut().flat_map(|test| &mut test.operands);
    for slot in rule.body.iter_mut().chain(&mut rule.head).flatten().chain(operands) {
        if let Some(number) = slot.variable().and_then(|variable| numbers[variable]) {
            *slot = Slot::Variable(number);
        }
    }
    first_count
}
