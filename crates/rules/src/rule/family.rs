//! A rule that has premises for each item of a list, and so is a different rule for each length.

use rdfs_reasoner_store::Id;
use rdfs_reasoner_store::join::Atom;
use rdfs_reasoner_store::join::Slot::{self, Constant};
use rdfs_reasoner_store::vocab::{FIRST, NIL, REST};

use super::comparison::{Comparison, Test};
use super::implication::Implication;

/// One position of an atom in a [`Family`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Plain(Slot),
    /// A variable with a subscript, such as `?x[i]`. All that have one name are a *series*.
    Subscripted {
        series: usize,
        subscript: Subscript,
    },
}

/// Which variable of a series is meant. The items of a list of length n count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subscript {
    One,
    I,
    IPlusOne,
    NPlusOne,
}

/// `subject predicate ( item[i] ) . body ⟹ head`. A premise with `i` in it stands for n premises.
#[derive(Clone, Debug)]
pub(crate) struct Family {
    pub subject: Slot,
    pub predicate: Id,
    pub item: Place,
    pub body: Vec<[Place; 3]>,
    pub tests: Vec<Test>,
    pub head: Vec<[Place; 3]>,
    /// How many plain variables there are, and how many series.
    pub variables: usize,
    pub series: usize,
}

/// The order of the premises in the rule for one length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// The premises that spell out the list, and then the others.
    ListFirst,
    /// Each cell is followed by the premises about its item, so that a join can forget both.
    CellByCell,
}

impl Family {
    /// The rule for lists of this length, which is at least 1.
    ///
    /// `has_distinct_cells` adds the tests that keep a match from going round a cycle.
    pub fn for_length(
        &self,
        length: usize,
        layout: Layout,
        has_distinct_cells: bool,
    ) -> Implication {
        // Each series has n + 1 variables, which are numbered after the plain ones.
        let variable = |series, at| Slot::Variable(self.variables + series * (length + 1) + at);
        let slot = |place: Place, i: usize| match place {
            Place::Plain(slot) => slot,
            Place::Subscripted { series, subscript } => match subscript {
                Subscript::One => variable(series, 0),
                Subscript::I => variable(series, i),
                Subscript::IPlusOne => variable(series, i + 1),
                Subscript::NPlusOne => variable(series, length),
            },
        };
        let expand = |atoms: &[[Place; 3]]| -> Vec<Atom> {
            let copies = |atom: &[Place; 3]| if atom.iter().any(Place::has_i) { length } else { 1 };
            let each = atoms.iter().flat_map(|atom| (0..copies(atom)).map(move |i| (atom, i)));
            each.map(|(atom, i)| atom.map(|place| slot(place, i))).collect()
        };

        // The cells are one more series, after those that the rule names.
        let cell = |i| if i == length { Constant(NIL) } else { variable(self.series, i) };
        let mut body = vec![[self.subject, Constant(self.predicate), cell(0)]];
        let mut tests = self.tests.clone();
        for i in 0..length {
            body.push([cell(i), Constant(FIRST), slot(self.item, i)]);
            if layout == Layout::CellByCell {
                let is_due = |atom: &&[Place; 3]| i == 0 || atom.iter().any(Place::has_i);
                body.extend(self.body.iter().filter(is_due).map(|atom| atom.map(|it| slot(it, i))));
            }
            body.push([cell(i), Constant(REST), cell(i + 1)]);
            // A list ends at `rdf:nil`, even if someone has given that an item.
            let others = if has_distinct_cells { i + 1..=length } else { length..=length };
            let comparison = Comparison::DifferentTerms;
            tests.extend(others.map(|j| Test { comparison, operands: [cell(i), cell(j)] }));
        }
        let mut list_premises = 0;
        if layout == Layout::ListFirst {
            list_premises = body.len();
            body.extend(expand(&self.body));
        }
        Implication { list_premises, ..Implication::new(body, tests, expand(&self.head)) }
    }
}

impl Place {
    fn has_i(&self) -> bool {
        matches!(self, Self::Subscripted { subscript: Subscript::I | Subscript::IPlusOne, .. })
    }
}
