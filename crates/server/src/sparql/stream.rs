//! Hands an answer from the thread that computes it to the connection, piece by piece.

use std::io::{self, Write};

use axum::body::{Body, Bytes};
use axum::http::HeaderMap;
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use tokio::runtime::Handle;
use tokio::sync::mpsc;

use crate::parameters::PATIENCE;
use crate::refusal::Result;
use crate::state::Server;
use crate::work::{self, Work};

/// Nothing is sent before there is this much, so that an early failure still gets its own status.
const PIECE_BYTES: usize = 256 << 10;

/// Takes the text of an answer. It waits while the client is behind.
pub struct Output {
    /// To be set before anything is written.
    pub headers: HeaderMap,
    held: Vec<u8>,
    sender: mpsc::Sender<(HeaderMap, Vec<u8>)>,
    runtime: Handle,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.held.len() >= PIECE_BYTES {
            let piece = (std::mem::take(&mut self.headers), std::mem::take(&mut self.held));
            let sent =
                self.runtime.block_on(async { self.sender.send_timeout(piece, PATIENCE).await });
            sent.map_err(|_| io::ErrorKind::BrokenPipe)?;
        }
        self.held.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A failure after the first piece cuts the connection, so that no client takes a part for the whole.
pub async fn respond(
    server: Server,
    write: impl FnOnce(&Work<'_>, &mut Output) -> Result<()> + Send + 'static,
) -> Result<Response> {
    let (sender, mut receiver) = mpsc::channel(2);
    let mut output =
        Output { headers: HeaderMap::new(), held: Vec::new(), sender, runtime: Handle::current() };
    let (task, waiter) = work::start(server, move |work| {
        write(work, &mut output)?;
        Ok((output.headers, output.held))
    });
    let Some((headers, first)) = receiver.recv().await else {
        return Ok(work::finish(task).await?.into_response());
    };
    let middle =
        stream::poll_fn(move |context| receiver.poll_recv(context)).map(|(_, piece)| Ok(piece));
    let last = stream::once(async move {
        let _waiter = waiter;
        work::finish(task)
            .await
            .map(|(_, rest)| rest)
            .map_err(|refusal| io::Error::other(refusal.1))
    });
    let pieces = stream::iter([Ok(first)]).chain(middle).chain(last);
    Ok((headers, Body::from_stream(pieces.map(|piece| piece.map(Bytes::from)))).into_response())
}
