//! The name of each function, and how many arguments it takes.

use rdfs_reasoner_values::Datatype;

/// A function that needs the values of all its arguments, unlike `IF` or `BOUND`.
#[derive(Clone, Copy, Debug)]
pub enum Function {
    /// The signs before one operand.
    Negate,
    Plus,
    Cast(&'static Datatype),
    Str,
    Lang,
    LangDir,
    HasLang,
    HasLangDir,
    LangMatches,
    Datatype,
    Iri,
    BlankNode,
    StrDt,
    StrLang,
    StrLangDir,
    IsIri,
    IsBlank,
    IsLiteral,
    IsNumeric,
    IsTriple,
    Triple,
    Subject,
    Predicate,
    Object,
    Uuid,
    StrUuid,
    Rand,
    Abs,
    Ceil,
    Floor,
    Round,
    StrLen,
    SubStr,
    UpperCase,
    LowerCase,
    StrStarts,
    StrEnds,
    Contains,
    StrBefore,
    StrAfter,
    EncodeForUri,
    Concat,
    Regex,
    Replace,
    Md5,
    Sha1,
    Sha256,
    Sha384,
    Sha512,
    Now,
    Year,
    Month,
    Day,
    Hours,
    Minutes,
    Seconds,
    Timezone,
    Tz,
    Adjust,
}

impl Function {
    /// Whether two calls with the same arguments may differ.
    pub fn is_volatile(self) -> bool {
        matches!(self, Self::BlankNode | Self::Uuid | Self::StrUuid | Self::Rand)
    }

    /// Which argument has the flags, if the second is a regular expression.
    pub fn position_of_flags(self) -> Option<usize> {
        match self {
            Self::Regex => Some(2),
            Self::Replace => Some(3),
            _ => None,
        }
    }
}

/// A function, with the least and the most arguments that it takes.
pub struct Signature {
    pub function: Function,
    pub least: usize,
    pub most: usize,
}

impl Signature {
    pub fn named(name: &str) -> Option<Self> {
        let &(_, function, least, most) =
            TABLE.iter().find(|(known, ..)| known.eq_ignore_ascii_case(name))?;
        Some(Self { function, least, most })
    }
}

const TABLE: &[(&str, Function, usize, usize)] = &[
    ("STR", Function::Str, 1, 1),
    ("LANG", Function::Lang, 1, 1),
    ("LANGDIR", Function::LangDir, 1, 1),
    ("hasLANG", Function::HasLang, 1, 1),
    ("hasLANGDIR", Function::HasLangDir, 1, 1),
    ("LANGMATCHES", Function::LangMatches, 2, 2),
    ("DATATYPE", Function::Datatype, 1, 1),
    ("IRI", Function::Iri, 1, 1),
    ("URI", Function::Iri, 1, 1),
    ("BNODE", Function::BlankNode, 0, 1),
    ("STRDT", Function::StrDt, 2, 2),
    ("STRLANG", Function::StrLang, 2, 2),
    ("STRLANGDIR", Function::StrLangDir, 3, 3),
    ("isIRI", Function::IsIri, 1, 1),
    ("isURI", Function::IsIri, 1, 1),
    ("isBLANK", Function::IsBlank, 1, 1),
    ("isLITERAL", Function::IsLiteral, 1, 1),
    ("isNUMERIC", Function::IsNumeric, 1, 1),
    ("isTRIPLE", Function::IsTriple, 1, 1),
    ("TRIPLE", Function::Triple, 3, 3),
    ("SUBJECT", Function::Subject, 1, 1),
    ("PREDICATE", Function::Predicate, 1, 1),
    ("OBJECT", Function::Object, 1, 1),
    ("UUID", Function::Uuid, 0, 0),
    ("STRUUID", Function::StrUuid, 0, 0),
    ("RAND", Function::Rand, 0, 0),
    ("ABS", Function::Abs, 1, 1),
    ("CEIL", Function::Ceil, 1, 1),
    ("FLOOR", Function::Floor, 1, 1),
    ("ROUND", Function::Round, 1, 1),
    ("STRLEN", Function::StrLen, 1, 1),
    ("SUBSTR", Function::SubStr, 2, 3),
    ("UCASE", Function::UpperCase, 1, 1),
    ("LCASE", Function::LowerCase, 1, 1),
    ("STRSTARTS", Function::StrStarts, 2, 2),
    ("STRENDS", Function::StrEnds, 2, 2),
    ("CONTAINS", Function::Contains, 2, 2),
    ("STRBEFORE", Function::StrBefore, 2, 2),
    ("STRAFTER", Function::StrAfter, 2, 2),
    ("ENCODE_FOR_URI", Function::EncodeForUri, 1, 1),
    ("CONCAT", Function::Concat, 0, usize::MAX),
    ("REGEX", Function::Regex, 2, 3),
    ("REPLACE", Function::Replace, 3, 4),
    ("MD5", Function::Md5, 1, 1),
    ("SHA1", Function::Sha1, 1, 1),
    ("SHA256", Function::Sha256, 1, 1),
    ("SHA384", Function::Sha384, 1, 1),
    ("SHA512", Function::Sha512, 1, 1),
    ("NOW", Function::Now, 0, 0),
    ("YEAR", Function::Year, 1, 1),
    ("MONTH", Function::Month, 1, 1),
    ("DAY", Function::Day, 1, 1),
    ("HOURS", Function::Hours, 1, 1),
    ("MINUTES", Function::Minutes, 1, 1),
    ("SECONDS", Function::Seconds, 1, 1),
    ("TIMEZONE", Function::Timezone, 1, 1),
    ("TZ", Function::Tz, 1, 1),
    ("ADJUST", Function::Adjust, 2, 2),
];
