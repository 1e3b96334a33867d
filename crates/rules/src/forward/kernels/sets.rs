//! Rules whose conclusion has one variable. Its values are found by operations on bitmaps.

use rdfs_reasoner_store::join::{Atom, Slot, Variable};
use rdfs_reasoner_store::{Id, IdSet, Table, Tables};

use crate::forward::facts::{Facts, tables};
use crate::forward::output::Output;
use crate::program::{End, Neighbour, Selector};

/// Finds the values of the variable in those matches of the premises that use a triple of the
/// delta. They are visited as several sets, which may overlap.
pub fn select(selector: &Selector, fixed: &[Id], facts: Facts<'_>, mut visit: impl FnMut(&IdSet)) {
    match *selector {
        Selector::Instances(ref classes) => {
            let classes = classes.iter().map(|class| class.value(fixed));
            // Some class must have gained the instance, and then all classes must have it.
            let gained = classes.clone().flat_map(|class| instances(facts.delta(), class));
            if classes.len() == 1 {
                return gained.for_each(visit);
            }
            let mut terms = IdSet::union_of(gained);
            for class in classes {
                if terms.is_empty() {
                    return;
                }
                terms = terms.intersection_with_any(instances(facts.layers, class));
            }
            visit(&terms);
        }
        Selector::Column { predicate, end } => {
            tables(facts.delta(), predicate.value(fixed)).for_each(|it| visit(&column(it, end)));
        }
        Selector::Related { predicate, end, neighbour } => {
            let mut visit_related = |layers, neighbours: &IdSet| {
                for table in tables(layers, predicate.value(fixed)) {
                    visit(&match end {
                        End::Subject => table.subjects_of_any(neighbours),
                        End::Object => table.objects_of_any(neighbours),
                    });
                }
            };
            match neighbour {
                Neighbour::Term(term) => {
                    visit_related(facts.delta(), &IdSet::of(term.value(fixed)))
                }
                Neighbour::InstanceOf(class) => {
                    for known in instances(facts.seen(), class.value(fixed)) {
                        visit_related(facts.delta(), known);
                    }
                    let gained = IdSet::union_of(instances(facts.delta(), class.value(fixed)));
                    if !gained.is_empty() {
                        visit_related(facts.layers, &gained);
                    }
                }
            }
        }
        Selector::Anywhere(position) => {
            let column = [Tables::subjects, Tables::predicates, Tables::objects][position];
            for layer in facts.delta().iter().filter(|layer| !layer.is_empty()) {
                visit(&column(layer));
            }
        }
    }
}

/// The sets of a class's instances that some layers have.
pub fn instances<'a>(layers: &'a [&'a Tables], class: Id) -> impl Iterator<Item = &'a IdSet> {
    layers.iter().filter_map(move |layer| layer.instances(class))
}

#[inline]
pub fn column(table: Table<'_>, end: End) -> IdSet {
    match end {
        End::Subject => table.subjects(),
        End::Object => table.objects(),
    }
}

/// Draws the conclusion with each of the terms in place of the variable.
#[inline]
pub fn conclude(
    terms: &IdSet,
    variable: Variable,
    conclusion: &Atom,
    fixed: &[Id],
    out: &mut Output<'_>,
) {
    let x = Slot::Variable(variable);
    let [_, predicate, object] = *conclusion;
    if predicate != x && object != x {
        return out.add_subjects(terms, predicate.value(fixed), object.value(fixed));
    }
    match conclusion.map(|slot| (slot != x).then(|| slot.value(fixed))) {
        [None, Some(predicate), None] => out.add_loops(terms, predicate),
        known => terms.for_each(|term| out.add_triple(known.map(|known| known.unwrap_or(term)))),
    }
}
