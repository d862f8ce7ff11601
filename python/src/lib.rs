//! The native part of the Python package. It converts values and errors; the mathematics is `rodset`'s.

#[macro_use]
mod class;

mod call;
mod claims;
mod convert;
mod expansion;
mod guess;
mod poly;
mod rational_function;
mod rod_set;
mod sequence;
mod series;

use pyo3::{exceptions::PyImportError, prelude::*};

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    if rodset::has_fft_small() && !(is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")) {
        return Err(PyImportError::new_err(
            "this build of rodset needs an x86-64-v3 CPU; on an older one, install from source with CC='clang -O3'",
        ));
    }
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<poly::Poly>()?;
    module.add_class::<rational_function::RationalFunction>()?;
    module.add_class::<series::Series>()?;
    module.add_class::<sequence::Sequence>()?;
    module.add_class::<rod_set::RodSet>()?;
    module.add_class::<expansion::Expansion>()?;
    module.add_function(wrap_pyfunction!(poly::cyclotomic_factors, module)?)?;
    module.add_function(wrap_pyfunction!(guess::guess, module)?)?;
    module.add_function(wrap_pyfunction!(claims::verify, module)?)?;
    module.add_function(wrap_pyfunction!(claims::verify_all, module)?)?;
    module.add_function(wrap_pyfunction!(claims::gp_script, module)?)
}
