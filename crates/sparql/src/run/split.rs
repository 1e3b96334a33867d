//! Cuts the evaluation of a pipeline into tasks that threads can share.
//!
//! One after the other, the tasks give the solutions in the order in which one cursor would. Where
//! they are cut does not depend on the threads, so neither does any answer.

use super::cursor::{Cursor, Start};
use super::evaluation::Evaluation;
use super::matching::Matching;
use super::solution::Mark;
use crate::algebra::Variable;
use crate::error::Stop;
use crate::limits::with_stack;
use crate::plan::{Operator, Source};
use crate::term::Term;

/// Tasks start with one match each, as there may be few and each may lead to many solutions. They
/// grow to this size.
const LARGEST_TASK: usize = 4096;
/// After a `VALUES` with no more rows than this, it is the next operator that is cut.
const FEW_ROWS: usize = 32;

/// Some solutions of the first operators, each to be taken through the others.
#[derive(Default)]
pub struct Task {
    pub bindings: Vec<(Variable, Term)>,
    /// For each solution: how many of the bindings are its own, its count, and where it goes on.
    pub solutions: Vec<(usize, u64, Start)>,
}

impl Task {
    fn push(&mut self, evaluation: &Evaluation<'_>, base: Mark, start: Start) {
        let before = self.bindings.len();
        self.bindings.extend(evaluation.solution.bindings_since(base));
        self.solutions.push((self.bindings.len() - before, evaluation.solution.count, start));
    }
}

/// Makes the tasks of a pipeline. It evaluates the first operators itself, and a task is either
/// some of their solutions or a part of the next operator's.
pub struct Splitter<'a> {
    /// The solution from which all tasks start.
    base: Mark,
    /// The splitter itself evaluates the operators before this one.
    cut: usize,
    /// Whether those have few solutions, so that for each the next operator is cut up.
    has_few: bool,
    /// It is `None` when those have no more solutions.
    cursor: Option<Cursor<'a>>,
    within: Within<'a>,
    /// How many matches or solutions the last task was to have.
    size: usize,
}

/// How far the operator at the cut has been cut up, for the solution at hand.
enum Within<'a> {
    Nothing,
    Match(Box<Matching<'a>>),
    Branch(usize, Box<Splitter<'a>>),
}

impl<'a> Splitter<'a> {
    pub fn new(pipeline: &[Operator<'a>], base: Mark) -> Self {
        let mut rows = 1_usize;
        let is_few = |operator: &&Operator<'_>| match operator {
            Operator::Filter(_) | Operator::Extend(_) => true,
            Operator::Lookup(lookup) => {
                let Source::Values(table) = &lookup.source else { return false };
                rows = rows.saturating_mul(table.rows.len());
                rows <= FEW_ROWS
            }
            _ => false,
        };
        let few = pipeline.iter().take_while(is_few).count();
        let has_few = matches!(pipeline.get(few), Some(Operator::Match(_) | Operator::Union(_)));
        let cut = if has_few { few } else { pipeline.len().min(few + 1) };
        Self {
            base,
            cut,
            has_few,
            cursor: Some(Cursor::new(Start::At(0))),
            within: Within::Nothing,
            size: 0,
        }
    }

    pub fn next(
        &mut self,
        pipeline: &[Operator<'a>],
        evaluation: &mut Evaluation<'a>,
    ) -> Result<Option<Task>, Stop> {
        self.size = LARGEST_TASK.min(self.size + self.size / 4 + 1);
        let mut task = Task::default();
        let wanted = if self.has_few { 1 } else { self.size };
        while task.solutions.len() < wanted {
            if let Some(task) = self.next_within(pipeline, evaluation)? {
                return Ok(Some(task));
            }
            let Some(cursor) = &mut self.cursor else { break };
            if !cursor.next(&pipeline[..self.cut], evaluation)? {
                self.cursor = None;
            } else if !self.has_few || !self.enter(&pipeline[self.cut], evaluation) {
                task.push(evaluation, self.base, Start::At(self.cut));
            }
        }
        Ok((!task.solutions.is_empty()).then_some(task))
    }

    /// Returns false if the operator cannot be cut up.
    fn enter(&mut self, operator: &Operator<'a>, evaluation: &Evaluation<'a>) -> bool {
        self.within = match operator {
            Operator::Match(matcher) => {
                let mut matching = Box::<Matching<'_>>::default();
                matching.open(matcher, None, evaluation);
                if matching.divisible().is_some() {
                    Within::Match(matching)
                } else {
                    Within::Nothing
                }
            }
            Operator::Union(branches) => self.branch(branches, 0),
            _ => Within::Nothing,
        };
        !matches!(self.within, Within::Nothing)
    }

    fn branch(&self, branches: &[Vec<Operator<'a>>], at: usize) -> Within<'a> {
        branches
            .get(at)
            .map_or(Within::Nothing, |it| Within::Branch(at, Self::new(it, self.base).into()))
    }

    /// The next task within the operator that is being cut up.
    fn next_within(
        &mut self,
        pipeline: &[Operator<'a>],
        evaluation: &mut Evaluation<'a>,
    ) -> Result<Option<Task>, Stop> {
        loop {
            self.within = match (&mut self.within, pipeline.get(self.cut)) {
                (Within::Match(matching), _) => {
                    if let Some(part) = matching.divisible().and_then(|it| it.split_off(self.size))
                    {
                        let mut task = Task::default();
                        task.push(evaluation, self.base, Start::Part(self.cut, part));
                        return Ok(Some(task));
                    }
                    Within::Nothing
                }
                (Within::Branch(at, splitter), Some(Operator::Union(branches))) => {
                    let at = *at;
                    if let Some(mut task) = with_stack(|| splitter.next(&branches[at], evaluation))?
                    {
                        for (.., start) in &mut task.solutions {
                            *start = Start::Branch(
                                self.cut,
                                at,
                                std::mem::replace(start, Start::At(0)).into(),
                            );
                        }
                        return Ok(Some(task));
                    }
                    self.branch(branches, at + 1)
                }
                _ => return Ok(None),
            };
        }
    }
}
