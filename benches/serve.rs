//! `rdfs serve` under load, over loopback: `cargo bench --bench serve`.

mod workloads;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

const CLASSES: usize = 200_000;
const CLIENTS: usize = 64;

struct Client(BufReader<TcpStream>);

impl Client {
    fn new(address: &str) -> Self {
        let stream = TcpStream::connect(address).unwrap();
        stream.set_nodelay(true).unwrap();
        Self(BufReader::new(stream))
    }

    /// Asks for the types of one instance, and checks that its own class is among them.
    fn look_up(&mut self, number: usize) -> Duration {
        let (instance, class) =
            (workloads::node("x", number % CLASSES), workloads::node("C", number % CLASSES));
        let query = format!("SELECT ?class {{ <{instance}> a ?class }}");
        let request = format!(
            "POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/sparql-query\r\n\
             Content-Length: {}\r\n\r\n{query}",
            query.len()
        );
        let start = Instant::now();
        self.0.get_mut().write_all(request.as_bytes()).unwrap();
        let head = Vec::from_iter(
            self.0.by_ref().lines().map(Result::unwrap).take_while(|it| !it.is_empty()),
        );
        let length =
            head.iter().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
        let mut body = vec![0; length.unwrap()];
        self.0.read_exact(&mut body).unwrap();
        let time = start.elapsed();
        assert!(String::from_utf8_lossy(&body).contains(&format!("\"{class}\"")), "{head:?}");
        time
    }
}

fn resident_mebibytes(server: &Child) -> f64 {
    let output =
        Command::new("ps").args(["-o", "rss=", "-p", &server.id().to_string()]).output().unwrap();
    String::from_utf8_lossy(&output.stdout).trim().parse::<f64>().unwrap() / 1024.0
}

fn measure(server: &Child, address: &str) {
    let mut client = Client::new(address);
    let (mut times, mut memory) = (Vec::new(), Vec::new());
    for round in 0..5 {
        times.extend((0..20_000).map(|number| client.look_up(7 * (round * 20_000 + number))));
        memory.push(format!("{:.1}", resident_mebibytes(server)));
    }
    times.sort();
    let [median, slow] = [50, 99].map(|percent| times[times.len() * percent / 100]);
    println!(
        "| a look-up over a kept connection | median {median:.0?}, 99th percentile {slow:.0?} |"
    );
    println!("| MiB after each 20,000 of 100,000 look-ups | {} |", memory.join(", "));

    let start = Instant::now();
    std::thread::scope(|threads| {
        for number in 0..CLIENTS {
            let mut client = Client::new(address);
            threads.spawn(move || (0..1000).for_each(|it| _ = client.look_up(number * 1000 + it)));
        }
    });
    let rate = (CLIENTS * 1000) as f64 / start.elapsed().as_secs_f64();
    println!(
        "| {CLIENTS} clients at once, with 1,000 look-ups each | all right, {rate:.0} a second |"
    );
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_rdfs"));
    command
        .args(["serve", "--port", "0"])
        .arg(workloads::file(&format!("taxonomy:{CLASSES}"), folder.path()).unwrap());
    let mut server = command.stdout(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let address = line.trim_start_matches("http://").trim_end_matches('/');
    // The server is stopped even if an answer is wrong.
    let outcome = std::thread::scope(|threads| threads.spawn(|| measure(&server, address)).join());
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(outcome.is_ok());
}
