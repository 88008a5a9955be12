{
  description = "A fixed-outline floorplanner for chips";

  inputs = {
    librelane.url = "github:librelane/librelane/3.0.10";
    # One nixpkgs for both, so that pef loads in LibreLane's Python and in its OpenROAD.
    nixpkgs.follows = "librelane/nix-eda/nixpkgs";
  };

  outputs =
    {
      self,
      nixpkgs,
      librelane,
    }:
    let
      forEachSystem = nixpkgs.lib.genAttrs [
        "x86_64-linux"
        "aarch64-linux"
        "x86_64-darwin"
        "aarch64-darwin"
      ];
    in
    {
      overlays.default = final: previous: {
        pef = final.callPackage ./make/nix/pef.nix { };
        pythonPackagesExtensions = previous.pythonPackagesExtensions ++ [
          (python: _: {
            pef-floorplanner = python.callPackage ./make/nix/python.nix {
              librelane = python.librelane or null;
            };
          })
        ];
      };

      packages = forEachSystem (
        system:
        let
          pkgs = nixpkgs.legacyPackages.${system}.extend self.overlays.default;
        in
        {
          default = pkgs.pef;
          inherit (pkgs) pef;
          inherit (pkgs.python3.pkgs) pef-floorplanner;
        }
      );

      # LibreLane's own shell, with the plugin and the command in it.
      devShells = forEachSystem (
        system:
        let
          pkgs = librelane.legacyPackages.${system}.extend self.overlays.default;
        in
        {
          librelane = pkgs.librelane-shell.override {
            librelane-plugins = python: [ python.pef-floorplanner ];
          };
        }
      );
    };
}
