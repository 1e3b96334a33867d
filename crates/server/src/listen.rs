//! Takes connections until the program is told to stop.

use std::io;
use std::net::{SocketAddr, ToSocketAddrs};
use std::pin::pin;
use std::time::Duration;

use axum::Router;
use futures_util::future::select;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpSocket};
use tokio::runtime::{Builder, Runtime};
use tokio_io_timeout::TimeoutWriter;

use crate::parameters::PATIENCE;
use crate::routes::routes;
use crate::state::Server;

/// More questions than this wait for one to end. A client that reads slowly keeps one thread.
const MOST_QUESTIONS: usize = 2048;
const BACKLOG: u32 = 1024;

/// A port that is open. Connections wait until [`Self::serve`] takes them.
pub struct Listener {
    listener: TcpListener,
    runtime: Runtime,
    address: SocketAddr,
}

impl Listener {
    pub fn bind(host: &str, port: u16) -> io::Result<Self> {
        let runtime = Builder::new_current_thread()
            .enable_all()
            .max_blocking_threads(MOST_QUESTIONS)
            .build()?;
        let host = host.trim_start_matches('[').trim_end_matches(']');
        let address = (host, port).to_socket_addrs()?.min_by_key(SocketAddr::is_ipv6);
        let address = address.ok_or(io::ErrorKind::AddrNotAvailable)?;
        let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
        // On Windows this would let two programs have one port.
        socket.set_reuseaddr(cfg!(unix))?;
        socket.bind(address)?;
        let listener = runtime.block_on(async { socket.listen(BACKLOG) })?;
        Ok(Self { address: listener.local_addr()?, listener, runtime })
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    pub fn is_loopback(&self) -> bool {
        self.address.ip().to_canonical().is_loopback()
    }

    /// Answers until SIGINT or SIGTERM. It calls `ready` once those would end it cleanly.
    pub fn serve(self, server: Server, ready: impl FnOnce()) -> io::Result<()> {
        let routes = routes(server, self.is_loopback());
        let result = self.runtime.block_on(async {
            let stop = stop_signal()?;
            ready();
            select(pin!(stop), pin!(accept(self.listener, routes))).await;
            Ok(())
        });
        // Nothing is stored, so no question needs to be waited for.
        self.runtime.shutdown_background();
        result
    }
}

async fn accept(listener: TcpListener, routes: Router) {
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // The process may have run out of file descriptors. Idle connections give theirs back
            // when they time out.
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        _ = stream.set_nodelay(true);
        let mut stream = Box::pin(TimeoutWriter::new(stream));
        stream.as_mut().set_timeout_pinned(Some(PATIENCE));
        let service = TowerToHyperService::new(routes.clone());
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(PATIENCE);
        tokio::spawn(http.serve_connection(TokioIo::new(stream), service));
    }
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move { _ = select(pin!(interrupt.recv()), pin!(terminate.recv())).await })
}

#[cfg(windows)]
fn stop_signal() -> io::Result<impl Future> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { interrupt.recv().await })
}
