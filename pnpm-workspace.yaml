packages:
  - packages/*
# Packages resolve each other through the paths in tsconfig.json, and third-party
# code through the root package, which is the one that is published.
autoInstallPeers: false
# No dependency needs an install script, and each root script builds what it needs.
ignoreScripts: true
# The optional rocksdb binding is a development dependency of packages/state, and must not become one of the root. For
# a git URL npm installs those with their scripts, and on Node 22 and later this one would compile RocksDB from source.
