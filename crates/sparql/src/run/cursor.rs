//! Steps through the solutions of a pipeline, depth first and without recursion along it.

use rdfs_reasoner_store::join::Part;

use super::evaluation::Evaluation;
use super::lookup::Probe;
use super::matching::Matching;
use super::path::Walk;
use super::solution::Mark;
use super::stream::Stream;
use crate::algebra::Variable;
use crate::error::Stop;
use crate::limits::with_stack;
use crate::plan::{Expression, Operator, Pipeline};

/// Where in a pipeline to begin. The solution has what the operators before that place would bind.
pub enum Start {
    At(usize),
    /// With only a part of the matches of that operator.
    Part(usize, Part),
    /// Within only one branch of that union.
    Branch(usize, usize, Box<Start>),
}

/// An iterator over the solutions of a pipeline, which it leaves in an [`Evaluation`]. After the
/// last one, the evaluation's solution is as it was at the start.
#[derive(Default)]
pub struct Cursor<'a> {
    levels: Vec<Level<'a>>,
    /// The operator at which it began.
    floor: usize,
    /// It is `None` once the first solution has been asked for.
    start: Option<Start>,
}

/// The state of one operator.
#[derive(Default)]
struct Level<'a> {
    /// The solution as the operator was given it.
    mark: Mark,
    state: State<'a>,
}

/// What an operator remembers between its solutions. It is kept when the operator is entered again,
/// so that its memory and its caches are used again.
#[derive(Default)]
enum State<'a> {
    #[default]
    None,
    Match(Box<Matching<'a>>),
    Path(Box<Walk>),
    Lookup(Box<Probe>),
    Subquery(Box<Stream<'a>>),
    /// `branches` are those that are yet to be finished.
    Union {
        cursors: Vec<Cursor<'a>>,
        branches: std::ops::Range<usize>,
    },
    Optional {
        cursor: Cursor<'a>,
        outcome: Outcome,
    },
}

/// Whether the pattern of an `OPTIONAL` has had a match. `Unmatched` also means that it has no
/// further one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Unknown,
    Matched,
    Unmatched,
}

impl<'a> Cursor<'a> {
    pub fn new(start: Start) -> Self {
        Self { start: Some(start), ..Self::default() }
    }

    #[inline]
    pub fn restart(&mut self, start: Start) {
        self.start = Some(start);
    }

