//! Between rdflib's terms and oxrdf's. A triple term, which rdflib lacks, is a tuple.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyString, PyTuple};
use rdfs_reasoner::oxrdf::vocab::xsd;
use rdfs_reasoner::oxrdf::{
    BaseDirection, BlankNode, Literal, NamedNode, Term, Triple, TryFromTermError,
};

use crate::labels::Labels;

/// Deeper tuples are refused here, since dropping a triple term recurses.
const MOST_NESTING: usize = 1000;

/// What `rdfs_reasoner._terms` has. That imports rdflib, so it is not loaded before it is needed.
#[derive(FromPyObject)]
struct Rdflib {
    #[pyo3(attribute("URIRef"))]
    iri_type: Py<PyAny>,
    #[pyo3(attribute("BNode"))]
    blank_type: Py<PyAny>,
    #[pyo3(attribute("Literal"))]
    literal_type: Py<PyAny>,
    node: Py<PyAny>,
    literal: Py<PyAny>,
}

fn rdflib(py: Python<'_>) -> PyResult<&Rdflib> {
    static RDFLIB: PyOnceLock<Rdflib> = PyOnceLock::new();
    RDFLIB.get_or_try_init(py, || py.import("rdfs_reasoner._terms")?.extract())
}

/// Converts terms in both directions.
///
/// It keeps the caller's objects for the terms that would not come back the same: rdflib tells
/// `"a"^^xsd:string` from `"a"`, and a subclass of `URIRef` from `URIRef`.
#[derive(Default)]
pub struct Originals {
    objects: Mutex<HashMap<Term, Py<PyAny>>>,
    labels: Labels,
}

/// The caller's triples.
#[derive(Default)]
pub struct Triples {
    pub ordinary: Vec<Triple>,
    /// Those that RDF does not allow, such as owlrl's with a literal for a subject.
    pub generalized: Vec<[Term; 3]>,
}

impl Originals {
    pub fn new(labels: Labels) -> Self {
        Self { objects: Mutex::default(), labels }
    }

    /// A converter with the same labels, for the terms of a look-up. The objects that it keeps go
    /// when it is dropped.
    pub fn temporary(&self) -> Self {
        Self::new(self.labels.clone())
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<Term, Py<PyAny>>> {
        self.objects.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn has(&self, term: &Term) -> bool {
        self.lock().contains_key(term)
    }

    pub fn forget(&self, term: &Term) {
        // Dropping the object may run Python code, so the lock goes first.
        let object = self.lock().remove(term);
        drop(object);
    }

    pub fn term(&self, object: &Bound<'_, PyAny>) -> PyResult<Term> {
        if !object.is_instance_of::<PyTuple>() {
            return self.atom(object);
        }
        // What is inside is not kept, as no update could tell when to let go of it.
        let mut object = object.clone();
        let mut enclosing = Vec::new();
        let inside = self.temporary();
        while let Ok(tuple) = object.cast::<PyTuple>() {
            if enclosing.len() == MOST_NESTING {
                let message = format!("triple terms nest past the limit of {MOST_NESTING}");
                return Err(PyValueError::new_err(message));
            }
            let [subject, predicate, inner] = parts(tuple)?;
            enclosing.push((inside.atom(&subject)?, inside.atom(&predicate)?));
            object = inner;
        }
        let nest = |inner, (subject, predicate)| Ok(ordinary(subject, predicate, inner)?.into());
        enclosing.into_iter().rev().try_fold(inside.atom(&object)?, nest)
    }

    pub fn triple(&self, triple: &Bound<'_, PyAny>) -> PyResult<Triple> {
        let [subject, predicate, object] = parts(triple)?;
        ordinary(self.atom(&subject)?, self.atom(&predicate)?, self.term(&object)?)
    }

    pub fn triples(&self, triples: &Bound<'_, PyAny>) -> PyResult<Triples> {
        let mut all = Triples::default();
        for triple in triples.try_iter()? {
            triples.py().check_signals()?;
            let [subject, predicate, object] = parts(&triple?)?;
            match (self.term(&subject)?, self.term(&predicate)?, self.term(&object)?) {
                (Term::NamedNode(s), Term::NamedNode(p), o) => {
                    all.ordinary.push(Triple::new(s, p, o))
                }
                (Term::BlankNode(s), Term::NamedNode(p), o) => {
                    all.ordinary.push(Triple::new(s, p, o))
                }
                (s, p, o) => all.generalized.push([s, p, o]),
            }
        }
        Ok(all)
    }

    /// Converts a term that is not a triple term.
    fn atom(&self, object: &Bound<'_, PyAny>) -> PyResult<Term> {
        let py = object.py();
        let rdflib = rdflib(object.py())?;
        let text = || PyResult::Ok(object.cast::<PyString>()?.to_cow()?.into_owned());
        // rdflib's classes have `ABCMeta`, so an `isinstance` that fails runs Python code, which is
        // slow. Comparing types spares that for all but subclasses.
        let own_type = object.get_type();
        let classes = [&rdflib.iri_type, &rdflib.literal_type, &rdflib.blank_type];
        let is_exact = classes.iter().any(|class| own_type.is(class));
        let is_a = |class: &Py<PyAny>| {
            if is_exact { Ok(own_type.is(class)) } else { object.is_instance(class.bind(py)) }
        };
        let (term, class, is_plain): (Term, _, _) = if is_a(&rdflib.iri_type)? {
            (NamedNode::new_unchecked(text()?).into(), &rdflib.iri_type, true)
        } else if is_a(&rdflib.literal_type)? {
            let (literal, is_plain) = literal(text()?, object)?;
            (literal.into(), &rdflib.literal_type, is_plain)
        } else if is_a(&rdflib.blank_type)? {
            (
                BlankNode::new_unchecked(self.labels.translate(&text()?)).into(),
                &rdflib.blank_type,
                true,
            )
        } else {
            let message = format!("{} is not an rdflib URIRef, BNode or Literal", object.repr()?);
            return Err(PyTypeError::new_err(message));
        };
        if !is_plain || !own_type.is(class) {
            self.lock().entry(term.clone()).or_insert_with(|| object.clone().unbind());
        }
        Ok(term)
    }

    /// The Python object for a term. Triple terms nest only in their object, so a loop can take the
    /// place of recursion.
    pub fn object<'py>(&self, py: Python<'py>, mut term: &Term) -> PyResult<Bound<'py, PyAny>> {
        let mut enclosing = Vec::new();
        while let Term::Triple(triple) = term {
            let subject = triple.subject.clone();
            let predicate = triple.predicate.clone();
            enclosing
                .push((self.object(py, &subject.into())?, self.object(py, &predicate.into())?));
            term = &triple.object;
        }
        let rdflib = rdflib(py)?;
        let original = self.lock().get(term).map(|it| it.bind(py).clone());
        let node = |class: &Py<PyAny>, text: &str| rdflib.node.bind(py).call1((class, text));
        let innermost = match (original, term) {
            (Some(original), _) => original,
            (_, Term::NamedNode(iri)) => node(&rdflib.iri_type, iri.as_str())?,
            (_, Term::BlankNode(blank)) => {
                node(&rdflib.blank_type, &self.labels.translate(blank.as_str()))?
            }
            (_, Term::Literal(literal)) => {
                let direction = literal.direction().map_or(String::new(), |it| format!("--{it}"));
                let language = literal.language().map(|tag| [tag, &direction].concat());
                let datatype =
                    Some(literal.datatype()).filter(|&it| language.is_none() && it != xsd::STRING);
                rdflib.literal.bind(py).call1((
                    literal.value(),
                    language,
                    datatype.map(|it| it.as_str()),
                ))?
            }
            (_, Term::Triple(_)) => unreachable!("the loop above ends at another term"),
        };
        let nest = |inner, (subject, predicate)| {
            Ok(PyTuple::new(py, [subject, predicate, inner])?.into_any())
        };
        enclosing.into_iter().rev().try_fold(innermost, nest)
    }
}

