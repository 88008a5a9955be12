//! Names the shared library, and keeps it loaded once it is.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Cargo would pass these flags on to the shared library of any crate that depends on this one.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_none() {
        return;
    }
    // The number in each name is PEF_ABI_VERSION. Host threads that called pef have destructors in it, which
    // may run after a dlclose; macOS never unloads such a library.
    let flags: &[&str] = match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux") => &["-soname,libpef.so.1", "-z,nodelete"],
        Ok("macos") => &["-install_name,@rpath/libpef.1.dylib"],
        _ => &[],
    };
    for flag in flags {
        println!("cargo::rustc-link-arg-cdylib=-Wl,{flag}");
    }
}
