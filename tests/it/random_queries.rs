//! Random queries on random data, set against the [naive evaluator](crate::naive_sparql).

use std::collections::BTreeSet;
use std::num::NonZeroUsize;

use fastrand::Rng;
use rdfs_reasoner::{Closure, QueryOptions, ResultsOptions};

use crate::naive_sparql::*;
use crate::support::{closure, load, reasoner};

const VARIABLES: [Variable; 5] = ['a', 'b', 'c', 'd', 'e'];

struct Generator {
    rng: Rng,
    /// Within `EXISTS` and `LATERAL`, the specification leaves open what an inner group sees of a
    /// variable that is unbound outside. So groups in there have only triples.
    is_substituted: bool,
}

impl Generator {
    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn variable(&mut self) -> Variable {
        VARIABLES[self.rng.usize(..5).min(self.rng.usize(..6))]
    }

    /// The data lacks the last IRI and the last number.
    fn term(&mut self) -> Term {
        if self.one_in(4) { FIRST_NUMBER + self.rng.u32(..4) } else { self.rng.u32(1..6) }
    }

    fn node(&mut self) -> Node {
        if self.one_in(6) { Node::Term(self.term()) } else { Node::Variable(self.variable()) }
    }

    fn dataset(&mut self) -> Dataset {
        let quad = |_| {
            let object =
                self.rng.choice([1, 2, 3, 4, FIRST_NUMBER, FIRST_NUMBER + 1, FIRST_NUMBER + 2]);
            let triple = [self.rng.u32(1..5), self.rng.u32(..3), object.unwrap()];
            (self.rng.choice([None, Some(1), Some(2)]).unwrap(), triple)
        };
        (0..24).map(quad).collect()
    }

    fn triple(&mut self) -> Element {
        let predicate = if self.one_in(8) {
            Node::Variable(self.variable())
        } else {
            Node::Term(self.rng.u32(..3))
        };
        // A variable that is used only here lets the planner use a table's bitmaps.
        let object =
            if self.one_in(5) { Node::Variable(self.rng.char('o'..='z')) } else { self.node() };
        Element::Triple([self.node(), predicate, object])
    }

    fn path(&mut self, depth: u32) -> Path {
        match if depth == 0 { 0 } else { self.rng.u32(..8) } {
            0..=2 => Path::Link(self.rng.u32(..3)),
            3 => Path::Except(self.rng.u32(..3)),
            4 => Path::Inverse(self.path(depth - 1).into()),
            5 => Path::Sequence([self.path(depth - 1), self.path(depth - 1)].into()),
            6 => Path::Alternative([self.path(depth - 1), self.path(depth - 1)].into()),
            _ => self.closure(depth - 1),
        }
    }

    fn closure(&mut self, depth: u32) -> Path {
        let sign =
            if self.is_substituted { '+' } else { self.rng.choice(['?', '*', '+']).unwrap() };
        Path::Closure(self.path(depth).into(), sign)
    }

    fn condition(&mut self, depth: u32) -> Condition {
        match self.rng.u32(..if depth == 0 { 6 } else { 12 }) {
            0 => Condition::Bound(self.variable()),
            1 => Condition::Not(Condition::Bound(self.variable()).into()),
            2..=4 => Condition::Compare(
                self.node(),
                self.rng.choice(["=", "=", "!=", "<"]).unwrap(),
                self.node(),
            ),
            5 => Condition::In(self.variable(), [self.term(), self.term()]),
            6 => Condition::Or([self.condition(depth - 1), self.condition(depth - 1)].into()),
            7 => Condition::Not(self.condition(depth - 1).into()),
            8 | 9 => Condition::Exists(self.substituted(depth - 1)),
            _ => Condition::Not(Condition::Exists(self.substituted(depth - 1)).into()),
        }
    }

    fn substituted(&mut self, depth: u32) -> Group {
        let outer = std::mem::replace(&mut self.is_substituted, true);
        let group = self.group(depth);
        self.is_substituted = outer;
        group
    }

    fn inner_group(&mut self, depth: u32) -> Group {
        match self.is_substituted {
            true => Group((0..self.rng.u32(1..3)).map(|_| self.triple()).collect()),
            false => self.group(depth),
        }
    }

    fn group(&mut self, depth: u32) -> Group {
        let mut group = Group(Vec::new());
        if self.one_in(12) {
            // Only the filter links this triple with the others.
            let [subject, object] = ['l', 'm'].map(Node::Variable);
            group.0.push(Element::Triple([subject, Node::Term(self.rng.u32(..3)), object]));
            group.0.push(Element::Filter(Condition::Compare(self.node(), "=", object)));
        }
        for _ in 0..self.rng.u32(1..3 + depth.min(2)) {
            let element = self.element(depth);
            if !matches!(element, Element::Bind(_, variable) if group.in_scope().contains(&variable))
            {
                group.0.push(element);
            }
        }
        group
    }