/// The literal, and whether it is written as [`Originals::object`] would write it.
fn literal(text: String, object: &Bound<'_, PyAny>) -> PyResult<(Literal, bool)> {
    let attribute = |name| object.getattr(name)?.extract::<Option<String>>();
    let Some(written) = attribute(intern!(object.py(), "language"))? else {
        let Some(datatype) = attribute(intern!(object.py(), "datatype"))? else {
            return Ok((text.into(), true));
        };
        let is_plain = datatype != xsd::STRING.as_str();
        return Ok((
            Literal::new_typed_literal(text, NamedNode::new_unchecked(datatype)),
            is_plain,
        ));
    };
    let tag = written.to_ascii_lowercase();
    let directed = Literal::new_directional_language_tagged_literal_unchecked;
    let literal = match tag.rsplit_once("--") {
        Some((language, "ltr")) => directed(text, language, BaseDirection::Ltr),
        Some((language, "rtl")) => directed(text, language, BaseDirection::Rtl),
        _ => Literal::new_language_tagged_literal_unchecked(text, &tag),
    };
    Ok((literal, tag == written))
}

/// The three items of a triple, or a `TypeError`.
pub fn parts<'py>(triple: &Bound<'py, PyAny>) -> PyResult<[Bound<'py, PyAny>; 3]> {
    if let Ok(tuple) = triple.cast::<PyTuple>()
        && let Ok((subject, predicate, object)) = tuple.extract()
    {
        return Ok([subject, predicate, object]);
    }
    // A term is a string, and so a sequence too.
    let parts = triple.extract().ok().filter(|_| !triple.is_instance_of::<PyString>());
    parts.ok_or_else(|| {
        let hint = "give (subject, predicate, object), in a list where several may be given";
        PyTypeError::new_err(format!("{triple:?} is not a triple: {hint}"))
    })
}

/// The triple, or a `ValueError` if only generalized RDF allows it.
fn ordinary(subject: Term, predicate: Term, object: Term) -> PyResult<Triple> {
    let fault = match (subject.try_into(), predicate.try_into()) {
        (Ok(subject), Ok(predicate)) => return Ok(Triple { subject, predicate, object }),
        (Err(why), _) => format!("{} cannot be a subject", TryFromTermError::into_term(why)),
        (_, Err(why)) => format!("{} cannot be a predicate", TryFromTermError::into_term(why)),
    };
    Err(PyValueError::new_err(format!(
        "in RDF {fault}: leave out its triple, which ends in {object}"
    )))
}
