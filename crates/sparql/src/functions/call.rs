//! Leads from a function to the code that computes it.

use std::borrow::Cow;

use md5::Md5;
use rdfs_reasoner_values::arithmetic::{Number, Rounding};
use sha1::Sha1;
use sha2::{Sha256, Sha384, Sha512};

use super::environment::Environment;
use super::signature::Function;
use super::{strings, terms, times};
use crate::error::Failure;
use crate::value::{Meaning, Value};

/// The parser has checked the number of the arguments, and `first` is the first of them.
#[inline]
pub fn call<'a>(
    function: Function,
    first: Option<Value<'a>>,
    rest: &[Value<'a>],
    environment: &Environment<'_>,
) -> Result<Value<'a>, Failure> {
    use Function::*;
    let Some(first) = first else { return without_arguments(function, environment) };
    let round = |rounding| Ok(Value::Number(first.number()?.round(rounding)));
    let answer = |answer: bool| Ok(Value::Boolean(answer));
    match (function, rest) {
        (Negate, []) => first.negate(),
        // Negating twice checks the type, and gives the canonical form.
        (Plus, []) => first.negate()?.negate(),
        (Abs, []) => Ok(Value::Number(first.number()?.abs())),
        (Ceil, []) => round(Rounding::Ceiling),
        (Floor, []) => round(Rounding::Floor),
        (Round, []) => round(Rounding::Nearest),
        (Cast(datatype), []) => first.cast(datatype).ok_or(Failure::Type),

        (IsIri, []) => answer(matches!(first, Value::Iri(_))),
        (IsBlank, []) => answer(matches!(first, Value::Blank(_))),
        (IsTriple, []) => answer(matches!(first, Value::Triple(_))),
        (IsLiteral, []) => answer(first.is_literal()),
        (IsNumeric, []) => answer(first.number().is_ok()),
        (HasLang, []) => answer(first.string().is_ok_and(|(_, tag)| !tag.is_empty())),
        (HasLangDir, []) => answer(first.string().is_ok_and(|(_, tag)| tag.contains("--"))),
        (Str, []) => first.into_lexical().map(Value::simple),
        (Lang, []) => terms::language_and_direction(first).map(|[tag, _]| Value::simple(tag)),
        (LangDir, []) => terms::language_and_direction(first).map(|[_, it]| Value::simple(it)),
        (Datatype, []) => first.datatype().map(Value::Iri).ok_or(Failure::Type),
        (Iri, []) => terms::iri(first, environment.base.as_ref()),
        (StrDt, [datatype]) => terms::typed_literal(first, datatype),
        (StrLang, [tag]) => terms::tagged_literal(first, tag, None),
        (StrLangDir, [tag, direction]) => terms::tagged_literal(first, tag, Some(direction)),
        (Triple, [predicate, object]) => terms::triple([&first, predicate, object]),
        (Subject, []) => terms::part(&first, 0),
        (Predicate, []) => terms::part(&first, 1),
        (Object, []) => terms::part(&first, 2),

        (StrLen, []) => Ok(Value::Number((first.string()?.0.chars().count() as i64).into())),
        (SubStr, [start, length @ ..]) => strings::substring(first, start, length.first()),
        (UpperCase, []) => strings::map(first, |text| Ok(text.to_uppercase())),
        (LowerCase, []) => strings::map(first, |text| Ok(text.to_lowercase())),
        (StrStarts, [part]) => strings::test(&first, part, |text, part| text.starts_with(part)),
        (StrEnds, [part]) => strings::test(&first, part, |text, part| text.ends_with(part)),
        (Contains, [part]) => strings::test(&first, part, |text, part| text.contains(part)),
        (StrBefore, [part]) => strings::split(first, part, |found, _| 0..found.start),
        (StrAfter, [part]) => strings::split(first, part, |found, length| found.end..length),
        (EncodeForUri, []) => strings::encode_for_uri(&first),
        (Concat, _) => strings::concat(&first, rest),
        (LangMatches, [range]) => strings::language_matches(&first, range),
        (Md5, []) => strings::hash::<self::Md5>(&first),
        (Sha1, []) => strings::hash::<self::Sha1>(&first),
        (Sha256, []) => strings::hash::<self::Sha256>(&first),
        (Sha384, []) => strings::hash::<self::Sha384>(&first),
        (Sha512, []) => strings::hash::<self::Sha512>(&first),

        (Year | Month | Day | Hours | Minutes | Seconds | Timezone | Tz, []) => {
            times::field(function, &first).ok_or(Failure::Type)
        }
        (Adjust, [zone]) => times::adjust(&first, zone).ok_or(Failure::Type),
        // The evaluator computes the others: `BNODE` of a string depends on the solution, and a
        // regular expression may have to be stopped.
        _ => Err(Failure::Type),
    }
}

fn without_arguments(
    function: Function,
    environment: &Environment<'_>,
) -> Result<Value<'static>, Failure> {
    Ok(match function {
        Function::BlankNode => Value::Blank(environment.new_label().into()),
        Function::Uuid => Value::Iri(Cow::Owned(format!("urn:uuid:{}", terms::uuid()?))),
        Function::StrUuid => Value::simple(terms::uuid()?),
        Function::Rand => Value::Number(Number::Double(fastrand::f64())),
        Function::Now => Meaning::Instant(environment.now().ok_or(Failure::Type)?).into(),
        Function::Concat => Value::simple(""),
        _ => return Err(Failure::Type),
    })
}
