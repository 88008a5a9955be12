# The Python package, with the plugin for LibreLane, around the build of pef.nix.
{
  buildPythonPackage,
  cffi,
  hatchling,
  numpy,
  pef,
  # LibreLane's shell sets this argument of every plugin. Null gives the package without LibreLane.
  librelane,
}:
buildPythonPackage {
  pname = "pef-floorplanner";
  inherit (pef) version src;
  pyproject = true;

  env.PEF_TREE = "${pef}";
  build-system = [
    cffi
    hatchling
  ];
  dependencies = [
    cffi
    numpy
  ]
  ++ (if librelane == null then [ ] else [ librelane ]);
  pythonImportsCheck = [ "pef" ];

  # LibreLane's shell asks each plugin which programs it needs.
  passthru.includedTools = [ ];

  meta = { inherit (pef.meta) description license mainProgram; };
}
