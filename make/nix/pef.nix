# What `make install` installs: the command, the libraries, the headers, the Tcl package and the hooks.
{
  lib,
  stdenv,
  cargo,
  rustc,
  rustPlatform,
}:
stdenv.mkDerivation {
  pname = "pef";
  inherit ((lib.importTOML ../../Cargo.toml).package) version;
  src = lib.cleanSource ../..;

  cargoDeps = rustPlatform.importCargoLock { lockFile = ../../Cargo.lock; };
  nativeBuildInputs = [
    cargo
    rustc
    rustPlatform.cargoSetupHook
  ];
  makeFlags = [ "PREFIX=${placeholder "out"}" ];

  meta = {
    description = "Fixed-outline floorplanner for chips";
    license = lib.licenses.mit;
    mainProgram = "pef";
  };
}
