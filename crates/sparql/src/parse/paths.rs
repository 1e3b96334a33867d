//! Property paths.

use super::parser::{Parsed, Parser, one_or};
use crate::algebra::{Comparison, Element, Expression, Group, Node, Path};
use crate::limits::with_stack;

impl Parser<'_> {
    pub fn path(&mut self) -> Parsed<Path> {
        let sequence = |parser: &mut Self| {
            parser.separated("/", Self::path_step).map(|steps| one_or(steps, Path::Sequence))
        };
        Ok(one_or(self.separated("|", sequence)?, Path::Alternative))
    }

    fn path_step(&mut self) -> Parsed<Path> {
        let is_inverse = self.eat("^");
        let mut path = if self.token.is("(") {
            self.between(["(", ")"], Self::path)?
        } else if self.eat("!") {
            self.negated_set()?
        } else {
            Path::Link(self.predicate()?)
        };
        if ["?", "*", "+"].iter().any(|sign| self.token.is(sign)) {
            let sign = self.advance();
            path = Path::Closure {
                path: path.into(),
                may_skip: !sign.is("+"),
                may_repeat: !sign.is("?"),
            };
        }
        Ok(if is_inverse { Path::Inverse(path.into()) } else { path })
    }

    fn negated_set(&mut self) -> Parsed<Path> {
        let member = |parser: &mut Self| Ok((parser.eat("^"), parser.predicate()?));
        let members = if self.eat("(") {
            let members =
                if self.token.is(")") { Vec::new() } else { self.separated("|", member)? };
            self.expect(")")?;
            members
        } else {
            vec![member(self)?]
        };
        let [forward, backward] = [false, true].map(|wanted| {
            let members = members.iter().filter(|(is_inverse, _)| *is_inverse == wanted);
            Vec::from_iter(members.map(|(_, predicate)| predicate.clone()))
        });
        if backward.is_empty() {
            return Ok(Path::Except(forward));
        }
        let backward = Path::Inverse(Path::Except(backward).into());
        Ok(if forward.is_empty() {
            backward
        } else {
            Path::Alternative(vec![Path::Except(forward), backward])
        })
    }

    /// Turns as much of a path as it can into triples and unions, which the planner can reorder.
    pub fn push_path(&mut self, [from, to]: [Node; 2], path: &Path, out: &mut Vec<Element>) {
        with_stack(|| match path {
            Path::Link(predicate) => {
                out.push(Element::Triple([from, Node::Constant(predicate.clone()), to]));
            }
            Path::Inverse(path) => self.push_path([to, from], path, out),
            Path::Sequence(steps) => {
                let mut start = from;
                for (at, step) in steps.iter().enumerate() {
                    let is_last = at + 1 == steps.len();
                    let end =
                        if is_last { to.clone() } else { Node::Variable(self.new_variable()) };
                    self.push_path([start, end.clone()], step, out);
                    start = end;
                }
            }
            Path::Alternative(paths) => {
                let branches = paths.iter().map(|path| {
                    let mut elements = Vec::new();
                    self.push_path([from.clone(), to.clone()], path, &mut elements);
                    Group::of(elements)
                });
                out.push(Element::Union(branches.collect()));
            }
            Path::Except(predicates) => {
                let predicate = self.new_variable();
                let mut group = Group::of([Element::Triple([from, Node::Variable(predicate), to])]);
                for excluded in predicates {
                    let operands =
                        [Expression::Variable(predicate), Expression::Constant(excluded.clone())];
                    let is_excluded = Expression::Compare(Comparison::SameTerm, operands.into());
                    group.push_filter(Expression::Not(is_excluded.into()));
                }
                out.push(Element::Union(vec![group]));
            }
            Path::Closure { .. } => {
                out.push(Element::Path { ends: [from, to], path: path.clone() });
            }
        });
    }
}