    /// Moves the evaluation on to the next solution, and returns whether there is one. It must not
    /// be called again after the last.
    #[inline]
    pub fn next(
        &mut self,
        pipeline: &[Operator<'a>],
        evaluation: &mut Evaluation<'a>,
    ) -> Result<bool, Stop> {
        let mut at = pipeline.len();
        let mut has_solution = false;
        if let Some(start) = self.start.take() {
            self.levels.resize_with(pipeline.len(), Level::default);
            let (Start::At(floor) | Start::Part(floor, _) | Start::Branch(floor, ..)) = start;
            (self.floor, at) = (floor, floor);
            let Some(operator) = pipeline.get(at) else { return Ok(true) };
            has_solution = self.levels[at].first(operator, Some(start), evaluation)?;
            at += usize::from(has_solution);
        }
        // The operators before `at` each have a solution, or had one if `has_solution` is false.
        loop {
            evaluation.spend(1)?;
            if has_solution {
                let Some(operator) = pipeline.get(at) else { return Ok(true) };
                has_solution = self.levels[at].first(operator, None, evaluation)?;
            } else if at == self.floor {
                return Ok(false);
            } else {
                at -= 1;
                has_solution = self.levels[at].next(&pipeline[at], evaluation)?;
            }
            at += usize::from(has_solution);
        }
    }

    /// As [`Self::next`], for a pipeline within another.
    pub fn next_within(
        &mut self,
        pipeline: &[Operator<'a>],
        evaluation: &mut Evaluation<'a>,
    ) -> Result<bool, Stop> {
        with_stack(|| self.next(pipeline, evaluation))
    }
}

impl<'a> Level<'a> {
    /// Enters the operator, and looks for its first solution.
    #[inline]
    fn first(
        &mut self,
        operator: &Operator<'a>,
        start: Option<Start>,
        evaluation: &mut Evaluation<'a>,
    ) -> Result<bool, Stop> {
        self.mark = evaluation.solution.mark();
        match (operator, &mut self.state) {
            (Operator::Filter(condition), _) => return evaluation.holds(condition),
            (Operator::Extend(assignments), _) => return self.extend(assignments, evaluation),
            (Operator::Match(matcher), State::Match(matching)) => {
                let part = if let Some(Start::Part(_, part)) = start { Some(part) } else { None };
                matching.open(matcher, part, evaluation);
            }
            (Operator::Path(search), State::Path(walk)) => walk.open(search, evaluation),
            (Operator::Lookup(lookup), State::Lookup(probe)) => {
                with_stack(|| probe.open(lookup, evaluation))?
            }
            (Operator::Subquery(selection), state) => {
                *state = State::Subquery(
                    Stream::new(selection, evaluation.apart(&selection.parameters)?).into(),
                );
            }
            (Operator::Union(_), State::Union { cursors, branches }) => {
                let (range, start) = match start {
                    Some(Start::Branch(_, branch, start)) => (branch..branch + 1, *start),
                    _ => (0..cursors.len(), Start::At(0)),
                };
                if let Some(cursor) = cursors.get_mut(range.start) {
                    cursor.restart(start);
                }
                *branches = range;
            }
            (Operator::Optional(_), State::Optional { cursor, outcome }) => {
                cursor.restart(Start::At(0));
                *outcome = Outcome::Unknown;
            }
            // The operator is entered for the first time.
            (_, state) => {
                *state = State::new(operator);
                return self.first(operator, start, evaluation);
            }
        }
        self.next(operator, evaluation)
    }

    #[inline]
    fn next(
        &mut self,
        operator: &Operator<'a>,
        evaluation: &mut Evaluation<'a>,
    ) -> Result<bool, Stop> {
        let mark = self.mark;
        match (operator, &mut self.state) {
            (Operator::Match(matcher), State::Match(matching)) => {
                evaluation.solution.undo(mark);
                matching.next(matcher, &mut evaluation.solution)
            }
            (Operator::Path(search), State::Path(walk)) => {
                evaluation.solution.undo(mark);
                walk.next(search, evaluation)
            }
            (Operator::Lookup(lookup), State::Lookup(probe)) => {
                probe.next(lookup, mark, evaluation)
            }
            (Operator::Subquery(selection), State::Subquery(stream)) => loop {
                evaluation.solution.undo(mark);
                stream.allow_threads(evaluation.may_use_threads);
                let Some(row) = with_stack(|| stream.next(selection))? else { return Ok(false) };
                if evaluation.solution.bind_row(&selection.columns, row) {
                    return Ok(true);
                }
            },
            (Operator::Union(pipelines), State::Union { cursors, branches }) => {
                next_of_union(pipelines, cursors, branches, evaluation)
            }
            (Operator::Optional(pipeline), State::Optional { cursor, outcome }) => {
                if *outcome == Outcome::Unmatched {
                    return Ok(false);
                }
                let is_found = cursor.next_within(pipeline, evaluation)?;
                let was_unknown = *outcome == Outcome::Unknown;
                *outcome = if is_found { Outcome::Matched } else { Outcome::Unmatched };
                Ok(is_found || was_unknown)
            }
            // A filter or an assignment has at most one solution.
            _ => {
                evaluation.solution.undo(mark);
                Ok(false)
            }
        }
    }

    fn extend(
        &self,
        assignments: &[(Variable, Expression<'a>)],
        evaluation: &mut Evaluation<'a>,
    ) -> Result<bool, Stop> {
        evaluation.forget_labels();
        for (variable, expression) in assignments {
            if let Some(term) = evaluation.term(expression)?
                && !evaluation.solution.bind(*variable, term)
            {
                evaluation.solution.undo(self.mark);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl<'a> State<'a> {
    #[cold]
    fn new(operator: &Operator<'a>) -> Self {
        match operator {
            Operator::Match(_) => Self::Match(Box::default()),
            Operator::Path(_) => Self::Path(Box::default()),
            Operator::Lookup(_) => Self::Lookup(Box::default()),
            Operator::Union(all) => Self::Union {
                cursors: all.iter().map(|_| Cursor::default()).collect(),
                branches: 0..0,
            },
            Operator::Optional(_) => {
                Self::Optional { cursor: Cursor::default(), outcome: Outcome::Unknown }
            }
            Operator::Filter(_) | Operator::Extend(_) | Operator::Subquery(_) => Self::None,
        }
    }
}

fn next_of_union<'a>(
    pipelines: &[Pipeline<'a>],
    cursors: &mut [Cursor<'a>],
    branches: &mut std::ops::Range<usize>,
    evaluation: &mut Evaluation<'a>,
) -> Result<bool, Stop> {
    while branches.start < branches.end {
        if cursors[branches.start].next_within(&pipelines[branches.start], evaluation)? {
            return Ok(true);
        }
        branches.start += 1;
        if branches.start < branches.end {
            cursors[branches.start].restart(Start::At(0));
        }
    }
    Ok(false)
}
