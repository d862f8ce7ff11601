//! Verifying a periodicity claim: `cargo run --example periodicity_claim -- '[1,-2] has period 4'`.

use rodset::claims::{Claim, GpScript, Verdict};

fn main() -> rodset::Result<()> {
    let text = std::env::args().nth(1).unwrap_or_else(|| "[-1,3,4,5,-7,-8] has least period 30".to_owned());
    let claim: Claim = text.parse()?;
    let verdict = claim.check()?;
    match &verdict {
        Verdict::Holds => println!("{claim}: holds"),
        Verdict::Fails { witness, .. } => println!("{claim}: fails, as {witness}"),
    }

    let mut script = GpScript::default();
    script.push(&claim, &verdict)?;
    println!("\nA referee can recheck that in PARI/GP:\n\n{script}");
    Ok(())
}
