//! Names the shared library, and keeps it loaded once it is.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Cargo would pass these flags on to the shared library of any crate that depends on this one.
    let is_dependency = option_env!("CARGO_PRIMARY_PACKAGE").is_none();
    if !is_dependency && std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        // The number is PEF_ABI_VERSION.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libpef.so.1");
        // Host threads that called pef have destructors in it, which may run after a dlclose.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
