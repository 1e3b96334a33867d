//! What the methods of a closure take, so that a caller need not convert between oxrdf's types.

use std::ops::RangeFull;

use oxrdf::{
    BlankNode, BlankNodeRef, Literal, LiteralRef, NamedNode, NamedNodeRef, NamedOrBlankNode,
    NamedOrBlankNodeRef, Term, TermRef, Triple, TripleRef,
};

/// One place of a pattern: a term of any of oxrdf's types, owned or borrowed, or `..` for any term.
/// `None` stands for any term too. See [`Closure::find`](crate::Closure::find).
pub trait TermPattern {
    /// The term, or `None` if any matches.
    fn to_term_ref(&self) -> Option<TermRef<'_>>;
}

/// A triple, owned or borrowed.
pub trait AsTriple {
    /// The same triple, with its terms borrowed.
    fn as_triple(&self) -> TripleRef<'_>;
}

macro_rules! terms {
    ($($owned:ty, $borrowed:ty);*) => {$(
        impl TermPattern for $owned {
            fn to_term_ref(&self) -> Option<TermRef<'_>> {
                Some(self.as_ref().into())
            }
        }

        impl TermPattern for $borrowed {
            fn to_term_ref(&self) -> Option<TermRef<'_>> {
                Some((*self).into())
            }
        }
    )*};
}

terms! {
    Term, TermRef<'_>;
    NamedNode, NamedNodeRef<'_>;
    BlankNode, BlankNodeRef<'_>;
    NamedOrBlankNode, NamedOrBlankNodeRef<'_>;
    Literal, LiteralRef<'_>
}

impl TermPattern for RangeFull {
    fn to_term_ref(&self) -> Option<TermRef<'_>> {
        None
    }
}

impl<T: TermPattern> TermPattern for Option<T> {
    fn to_term_ref(&self) -> Option<TermRef<'_>> {
        self.as_ref()?.to_term_ref()
    }
}

impl<T: TermPattern + ?Sized> TermPattern for &T {
    fn to_term_ref(&self) -> Option<TermRef<'_>> {
        T::to_term_ref(self)
    }
}

impl AsTriple for Triple {
    fn as_triple(&self) -> TripleRef<'_> {
        self.as_ref()
    }
}

impl AsTriple for TripleRef<'_> {
    fn as_triple(&self) -> TripleRef<'_> {
        *self
    }
}

impl<T: AsTriple + ?Sized> AsTriple for &T {
    fn as_triple(&self) -> TripleRef<'_> {
        T::as_triple(self)
    }
}
