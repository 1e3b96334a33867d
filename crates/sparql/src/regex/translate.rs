//! From XPath's syntax to that of `fancy-regex`. The two differ in many details, so each part is
//! read, checked and written out in a form that has only one meaning.

use std::fmt::Write;
use std::iter::Peekable;
use std::str::Chars;
use std::sync::LazyLock;

use hashbrown::HashMap;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use unicode_blocks::find_unicode_block;

const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po \
    Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";
/// What an XML name may start with, and what else it may hold.
const NAME_START: &str = ":A-Z_a-z\u{C0}-\u{D6}\u{D8}-\u{F6}\u{F8}-\u{2FF}\u{370}-\u{37D}\
    \u{37F}-\u{1FFF}\u{200C}\u{200D}\u{2070}-\u{218F}\u{2C00}-\u{2FEF}\u{3001}-\u{D7FF}\
    \u{F900}-\u{FDCF}\u{FDF0}-\u{FFFD}\u{10000}-\u{EFFFF}";
const NAME_REST: &str = "\\-.0-9\u{B7}\u{300}-\u{36F}\u{203F}\u{2040}";
/// Names from Unicode 3.1, which XSD keeps, with those that the blocks have now.
const OLD_BLOCK_NAMES: [(&str, &str); 3] = [
    ("Greek", "GreekandCoptic"),
    ("CombiningMarksforSymbols", "CombiningDiacriticalMarksforSymbols"),
    ("PrivateUse", "PrivateUseArea"),
];

/// The first and last code point of each block, by its name without spaces.
static BLOCKS: LazyLock<HashMap<String, (u32, u32)>> = LazyLock::new(|| {
    // Each block starts at a multiple of 16.
    let blocks = ('\0'..=char::MAX).step_by(16).filter_map(find_unicode_block);
    let mut blocks = Vec::from_iter(blocks);
    blocks.dedup();
    blocks.iter().map(|it| (it.name().replace(' ', ""), (it.start(), it.end()))).collect()
});

/// The error completes the sentence "it fails, since …".
type Translated<T> = Result<T, String>;

enum Escape {
    Character(char),
    Class(String),
}

struct Translator<'a> {
    rest: Peekable<Chars<'a>>,
    out: String,
    flags: &'a str,
    has_back_reference: bool,
    /// The two greatest counts in its quantifiers, the greater first.
    counts: [usize; 2],
    is_in_class: bool,
    /// For each capturing group so far, whether it is closed.
    groups: Vec<bool>,
    /// The groups that are open, each with its position in `groups` if it captures.
    open: Vec<Option<usize>>,
}

pub struct Translation {
    pub pattern: String,
    pub has_back_reference: bool,
    /// About how many steps it can take at most for each byte of a text.
    pub weight: usize,
}

impl Translation {
    /// The pattern for a text whose last character is a newline, if that needs another. In XPath no
    /// line starts or ends after that one.
    pub fn for_final_newline(&self) -> Option<String> {
        let pattern =
            self.pattern.replace("(?m:^)", "(?m:^(?!\\z))").replace("(?m:$)", "(?m:$(?!\\z))");
        (pattern != self.pattern).then_some(pattern)
    }
}

pub fn translate(pattern: &str, flags: &str) -> Translated<Translation> {
    if let Some(flag) = flags.chars().find(|&flag| !"smixq".contains(flag)) {
        return Err(format!("there is no flag `{flag}`"));
    }
    let mut out = String::from(if flags.contains('i') { "(?i)" } else { "" });
    if flags.contains('q') {
        pattern.chars().for_each(|c| push_character(&mut out, c));
        return Ok(Translation { pattern: out, has_back_reference: false, weight: pattern.len() });
    }
    let mut translator = Translator {
        rest: pattern.chars().peekable(),
        out,
        flags,
        has_back_reference: false,
        counts: [1; 2],
        is_in_class: false,
        groups: Vec::new(),
        open: Vec::new(),
    };
    translator.pattern()?;
    let Translator { out, has_back_reference, counts, .. } = translator;
    // One count may repeat what another repeats.
    let weight = counts.into_iter().fold(pattern.len(), usize::saturating_mul);
    Ok(Translation { pattern: out, has_back_reference, weight })
}

fn push_character(out: &mut String, c: char) {
    if c.is_ascii_alphanumeric() {
        out.push(c);
    } else {
        let _ = write!(out, "\\x{{{:X}}}", u32::from(c));
    }
}

