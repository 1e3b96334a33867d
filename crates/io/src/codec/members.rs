//! Reads all members of a compressed file, with any padding between and after them.

use std::io::{self, BufRead, Read};

use super::stream::{Input, Stream};

/// A decoder that stops at the end of one member.
pub trait Member<'a>: Read + Send + Sized + 'a {
    fn start(input: Input<'a>) -> io::Result<Self>;
    fn into_input(self) -> Input<'a>;
}

pub fn decompress<'a, M: Member<'a>>(input: Input<'a>) -> io::Result<Stream<'a>> {
    Ok(Box::new(Members(Some(M::start(input)?))))
}

/// The decoder of the current member, or `None` after the last.
struct Members<M>(Option<M>);

impl<'a, M: Member<'a>> Read for Members<M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let Some(mut input) = self.0.take().map(M::into_input) else { break };
            if skip_zeros(&mut input)? {
                self.0 = Some(M::start(input)?);
            }
        }
        Ok(0)
    }
}

/// Tapes and block devices fill their last block with zeros. Returns whether anything follows.
pub fn skip_zeros(input: &mut Input<'_>) -> io::Result<bool> {
    loop {
        let bytes = match input.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            bytes => bytes?,
        };
        let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!bytes.is_empty());
        }
        input.consume(zeros);
    }
}