    fn element(&mut self, depth: u32) -> Element {
        match self.rng.u32(..if depth == 0 { 13 } else { 23 }) {
            0..=7 => self.triple(),
            8 => Element::Path(self.node(), self.closure(2), self.node()),
            9 | 10 => Element::Filter(self.condition(depth)),
            11 => Element::Bind(self.node(), self.variable()),
            12 => {
                let first = self.rng.usize(..4);
                let row = |_| [(); 2].map(|()| (!self.one_in(4)).then(|| self.term()));
                Element::Values([VARIABLES[first], VARIABLES[first + 1]], (0..3).map(row).collect())
            }
            13..=15 => Element::Union(
                (0..self.rng.u32(1..3)).map(|_| self.inner_group(depth - 1)).collect(),
            ),
            16 | 17 => Element::Optional(self.inner_group(depth - 1)),
            18 => Element::Minus(self.inner_group(depth - 1)),
            19 | 20 => {
                let name = if self.one_in(3) {
                    Node::Term(self.rng.u32(1..4))
                } else {
                    Node::Variable(self.variable())
                };
                Element::Graph(name, self.inner_group(depth - 1))
            }
            21 if !self.is_substituted => Element::Select(self.select(depth - 1)),
            22 if !self.is_substituted => Element::Lateral(self.substituted(depth - 1)),
            _ => self.triple(),
        }
    }

    fn select(&mut self, depth: u32) -> Select {
        let count =
            self.one_in(3).then(|| (self.one_in(3), self.one_in(2).then(|| self.variable())));
        let columns = (0..self.rng.u32(u32::from(count.is_none())..4)).map(|_| self.variable());
        let columns = BTreeSet::from_iter(columns).into_iter().collect();
        Select { is_distinct: self.one_in(3), columns, count, pattern: self.group(depth) }
    }
}

fn table(closure: &Closure, sparql: &str, options: &QueryOptions) -> Vec<String> {
    let (query, mut text) = (closure.prepare(sparql, options).expect(sparql), Vec::new());
    query.run().unwrap().write(&mut text, &ResultsOptions::new()).unwrap();
    String::from_utf8(text).unwrap().lines().skip(1).map(String::from).collect()
}

fn sorted(mut rows: Vec<String>) -> Vec<String> {
    rows.sort();
    rows
}

/// `QUERY_SEEDS` sets how many datasets are tried, for a longer run by hand.
#[test]
fn random_queries_give_what_the_algebra_says() {
    let seeds = std::env::var("QUERY_SEEDS").map_or(40, |count| count.parse().unwrap());
    let mut answered = 0;
    for seed in 0..seeds {
        let mut generator = Generator { rng: Rng::with_seed(seed), is_substituted: false };
        let dataset = generator.dataset();
        let trig = String::from_iter(dataset.iter().map(|(graph, triple)| {
            let graph = graph.map(|name| Node::Term(name).to_string()).unwrap_or_default();
            format!("{graph} {{ {} }}\n", Element::Triple(triple.map(Node::Term)))
        }));
        let closure = closure(&trig, "none");
        for round in 0..150 {
            let select = generator.select(round % 3);
            let solutions =
                select.solutions(Scope { dataset: &dataset, graph: None, given: &Solution::new() });
            let row = |solution: &Solution| {
                let cell = |name| {
                    solution.get(&name).map(|it| Node::Term(*it).to_string()).unwrap_or_default()
                };
                Vec::from_iter(select.header().into_iter().map(cell)).join("\t")
            };
            let found = table(&closure, &select.to_string(), &QueryOptions::new());
            assert_eq!(
                sorted(found),
                sorted(solutions.iter().map(row).collect()),
                "{select}\n{trig}"
            );
            answered += u64::from(solutions.len() > 1);
        }
    }
    assert!(answered > 30 * seeds, "too few of the queries have several rows");
}

#[test]
fn large_answers_are_the_same_in_order_on_any_number_of_threads() {
    let item = |n: u64| {
        format!(
            ":s{n} a :C{} ; :p :s{} ; :n {}e-1, {} .",
            n % 7,
            n * 31 % 3000,
            n * 17 % 1009,
            n % 13
        )
    };
    let closures = [1, 4].map(|threads| {
        let mut reasoner = reasoner("none").with_threads(NonZeroUsize::new(threads).unwrap());
        load(&mut reasoner, &String::from_iter((0..3000).map(item)));
        reasoner.saturate().unwrap()
    });
    for sparql in [
        "SELECT * { ?s :p ?o . ?o :n ?n OPTIONAL { ?s a :C1 ; :n ?m } }",
        "SELECT DISTINCT ?c ?n { { ?s :n ?n } UNION { ?s :p/:n ?n } ?s a ?c }",
        "SELECT * { VALUES ?c { :C1 :C2 } ?s a ?c ; :n ?n { SELECT ?n (COUNT(*) AS ?k) { ?x :n ?n } GROUP BY ?n } }",
        "SELECT ?c (SUM(?n) AS ?sum) (GROUP_CONCAT(?n) AS ?all) (SAMPLE(?s) AS ?one) { ?s a ?c ; :n ?n } GROUP BY ?c",
        "SELECT ?s ?n { ?s :n ?n } ORDER BY DESC(?n)",
        "SELECT DISTINCT ?n { ?s :n ?n } ORDER BY ?n",
    ] {
        let [alone, shared] = closures.each_ref().map(|it| table(it, sparql, &QueryOptions::new()));
        assert!(alone.len() >= 7 && alone == shared, "{sparql}");
        // Under a small limit, the rows come from one cursor, or from a sort that holds few.
        let slice =
            table(&closures[1], &format!("{sparql} OFFSET 2 LIMIT 300"), &QueryOptions::new());
        assert_eq!(slice, alone[2..alone.len().min(302)], "{sparql}");
    }
}
