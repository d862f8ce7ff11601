#![no_main]

use rodset::claims::{Claim, GpScript};
use rodset_fuzz::with_text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_text(bytes, |text| match Claim::parse_all(text) {
    Ok(claims) => {
        for claim in claims {
            let Ok(verdict) = claim.check() else { continue };
            assert_eq!(
                claim.to_string().parse::<Claim>().and_then(|again| again.check()).as_ref(),
                Ok(&verdict)
            );
            let mut script = GpScript::default();
            assert!(script.push(&claim, &verdict).is_err() || !script.to_string().is_empty());
        }
    }
    Err(errors) => assert!(errors.iter().all(|error| error.to_string().starts_with("line "))),
}));
