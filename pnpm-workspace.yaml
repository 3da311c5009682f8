packages:
  - packages/*
# Packages resolve each other through the paths in tsconfig.json, and third-party
# code through the root package, which is the one that is published.
autoInstallPeers: false
# No dependency needs an install script, and each root script builds what it needs.
ignoreScripts: true
