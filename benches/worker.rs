//! The library's side of `benches/peers.py`: `worker THREADS JOB ARGUMENT…` prints its seconds and a checksum.

use std::{error::Error, hint::black_box, time::Instant};

use num_integer::Integer;
use rodset::{BigInt, Expansion, RodSet, algebra::Poly};

/// Answers are compared as Σ termᵢ · 3ⁱ modulo this prime.
const PRIME: u64 = (1 << 61) - 1;

fn checksum(terms: impl Iterator<Item = BigInt>) -> BigInt {
    let prime = BigInt::from(PRIME);
    let add = |(sum, power): (BigInt, BigInt), term: BigInt| {
        ((sum + term % &prime * &power).mod_floor(&prime), power * 3 % &prime)
    };
    terms.fold((0.into(), 1.into()), add).0
}

/// The value, and the least time of five runs.
fn timed<T>(work: impl Fn() -> T) -> (f64, T) {
    let once = || {
        let began = Instant::now();
        let value = work();
        (began.elapsed().as_secs_f64(), value)
    };
    let least = (0..4).map(|_| once().0).fold(f64::INFINITY, f64::min);
    let (seconds, value) = once();
    (seconds.min(least), value)
}

fn read(path: &str) -> Result<Poly, Box<dyn Error>> {
    Ok(Poly::new(std::fs::read_to_string(path)?.lines().map(str::parse).collect::<Result<Vec<i64>, _>>()?))
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [threads, job, first, second] = arguments.as_slice() else {
        eprintln!("benches/peers.py runs this program");
        return Ok(());
    };
    rodset::set_threads(threads.parse()?)?;
    let (seconds, checksum) = match job.as_str() {
        "product" | "bare" => {
            let (a, b) = (read(first)?, read(second)?);
            let (seconds, product) = timed(|| if job == "bare" { a.bare_flint_product(&b) } else { &a * &b });
            (seconds, checksum(product.coefficients()))
        }
        "expansion" => {
            let (rods, via) =
                (RodSet::from_factor(read(first)?)?, RodSet::from_factor(read(second)?)?.anti());
            let (seconds, expansion) = timed(|| Expansion::by(&rods, &via));
            (seconds, checksum(expansion?.target().factor().numerator().coefficients()))
        }
        "stream" | "copies" => {
            let (counts, length) = (first.parse::<RodSet>()?.counts(), second.parse()?);
            let (seconds, ()) = timed(|| {
                let mut terms = counts.terms();
                match job.as_str() {
                    "stream" => (0..length).for_each(|_| _ = black_box(terms.advance())),
                    _ => terms.take(length).for_each(|count| drop(black_box(count))),
                }
            });
            (seconds, checksum(counts.terms().take(length)))
        }
        "term" => {
            let (counts, index) = (first.parse::<RodSet>()?.counts(), second.parse::<u64>()?);
            let (seconds, count) = timed(|| counts.at(index));
            (seconds, checksum([count?].into_iter()))
        }
        other => return Err(format!("no job is called {other}").into()),
    };
    println!("{seconds} {checksum}");
    Ok(())
}
