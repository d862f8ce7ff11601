//! Four jobs done three ways at growing sizes: by trees, by schoolbook arithmetic and by the FLINT layer.
//!
//! `cargo bench --bench trees [-- PLOT.svg]` prints a table, and checks that the ways agree.

mod jobs;
mod plot;

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use jobs::{JOBS, Job, WAYS};

/// The seconds that each way took at one size, if it was run.
pub struct Row {
    size: usize,
    seconds: [Option<f64>; 3],
}

/// The least time of several batches, each long enough for the clock.
fn seconds(run: &dyn Fn()) -> f64 {
    let batch = || {
        let (began, mut runs) = (Instant::now(), 0.0);
        while began.elapsed() < Duration::from_millis(20) {
            run();
            runs += 1.0;
        }
        began.elapsed().as_secs_f64() / runs
    };
    (0..3).map(|_| batch()).fold(f64::INFINITY, f64::min)
}

fn measure(job: &Job, size: usize) -> rodset::Result<Row> {
    let ways = (job.prepare)(size)?;
    let expected = ways[2]().to_numbers();
    let time = |way: usize| {
        assert_eq!(ways[way]().to_numbers(), expected, "{} at size {size} by {}", job.name, WAYS[way]);
        seconds(&|| drop(black_box(ways[way]())))
    };
    Ok(Row { size, seconds: [0, 1, 2].map(|way| (size <= job.largest[way]).then(|| time(way))) })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!(
        "| Job | n | FLINT layer | Trees ÷ FLINT | Schoolbook ÷ FLINT |\n| --- | ---: | ---: | ---: | ---: |"
    );
    let mut results = Vec::new();
    for job in &JOBS {
        let rows = job.sizes.iter().map(|&size| measure(job, size)).collect::<Result<Vec<_>, _>>()?;
        for Row { size, seconds } in &rows {
            let flint = seconds[2].unwrap_or(f64::NAN);
            let ratio = |way: usize| {
                seconds[way].map_or("–".to_owned(), |time| {
                    format!("{:.*}", if time < 10.0 * flint { 2 } else { 0 }, time / flint)
                })
            };
            println!("| {} | {size} | {:.1} µs | {} | {} |", job.name, flint * 1e6, ratio(0), ratio(1));
        }
        results.push((job.name, rows));
    }
    if let Some(path) = std::env::args().find(|argument| argument.ends_with(".svg")) {
        svg::save(path, &plot::log_log(&results))?;
    }
    Ok(())
}
