packages:
  - packages/*
# Packages resolve each other through the paths in tsconfig.json, and third-party
# code through the root package, which is the one that is published.
onlyBuiltDependencies:
  - esbuild
autoInstallPeers: false
