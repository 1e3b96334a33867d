//! `fn:matches` and `fn:replace`.

use fancy_regex::{Captures, RegexBuilder};

use super::translate::translate;
use crate::error::{Failure, Stop};
use crate::limits::{MOST_BACKTRACKS, MOST_REGEX_BYTES, MOST_TERM_BYTES, with_stack};

/// A match that may take more steps than this runs on a thread of its own, so that a timeout need
/// not wait for it.
const MANY_STEPS: usize = 50_000_000;
/// A back-reference counts as so many steps for each byte.
const STEPS_OF_BACKTRACKING: usize = 10_000;

/// A compiled regular expression, with its flags.
pub struct Regex {
    compiled: fancy_regex::Regex,
    /// See [`Translation::for_final_newline`](super::translate::Translation::for_final_newline).
    for_final_newline: Option<fancy_regex::Regex>,
    /// Under the flag `q`, a replacement has no special characters either.
    is_literal: bool,
    backtracks: bool,
    weight: usize,
}

/// One part of the replacement of `REPLACE`.
enum Piece {
    Character(char),
    Group(usize),
}

impl Regex {
    pub fn new(pattern: &str, flags: &str) -> Result<Self, Failure> {
        let translation = translate(pattern, flags).map_err(|_| Failure::Type)?;
        let compile = |pattern: &String| {
            let mut builder = RegexBuilder::new(pattern);
            builder.backtrack_limit(MOST_BACKTRACKS).delegate_size_limit(MOST_REGEX_BYTES);
            // The translation is always well formed, so only its size or depth can be refused.
            with_stack(|| builder.build()).map_err(|_| Stop::RegexTooLarge)
        };
        Ok(Self {
            compiled: compile(&translation.pattern)?,
            for_final_newline: translation.for_final_newline().as_ref().map(compile).transpose()?,
            is_literal: flags.contains('q'),
            backtracks: translation.has_back_reference,
            weight: translation.weight,
        })
    }

    /// About how many steps it can take for each byte of a text, which also tells how large it is.
    pub fn weight(&self) -> usize {
        self.weight
    }

    #[inline]
    pub fn may_be_slow_on(&self, length: usize) -> bool {
        let steps = self.weight.max(usize::from(self.backtracks) * STEPS_OF_BACKTRACKING);
        steps.saturating_mul(length) > MANY_STEPS
    }

    /// Whether it has a back-reference, and so may take long on a short text.
    pub fn backtracks(&self) -> bool {
        self.backtracks
    }

    #[inline]
    pub fn is_match(&self, text: &str) -> Result<bool, Stop> {
        if self.for_final_newline.is_some() && text.ends_with('\n') {
            return Ok(self.first_match(text, 0)?.is_some());
        }
        self.compiled.is_match(text).map_err(|_| Stop::Backtracking)
    }

    /// The first match that starts at `from` or later.
    ///
    /// The pattern for a final newline looks ahead, which makes the library backtrack. It differs
    /// from the plain one only at the end of the text, so only a match that gets there needs it.
    fn first_match<'t>(
        &self,
        text: &'t str,
        from: usize,
    ) -> Result<Option<Captures<'t, str>>, Stop> {
        let search = |regex: &fancy_regex::Regex, from| {
            regex.captures_from_pos(text, from).map_err(|_| Stop::Backtracking)
        };
        let captures = search(&self.compiled, from)?;
        if let Some(exact) = &self.for_final_newline
            && let Some(whole) = captures.as_ref().and_then(|captures| captures.get(0))
            && whole.end() == text.len()
            && text.ends_with('\n')
        {
            return search(exact, whole.start());
        }
        Ok(captures)
    }

    pub fn replace(&self, text: &str, replacement: &str) -> Result<String, Failure> {
        let pieces = self.pieces(replacement).ok_or(Failure::Type)?;
        if self.is_match("")? {
            return Err(Failure::Type);
        }
        let (mut out, mut copied) = (String::new(), 0);
        // A pattern that does not match the empty string has no empty match anywhere, so each
        // round moves on.
        while let Some(captures) = self.first_match(text, copied)? {
            let whole = captures.get(0).ok_or(Failure::Type)?;
            out.push_str(&text[copied..whole.start()]);
            copied = whole.end();
            for piece in &pieces {
                match *piece {
                    Piece::Character(c) => out.push(c),
                    Piece::Group(number) => out.extend(captures.get(number).map(|it| it.as_str())),
                }
                if out.len() > MOST_TERM_BYTES {
                    return Err(Stop::TermTooLong.into());
                }
            }
        }
        Ok(out + &text[copied..])
    }

    /// Why [`Self::replace`] is an error whatever the text, to end "it fails, since …".
    pub fn fault_in_replacing(&self, replacement: &str) -> Option<&'static str> {
        if self.is_match("") == Ok(true) {
            Some("its pattern matches the empty string, as `x*` does and `x+` does not")
        } else if self.pieces(replacement).is_none() {
            Some("its replacement has a `$` or a backslash that needs a backslash before it")
        } else {
            None
        }
    }

    /// Parses a replacement. `None` if it has a `$` or a backslash that stands alone.
    fn pieces(&self, replacement: &str) -> Option<Vec<Piece>> {
        let (mut rest, mut pieces) = (replacement.chars().peekable(), Vec::new());
        while let Some(c) = rest.next() {
            pieces.push(match c {
                _ if self.is_literal => Piece::Character(c),
                '\\' => Piece::Character(rest.next().filter(|c| matches!(c, '\\' | '$'))?),
                '$' => {
                    // A further digit is part of the number only if there is such a group.
                    let mut number = rest.next()?.to_digit(10)? as usize;
                    while let Some(digit) = rest.peek().and_then(|c| c.to_digit(10))
                        && number * 10 + (digit as usize) < self.compiled.captures_len().max(10)
                    {
                        number = number * 10 + digit as usize;
                        rest.next();
                    }
                    Piece::Group(number)
                }
                _ => Piece::Character(c),
            });
        }
        Some(pieces)
    }
}