impl Translator<'_> {
    fn peek(&mut self) -> Option<char> {
        if self.flags.contains('x') && !self.is_in_class {
            while self.rest.next_if(|c| matches!(c, ' ' | '\t' | '\n' | '\r')).is_some() {}
        }
        self.rest.peek().copied()
    }

    fn next(&mut self) -> Option<char> {
        self.peek().and_then(|_| self.rest.next())
    }

    fn eat(&mut self, c: char) -> bool {
        self.peek() == Some(c) && self.next().is_some()
    }

    fn pattern(&mut self) -> Translated<()> {
        // Where the last part starts in `out`, if a quantifier may follow it.
        let mut atom = None;
        while let Some(c) = self.next() {
            let start = self.out.len();
            match c {
                '?' | '*' | '+' | '{' => self.quantifier(c, atom)?,
                '(' => self.open_group()?,
                ')' => self.close_group()?,
                '[' => self.class()?,
                '^' if self.flags.contains('m') => self.out += "(?m:^)",
                '$' if self.flags.contains('m') => self.out += "(?m:$)",
                '|' | '^' | '$' => self.out.push(c),
                '.' if self.flags.contains('s') => self.out += "(?s:.)",
                '.' => self.out += "[^\\n\\r]",
                '\\' if matches!(self.peek(), Some('1'..='9')) => self.back_reference()?,
                '\\' => match self.escape()? {
                    Escape::Character(c) => push_character(&mut self.out, c),
                    // The flag `i` does not make `\p{Lu}` match a small letter.
                    Escape::Class(class) => self.out.extend(["(?-i:", &class, ")"]),
                },
                ']' | '}' => return Err(format!("a `{c}` that closes nothing needs a backslash")),
                _ => push_character(&mut self.out, c),
            }
            atom = (!"?*+{(|".contains(c)).then_some(start);
        }
        if self.open.is_empty() { Ok(()) } else { Err("a `(` is not closed".into()) }
    }

    fn quantifier(&mut self, sign: char, atom: Option<usize>) -> Translated<()> {
        let atom =
            atom.ok_or_else(|| format!("a `{sign}` follows nothing that it could repeat"))?;
        let (least, most) = match sign {
            '?' => (0, Some(1)),
            '*' => (0, None),
            '+' => (1, None),
            _ => self
                .bounds()
                .ok_or("a `{` needs a count such as {2,5}, with the lesser number first")?,
        };
        let reluctance = if self.eat('?') { "?" } else { "" };
        // The library refuses to repeat what matches no character.
        if matches!(&self.out[atom..], "^" | "$" | "(?m:^)" | "(?m:$)") {
            if least == 0 {
                self.out.truncate(atom);
            }
        } else {
            let count = most.unwrap_or(least) as usize;
            self.counts =
                [self.counts[0].max(count), self.counts[1].max(self.counts[0].min(count))];
            let most = most.map(|most| most.to_string()).unwrap_or_default();
            let _ = write!(self.out, "{{{least},{most}}}{reluctance}");
        }
        Ok(())
    }

    fn bounds(&mut self) -> Option<(u32, Option<u32>)> {
        let least = self.number()?;
        let most = if self.eat(',') { self.number() } else { Some(least) };
        (self.eat('}') && most.is_none_or(|most| least <= most)).then_some((least, most))
    }

    fn number(&mut self) -> Option<u32> {
        let mut number = None;
        while let Some(digit) = self.peek().and_then(|c| c.to_digit(10)) {
            number = Some(number.unwrap_or(0_u32).saturating_mul(10).saturating_add(digit));
            self.next();
        }
        number
    }

    fn open_group(&mut self) -> Translated<()> {
        if !self.eat('?') {
            self.open.push(Some(self.groups.len()));
            self.groups.push(false);
            self.out.push('(');
        } else if self.eat(':') {
            self.open.push(None);
            self.out += "(?:";
        } else {
            return Err("XPath has no group that starts with `(?`, other than `(?:`".into());
        }
        Ok(())
    }

    fn close_group(&mut self) -> Translated<()> {
        match self.open.pop().ok_or("a `)` closes nothing")? {
            Some(group) => self.groups[group] = true,
            // The library would drop these brackets, and might then refuse to repeat what is left.
            // An alternative that matches nothing keeps them.
            None => self.out += "|[^\\s\\S]",
        }
        self.out.push(')');
        Ok(())
    }

    /// A further digit is part of the number only if so many groups have been opened.
    fn back_reference(&mut self) -> Translated<()> {
        let mut number = 0;
        while let Some(digit) = self.peek().and_then(|c| c.to_digit(10))
            && (number == 0 || number * 10 + digit as usize <= self.groups.len())
        {
            number = number * 10 + digit as usize;
            self.next();
        }
        if self.groups.get(number - 1) != Some(&true) {
            return Err(format!("\\{number} comes before the end of such a group"));
        }
        self.has_back_reference = true;
        // A group that took no part in the match stands for the empty string.
        let _ = write!(self.out, "(?:(?({number})\\{number}|))");
        Ok(())
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Translated<Escape> {
        let letter = self.next().ok_or("it ends with a backslash")?;
        let (members, is_negated) = match letter {
            'n' => return Ok(Escape::Character('\n')),
            'r' => return Ok(Escape::Character('\r')),
            't' => return Ok(Escape::Character('\t')),
            _ if "\\|.-^$?*+{}()[]".contains(letter) => return Ok(Escape::Character(letter)),
            's' | 'S' => ("\\x20\\t\\n\\r".into(), letter == 'S'),
            'd' | 'D' => ("\\p{Nd}".into(), letter == 'D'),
            'w' | 'W' => ("\\p{P}\\p{Z}\\p{C}".into(), letter == 'w'),
            'i' | 'I' => (NAME_START.into(), letter == 'I'),
            'c' | 'C' => ([NAME_START, NAME_REST].concat(), letter == 'C'),
            'p' | 'P' => (self.property()?, letter == 'P'),
            _ => return Err(format!("XPath has no escape \\{letter}")),
        };
        Ok(Escape::Class(format!("[{}{members}]", if is_negated { "^" } else { "" })))
    }

    /// The members of the category or block that is named after `\p`.
    fn property(&mut self) -> Translated<String> {
        let is_open = self.eat('{');
        let name = String::from_iter(std::iter::from_fn(|| {
            self.peek().filter(|&c| c != '}').and_then(|_| self.next())
        }));
        if !is_open || !self.eat('}') {
            return Err("\\p needs a name between braces".into());
        }
        if CATEGORIES.split(' ').any(|category| category == name) {
            return Ok(format!("\\p{{{name}}}"));
        }
        let block = name.strip_prefix("Is").and_then(|name| {
            let renamed = OLD_BLOCK_NAMES.iter().find(|(old, _)| *old == name);
            BLOCKS.get(renamed.map_or(name, |(_, new)| new))
        });
        let (first, last) =
            block.ok_or_else(|| format!("Unicode has no category or block {name}"))?;
        Ok(format!("\\x{{{first:X}}}-\\x{{{last:X}}}"))
    }

    /// What follows `[`. XPath's `[a-z-[aeiou]]` becomes `[[a-z]--[[aeiou]]]`.
    fn class(&mut self) -> Translated<()> {
        self.is_in_class = true;
        let mut depth = 1;
        // The flag `i` applies to the characters and ranges, and not to the escapes among them.
        self.out += "(?-i:[";
        while self.members()? {
            self.out += "--[";
            depth += 1;
        }
        for _ in 0..depth {
            if !self.eat(']') {
                return Err("a `[` is not closed".into());
            }
            self.out.push(']');
        }
        self.out.push(')');
        self.is_in_class = false;
        Ok(())
    }

    /// Reads up to a `]`, or past the `-[` of a subtraction, and returns whether it was the latter.
    fn members(&mut self) -> Translated<bool> {
        let opening = if self.eat('^') { "[^" } else { "[" };
        self.out += opening;
        let mut is_empty = true;
        while self.peek() != Some(']') && !self.is_at_subtraction() {
            match self.member()? {
                Escape::Class(class) => self.out += &class,
                Escape::Character(first) => {
                    let last = self.end_of_range(first)?;
                    self.push_range(first, last);
                }
            }
            is_empty = false;
        }
        self.out.push(']');
        if is_empty {
            Err("a `[` has no characters in it".into())
        } else {
            Ok(self.eat('-') && self.eat('['))
        }
    }

    fn push_range(&mut self, first: char, last: char) {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(first, last)]);
        if self.flags.contains('i') {
            class.case_fold_simple();
        }
        for range in class.iter() {
            push_character(&mut self.out, range.start());
            self.out.push('-');
            push_character(&mut self.out, range.end());
        }
    }

    fn is_at_subtraction(&self) -> bool {
        self.rest.clone().take(2).eq(['-', '['])
    }

    fn member(&mut self) -> Translated<Escape> {
        match self.next().ok_or("a `[` is not closed")? {
            '\\' => self.escape(),
            '[' => Err("a `[` within another needs a backslash".into()),
            c => Ok(Escape::Character(c)),
        }
    }

    /// A hyphen that has no character after it stands for itself, and is left to be read as that.
    fn end_of_range(&mut self, first: char) -> Translated<char> {
        let mut ahead = self.rest.clone();
        if ahead.next() != Some('-') || matches!(ahead.next(), Some('[' | ']')) {
            return Ok(first);
        }
        self.next();
        match self.member()? {
            Escape::Character(last) if first <= last => Ok(last),
            _ => Err(format!("the range from `{first}` does not end at a later character")),
        }
    }
}
